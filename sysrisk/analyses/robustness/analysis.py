"""ΔCoVaR under every method of choosing state variables."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sysrisk.analyses.covar import cautions
from sysrisk.analyses.covar.estimate import Case, Estimate, estimate, in_sample
from sysrisk.analyses.covar.sample import Sample
from sysrisk.analyses.covar.settings import LEAST_OBSERVATIONS, NO_CAPS, PREFIXES, CovarSettings
from sysrisk.analyses.robustness import backtest, comparison, methods, screening
from sysrisk.analyses.robustness.methods import Selection
from sysrisk.analyses.robustness.pool import Pool, pool_of
from sysrisk.analyses.robustness.settings import METHODS, StatesSettings
from sysrisk.core import limits, work
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.result import Result
from sysrisk.core.words import counted, listing
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import provenance
from sysrisk.quantile.regression import fallback_warnings

SYSTEM_LOSS = "System loss"
Chosen = dict[str, list[Selection]]
RETURN_BYTES, SPLIT_BYTES = 2000, 80_000


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StatesResult(Result[StatesSettings]):
    """`summary` has a row per method, with means over firms; `firms` a row per method and firm.

    A random method is the mean of its five draws. `backtests` and `tail_losses` are out of sample.
    `values` holds the lagged candidates and the system's loss. Ranks, spreads and correlations
    are in the settings' `rank_in`.
    """

    summary: pd.DataFrame
    selected: pd.DataFrame
    screening: pd.DataFrame
    agreement: pd.DataFrame
    consensus: pd.DataFrame
    firms: pd.DataFrame
    rankings: pd.DataFrame
    series: pd.DataFrame
    series_correlations: pd.DataFrame
    backtests: pd.DataFrame
    tail_losses: pd.DataFrame
    losses: pd.DataFrame
    values: pd.DataFrame
    correlations: pd.DataFrame
    skipped: pd.DataFrame


def compare_states(
    data: Dataset, settings: StatesSettings, *, workers: int | None = None
) -> StatesResult:
    """Each firm's contribution under each choice of state variables, and how far they agree.

    >>> result = sysrisk.compare_states(data, candidates=["VOLATILITY", "CREDIT_SPREAD"])
    >>> result.consensus["rank"].idxmin()
    'KEST'
    """
    pool = pool_of(data, settings)
    sample, column = pool.sample, f"{PREFIXES[settings.rank_in]}delta_covar"
    if settings.rank_in == "money" and sample.caps.isna().all(axis=None):
        raise InputError(NO_CAPS)
    if pool.candidates.columns.empty:
        raise InputError("There is no candidate to choose from. Name some in candidates.")
    _require_memory(pool, settings)
    screened = screening.screen(pool.candidates)
    chosen, skipped = methods.choose(pool, settings, len(sample.dates))
    series, warnings = _series(sample, chosen, settings, workers)
    forecasts = backtest.forecast(pool, settings, list(chosen), workers)
    backtests = backtest.breach_tests(forecasts, sample, settings.quantile)

    firms, flags = comparison.by_firm(series, column), data.firms["flag"]
    consensus = comparison.consensus(firms, column, flags)
    sizes = comparison.sizes(sample)
    summary = firms.drop(columns=["firm", "rank"]).groupby("method", sort=False).mean()
    summary.insert(0, "delta_covar", summary.pop("delta_covar"))
    summary.insert(1, "variables", [sets[0].values.shape[1] for sets in chosen.values()])
    warnings = [
        *_remarks(pool, chosen, skipped, settings, not backtests.empty),
        *pool.warnings,
        *warnings,
        *forecasts.warnings,
        *fallback_warnings(forecasts.fallbacks),
        *sample.warnings,
    ]
    return StatesResult(
        summary=summary,
        selected=_selected(chosen),
        screening=screened.assign(
            used=screened.index.isin(screening.passing(pool.candidates, settings.screen))
        ),
        agreement=comparison.agreements(
            firms, column, (sizes if len(sizes) else consensus).index, settings.seed
        ),
        consensus=consensus,
        firms=firms,
        rankings=comparison.rankings(series, column, data.table("crises"), flags),
        series=series.drop(columns=["var", "covar"]),
        series_correlations=comparison.series_correlations(series, column),
        backtests=backtests,
        tail_losses=backtest.losses(forecasts, sample, settings.quantile, settings.seed),
        losses=comparison.losses(sample),
        values=pd.concat([-sample.system.rename(SYSTEM_LOSS), pool.candidates], axis=1),
        correlations=pool.candidates.corr().rename_axis("variable"),
        skipped=pd.DataFrame(skipped.items(), columns=["method", "reason"]),
        settings=replace(
            settings,
            frequency=sample.panel.frequency.name,
            states=tuple(sample.states.columns),
            candidates=tuple(pool.candidates.columns),
        ),
        **provenance(data, sample.panel.dates[-1], sample.left_out, warnings),
    )


def _require_memory(pool: Pool, settings: StatesSettings) -> None:
    dates, firms = pool.sample.returns.shape
    splits = len(backtest.splits_of(pool.sample, settings.step)[0])
    # Each split keeps every method's variables, on all dates.
    count = pool.candidates.shape[1]
    drawn = methods.RANDOM_DRAWS * sum(size for size in methods.RANDOM_SIZES if size <= count)
    limits.require_memory(
        f"Comparing state variables for {counted(firms, 'firm')} on {counted(dates, 'date')}",
        (RETURN_BYTES * dates * firms, ["fewer firms", "a shorter range"]),
        (
            splits * (SPLIT_BYTES + 8 * dates * (drawn + count)),
            ["a larger step", "a shorter range"],
        ),
    )


def _series(
    sample: Sample, chosen: Chosen, settings: StatesSettings, workers: int | None
) -> tuple[pd.DataFrame, list[Note]]:
    covar, sets = CovarSettings.taken_from(settings), methods.distinct_sets(chosen)
    cases = [Case.of(sample, firm, covar) for firm in sample.returns.columns]

    def fit(states: pd.DataFrame) -> list[Estimate]:
        values, names = states.to_numpy(), list(states.columns)
        own = (replace(case, states=values, state_names=names) for case in cases)
        return list(filter(None, (estimate(c, in_sample(sample), LEAST_OBSERVATIONS) for c in own)))

    def figures(estimates: list[Estimate]) -> Floats:
        risks = (each.risk for each in estimates)
        return np.vstack([np.column_stack([r.var, r.covar, r.delta_covar]) for r in risks])

    fits = dict(
        zip(sets, work.spread("Fitting sets", fit, list(sets.values()), workers), strict=True)
    )
    plain = fits[frozenset()]
    labels = {
        "date": sample.dates[np.concatenate([each.rows for each in plain])],
        "firm": np.repeat([e.case.firm for e in plain], [len(e.rows) for e in plain]),
    }
    caps = np.concatenate([sample.caps[each.case.firm].to_numpy()[each.rows] for each in plain])
    tables, rough, warnings = [], [], Notes(cautions.partial_ranges(plain))
    for method, selections in chosen.items():
        draws = [fits[frozenset(selection.values.columns)] for selection in selections]
        var, covars, delta = np.mean([figures(draw) for draw in draws], axis=0).T
        found = dict(zip(comparison.MEANS, (var, covars, delta, delta * caps), strict=True))
        tables.append(pd.DataFrame({**labels, "method": method, **found}))
        warnings += cautions.dropped_states(draws[0]) if len(draws) == 1 else []
        size = selections[0].values.shape[1]
        thin = [
            e.case.firm for e in plain if cautions.is_thin(len(e.rows), size, settings.quantile)
        ]
        rough += [f"{METHODS[method]} ({cautions.firms_in_words(thin, len(plain), 2)})"] * bool(
            thin
        )
    if rough:
        warnings.add(
            Kind.ROUGH,
            f"Rough, with fewer than {cautions.TAIL_OBSERVATIONS_PER_COEFFICIENT} tail "
            f"observations for each coefficient: {listing(rough)}.",
        )
    fallbacks = sum(each.fits[0].equations.fallbacks for found in fits.values() for each in found)
    return pd.concat(tables, ignore_index=True), warnings + fallback_warnings(fallbacks)


def _selected(chosen: Chosen) -> pd.DataFrame:
    rows = [
        (method, draw, name, detail)
        for method, selections in chosen.items()
        for draw, selection in enumerate(selections, start=1)
        for name, detail in zip(selection.values.columns, selection.details, strict=True)
    ]
    return pd.DataFrame(rows, columns=["method", "draw", "variable", "detail"])


def _remarks(
    pool: Pool, chosen: Chosen, skipped: dict[str, str], settings: StatesSettings, tested: bool
) -> list[Note]:
    remarks = Notes()
    for reason in dict.fromkeys(skipped.values()):
        names = [METHODS[method] for method in skipped if skipped[method] == reason]
        remarks.add(
            Kind.SKIPPED,
            f"{listing(names)} {'is' if len(names) == 1 else 'are'} skipped: {reason}.",
        )
    if "adrian-brunnermeier" in chosen and (lacking := methods.lacking_roles(pool)):
        remarks.add(Kind.DROPPED, f"Adrian and Brunnermeier's set has no {lacking} here.")
    first: dict[frozenset[frozenset[str]], str] = {}
    for method, selections in chosen.items():
        sets = frozenset(frozenset(selection.values.columns) for selection in selections)
        if (same := first.setdefault(sets, method)) != method:
            remarks.add(
                Kind.CAVEAT,
                f'{METHODS[method]} has the same variables as "{METHODS[same]}", so their '
                "agreement says nothing, and they count twice in the consensus.",
            )
    if settings.rank_in == "money" and (
        capless := list(pool.sample.caps.columns[pool.sample.caps.count() == 0])
    ):
        remarks.add(
            Kind.DROPPED,
            f"Not ranked in money, for lack of market caps: {listing(capless)}.",
            capless,
        )
    if not tested:
        remarks.add(Kind.SKIPPED, "The range is too short to test the methods out of sample.")
    return remarks
