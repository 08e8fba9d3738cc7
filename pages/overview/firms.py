"""Every firm's figures, from which the watchlist is made."""

from sysrisk.analyses.overview import charts, sentences
from sysrisk.analyses.overview.figures import FIGURES
from sysrisk.dataset.dataset import has_role
from sysrisk.web import cards
from sysrisk.web.grids import Column, Listing
from sysrisk.web.page import Tab

from . import shared


def _table(screen: shared.OverviewScreen) -> Listing:
    books = all(has_role(screen.view.everything, role) for role in ("caps", "balance_sheets"))
    fragility = ["distance_to_default", "leverage", "fall"] if books else ["fall", "volatility"]
    ranks = ["harm_rank", *["srisk_rank"] * books, "centrality_rank"]
    status = Column("status", minWidth=96)
    return screen.by_firm(screen.result.firms, FIGURES, status, *fragility, *ranks)


tab = Tab(
    cards.section(
        "judged",
        shared.task,
        shared.OverviewScreen,
        cards.chart("judged-map", lambda s: charts.fragility_and_harm(s.result)),
        cards.grid("judged-table", "All firms, the most worrying first", _table),
        cards.notes("judged"),
        finding=lambda s: sentences.overview(s.result),
        toolbar=shared.toolbar("judged"),
    ),
    "firms",
    "All firms",
    tables=shared.TABLES,
)
