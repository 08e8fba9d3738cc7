"""Centralities that follow the edges. An edge's length is 1 / weight.

Compiled, since a history needs them for every window and NetworkX is too slow for that.
"""

from typing import NamedTuple

import numpy as np

from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.compiled import inner, kernel, plain

DAMPING = 0.85
# Paths whose lengths agree to this share are equally short.
TIE = 1e-10


class Edges(NamedTuple):
    """Those that leave firm i are `starts[i]` to `starts[i + 1]`."""

    starts: Integers
    heads: Integers
    lengths: Floats


def path_centralities(weights: Floats) -> Floats:
    """Three rows. Betweenness: the number of ordered pairs whose shortest path runs through the
    firm. Closeness: one over its mean distance to the firms it reaches, times the share that it
    reaches. PageRank: where risk that follows the edges comes to be; it sums to 1."""
    found = np.zeros((3, len(weights)))
    _path_centralities(plain(weights), found)
    return found


@kernel
def _path_centralities(weights: Floats, found: Floats) -> None:
    count, size, scale = len(weights), 0, 0.0
    for weight in weights.ravel():
        size, scale = size + int(weight > 0.0), max(scale, weight)
    # Unsigned indices let Numba skip its check for negative ones.
    edges = Edges(np.zeros(count + 1, np.uint64), np.empty(size, np.uint64), np.empty(size))
    size = 0
    for tail in range(count):
        for head in range(count):
            if weights[tail, head] > 0.0:
                edges.heads[size], edges.lengths[size] = head, scale / weights[tail, head]
                size += 1
        edges.starts[tail + 1] = size
    floats, integers = np.empty((3, count)), np.zeros((2, count + 1), np.uint64)
    shortest = Edges(np.zeros(count + 1, np.uint64), np.empty(size, np.uint64), edges.lengths)
    distance = floats[0]
    for source in range(count):
        _distances(edges, source, distance, integers[0], integers[1])
        reached, total = -1, 0.0
        for length in distance:
            if length < np.inf:
                reached, total = reached + 1, total + length
        found[1, source] = scale * reached**2 / (count - 1) / total if reached else 0.0
        _keep_shortest(edges, distance, shortest, integers[1])
        _brandes(shortest, source, integers[0], integers[1], floats[1], floats[2], found[0])
    _pagerank(weights, edges, np.empty(size), floats[1], found[2])


@inner
def _distances(
    edges: Edges, source: int, distance: Floats, queue: Integers, queued: Integers
) -> None:
    """By passing on each improvement in turn (Bellman, Ford and Moore)."""
    count = len(distance)
    for firm in range(count):
        distance[firm], queued[firm] = np.inf, 0
    distance[source], queue[0], first, last = 0.0, source, 0, 1
    while first != last:
        tail, first = np.int64(queue[first]), first + 1 if first < count else 0
        queued[tail], here = 0, distance[tail]
        for edge in range(edges.starts[tail], edges.starts[tail + 1]):
            head = edges.heads[edge]
            if here + edges.lengths[edge] < distance[head]:
                distance[head] = here + edges.lengths[edge]
                if not queued[head]:
                    queued[head], queue[last] = 1, head
                    last = last + 1 if last < count else 0


@inner
def _keep_shortest(edges: Edges, distance: Floats, shortest: Edges, entering: Integers) -> None:
    """The edges on shortest paths. `entering` starts as zeros, and counts those into each firm."""
    size = 0
    for tail in range(len(distance)):
        here = distance[tail]
        for edge in range(edges.starts[tail], edges.starts[tail + 1]):
            head = edges.heads[edge]
            if here + edges.lengths[edge] <= distance[head] * (1 + TIE) and here < distance[head]:
                shortest.heads[size], size = head, size + 1
                entering[head] += np.uint64(1)
        shortest.starts[tail + 1] = size


@inner
def _brandes(
    shortest: Edges,
    source: int,
    order: Integers,
    entering: Integers,
    paths: Floats,
    through: Floats,
    betweenness: Floats,
) -> None:
    """Counts the paths to each firm once all its edges are in, then shares them out backwards."""
    for firm in range(len(paths)):
        paths[firm] = through[firm] = 0.0
    paths[source], order[0], done, found = 1.0, source, 0, 1
    while done < found:
        tail, done = np.int64(order[done]), done + 1
        for edge in range(shortest.starts[tail], shortest.starts[tail + 1]):
            head = shortest.heads[edge]
            paths[head] += paths[tail]
            entering[head] -= np.uint64(1)
            if not entering[head]:
                order[found], found = head, found + 1
    for position in range(found - 1, 0, -1):
        tail = np.int64(order[position])
        for edge in range(shortest.starts[tail], shortest.starts[tail + 1]):
            head = shortest.heads[edge]
            through[tail] += paths[tail] / paths[head] * (1 + through[head])
        betweenness[tail] += through[tail]


@inner
def _pagerank(
    weights: Floats, edges: Edges, shares: Floats, waiting: Floats, ranks: Floats
) -> None:
    """Each firm starts with 1, and passes on 85% of what reaches it, until nothing is left.

    A firm with no outgoing edge would pass its rank to all alike, which only rescales the result.
    """
    count = len(ranks)
    for tail in range(count):
        sent, waiting[tail] = 0.0, 1.0
        for edge in range(edges.starts[tail], edges.starts[tail + 1]):
            sent += weights[tail, edges.heads[edge]]
        for edge in range(edges.starts[tail], edges.starts[tail + 1]):
            shares[edge] = DAMPING * (weights[tail, edges.heads[edge]] / sent)
    total, moved = 0.0, 1.0
    while moved > 1e-15:
        moved = 0.0
        for tail in range(count):
            amount, waiting[tail] = waiting[tail], 0.0
            ranks[tail], moved = ranks[tail] + amount, moved + amount
            for edge in range(edges.starts[tail], edges.starts[tail + 1]):
                waiting[edges.heads[edge]] += amount * shares[edge]
        total += moved
    for firm in range(count):
        ranks[firm] /= total
