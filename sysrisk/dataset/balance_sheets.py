"""Balance sheets as they were known at each date."""

import pandas as pd

from sysrisk.core.notes import Kind, Note
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.roles import BALANCE_FIELDS

# Long enough for a firm that reports once a year, and late.
SHELF_LIFE = pd.Timedelta(days=550)
# Market cap over debt. Outside these, caps and balance sheets are likely in different units.
PLAUSIBLE_EQUITY = (0.002, 50)


def statements(data: Dataset) -> pd.DataFrame:
    """The selected firms' rows, with every field; liabilities default to assets less equity."""
    table = data.table("balance_sheets")
    if table is None:
        table = pd.DataFrame({"date": pd.DatetimeIndex([]).as_unit("ns"), "firm": ""})
    table = table.reindex(columns=["date", "firm", *BALANCE_FIELDS])
    table["liabilities"] = table["liabilities"].fillna(table["assets"] - table["equity"])
    return table[table["firm"].isin(data.firms.index)]


def published(
    figures: pd.DataFrame, column: str, dates: pd.DatetimeIndex, lag_days: int
) -> pd.DataFrame:
    """Dates by firms: the latest value of `column` that was public on each date."""
    known = {}
    for firm, rows in figures.dropna(subset=column).sort_values("date").groupby("firm"):
        public = pd.DatetimeIndex(rows["date"]) + pd.Timedelta(days=lag_days)
        values = pd.Series(rows[column].to_numpy(), public)
        known[firm] = values.reindex(dates, method="ffill", tolerance=SHELF_LIFE)
    return pd.DataFrame(known, index=dates, dtype=float)


def unit_warnings(caps: pd.Series, debts: pd.Series) -> list[Note]:
    ratios = (caps / debts).dropna()
    if ratios.empty or PLAUSIBLE_EQUITY[0] <= (ratio := ratios.median()) <= PLAUSIBLE_EQUITY[1]:
        return []
    return [
        Note(
            Kind.DOUBTFUL,
            f"Market caps are typically {ratio:.2g} times liabilities. Check that caps and balance "
            "sheets are in the same unit.",
        )
    ]
