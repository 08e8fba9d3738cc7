"""Bootstrap intervals for ΔCoVaR. All firms and all fits share each sample of dates."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

from sysrisk.analyses.covar.estimate import Estimate, mean_of_known
from sysrisk.analyses.covar.model import Equations
from sysrisk.core import work
from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.ranking import ranks
from sysrisk.core.resampling import BAND, block_samples

# A sample can miss a short-lived firm. One with fewer of its dates than this is not used for it.
LEAST_DATES = 20


@dataclass(frozen=True)
class Bands:
    """`lower` and `upper` are by date; the means by draw, NaN where the draw was of no use.

    `errors` are those of the last fit's coefficients, in the order of `Equations.flat`.
    """

    lower: Floats
    upper: Floats
    means: Floats
    money_means: Floats
    errors: Floats
    fallbacks: int


def date_counts(dates: int, draws: int, seed: int) -> Integers:
    """How often each date is in each sample."""
    return np.array(
        [np.bincount(rows, minlength=dates) for rows in block_samples(dates, draws, seed)]
    )


def bands(estimate: Estimate, counts: Integers, dates: pd.DatetimeIndex, caps: Floats) -> Bands:
    """Point in time, only each year's first fit is bootstrapped, and its errors stand for the
    rest of that year's, which are fitted on much the same dates."""
    case, last = estimate.case, estimate.fits[-1]
    years = groupby(estimate.fits, lambda fit: dates[fit.train_rows[-1]].year)
    deviations, fallbacks = [], 0

    def refits(rows: Integers, kept: list[int]) -> dict[int, Equations]:
        def refit(sample: Integers) -> Equations | None:
            drawn = np.repeat(rows, sample[rows])
            return case.fit(drawn, kept, LEAST_DATES) if len(drawn) >= LEAST_DATES else None

        # One firm's draws can take minutes, so they too can be stopped.
        found = work.each("Resampling", refit, list(counts))
        return {draw: equations for draw, equations in enumerate(found) if equations}

    for _, (first, *others) in years:
        rows = np.concatenate([fit.test_rows for fit in (first, *others)])
        own = case.risk(first.equations, rows, first.kept).delta_covar
        deviation = np.full((len(counts), len(rows)), np.nan)
        drawn = refits(first.train_rows, first.kept)
        for draw, equations in drawn.items():
            other = case.risk(equations, rows, first.kept).delta_covar
            deviation[draw] = mean_of_known(other - own, axis=1)
            fallbacks += equations.fallbacks
        deviations.append(deviation)
    if first is not last:
        drawn = refits(last.train_rows, last.kept)
    errors = pd.DataFrame(
        [last.equations.flat() * np.nan, *(e.flat() for e in drawn.values())]
    ).std()

    series = mean_of_known(estimate.risk.delta_covar, axis=1) + np.hstack(deviations)
    lower, upper = _band(series)
    money = mean_of_known(series * caps[estimate.rows], axis=1)
    return Bands(lower, upper, mean_of_known(series, 1), money, errors.to_numpy(), fallbacks)


def _band(draws: Floats) -> Floats:
    """The lower and the upper end for each column, ignoring NaN draws."""
    band, known = np.full((2, draws.shape[1]), np.nan), ~np.isnan(draws)
    whole, some = known.all(axis=0), known.any(axis=0) & ~known.all(axis=0)
    for columns, quantile in ((whole, np.quantile), (some, np.nanquantile)):
        if columns.any():
            # Weibull's positions give the stated coverage with few draws too.
            band[:, columns] = quantile(draws[:, columns], BAND, axis=0, method="weibull")
    return band


def intervals(means: Floats, draws: Floats | None) -> dict[str, Floats]:
    """Each firm's rank, and intervals for its mean and rank. `draws` is draws by firms."""
    own = ranks(means)
    lower = upper = best = worst = np.full(len(means), np.nan)
    if draws is not None:
        lower, upper = _band(draws)
        # A firm missing from a draw is ranked at its estimate, so the others' ranks do not shift.
        missed = np.isnan(draws)
        best, worst = _band(np.where(missed, np.nan, ranks(np.where(missed, means, draws))))
        best, worst = np.minimum(np.floor(best), own), np.maximum(np.ceil(worst), own)
    return {"lower": lower, "upper": upper, "rank": own, "best_rank": best, "worst_rank": worst}
