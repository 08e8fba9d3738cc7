"""Each method out of sample: it chooses and fits on earlier dates, and forecasts the next ones."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.analyses.covar.estimate import Split, mean_of_known, point_in_time
from sysrisk.analyses.covar.sample import Sample
from sysrisk.analyses.robustness import methods
from sysrisk.analyses.robustness.pool import Pool
from sysrisk.analyses.robustness.settings import METHODS, StatesSettings
from sysrisk.core import work
from sysrisk.core.arrays import Booleans, Floats
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.resampling import BAND, block_samples
from sysrisk.core.words import listing
from sysrisk.dataset.states import independent
from sysrisk.dataset.windows import COVERAGE
from sysrisk.quantile.gaps import fit_with_gaps
from sysrisk.quantile.inference import tail_loss
from sysrisk.quantile.regression import fit_quantile

DRAWS = 500
TESTS = ["kupiec", "kupiec_p_value", "christoffersen", "christoffersen_p_value", "joint_p_value"]
COLUMNS = ["method", "firm", "forecasts", "breaches", "expected", "breach_rate", *TESTS]


def _log_likelihood(misses: int, hits: int, chance: float | None = None) -> float:
    """Of independent trials, at the given chance of a hit or else at the best."""
    chance = hits / max(hits + misses, 1) if chance is None else chance
    return float(special.xlogy(hits, chance) + special.xlog1py(misses, -chance))


def kupiec(breaches: Booleans, quantile: float) -> float:
    """The likelihood ratio for the share of breaches being `quantile`; χ² with 1 degree."""
    counts = int((~breaches).sum()), int(breaches.sum())
    return max(2 * (_log_likelihood(*counts) - _log_likelihood(*counts, quantile)), 0.0)


def christoffersen(breaches: Booleans) -> float:
    """The likelihood ratio for a breach being no likelier after another; χ² with 1 degree."""
    n00, n01, n10, n11 = np.bincount(2 * breaches[:-1] + breaches[1:], minlength=4).tolist()
    chained = _log_likelihood(n00, n01) + _log_likelihood(n10, n11)
    return max(2 * (chained - _log_likelihood(n00 + n10, n01 + n11)), 0.0)


@dataclass(frozen=True)
class Forecasts:
    """By method, two tables of dates by firms: the firm's tail quantile, and the system's given
    the firm's return. NaN before the first fit, and wherever any method has no forecast."""

    quantiles: dict[str, Floats]
    fallbacks: int
    warnings: list[Note]


def splits_of(sample: Sample, step: int | None) -> tuple[list[Split], int]:
    """The backtest's fits, and the returns that one needs."""
    dates, window = sample.dates, sample.panel.frequency.window
    ends = dates[~dates.to_period("Y").duplicated(keep="last")]
    ends = ends if step is None else dates[window - 1 :: step]
    least = math.ceil(COVERAGE * window)
    return [split for split in point_in_time(dates, ends) if split.train.stop >= least], least


def forecast(
    pool: Pool, settings: StatesSettings, wanted: list[str], workers: int | None
) -> Forecasts:
    sample, dates = pool.sample, pool.sample.dates
    splits, least = splits_of(sample, settings.step)
    # Not in threads: the tests of stationarity silence warnings, which holds for the whole process.
    choices = work.each(
        "Choosing", lambda s: methods.choose(pool, settings, s.train.stop)[0], splits
    )
    quantiles = {method: np.full((2, *sample.returns.shape), np.nan) for method in wanted}

    def run(task: tuple[Split, dict[str, list[methods.Selection]]]) -> tuple[list[Floats], int]:
        split, chosen = task
        found = {
            key: _next_quantiles(sample, values, split, settings.quantile, least)
            for key, values in methods.distinct_sets(chosen).items()
        }
        means = [
            np.mean([found[frozenset(s.values.columns)][0] for s in chosen[method]], axis=0)
            for method in wanted
        ]
        return means, sum(fallbacks for _, fallbacks in found.values())

    tasks = list(zip(splits, choices, strict=True))
    warnings = Notes()
    if missed := [(split, chosen) for split, chosen in tasks if not chosen.keys() >= set(wanted)]:
        years = sorted({year for split, _ in missed for year in dates[split.test].year})
        which = [METHODS[m] for m in wanted if any(m not in chosen for _, chosen in missed)]
        warnings.add(
            Kind.DROPPED,
            f"The backtests leave out dates in {listing(years)} for every method, since "
            f"{listing(which)} could not be fitted on the dates before. Try fewer candidates.",
        )
    tasks = [(split, chosen) for split, chosen in tasks if chosen.keys() >= set(wanted)]
    outputs = work.spread("Backtesting", run, tasks, workers)
    for (split, _), (means, _) in zip(tasks, outputs, strict=True):
        for method, mean in zip(wanted, means, strict=True):
            quantiles[method][:, split.test] = mean
    return Forecasts(quantiles, sum(fallbacks for _, fallbacks in outputs), warnings)


def _next_quantiles(
    sample: Sample, states: pd.DataFrame, split: Split, quantile: float, least: int
) -> tuple[Floats, int]:
    values, returns = states.to_numpy(), sample.returns.to_numpy()
    values = values[:, independent(values[split.train], list(states.columns))[0]]
    past, coming, system = values[split.train], values[split.test], sample.system.to_numpy()
    least = max(least, methods.DATES_PER_COEFFICIENT * (values.shape[1] + 2))
    own, fallbacks = fit_with_gaps(past, returns[split.train], quantile, least)
    found = np.stack([own[:, 0] + coming @ own[:, 1:].T] * 2)
    for firm in np.flatnonzero(~np.isnan(own[:, 0])):
        design = np.column_stack([returns[:, firm], values])
        rows = np.flatnonzero(~np.isnan(returns[split.train, firm]))
        fit = fit_quantile(design[rows], system[rows], quantile)
        found[1, :, firm] = fit.predict(design[split.test])[:, 0]
        fallbacks += fit.fallbacks
    return found, fallbacks


def _residuals(forecasts: Forecasts, sample: Sample) -> dict[str, Floats]:
    returns = sample.returns.to_numpy()
    actual = np.stack([returns, returns * 0 + sample.system.to_numpy()[:, None]])
    lacking = np.isnan(sum(forecasts.quantiles.values()))
    return {m: np.where(lacking, np.nan, actual - q) for m, q in forecasts.quantiles.items()}


def breach_tests(forecasts: Forecasts, sample: Sample, quantile: float) -> pd.DataFrame:
    rows = []
    for method, residuals in _residuals(forecasts, sample).items():
        for firm, own in zip(sample.returns.columns, residuals[0].T, strict=True):
            if count := len(breaches := own[~np.isnan(own)] < 0):
                share, runs = kupiec(breaches, quantile), christoffersen(breaches)
                p_values = special.chdtrc([1, 1, 2], [share, runs, share + runs])
                counts = count, int(breaches.sum()), count * quantile, breaches.mean()
                rows.append((method, firm, *counts, share, p_values[0], runs, *p_values[1:]))
    return pd.DataFrame(rows, columns=COLUMNS)


def losses(forecasts: Forecasts, sample: Sample, quantile: float, seed: int) -> pd.DataFrame:
    """Mean tail loss by method and equation, and its ratio to that with no state variable."""
    by_date = {
        method: mean_of_known(tail_loss(residuals, quantile), axis=2)
        for method, residuals in _residuals(forecasts, sample).items()
    }
    tested, rows = ~np.isnan(by_date["none"][0]), []
    if tested.any():
        samples, span = block_samples(int(tested.sum()), DRAWS, seed), sample.dates[tested][[0, -1]]
        for position, equation in enumerate(("var", "covar")):
            plain = by_date["none"][position, tested]
            for method, table in by_date.items():
                own = table[position, tested]
                with np.errstate(divide="ignore", invalid="ignore"):
                    band = np.quantile(own[samples].sum(axis=1) / plain[samples].sum(axis=1), BAND)
                    rows.append(
                        (method, equation, own.mean(), own.sum() / plain.sum(), *band, *span)
                    )
    columns = ["method", "equation", "tail_loss", "ratio", "lower", "upper", "first", "last"]
    return pd.DataFrame(rows, columns=columns)
