"""Ranks, and how far two rankings agree."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.core.arrays import Floats
from sysrisk.core.resampling import BAND
from sysrisk.core.resources import late_import

LEAST_FIRMS, FEW_FIRMS = 5, 7
DRAWS = 1000


@dataclass(frozen=True)
class Agreement:
    """Spearman's correlation, its two-sided p-value against 0, and a 90% interval."""

    firms: int
    spearman: float = np.nan
    p_value: float = np.nan
    lower: float = np.nan
    upper: float = np.nan


def ranks(values: Floats) -> Floats:
    """Along the last axis, 1 for the largest. Ties share the better rank, and NaN has none."""
    table = pd.DataFrame(np.atleast_2d(values)).rank(axis=1, method="min", ascending=False)
    return table.to_numpy().reshape(values.shape)


def agreement(first: Floats, second: Floats, seed: int) -> Agreement:
    """Over the firms that have both values. The interval resamples the firms, so unlike Fisher's
    it can reach 1."""
    both = ~np.isnan(first) & ~np.isnan(second)
    # Sorted, so that the order of the firms in the data cannot change the draws.
    pairs = np.array([first, second])[:, both][:, np.lexsort([first[both], second[both]])]
    count = pairs.shape[1]
    if count < LEAST_FIRMS or not np.ptp(pairs, axis=1).all():
        return Agreement(count)
    observed = float(_spearman(pairs))
    samples = _spearman(pairs[:, np.random.default_rng(seed).integers(count, size=(DRAWS, count))])
    lower, upper = np.nanquantile(samples, BAND)
    p_value = special.betainc((count - 2) / 2, 0.5, 1 - observed**2)
    if count <= FEW_FIRMS:
        # Resamples of a few firms can all agree perfectly, and Student's t is then no guide.
        orders = np.array(list(permutations(pairs[1])))
        chance = _spearman(np.array([np.broadcast_to(pairs[0], orders.shape), orders]))
        p_value = (np.abs(chance) >= abs(observed) - 1e-12).mean()
        one_swap = 1 - 12 / (count**3 - count)
        centre = np.arctanh(np.clip(observed, -one_swap, one_swap))
        fisher = np.tanh(centre + special.ndtri(BAND) * np.sqrt(1.06 / (count - 3)))
        lower, upper = min(lower, fisher[0]), max(upper, fisher[1])
    return Agreement(count, observed, float(p_value), float(lower), float(upper))


def _spearman(pairs: Floats) -> Floats:
    with late_import:
        from scipy.stats import rankdata

    x, y = rankdata(pairs, axis=-1) - (pairs.shape[-1] + 1) / 2
    with np.errstate(invalid="ignore"):
        rho: Floats = (x * y).sum(axis=-1) / np.sqrt((x * x).sum(axis=-1) * (y * y).sum(axis=-1))
    return rho
