"""A quantile regression that shares no code with the product: the textbook programme, unscaled."""

import numpy as np
from scipy.optimize import linprog


def objective(x, y, q, penalty, intercept, slopes):
    u = y - intercept - x @ slopes
    return np.mean(u * (q - (u < 0))) + penalty * np.abs(slopes).sum()


def by_highs(x, y, q, penalty=0.0):
    n, p = x.shape
    design = np.column_stack([np.ones(n), x])
    cost = np.r_[0.0, np.full(p, n * penalty)]
    solution = linprog(
        np.r_[cost, cost, np.full(n, q), np.full(n, 1 - q)],
        A_eq=np.hstack([design, -design, np.eye(n), -np.eye(n)]),
        b_eq=y,
        method="highs-ds",
        options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
    )
    assert solution.success, solution.message
    b = solution.x[: p + 1] - solution.x[p + 1 : 2 * p + 2]
    return b[0], b[1:]
