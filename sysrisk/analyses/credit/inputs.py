"""What Merton's model takes for each month: volatility, the barrier and the rate."""

from math import sqrt

import pandas as pd

from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.analyses.credit.volatility import EWMA_DECAY, Volatility, garch_volatility
from sysrisk.core import work
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Notes
from sysrisk.core.words import counted, listing, suggest
from sysrisk.dataset import balance_sheets, calendar
from sysrisk.dataset.dataset import Dataset, has_role
from sysrisk.dataset.panel import Panel

LEAST_RETURNS = {"daily": 120, "weekly": 52, "monthly": 36}


def require_inputs(data: Dataset) -> None:
    needs = {
        "caps": ("market caps", "caps.csv (a date and one column per firm)"),
        "balance_sheets": ("balance sheets", "balance_sheets.csv (date, firm, assets, equity)"),
    }
    if missing := [need for role, need in needs.items() if not has_role(data, role)]:
        what, how = zip(*missing, strict=True)
        raise InputError(f"Distance to default needs {listing(what)}. Add {listing(how)}.")


def fit_volatilities(
    panel: Panel, returns: pd.DataFrame, warnings: Notes
) -> tuple[dict[str, Volatility], dict[str, str]]:
    """A fit for each column of `returns`, and why some have none."""
    least = LEAST_RETURNS[panel.frequency.name]
    if len(panel.return_dates) < least:
        raise InputError(
            f"The range is too short: volatility needs {least} {panel.frequency.name} returns up "
            f"to the as-of date, and there are {len(panel.return_dates)}."
        )
    left_out = {}
    for firm in returns.columns:
        if (count := returns[firm].count()) < least:
            left_out[firm] = f"it has {counted(count, 'return')}, and its volatility needs {least}"
        elif returns[firm].nunique() == 1:
            left_out[firm] = "its return never varies"
    firms = [firm for firm in returns.columns if firm not in left_out]
    own = [returns[firm].dropna() for firm in firms]
    fits = work.spread("Fitting volatilities", garch_volatility, own, 1)
    if failed := [firm for firm, fit in zip(firms, fits, strict=True) if not fit.fitted]:
        warnings.add(
            Kind.ASSUMED,
            f"GARCH did not converge for {listing(failed)}. An exponentially weighted volatility "
            f"(decay {EWMA_DECAY}) is used instead.",
            failed,
        )
    return dict(zip(firms, fits, strict=True)), left_out


def monthly_volatility(
    panel: Panel, fits: dict[str, Volatility], months: pd.DatetimeIndex
) -> pd.DataFrame:
    """Averaged over each month, and annualised."""
    values = pd.DataFrame(
        {firm: fit.values for firm, fit in fits.items()}, panel.dates, dtype=float
    )
    means = values.groupby(panel.dates.to_period("M")).mean()
    yearly = means.loc[months.to_period("M")].set_axis(months) * sqrt(panel.frequency.per_year)
    return calendar.positive(yearly)


def barriers(
    data: Dataset, months: pd.DatetimeIndex, settings: CreditSettings, warnings: Notes
) -> pd.DataFrame:
    """Short-term debt plus half of long-term; with no recent split, a share of liabilities."""
    figures = balance_sheets.statements(data)
    by_term = figures["short_term_debt"] + 0.5 * figures["long_term_debt"]
    total = settings.barrier_share * figures["liabilities"]
    figures = figures.assign(by_term=by_term.where(by_term > 0), total=total.where(total > 0))
    # Switching between the two rules moves the barrier far more than debt does, so warn of it.
    has_split = figures.groupby("firm")["by_term"].transform("count") > 0
    unsplit = figures[has_split & figures["by_term"].isna() & figures["total"].notna()]
    if firms := [f"{f} ({d:%Y-%m-%d})" for f, d in unsplit.groupby("firm")["date"].max().items()]:
        warnings.add(
            Kind.ASSUMED,
            f"Some balance sheets lack short- or long-term debt: {listing(firms)}. The last split "
            "is used while it is recent, and otherwise total liabilities.",
            firms,
        )
    split, whole = (
        balance_sheets.published(figures, column, months, settings.reporting_lag)
        for column in ("by_term", "total")
    )
    return split.combine_first(whole)


def risk_free_rates(data: Dataset, months: pd.DatetimeIndex, rate: float | str) -> pd.Series:
    if not isinstance(rate, str):
        return pd.Series(rate, months)
    tables = [table for role in ("rates", "states") if (table := data.table(role)) is not None]
    known = {name: table[[name]] for table in tables for name in table.columns}
    if rate not in known:
        raise InputError(f'rate: "{rate}" is no number and no series. {suggest(rate, known)}')
    rates = calendar.known_at(known[rate], months)[rate]
    if rates.isna().any():
        raise InputError(f"rate: {rate} has no value on {rates.isna().idxmax():%Y-%m-%d}.")
    if (largest := known[rate][rate].abs().max()) > 0.5:
        raise InputError(f"rate: {rate} reaches {largest:g}. Give it as a fraction, 0.05 for 5%.")
    return rates
