"""Distance to default for every selected firm, month by month."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.credit import inputs, merton, subsidiaries
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.analyses.credit.system import system_history
from sysrisk.analyses.credit.volatility import EWMA_DECAY, Volatility
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes, without
from sysrisk.core.result import Result
from sysrisk.core.words import listing
from sysrisk.dataset import balance_sheets, calendar
from sysrisk.dataset.dataset import Dataset, with_log_returns
from sysrisk.dataset.panel import Panel, require_firms
from sysrisk.dataset.provenance import absences_in_brief, provenance
from sysrisk.dataset.roles import BALANCE_FIELDS

BASIS_POINTS = 10_000
FITTED_SERIES = Note(
    Kind.HINDSIGHT,
    "The series rests on one GARCH fit up to the as-of date, so its earlier months have hindsight.",
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CreditResult(Result[CreditSettings]):
    """`firms` and `system` are at the as-of date; `series` and `history` give them by month.

    Volatilities are yearly fractions, spreads are in basis points, and the default probability is
    risk-neutral. `parent` is filled where a firm is valued through it. `garch` has each fit, in
    units of one return, and `volatility` the returns beside its one-period volatility.
    """

    firms: pd.DataFrame
    series: pd.DataFrame
    system: pd.DataFrame
    history: pd.DataFrame
    garch: pd.DataFrame
    volatility: pd.DataFrame


def default_risk(data: Dataset, settings: CreditSettings) -> CreditResult:
    """Merton's distance to default, default probability and expected loss, per firm and in all.

    >>> sysrisk.default_risk(data, rate=0.02).firms["distance_to_default"].idxmin()
    'CROW'
    """
    require_firms(data, 1, "Default risk")
    panel = Panel.of(with_log_returns(data, settings.returns), calendar.DAILY)
    inputs.require_inputs(data)
    months = calendar.period_ends(panel.in_range, calendar.MONTHLY)
    as_of, warnings = months[-1], Notes()
    fits, unfitted = inputs.fit_volatilities(panel, panel.returns, warnings)
    series, reasons = _monthly_inputs(panel, fits, months, settings, warnings)
    left_out = reasons | {f: why for f, why in unfitted.items() if panel.quotes[f].notna()[as_of]}
    series = _solved(series, settings.horizon)
    parents = subsidiaries.parents_of_unlisted(panel)
    series["cds"] = _cds(data, series)
    series["parent"] = parents.reindex(series["firm"], fill_value="").to_numpy()
    firms = series[series["date"] == as_of].drop(columns="date").set_index("firm")
    unsolved = "Merton's equations have no solution for its figures"
    left_out = {f: left_out.get(f, unsolved) for f in data.firms.index if f not in firms.index}
    if series.empty:
        why = absences_in_brief(left_out)
        raise InputError(f"Default risk cannot be computed for any selected firm: {why}.")
    if unlisted := listing(f"{f} ({parent})" for f, parent in parents.items() if f in firms.index):
        warnings.add(
            Kind.ASSUMED,
            f"Unlisted, and valued roughly through the parent's shares: {unlisted}.",
            firms.index.intersection(parents.index),
        )
    warnings += _extreme_warnings(firms)
    warnings += balance_sheets.unit_warnings(firms["equity"], firms["barrier"])
    warnings += panel.warnings(None, "caps", *BALANCE_FIELDS)
    history = system_history(panel, series, settings.horizon)
    return CreditResult(
        firms=firms,
        series=series,
        system=history[history.index == as_of].reset_index(drop=True),
        history=history,
        **_volatility_tables(panel, fits),
        settings=settings,
        **provenance(data, as_of, left_out, [*warnings, FITTED_SERIES]),
    )


def at_date_warnings(result: CreditResult) -> list[Note]:
    """Those that concern an analysis which builds on `firms` alone."""
    return without(result.warnings, Kind.LEFT_OUT, Kind.HINDSIGHT)


def _monthly_inputs(
    panel: Panel,
    fits: dict[str, Volatility],
    months: pd.DatetimeIndex,
    settings: CreditSettings,
    warnings: Notes,
) -> tuple[pd.DataFrame, dict[str, str]]:
    """A row for each month and firm with every input, and why others have none at the end."""
    trading, as_of = panel.quotes.loc[months].notna(), months[-1]
    caps, volatility = (
        table.reindex_like(trading).where(trading)
        for table in (
            pd.DataFrame() if panel.caps is None else panel.caps,
            inputs.monthly_volatility(panel, fits, months),
        )
    )
    unlisted = subsidiaries.stand_ins(panel, volatility, settings, warnings)
    tables = {
        "equity": caps.fillna(unlisted.equity),
        "equity_volatility": volatility.fillna(unlisted.equity_volatility),
        "barrier": inputs.barriers(panel.data, months, settings, warnings).reindex_like(trading),
    }
    absent = trading.columns[~trading.iloc[-1]].difference(unlisted.equity.columns)
    reasons = {f: why for f, why in panel.absences(as_of).items() if f in absent} | unlisted.reasons
    for name, reason in (
        ("equity", f"it has no market cap on {as_of:%Y-%m-%d}"),
        ("barrier", f"no recent balance sheet with liabilities was public by {as_of:%Y-%m-%d}"),
        ("equity_volatility", "it has no return in the last month"),
    ):
        for firm in trading.columns[tables[name].iloc[-1].isna()]:
            reasons.setdefault(firm, reason)

    stacked = {name: table.rename_axis(columns="firm").stack() for name, table in tables.items()}
    series = pd.DataFrame(stacked, dtype=float).dropna().reset_index()
    rates = inputs.risk_free_rates(panel.data, months, settings.rate)
    return series.assign(rate=rates[series["date"]].to_numpy()), reasons


def _solved(given: pd.DataFrame, horizon: float) -> pd.DataFrame:
    solution = merton.solve_merton(
        given["equity"], given["equity_volatility"], given["barrier"], given["rate"], horizon
    )
    distance = solution.distance_to_default
    spread = solution.asset_volatility * horizon**0.5
    table = given.drop(columns="rate").assign(
        assets=solution.assets,
        asset_volatility=solution.asset_volatility,
        distance_to_default=distance,
        default_probability=merton.default_probability(distance),
        expected_loss=merton.expected_loss(solution.assets, spread, distance),
        rate=given["rate"],
        model_spread=BASIS_POINTS * merton.credit_spread(spread, distance, horizon),
    )
    return table[np.isfinite(distance)].reset_index(drop=True)


def is_extreme(firms: pd.DataFrame) -> pd.Series:
    return firms["assets"] < firms["barrier"] / 2


def _extreme_warnings(firms: pd.DataFrame) -> list[Note]:
    if not (extreme := is_extreme(firms)).any():
        return []
    share = firms["expected_loss"][extreme].sum() / firms["expected_loss"].sum()
    text = (
        f"For {listing(firms.index[extreme])}, the model reads extreme volatility as assets under "
        f"half the barrier. That is {share:.0%} of the expected loss, and is not to be trusted."
    )
    return [Note(Kind.UNTRUSTED, text, firms.index[extreme])]


def _cds(data: Dataset, series: pd.DataFrame) -> pd.Series:
    table = data.table("cds")
    if table is None or series.empty:
        return pd.Series(np.nan, series.index)
    # A zero spread is padding, not a price.
    known = calendar.known_at(calendar.positive(table), pd.DatetimeIndex(series["date"].unique()))
    rows = pd.MultiIndex.from_frame(series[["date", "firm"]])
    return pd.Series(known.stack().reindex(rows).to_numpy(), series.index)


def _volatility_tables(panel: Panel, fits: dict[str, Volatility]) -> dict[str, Any]:
    garch = [
        {
            "model": "GARCH(1,1)" if fit.fitted else f"EWMA({EWMA_DECAY})",
            "observations": len(fit.values),
            **fit.parameters,
        }
        for fit in fits.values()
    ]
    paths = {
        firm: pd.DataFrame({"return": panel.returns[firm].dropna(), "volatility": fit.values})
        for firm, fit in fits.items()
    }
    volatility = pd.concat(paths, names=["firm", "date"]).swaplevel().reset_index()
    return {
        "garch": pd.DataFrame(garch, pd.Index(list(fits), name="firm")),
        "volatility": volatility[volatility["date"] >= panel.in_range[0]].reset_index(drop=True),
    }
