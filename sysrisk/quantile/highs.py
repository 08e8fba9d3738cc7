"""The same problem as a linear programme, for fits that the compiled solver cannot prove."""

import numpy as np

from sysrisk.arrays import Floats


def solve(x: Floats, y: Floats, q: float, penalty: Floats) -> Floats:
    """Minimise Σ rho_q(y - xb) + Σ penalty_j |b_j|; an infinite penalty bars its column."""
    # SciPy's optimisers take a while to import, and this path is rare.
    from scipy import optimize, sparse

    allowed = np.isfinite(penalty)
    n, p = len(y), int(allowed.sum())
    design, identity = sparse.csc_array(x[:, allowed]), sparse.eye_array(n)
    solution = optimize.linprog(
        np.concatenate([penalty[allowed], penalty[allowed], np.full(n, q), np.full(n, 1 - q)]),
        A_eq=sparse.hstack([design, -design, identity, -identity]),
        b_eq=y,
        method="highs-ds",
        options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
    )
    if not solution.success:
        raise ArithmeticError(f"A quantile regression could not be solved: {solution.message}")
    coefficients = np.zeros(len(penalty))
    coefficients[allowed] = solution.x[:p] - solution.x[p : 2 * p]
    return coefficients
