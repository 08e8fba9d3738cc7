"""A row for each firm and quarter: its ΔCoVaR, and what was known of it a quarter earlier."""

import numpy as np
import pandas as pd

from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.analyses.drivers.settings import FACTORS, DriverSettings
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Notes
from sysrisk.core.words import listing
from sysrisk.dataset import balance_sheets, calendar
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.panel import Panel

LEAST_FIRMS = 3
# Unless it is asked for, a factor must leave the regression this share of its rows.
LEAST_COVERAGE = 0.25
NEEDS = {
    "size": "market caps",
    "leverage": "assets and positive book equity",
    "bad_loans": "bad loans and assets",
    "non_interest_income": "non-interest and interest income",
}


def quarterly_rows(
    data: Dataset,
    covar: CovarResult,
    centralities: dict[str, pd.DataFrame],
    settings: DriverSettings,
) -> pd.DataFrame:
    """Indexed by quarter and firm. A mean needs half of its quarter's dates."""
    panel = Panel.of(data, calendar.WEEKLY, settings.frequency, settings.returns)
    series = covar.series.assign(quarter=covar.series["date"].dt.to_period("Q"))
    groups = series.groupby(["quarter", "firm"], sort=False)
    means = groups[["delta_covar", "var"]].mean()[groups.size() >= panel.frequency.per_year / 8]

    ends = panel.dates[~panel.dates.to_period("Q").duplicated(keep="last")]
    earlier = {
        "var": means["var"].unstack(),
        **_fundamentals(panel, ends, settings),
        **centralities,
    }
    rows = means[["delta_covar"]].sort_index()
    last = pd.MultiIndex.from_arrays(
        [rows.index.get_level_values(0) - 1, rows.index.get_level_values(1)]
    )
    for name, table in earlier.items():
        rows[name] = table.stack().reindex(last).to_numpy(dtype=float)
    return rows.replace([np.inf, -np.inf], np.nan)


def _fundamentals(
    panel: Panel, ends: pd.DatetimeIndex, settings: DriverSettings
) -> dict[str, pd.DataFrame]:
    books = balance_sheets.statements(panel.data)
    assets = books["assets"].fillna(books["liabilities"] + books["equity"])
    ratios = {
        "leverage": (assets, books["equity"]),
        "bad_loans": (books["bad_loans"], assets),
        "non_interest_income": (books["non_interest_income"], books["interest_income"]),
    }
    caps = panel.returns * np.nan if panel.caps is None else panel.caps
    tables = {"size": caps.loc[ends].apply(np.log)}
    for name, (above, below) in ratios.items():
        # Infinite rather than missing, or an older balance sheet's ratio would be carried over it.
        books[name] = (above / below).mask(below <= 0, np.inf)
        tables[name] = balance_sheets.published(books, name, ends, settings.reporting_lag)
    return {name: table.to_period("Q") for name, table in tables.items()}


def usable_factors(rows: pd.DataFrame, asked: tuple[str, ...] | None, warnings: Notes) -> list[str]:
    """`rows` all have ΔCoVaR, VaR and centrality. A factor is taken while enough of them remain."""
    kept, absent, sparse = ["var"], [], []
    for name in (name for name in asked or FACTORS if name != "var"):
        known = rows.dropna(subset=[*kept, name])
        too_few = known.index.get_level_values("firm").nunique() < LEAST_FIRMS
        if asked and too_few:
            raise InputError(
                f"The factor {name} needs {NEEDS[name]}, for at least {LEAST_FIRMS} of the firms."
            )
        if rows[name].isna().all():
            absent.append(f"{FACTORS[name].lower()} (it needs {NEEDS[name]})")
        elif too_few or (not asked and len(known) < LEAST_COVERAGE * len(rows)):
            sparse.append(FACTORS[name].lower())
        else:
            kept.append(name)
    if absent:
        warnings.add(Kind.DROPPED, f"Not in the data, and so left out: {listing(absent)}.")
    if sparse:
        warnings.add(Kind.DROPPED, f"Left out for being known in too few rows: {listing(sparse)}.")
    if lost := len(rows) - len(rows.dropna(subset=kept)):
        lacking = listing(FACTORS[name].lower() for name in kept if rows[name].isna().any())
        warnings.add(
            Kind.DROPPED,
            f"With all factors, {lost:,} of {len(rows):,} rows are lost for lack of {lacking}.",
        )
    return kept
