"""The vertex descent behind every quantile regression.

It minimises  Σ rho_q(y - Xb) + Σ w_j |b_j|  on standardised columns. Each pivot frees the row or
column whose dual constraint is most violated, walks along that edge past every breakpoint at which
the objective still falls, and updates the basis inverse by rank one.
"""

from typing import NamedTuple

import numpy as np

from sysrisk.core.arrays import Floats
from sysrisk.core.compiled import inlined, inner, routine
from sysrisk.quantile import basis
from sysrisk.quantile.basis import Vertex
from sysrisk.quantile.design import WORD, Design, add_line, aligned
from sysrisk.quantile.lanes import (
    WIDTH,
    bits,
    filled,
    index,
    larger,
    largest,
    load,
    lowest_bit,
    magnitude,
    store,
    total,
)
from sysrisk.quantile.search import Edge, stopping_point

DUAL_TOLERANCE = 1e-10
PIVOT_TOLERANCE = 1e-11
PIVOTS_PER_REFRESH = 200
PENALTY_ROW = -1
# A penalised column that enters early often leaves again. Holding it back saves up to a third of
# the pivots on real windows.
ENTRY_DISCOUNT = 0.4


class Pricing(NamedTuple):
    """By column: `gradient` sums the rows outside the basis, and `pull` is X'd over all rows'
    duals. A column may enter once |pull| exceeds its `limit`. The other two are scratch."""

    gradient: Floats
    pull: Floats
    limit: Floats
    vector: Floats
    image: Floats


@routine
def empty_pricing(design: Design) -> Pricing:
    lines = aligned(5, design.sums.size)
    return Pricing(lines[0], lines[1], lines[2], lines[3], lines[4])


@inlined
def _start(design: Design, q: float, penalty: Floats, v: Vertex, k: int, pricing: Pricing) -> None:
    gradient, limit = pricing.gradient, pricing.limit
    for j in range(0, gradient.size, WIDTH):
        store(gradient, j, q * load(design.sums, j))
        store(limit, j, load(penalty, j))
    for first in range(0, v.side.size, WIDTH):
        below = bits(filled(0.0) > load(v.side, first))
        while below:
            add_line(design.x, first + lowest_bit(below), -1.0, gradient)
            below &= below - 1
    for h in range(k):
        add_line(design.x, v.rows[h], -q, gradient)
        limit[v.active[h]] = np.inf


@inlined
def _best_column(x: Floats, v: Vertex, k: int, pricing: Pricing) -> tuple[int, float]:
    """The column whose pull most exceeds its limit, and by how much."""
    gradient, pull, limit = pricing.gradient, pricing.pull, pricing.limit
    most = filled(0.0)
    for j in range(0, pull.size, WIDTH):
        even, odd = load(gradient, j), filled(0.0)
        for h in range(1, k, 2):
            even += v.duals[h - 1] * load(x, (v.rows[h - 1], j))
            odd += v.duals[h] * load(x, (v.rows[h], j))
        if k % 2:
            odd += v.duals[k - 1] * load(x, (v.rows[k - 1], j))
        store(pull, j, even + odd)
        most = larger(magnitude(even + odd) - load(limit, j), most)
    excess = largest(most)
    if excess > DUAL_TOLERANCE:
        for j in range(0, pull.size, WIDTH):
            lesser = bits(excess > magnitude(load(pull, j)) - load(limit, j))
            if lesser != (1 << WIDTH) - 1:
                return j + lowest_bit(~lesser), excess
    return -1, 0.0


@inlined
def _best_row(v: Vertex, k: int, q: float, to_beat: float) -> int:
    """The basis row whose edge is steepest, if it is steeper than `to_beat`."""
    row, best = -1, to_beat * to_beat
    for first in range(0, k, WORD // 2):
        violated, count = 0, min(k - first, WORD // 2)
        for lane in range(0, count, WIDTH):
            excesses = magnitude(load(v.duals, first + lane) - (q - 0.5)) - 0.5
            violated |= bits(excesses > DUAL_TOLERANCE) << lane
        violated &= (1 << count) - 1
        while violated:
            h, violated = first + lowest_bit(violated), violated & (violated - 1)
            excess, length = abs(v.duals[index(h)] - (q - 0.5)) - 0.5, filled(0.0)
            for a in range(0, k, WIDTH):
                length += load(v.inverse, (h, a)) * load(v.inverse, (h, a))
            steepness = excess * excess / total(length)
            row, best = (h, steepness) if steepness > best else (row, best)
    return row


@inner
def descend(
    design: Design, q: float, penalty: Floats, v: Vertex, k: int, edge: Edge, pricing: Pricing
) -> tuple[int, int]:
    """Pivot until optimal or due a refresh. Returns (k, pivots made); pivots is -1 on failure."""
    x, columns = design.x, design.columns
    rows, duals, active, b, b_sign, inverse, residual, side = v
    gradient, pull, limit, vector, image = pricing
    direction, weights, change = edge.direction, edge.weights, edge.change
    _start(design, q, penalty, v, k, pricing)
    for a in range(weights.size):
        weights[a] = penalty[active[a]] if a < k else 0.0
    density = 2.0 * min(q, 1.0 - q)

    for pivots in range(PIVOTS_PER_REFRESH):
        for a in range(k):
            vector[a] = weights[a] * b_sign[a] - gradient[index(active[a])]
        basis.apply(inverse, k, vector, duals)
        entering, fall = _best_column(x, v, k, pricing) if k < len(columns) else (-1, 0.0)
        penalised = entering >= 0 and penalty[entering] > 0.0
        h = _best_row(v, k, q, fall * ENTRY_DISCOUNT if penalised else fall)
        if h >= 0:
            above = duals[h] > q
            sign, fall = -1.0 if above else 1.0, abs(duals[h] - (q - 0.5)) - 0.5
            side[rows[h]] = -sign
            add_line(x, rows[h], q if above else q - 1.0, gradient)
        elif entering >= 0:
            # The column comes in with its penalty row b_j = 0, and that row is freed.
            for m in range(k):
                vector[m] = columns[index(entering), index(rows[m])]
            basis.border(inverse, k, vector, image)
            sign = 1.0 if pull[entering] > 0.0 else -1.0
            active[k], rows[k], b[k], b_sign[k] = entering, PENALTY_ROW, 0.0, sign
            weights[k], limit[entering] = penalty[entering], np.inf
            h, k = k, k + 1
        else:
            return k, pivots

        length = filled(0.0)
        for a in range(0, k, WIDTH):
            store(direction, a, sign * load(inverse, (h, a)))
            length += magnitude(load(direction, a))
        squares = basis.combine(columns, active, direction, k, change)
        need, least = fall - 0.5 * DUAL_TOLERANCE, PIVOT_TOLERANCE * total(length)
        stop, density = stopping_point(v, edge, k, need, least, squares, density)
        if stop < 0:
            return k, -1

        step = max(edge.steps[stop], 0.0)
        for i in range(0, change.size, WIDTH):
            store(residual, i, load(residual, i) - step * load(change, i))
        for a in range(0, k, WIDTH):
            store(b, a, load(b, a) + step * load(direction, a))
        for c in range(stop):
            i = edge.owners[c]
            if i >= 0:
                side[i] = -side[i]
                add_line(x, i, side[i], gradient)
            else:
                b_sign[-1 - i] = -b_sign[-1 - i]

        i = edge.owners[stop]
        if i >= 0:
            add_line(x, i, -q if side[i] > 0.0 else 1.0 - q, gradient)
            rows[h], side[i], residual[i] = i, 0.0, 0.0
            for a in range(k):
                vector[a] = x[index(i), index(active[a])]
            basis.apply(inverse, k, vector, image)
            basis.replace_row(inverse, k, h, image)
        else:
            # A coefficient reached zero: its penalty row comes in, and both leave the basis.
            a = -1 - i
            for m in range(k):
                image[m] = inverse[m, a]
            basis.replace_row(inverse, k, h, image)
            limit[active[a]], k = weights[a], k - 1
            basis.shrink(inverse, k, h, a)
            rows[h], active[a], b[a], b_sign[a] = rows[k], active[k], b[k], b_sign[k]
            weights[a] = weights[k]
            weights[k] = 0.0
    return k, PIVOTS_PER_REFRESH
