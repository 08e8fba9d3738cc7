"""The same problem as a linear programme, for fits that the compiled solver cannot prove."""

import numpy as np

from sysrisk.core.arrays import Floats
from sysrisk.core.resources import late_import


def solve(x: Floats, y: Floats, q: float, penalty: float, barred: int | None) -> Floats:
    """The intercept and slopes of `fit_quantile`, for one response."""
    with late_import:
        from scipy import optimize, sparse

    used = (np.ptp(x, axis=0) > 0) & (np.arange(x.shape[1]) != barred)
    centres, spreads = x[:, used].mean(axis=0), x[:, used].std(axis=0)
    middle = np.median(y)
    n, scale = len(y), np.abs(y - middle).mean() or 1.0
    design = sparse.csc_array(np.column_stack([np.ones(n), (x[:, used] - centres) / spreads]))
    identity, costs = sparse.eye_array(n), np.append(0.0, n * penalty / spreads)
    solution = optimize.linprog(
        np.concatenate([costs, costs, np.full(n, q), np.full(n, 1 - q)]),
        A_eq=sparse.hstack([design, -design, identity, -identity]),
        b_eq=(y - middle) / scale,
        method="highs-ds",
        options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
    )
    if not solution.success:
        raise ArithmeticError(f"A quantile regression could not be solved: {solution.message}")
    b = scale * np.subtract(*solution.x[: 2 * len(costs)].reshape(2, -1))
    slopes = np.zeros(len(used))
    slopes[used] = b[1:] / spreads
    return np.append(middle + b[0] - slopes[used] @ centres, slopes)
