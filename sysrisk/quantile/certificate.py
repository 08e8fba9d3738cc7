"""Proof that a fit is optimal. It uses the data alone, and nothing of how the fit was found."""

from sysrisk.core.arrays import Floats
from sysrisk.core.compiled import inner
from sysrisk.quantile.design import add_line, dot_column
from sysrisk.quantile.lanes import WIDTH, filled, larger, largest, load, magnitude, store, total

TOLERANCE = 1e-9


@inner
def is_optimal(
    columns: Floats,
    n: int,
    y: Floats,
    q: float,
    penalty: Floats,
    b: Floats,
    duals: Floats,
    residual: Floats,
) -> bool:
    """Whether `duals` is feasible and leaves no gap to `b`. All are zero beyond the n rows."""
    for i in range(0, y.size, WIDTH):
        store(residual, i, load(y, i))
    primal = 0.0
    for j in range(columns.shape[0]):
        if not abs(dot_column(columns, j, duals)) <= penalty[j] + TOLERANCE:
            return False
        if b[j] != 0.0:
            add_line(columns, j, -b[j], residual)
            primal += penalty[j] * abs(b[j])
    loss = dual = furthest = filled(0.0)
    for i in range(0, n, WIDTH):
        loss += larger(q * load(residual, i), (q - 1.0) * load(residual, i))
        dual += load(y, i) * load(duals, i)
        furthest = larger(furthest, magnitude(load(duals, i) - (q - 0.5)))
    primal += total(loss)
    feasible = largest(furthest) <= 0.5 + TOLERANCE
    return bool(feasible and abs(primal - total(dual)) <= 1e-10 * primal + 1e-14 * n)
