"""From raw columns to proven coefficients, in one compiled call."""

from typing import NamedTuple

import numpy as np

from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.compiled import inlined, inner, kernel
from sysrisk.quantile import basis
from sysrisk.quantile.basis import Vertex, empty_vertex
from sysrisk.quantile.certificate import is_optimal
from sysrisk.quantile.design import Design, aligned, standardised
from sysrisk.quantile.lanes import (
    WIDTH,
    filled,
    index,
    load,
    magnitude,
    store,
    total,
    where,
)
from sysrisk.quantile.search import Edge, empty_edge, row_of_rank
from sysrisk.quantile.simplex import PIVOTS_PER_REFRESH, Pricing, descend, empty_pricing

ZERO = 1e-12
# In place of a fit's count of pivots.
UNPROVEN, SKIPPED = -1, -2
# In place of the count of unproven fits: a value is not finite, or a penalty is negative.
REFUSED = -1
# Ties make pivots of zero length, which can cycle. The response is first perturbed to break them,
# then perturbed less, and the last pass confirms the vertex on the true response.
PERTURBATIONS = (1e-7, 1e-10, 0.0)


class Response(NamedTuple):
    """By row, `y` and the `noise` that perturbs it; by column, its `penalty` and the fit `b`."""

    y: Floats
    noise: Floats
    perturbed: Floats
    penalty: Floats
    b: Floats


@inlined
def _update_sides(values: Floats, sides: Floats, count: int) -> None:
    """A value at zero keeps the side that the perturbation gave it."""
    for i in range(0, count, WIDTH):
        side = load(sides, i)
        store(sides, i, side - where(filled(-ZERO) > side * load(values, i), side + side))


@inlined
def _is_proven(design: Design, r: Response, q: float, v: Vertex, k: int, edge: Edge) -> bool:
    duals = edge.change
    for j in range(0, r.b.size, WIDTH):
        store(r.b, j, filled(0.0))
    for i in range(0, duals.size, WIDTH):
        side = load(v.side, i)
        store(duals, i, (q - 0.5) * magnitude(side) + 0.5 * side)
    for h in range(k):
        r.b[v.active[h]] = v.b[h] if abs(v.b[h]) > ZERO else 0.0
        duals[v.rows[h]] = v.duals[h]
    return is_optimal(design.columns, len(design.x), r.y, q, r.penalty, r.b, duals, r.perturbed)


@inner
def _solve(
    design: Design, r: Response, q: float, v: Vertex, k: int, edge: Edge, pricing: Pricing, age: int
) -> tuple[int, int, int]:
    """One regression, from the given vertex, whose inverse has had `age` rank-one updates.

    Returns the new size, or 0 unless `r.b` is proven optimal; the pivots made; and the new age.
    """
    made = 0
    for size in PERTURBATIONS:
        for i in range(0, r.y.size, WIDTH):
            store(r.perturbed, i, load(r.y, i) + size * load(r.noise, i))
        for _ in range(5 + (len(design.x) + len(design.columns)) // 4):
            if age >= PIVOTS_PER_REFRESH:
                if not basis.invert(design.x, v, k, pricing.vector, pricing.image):
                    return 0, made, 0
                age = 0
            basis.locate(design, r.perturbed, v, k, pricing.vector, pricing.image)
            basis.find_residuals(design, r.perturbed, v, k)
            _update_sides(v.residual, v.side, v.side.size)
            _update_sides(v.b, v.b_sign, k)
            k, pivots = descend(design, q, r.penalty, v, k, edge, pricing)
            if pivots < 0:
                return 0, made, 0
            made, age = made + pivots, age + pivots
            if pivots < PIVOTS_PER_REFRESH:
                break
        basis.locate(design, r.y, v, k, pricing.vector, pricing.image)
        if _is_proven(design, r, q, v, k, edge):
            return k, made, age
        age = PIVOTS_PER_REFRESH
    return 0, made, 0


@inlined
def _load_response(ys: Floats, m: int, q: float, y: Floats, edge: Edge) -> tuple[int, float]:
    """Fills `y`, centred on its quantile and scaled. Returns that quantile's row, and the scale."""
    n, size = len(ys), filled(0.0)
    for i in range(n):
        y[i] = ys[i, index(m)]
    start = row_of_rank(y, n, int(q * n), edge)
    centre = y[start]
    for i in range(n):
        y[i] -= centre
    for i in range(0, n, WIDTH):
        size += magnitude(load(y, i))
    scale = total(size) / n if total(size) != 0.0 else 1.0
    for i in range(0, n, WIDTH):
        store(y, i, load(y, i) * (1.0 / scale))
    return start, scale


@inlined
def _intercept_alone(v: Vertex, n: int, start: int) -> None:
    store(v.inverse, (0, 0), filled(0.0))
    v.rows[0], v.active[0], v.inverse[0, 0], v.b_sign[0] = start, 0, 1.0, 1.0
    for i in range(n):
        v.side[i] = 1.0
    v.side[start] = 0.0


@kernel
def solve_all(
    x: Floats,
    ys: Floats,
    q: float,
    penalties: Floats,
    scales: Floats,
    barred: Integers,
    most: int,
    coefficients: Floats,
    pivots: Integers,
) -> int:
    """Regress each column of `ys` on `x`, into zeroed `coefficients`. `barred` may be empty.

    A response's penalty is multiplied by each of `scales`. Each fit starts from the vertex of the
    last, and the rest are skipped once `most` slopes are selected. Returns how many are not proven.
    """
    design = standardised(x)
    v, pricing = empty_vertex(design), empty_pricing(design)
    edge, long, short = empty_edge(v), aligned(3, v.side.size), aligned(2, design.sums.size)
    r, spreads = Response(long[0], long[1], long[2], short[0], short[1]), design.spreads
    (n, p), state, unproven = x.shape, 1, 0
    for i in range(n):
        state = (state * 1103515245 + 12345) & 0x7FFFFFFF
        r.noise[i] = state * (1 / 0x7FFFFFFF) - 0.5
    for j in range(p):
        if not spreads[j + 1] < np.inf:
            return REFUSED

    for m in range(ys.shape[1]):
        start, scale = _load_response(ys, m, q, r.y, edge)
        if not (scale < np.inf and penalties[m] >= 0.0):
            return REFUSED
        # Not a literal, or Numba would compile `_solve` for that value too.
        k = age = selected = m - m
        for s in range(len(scales)):
            if selected >= most:
                pivots[m, s] = SKIPPED
                continue
            if k == 0:
                _intercept_alone(v, n, start)
                k, age = 1, 0
            for j in range(1, p + 1):
                cost = n * penalties[m] * scales[s]
                r.penalty[j] = cost / spreads[j] if spreads[j] > 0.0 else np.inf
            if len(barred):
                r.penalty[barred[m] + 1] = np.inf
            k, made, age = _solve(design, r, q, v, k, edge, pricing, age)
            pivots[m, s], unproven = made if k else UNPROVEN, unproven + (k == 0)
            intercept, selected = ys[start, m] + scale * r.b[0], 0
            for a in range(k):
                j = v.active[a]
                if j > 0 and r.b[j] != 0.0:
                    coefficients[m, s, j] = scale * r.b[j] / spreads[j]
                    intercept -= coefficients[m, s, j] * design.centres[j]
                    selected += 1
            coefficients[m, s, 0] = intercept
    return unproven
