"""The monthly macro variables, made stationary."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.resources import late_import
from sysrisk.core.words import listing, suggest
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset, declared_kinds, has_role
from sysrisk.dataset.panel import Panel
from sysrisk.dataset.roles import FRED_CODES, LOG_KINDS
from sysrisk.dataset.states import per_period

LEAST_MONTHS = 36
ADF_LEVEL = 0.05
TRANSFORMS = {
    "level": "level",
    "flow": "sum over the month",
    "change": "change",
    "price": "log change",
    "1": "level",
    "2": "change",
    "3": "change in change",
    "4": "log",
    "5": "log change",
    "6": "change in log change",
    "7": "change in growth rate",
}


@dataclass(frozen=True)
class Macro:
    """`values` is months by variables, the market first, with no gaps.

    `variables` says for each how it was transformed, and whether its moves are in percent.
    """

    values: pd.DataFrame
    variables: pd.DataFrame
    market_volatility: float
    warnings: list[Note]


def adf_p_value(values: Floats) -> float:
    """Augmented Dickey-Fuller with a constant, and up to four lags chosen by BIC."""
    with late_import:
        from statsmodels.tsa.stattools import adfuller

    return float(adfuller(values, maxlag=4, autolag="BIC", result_object=True).pvalue)


def _needs_differencing(levels: pd.Series) -> bool:
    """Unless ADF rejects a unit root and differencing would raise the variance.

    The second condition catches slow series such as spreads, which can pass ADF on a long sample
    though their level is far from the one-month surprise that a shock stands for.
    """
    if len(levels) < 20 or levels.nunique() == 1:
        return False
    return levels.diff().std() < levels.std() or adf_p_value(levels.to_numpy()) > ADF_LEVEL


def monthly_macro(panel: Panel, names: tuple[str, ...] | None) -> Macro:
    data = panel.data
    months = _whole_months(panel)
    market_name, market, market_volatility, warnings = _market(panel)
    months = _longest_run(market[months], market_name, warnings)
    _require_months(len(months))

    columns, kinds = {market_name: market[months]}, {market_name: "price"}
    for name, (series, kind) in _candidates(data, names, market_name, warnings).items():
        monthly = per_period(series, kind or "level", panel.dates, carry_months=False)
        kinds[name] = kind or "level"
        if kind is None and _needs_differencing(monthly[months].dropna()):
            monthly, kinds[name] = monthly.diff(), "change"
        columns[name] = monthly[months]

    values = _complete(pd.DataFrame(columns), warnings)
    _require_months(len(values))
    variables = pd.DataFrame(
        {
            "transform": [TRANSFORMS[kinds[name]] for name in values.columns],
            "unit": ["percent" if kinds[n] in LOG_KINDS else "own" for n in values.columns],
            "mean": values.mean(),
            "std": values.std(),
            "adf_p_value": [adf_p_value(values[name].to_numpy()) for name in values.columns],
        }
    ).rename_axis("variable")
    if drifting := listing(variables.index[variables["adf_p_value"] > ADF_LEVEL], 4):
        warnings.add(
            Kind.CAVEAT, f"Once transformed, these may still have a unit root: {drifting}."
        )
    if market_volatility is None:
        market_volatility = float(values[market_name].std())
    return Macro(values, variables, market_volatility, warnings)


def _require_months(count: int) -> None:
    if count < LEAST_MONTHS:
        raise InputError(
            f"The range is too short: the stress test needs {LEAST_MONTHS} whole months of data, "
            f"and it has {count}. Widen the range."
        )


def _longest_run(market: pd.Series, name: str, warnings: Notes) -> pd.DatetimeIndex:
    """A VAR must not lag across a hole, so only the market's longest unbroken run is fitted."""
    run = market.isna().cumsum()[market.notna()]
    months = pd.DatetimeIndex(run.index[run == run.mode().max()])
    # The first month of prices never has a return.
    if len(months) and len(market) - len(months) > 1:
        warnings.add(
            Kind.DROPPED,
            f"{name} lacks some months, so the model is fitted from {months[0]:%Y-%m} to "
            f"{months[-1]:%Y-%m}.",
        )
    return months


def _whole_months(panel: Panel) -> pd.DatetimeIndex:
    """A month still running at the as-of date is no monthly observation."""
    months = panel.in_range
    return months if calendar.month_is_complete(panel.data.dates) else months[:-1]


def _market(panel: Panel) -> tuple[str, pd.Series, float | None, Notes]:
    """Its name, its monthly log return, and daily volatility times √21 if there are daily data."""
    table = panel.data.table("index")
    index = None if table is None else str(table.columns[0])
    monthly, warnings = panel.system(index)
    volatility = None
    quoted = (
        panel.data.dates if table is None else pd.DatetimeIndex(table[table.iloc[:, 0] > 0].index)
    )
    if all("daily" in calendar.offered_frequencies(dates) for dates in (panel.data.dates, quoted)):
        daily = Panel(panel.data, calendar.DAILY)
        returns = daily.system(index)[0][daily.in_range]
        if returns.count() > len(returns) / 2:
            volatility = float(returns.std() * np.sqrt(21))
    return index or "System", monthly, volatility, warnings


def _candidates(
    data: Dataset, names: tuple[str, ...] | None, market: str, warnings: Notes
) -> dict[str, tuple[pd.Series, str | None]]:
    """Each variable's raw series and declared kind."""
    found: dict[str, dict[str, tuple[pd.Series, str | None]]] = {"states": {}, "macro": {}}
    for role, variables in found.items():
        if (table := data.table(role)) is None:
            continue
        for name in table.columns.drop(market, errors="ignore"):
            series = table[name].dropna()
            if role == "macro":
                # A monthly figure is public from the end of its month.
                series = calendar.dated_at_period_end(series).loc[: data.as_of]
            variables[name] = series, declared_kinds(data, role).get(name)
    if has_role(data, "macro"):
        warnings.add(
            Kind.CAVEAT, "Macro figures are taken as they stand; later revisions are not modelled."
        )
    if names is not None:
        known = found["states"] | found["macro"]
        for name in names:
            if name not in known and name != market:
                raise InputError(f'There is no macro variable "{name}". {suggest(name, known)}')
        return {name: known[name] for name in names if name != market}
    chosen = found["macro"] or found["states"]
    if not chosen:
        warnings.add(
            Kind.MISSING_INPUT,
            f"There are no macro or state variables, so only {market} can be shocked.",
        )
    if averages := [
        n for n, (_, kind) in chosen.items() if n.startswith("S&P") and kind in FRED_CODES
    ]:
        warnings.add(
            Kind.DROPPED,
            f"FRED-MD's {listing(averages)} are left out, being monthly averages. The market is "
            f"{market}, at month ends.",
        )
    return {name: variable for name, variable in chosen.items() if name not in averages}


def _complete(values: pd.DataFrame, warnings: Notes) -> pd.DataFrame:
    """The unbroken run of months that most variables cover, and the variables that cover it."""
    others = values.iloc[:, 1:]
    others = others.loc[:, others.count() >= min(LEAST_MONTHS, len(values))]
    covered = others.notna().mean(axis=1).fillna(1.0) >= 0.8
    whole = values[covered.cummax() & covered[::-1].cummax()[::-1]]
    if len(whole) < LEAST_MONTHS:
        whole = values.iloc[1:] if len(values) > LEAST_MONTHS else values
    if (lost := len(values) - len(whole)) > 2:
        warnings.add(
            Kind.DROPPED,
            f"{lost} months lack macro data, so the model is fitted from {whole.index[0]:%Y-%m} to "
            f"{whole.index[-1]:%Y-%m}.",
        )
    for wrong, reason in (
        (whole.isna().any(), "Left out for missing months"),
        (whole.nunique() == 1, "Left out for being constant"),
    ):
        if wrong.iloc[0]:
            raise InputError(f"The market variable, {whole.columns[0]}, never moves in the range.")
        if names := [name for name in whole.columns if wrong[name]]:
            warnings.add(Kind.DROPPED, f"{reason}: {listing(names)}.")
            whole = whole.drop(columns=names)
    return whole
