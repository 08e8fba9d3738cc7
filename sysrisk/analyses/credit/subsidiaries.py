"""Stand-ins for the market value and volatility of an unlisted subsidiary, after Kulakova."""

from dataclasses import dataclass

import pandas as pd

from sysrisk.analyses.credit import inputs
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.core.notes import Notes
from sysrisk.dataset import balance_sheets
from sysrisk.dataset.dataset import with_all_firms
from sysrisk.dataset.panel import Panel
from sysrisk.dataset.spelling import Matcher


@dataclass(frozen=True)
class StandIns:
    """Months by subsidiaries. `reasons` are for those that have none at the as-of date."""

    equity: pd.DataFrame
    equity_volatility: pd.DataFrame
    reasons: dict[str, str]


def parents_of_unlisted(panel: Panel) -> pd.Series:
    """For each selected firm that names a parent and has had no price up to the as-of date."""
    parents = panel.data.firms["parent"]
    parents = parents[(parents != "") & panel.quotes.isna().all()]
    matcher = Matcher(with_all_firms(panel.data).firms.index)
    return parents.map(lambda parent: matcher.find(parent) or parent).astype(str)


def parent_panel(panel: Panel, parents: pd.Series) -> Panel:
    """A parent need not be selected: it is often a foreign group."""
    everyone = with_all_firms(panel.data)
    known = everyone.firms.index.intersection(list(parents))
    return Panel(everyone.select(firms=list(known)), panel.frequency)


def stand_ins(
    panel: Panel, volatility: pd.DataFrame, settings: CreditSettings, warnings: Notes
) -> StandIns:
    """The parent's cap times the share of its book equity, and the mean of the parent's and the
    sector's volatility. `volatility` is months by the selected listed firms."""
    parents, months = parents_of_unlisted(panel), pd.DatetimeIndex(volatility.index)
    if parents.empty:
        return StandIns(volatility[[]], volatility[[]], {})
    groups = parent_panel(panel, parents)
    figures = balance_sheets.statements(with_all_firms(panel.data))
    figures["assets"] = figures["assets"].fillna(figures["liabilities"] + figures["equity"])
    book, assets = (
        balance_sheets.published(figures, name, months, settings.reporting_lag)
        for name in ("equity", "assets")
    )

    def of_parents(table: pd.DataFrame) -> pd.DataFrame:
        return table.reindex(index=months, columns=list(parents)).set_axis(parents.index, axis=1)

    fits, _ = inputs.fit_volatilities(groups, groups.returns, warnings)
    group_volatility = of_parents(inputs.monthly_volatility(groups, fits, months))
    caps = of_parents(pd.DataFrame() if groups.caps is None else groups.caps)
    caps = caps.where(of_parents(groups.quotes).notna())
    own, whole = book.reindex(columns=parents.index), of_parents(book)
    share = (own / whole).where((own > 0) & (own <= whole))
    weights = assets.reindex_like(volatility).where(volatility.notna())
    sector = (weights * volatility).sum(axis=1) / weights.sum(axis=1, min_count=1)
    mean_volatility = group_volatility.add(sector, axis=0) / 2

    reasons: dict[str, str] = {}
    for table, why in (
        (caps, "its parent, {}, has no share price or market cap"),
        (group_volatility, "its parent, {}, has too few returns"),
        (own + whole, "it or its parent, {}, has no recent book equity"),
        (share, "its book equity is not between zero and that of its parent, {}"),
        (mean_volatility, "no listed firm with book assets is selected, to give the sector's risk"),
    ):
        for firm in parents.index[table.iloc[-1].isna()]:
            reasons.setdefault(firm, "it is unlisted, and " + why.format(parents[firm]))
    return StandIns(caps * share, mean_volatility, reasons)
