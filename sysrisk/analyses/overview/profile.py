"""One firm against the others, from an overview's tables."""

import pandas as pd

from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.overview.evidence import price_signs
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.panel import Panel, require_firms

COMPARED = ["delta_covar", "money_delta_covar", "srisk", "centrality", "distance_to_default"]
COMPARED += ["leverage", "var", "fall", "volatility"]


def deepest_fall(data: Dataset) -> str:
    """The trading firm whose shares are furthest below their high."""
    require_firms(data, 1, "A profile")
    panel = Panel.of(data, calendar.DAILY)
    falls = price_signs(panel)["fall"].drop(list(panel.stopped(None)))
    return str(falls.idxmax() if falls.notna().any() else data.firms.index[0])


def peers(segments: pd.Series, firm: str) -> tuple[str, pd.Index]:
    """The others of its segment; or all the others, where it is alone or there is one segment."""
    others = segments.drop(firm)
    own = others.index[others == segments[firm]]
    return (segments[firm], own) if 0 < len(own) < len(others) else ("the others", others.index)


def standing(result: OverviewResult, firm: str, others: pd.Index) -> pd.DataFrame:
    """A row for each figure that the firm has. Rank 1 is the riskiest."""
    figures = result.firms[COMPARED]
    ranks = figures.assign(distance_to_default=-figures["distance_to_default"])
    table = {
        "value": figures.reindex([firm]).iloc[0],
        "rank": ranks.rank(method="min", ascending=False).reindex([firm]).iloc[0],
        "firms": figures.count(),
        "median": figures.reindex(others).median(),
    }
    return pd.DataFrame(table).dropna(subset="value").rename_axis("figure")


def against(result: OverviewResult, column: str, firm: str, others: pd.Index) -> pd.DataFrame:
    """By date: the firm's figure, and the others' median and range."""
    wide = result.firm_history.pivot(index="date", columns="firm", values=column).dropna(how="all")
    rest = wide.reindex(columns=others)
    return pd.DataFrame(
        {
            "value": wide.reindex(columns=[firm])[firm],
            "median": rest.median(axis=1),
            "lowest": rest.min(axis=1),
            "highest": rest.max(axis=1),
        }
    )


def links(result: OverviewResult, firm: str, sent: bool) -> pd.Series:
    """The weights of its links, the strongest first, by the firm at the other end."""
    own, other = ("source", "target") if sent else ("target", "source")
    edges = result.edges[result.edges[own] == firm]
    return edges.set_index(other)["weight"].sort_values(ascending=False)
