"""The correlation of two graphs on the same firms, and its QAP permutation test."""

import math
from itertools import permutations

import numpy as np

from sysrisk.core.arrays import Floats

PERMUTATIONS = 1999
CELLS_AT_ONCE = 2_000_000


def qap(first: Floats, second: Floats, seed: int = 0) -> tuple[float, float]:
    """Pearson's correlation of the weights off the diagonal, and the share of relabellings of the
    firms that give one as high. Both are NaN where a graph's weights are all alike."""
    count = len(first)
    pairs = ~np.eye(count, dtype=bool)
    if count < 3 or any(np.ptp(g[pairs]) <= 1e-12 * g.max() for g in (first, second)):
        return math.nan, math.nan
    if math.factorial(min(count, 10)) <= PERMUTATIONS:
        orders = np.array(list(permutations(range(count))))
    else:
        orders = np.tile(np.arange(count), (PERMUTATIONS + 1, 1))
        orders[1:] = np.random.default_rng(seed).permuted(orders[1:], axis=1)
    # Relabelling changes no mean and no variance, so only the product over edges is needed.
    sources, targets = np.nonzero(first)
    weights, cells = first[sources, targets], second.ravel()
    batches = np.array_split(orders, 1 + len(orders) * len(weights) // CELLS_AT_ONCE)
    products = np.concatenate(
        [cells[count * order[:, sources] + order[:, targets]] @ weights for order in batches]
    )
    correlation = np.corrcoef(first[pairs], second[pairs])[0, 1]
    return float(correlation), float(np.mean(products >= products[0] * (1 - 1e-12)))
