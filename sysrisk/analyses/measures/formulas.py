"""Each measure's equation. Returns are dates by firms, with NaN in gaps; losses are positive."""

import math
from dataclasses import dataclass

import numpy as np

from sysrisk.analyses.covar.estimate import mean_of_known
from sysrisk.core.arrays import Floats


def marginal_expected_shortfall(returns: Floats, system: Floats, quantile: float) -> Floats:
    """MES: the mean loss on the system's worst ⌈q·n⌉ dates."""
    count = math.ceil(round(quantile * len(system), 9))
    return -mean_of_known(returns[np.argsort(system, kind="stable")[:count]], axis=0)


def betas(returns: Floats, system: Floats) -> Floats:
    """Least squares of each firm on the system, over the firm's own dates."""
    market = np.where(np.isnan(returns), np.nan, system[:, None])
    market -= mean_of_known(market, axis=0)
    variance = np.nansum(market**2, axis=0)
    slopes: Floats = np.nansum(market * returns, axis=0) / np.where(variance > 0, variance, np.nan)
    return slopes


def long_run_shortfall(beta: Floats, crisis_size: float) -> Floats:
    """LRMES = 1 - exp(β · ln(1 - d)): the share of its equity lost if the system falls by d."""
    return -np.expm1(beta * math.log1p(-crisis_size))


def srisk(liabilities: Floats, cap: Floats, lrmes: Floats, capital_ratio: float) -> Floats:
    """k · liabilities - (1 - k)(1 - LRMES) · cap, in money. Negative for a surplus."""
    return capital_ratio * liabilities - (1 - capital_ratio) * (1 - lrmes) * cap


def variance_shares(returns: Floats) -> Floats:
    """Each firm's part of the variance of the firms' summed returns. They add up to 1."""
    covariance = _covariance(returns)
    shares: Floats = covariance.sum(axis=1) / (covariance.sum() or np.nan)
    return shares


@dataclass(frozen=True)
class Absorption:
    """`ratio` is the top max(1, round(N/5)) eigenvalues' share of variance, and `first` the top
    one's. `components` is how many it takes to pass the chosen share. NaN for a single firm."""

    ratio: float = np.nan
    first: float = np.nan
    components: float = np.nan


def absorption(returns: Floats, share: float) -> Absorption:
    if (count := returns.shape[1]) < 2:
        return Absorption()
    sizes = np.maximum(np.linalg.eigvalsh(_covariance(returns))[::-1], 0.0)
    explained = sizes.cumsum() / sizes.sum()
    ratio = explained[max(1, round(count / 5)) - 1]
    return Absorption(ratio, explained[0], int(np.searchsorted(explained, share)) + 1)


def _covariance(returns: Floats) -> Floats:
    """A gap is a zero return."""
    return np.atleast_2d(np.cov(np.nan_to_num(returns), rowvar=False))
