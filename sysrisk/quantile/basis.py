"""A vertex, and the algebra of its basis.

A vertex has k active columns and k rows with zero residual, so the basis is only k by k however
wide the design is. `inverse[h, a]` is the weight of basis row h's response in active coefficient
a. Its lines are zero from k to the end of their last lane.
"""

from typing import NamedTuple

import numpy as np

from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.compiled import inlined, inner, routine
from sysrisk.quantile.design import Design, aligned, dot_line
from sysrisk.quantile.lanes import WIDTH, filled, index, load, store, total


class Vertex(NamedTuple):
    """By basis row: `rows`, `duals`. By active column: `active`, `b`, `b_sign`. By row of the data:
    `residual`, and `side`, which is +1 above the fit, -1 below, and 0 in the basis."""

    rows: Integers
    duals: Floats
    active: Integers
    b: Floats
    b_sign: Floats
    inverse: Floats
    residual: Floats
    side: Floats


@routine
def empty_vertex(design: Design) -> Vertex:
    size = min(design.x.shape[0] + 1, design.columns.shape[0])
    short, long = aligned(3, size), aligned(2, design.columns.shape[1])
    rows, active = np.empty(size, np.int64), np.empty(size, np.int64)
    # One spare lane, since lines a power of two apart would evict each other from the cache.
    inverse = aligned(size, size + WIDTH)
    return Vertex(rows, short[0], active, short[1], short[2], inverse, long[0], long[1])


@inlined
def apply(inverse: Floats, k: int, vector: Floats, out: Floats) -> None:
    for h in range(k):
        out[h] = dot_line(inverse, h, vector, k)


@inlined
def apply_transposed(inverse: Floats, k: int, vector: Floats, out: Floats) -> None:
    for a in range(0, k, WIDTH):
        image = filled(0.0)
        for h in range(k):
            image += vector[h] * load(inverse, (h, a))
        store(out, a, image)


@inlined
def combine(columns: Floats, active: Integers, weights: Floats, k: int, out: Floats) -> float:
    """out = Σ weights[a] · columns[active[a]], and its sum of squares.

    This is a pivot's one pass over the data. Four sums at once keep the multipliers busy.
    """
    squares = filled(0.0)
    for i in range(0, out.size, 4 * WIDTH):
        first = second = third = fourth = filled(0.0)
        for a in range(k):
            j, weight = active[a], weights[a]
            first += weight * load(columns, (j, i))
            second += weight * load(columns, (j, i + WIDTH))
            third += weight * load(columns, (j, i + 2 * WIDTH))
            fourth += weight * load(columns, (j, i + 3 * WIDTH))
        store(out, i, first)
        store(out, i + WIDTH, second)
        store(out, i + 2 * WIDTH, third)
        store(out, i + 3 * WIDTH, fourth)
        squares += first * first + second * second + (third * third + fourth * fourth)
    return total(squares)  # type: ignore[no-any-return]


@inlined
def replace_row(inverse: Floats, k: int, h: int, image: Floats) -> None:
    """Rank-one update for a new basis row h; `image` is the old inverse applied to that row."""
    scale = 1.0 / image[h]
    for a in range(0, k, WIDTH):
        lead = scale * load(inverse, (h, a))
        for m in range(k):
            store(inverse, (m, a), load(inverse, (m, a)) - image[m] * lead)
        store(inverse, (h, a), lead)


@inlined
def border(inverse: Floats, k: int, column: Floats, spare: Floats) -> None:
    """Grow the basis by a column, given at the basis rows, and by the row that holds it at 0."""
    if k % WIDTH == 0:
        for m in range(k):
            store(inverse, (m, k), filled(0.0))
        store(spare, k, filled(0.0))
    apply_transposed(inverse, k, column, spare)
    for a in range(0, k + 1, WIDTH):
        store(inverse, (k, a), 0.0 - load(spare, a))
    inverse[k, k] = 1.0


@inlined
def shrink(inverse: Floats, k: int, h: int, a: int) -> None:
    """Drop row h and column a of k + 1. The last of each takes its place."""
    for m in range(0, k + 1, WIDTH):
        store(inverse, (h, m), load(inverse, (k, m)))
    for m in range(k):
        inverse[m, a] = inverse[m, k]
        inverse[m, k] = 0.0


@inner
def invert(x: Floats, vertex: Vertex, k: int, vector: Floats, image: Floats) -> bool:
    """Afresh, by exchanging the rows into an identity with partial pivoting. False if singular."""
    rows, active, inverse = vertex.rows, vertex.active, vertex.inverse
    for h in range(k):
        for a in range(0, k, WIDTH):
            store(inverse, (h, a), filled(0.0))
        inverse[h, h] = 1.0
    for h in range(k):
        for a in range(k):
            vector[a] = x[rows[h], active[a]]
        apply(inverse, k, vector, image)
        best = h
        for m in range(h + 1, k):
            if abs(image[m]) > abs(image[best]):
                best = m
        if not abs(image[best]) > 1e-14:
            return False
        image[h], image[best] = image[best], image[h]
        for a in range(k):
            inverse[h, a], inverse[best, a] = inverse[best, a], inverse[h, a]
        replace_row(inverse, k, h, image)
    return True


@inner
def locate(design: Design, y: Floats, vertex: Vertex, k: int, error: Floats, fix: Floats) -> None:
    """The vertex's coefficients, with one round of iterative refinement."""
    rows, active, b = vertex.rows, vertex.active, vertex.b
    for h in range(k):
        error[h] = y[rows[h]]
    apply_transposed(vertex.inverse, k, error, b)
    for a in range(k):
        for h in range(k):
            error[h] -= b[a] * design.columns[index(active[a]), index(rows[h])]
    apply_transposed(vertex.inverse, k, error, fix)
    for a in range(0, k, WIDTH):
        store(b, a, load(b, a) + load(fix, a))


@inlined
def find_residuals(design: Design, y: Floats, vertex: Vertex, k: int) -> None:
    combine(design.columns, vertex.active, vertex.b, k, vertex.residual)
    for i in range(0, y.size, WIDTH):
        store(vertex.residual, i, load(y, i) - load(vertex.residual, i))
