"""The line search: how far along an edge the objective falls.

Its slope rises at each breakpoint, where a residual or a penalised coefficient crosses zero. Only
those within a guessed reach are listed, and a selection among them finds the one where it turns.
"""

from typing import NamedTuple

import numpy as np

from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.compiled import inlined, routine
from sysrisk.quantile.basis import Vertex
from sysrisk.quantile.design import WORD, aligned
from sysrisk.quantile.lanes import (
    WIDTH,
    bits,
    filled,
    index,
    larger,
    largest,
    load,
    lowest_bit,
    root,
    total,
    where,
)

# These three steer the guess, and so the speed. They cannot change the point that is found.
MARGIN, SPARE_BREAKPOINTS, GUESSES = 1.3, 2.5, 4
HALVINGS, SAMPLES = 16, 12


class Edge(NamedTuple):
    """A unit step adds `direction` to the coefficients and `change` to the fit.

    The breakpoint at `steps[c]` adds `gains[c]` to the slope. Its owner is a row, or -1 - a for
    active coefficient a, whose penalty is `weights[a]`.
    """

    direction: Floats
    weights: Floats
    change: Floats
    steps: Floats
    gains: Floats
    owners: Integers


@routine
def empty_edge(vertex: Vertex) -> Edge:
    most = vertex.side.size + vertex.b.size
    short, long, change = aligned(2, vertex.b.size), aligned(2, most), aligned(1, vertex.side.size)
    return Edge(short[0], short[1], change[0], long[0], long[1], np.empty(most, np.int64))


@inlined
def _breakpoints(
    vertex: Vertex, edge: Edge, k: int, reach: float, least: float
) -> tuple[int, float]:
    """Lists those before `reach`. Returns their count, and their total gain."""
    direction, weights, change, steps, gains, owners = edge
    count, gained = 0, 0.0
    for first in range(0, change.size, WORD):
        marks = 0
        for lane in range(0, WORD, WIDTH):
            side = load(vertex.side, first + lane)
            gain, gap = (
                side * load(change, first + lane),
                side * load(vertex.residual, first + lane),
            )
            marks |= bits((gain > least) & (reach * gain > gap)) << lane
        while marks:
            i, c = index(first + lowest_bit(marks)), index(count)
            move = change[i]
            steps[c], gains[c], owners[c] = vertex.residual[i] / move, abs(move), i
            count, gained, marks = count + 1, gained + abs(move), marks & (marks - 1)
    for first in range(0, k, WIDTH):
        sign = load(vertex.b_sign, first)
        gain, gap = 0.0 - sign * load(direction, first), sign * load(vertex.b, first)
        marks = bits((load(weights, first) > 0.0) & (gain > least) & (reach * gain > gap))
        while marks:
            a = first + lowest_bit(marks)
            steps[count], owners[count] = -vertex.b[a] / direction[a], -1 - a
            gains[count] = 2.0 * weights[a] * abs(direction[a])
            count, gained, marks = count + 1, gained + gains[count], marks & (marks - 1)
    return count, gained


@inlined
def _select(edge: Edge, count: int, need: float, gained: float, left: float, right: float) -> int:
    """Weighted quickselect, without a branch that depends on the data in its inner loop.

    The gains add up to `gained`, and the steps lie about evenly from `left` to `right`.
    """
    steps, gains, owners = edge.steps, edge.gains, edge.owners
    low, high = 0, count
    while low < high:
        pick, last = index((low + high) >> 1), index(high - 1)
        if high - low > 2 * SAMPLES:
            expected = left + (right - left) * need / gained
            for c in range(index(low), index(high), index((high - low) // SAMPLES)):
                pick = c if abs(steps[c] - expected) < abs(steps[pick] - expected) else pick
        step, gain, owner = steps[pick], gains[pick], owners[pick]
        steps[pick], gains[pick], owners[pick] = steps[last], gains[last], owners[last]
        split, passed = low, 0.0
        for c in range(index(low), last):
            # Equal steps go to each side in turn, or a run of them would take quadratic time.
            s, before = (
                index(split),
                (steps[c] < step) | ((steps[c] == step) & (c & index(1) == index(0))),
            )
            passed += gains[c] * before
            steps[c], steps[s] = steps[s], steps[c]
            gains[c], gains[s] = gains[s], gains[c]
            owners[c], owners[s] = owners[s], owners[c]
            split += before
        s = index(split)
        steps[last], gains[last], owners[last] = steps[s], gains[s], owners[s]
        steps[s], gains[s], owners[s] = step, gain, owner
        if passed >= need:
            high, right, gained = split, step, passed
        elif passed + gain >= need:
            return split
        else:
            need, gained = need - (passed + gain), gained - (passed + gain)
            low, left = split + 1, step
    # Only rounding leads here, since the gains are known to suffice.
    return low - 1


@inlined
def stopping_point(
    vertex: Vertex, edge: Edge, k: int, need: float, least: float, squares: float, density: float
) -> tuple[int, float]:
    """The breakpoint at which the slope, `need` below zero, turns; -1 if it never does. Those
    passed on the way are listed before it. A gain up to `least` is rounding.

    The slope rises by about `density` · Σ change² a unit step, where `density` is that of the
    residuals near zero. Also returned is a better estimate of it.
    """
    usual_gain = root(squares / edge.change.size)
    reach = (MARGIN * need + SPARE_BREAKPOINTS * usual_gain) / (density * squares)
    for guess in range(GUESSES + 1):
        count, gained = _breakpoints(vertex, edge, k, reach if guess < GUESSES else np.inf, least)
        if gained >= need:
            seen = (gained + usual_gain) / (reach * squares)
            return _select(edge, count, need, gained, 0.0, reach), root(density * seen)
        reach *= 3.0
    return -1, density


@inlined
def row_of_rank(y: Floats, n: int, rank: int, edge: Edge) -> int:
    """The first row that holds the order statistic. Counting narrows it down to a few values."""
    lowest, most = filled(-y[0]), filled(y[0])
    for i in range(0, n - WIDTH + 1, WIDTH):
        lowest, most = larger(lowest, 0.0 - load(y, i)), larger(most, load(y, i))
    low, high, under_low, under_high = -np.inf, np.inf, 0, n
    left, right = -largest(lowest), largest(most)
    for _ in range(HALVINGS):
        if under_high - under_low <= WIDTH:
            break
        middle, counted = (left + right) / 2, filled(0.0)
        for i in range(0, n, WIDTH):
            counted += where(middle > load(y, i), 1.0)
        # The padding is zeros.
        under = int(total(counted)) - (middle > 0.0) * (-n % WIDTH)
        if under > rank:
            right, high, under_high = middle, middle, under
        else:
            left, low, under_low = middle, middle, under
    count = 0
    for first in range(0, n, WIDTH):
        values = load(y, first)
        marks = bits(high > values) & ~bits(low > values) & ((1 << min(n - first, WIDTH)) - 1)
        while marks:
            edge.steps[index(count)], edge.gains[index(count)] = y[first + lowest_bit(marks)], 1.0
            count, marks = count + 1, marks & (marks - 1)
    value = edge.steps[_select(edge, count, rank - under_low + 0.5, count, left, right)]
    for first in range(0, n, WIDTH):
        unequal = bits(value > load(y, first)) | bits(load(y, first) > value)
        if unequal != (1 << WIDTH) - 1:
            return min(first + lowest_bit(~unequal), n - 1)
    return 0
