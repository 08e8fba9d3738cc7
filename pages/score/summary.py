"""The headline figures, who makes them up, and their history: Das's Exhibit 12."""

from sysrisk.analyses.score import charts, sentences
from sysrisk.analyses.score.figures import FIGURES
from sysrisk.web import cards
from sysrisk.web.cards import Card
from sysrisk.web.grids import Listing

from . import shared


def _bars(name: str, column: str) -> Card[shared.ScoreScreen]:
    return cards.chart(name, lambda s: charts.parts(s.result, column))


def _table(screen: shared.ScoreScreen) -> Listing:
    ranked = screen.result.firms.sort_values("contribution", ascending=False)
    return screen.by_firm(ranked, FIGURES, "compromise", *charts.PARTS)


tab = shared.tab(
    cards.section(
        "score",
        shared.as_of_task,
        shared.ScoreScreen,
        cards.box("score-figures", shared.ScoreScreen.tiles, "row thirds"),
        cards.row(
            "halves",
            _bars("score-contributions", "contribution"),
            _bars("score-increments", "increment"),
        ),
        cards.notes("score"),
        shared.history("score"),
        cards.row(
            "halves",
            _bars("score-centrality", "centrality"),
            _bars("score-criticality", "criticality"),
        ),
        cards.grid("score-table", "The score by firm", _table),
        finding=lambda s: sentences.score(s.result),
        toolbar=shared.toolbar("score"),
    ),
    "",
    "Parts",
)
