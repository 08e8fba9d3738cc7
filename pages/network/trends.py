"""Every statistic over time: of the whole network, of its firms, and between segments."""

from sysrisk.analyses.network import history_charts as charts
from sysrisk.analyses.network import sentences
from sysrisk.analyses.network.figures import FIGURES
from sysrisk.analyses.network.history import History
from sysrisk.analyses.network.periods import RANKED
from sysrisk.core.notes import Note
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card, Screen
from sysrisk.web.view import View

from . import shared

NAMES = (*RANKED[:2], "net_strength", "out_degree", "in_degree", *RANKED[2:])
STATISTIC = controls.Menu("statistic", "By firm", {name: FIGURES[name].label for name in NAMES})


class Trends(Screen[History]):
    def __init__(self, view: View, result: History) -> None:
        super().__init__(view, result)
        self.statistic = STATISTIC.chosen(view)
        table = charts.by_firm(result, self.statistic)
        self.shown = view.highlighted(table.columns, table.mean().nlargest(3).index)

    def notes(self) -> list[Note]:
        return [
            *self.result.latest_warnings,
            *self.result.warnings,
            *self.view.not_highlighted(self.shown),
        ]


FLOWS: Card[Trends] = cards.div(
    "", cards.chart("trends-flows", lambda s: charts.flows(s.result)), id="trends-segments"
)
tab = shared.tab(
    cards.section(
        "trends",
        lambda view: shared.history_task(view, view.data),
        Trends,
        cards.chart("trends-totals", lambda s: charts.totals(s.result)),
        cards.notes("trends", Trends.notes),
        cards.div(
            "toolbar inner", STATISTIC, controls.highlight("The three with the highest mean")
        ),
        cards.chart("trends-firms", lambda s: charts.firms(s.result, s.statistic, s.shown)),
        FLOWS.drawing("trends-segments.hidden", lambda s: s.firms["segment"].nunique() < 2),
        finding=lambda s: sentences.history(s.result, *charts.headline(s.result)),
        toolbar=shared.toolbar("trends"),
    ),
    "history",
    "History",
)
