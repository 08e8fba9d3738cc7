"""Each firm's effect on each other one."""

from sysrisk.analyses.covar import charts, sentences
from sysrisk.analyses.covar.figures import FIGURES
from sysrisk.web import cards
from sysrisk.web.grids import Column, Listing, listing
from sysrisk.web.page import Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared

MOST_LISTED = 2000


def task(view: View) -> Task:
    return shared.task(view, direction="pairwise")


def _title(screen: shared.CovarScreen) -> str:
    count = len(screen.result.pairs)
    return "Pairs" + f", the {MOST_LISTED:,} strongest of {count:,}" * (count > MOST_LISTED)


def _table(screen: shared.CovarScreen) -> Listing:
    listed = screen.result.pairs.nlargest(MOST_LISTED, f"{screen.prefix}delta_covar")
    sides = Column("source", "In distress"), Column("target", "Affected")
    means = "delta_covar", "money_delta_covar", "covar", "beta", "observations"
    return listing(listed, FIGURES, *sides, *means)


tab = Tab(
    cards.section(
        "pairs",
        task,
        shared.CovarScreen,
        cards.chart("pairs-chart", lambda s: charts.pairs(s.result, s.prefix)),
        cards.notes("pairs"),
        cards.grid("pairs-table", _title, _table, 430),
        finding=lambda s: sentences.pairs(s.result, s.unit),
        toolbar=shared.toolbar("pairs", "rank_in", "by", "fit", without=("direction", "draws")),
    ),
    "pairs",
    "Pairwise",
    tables=shared.TABLES,
)
