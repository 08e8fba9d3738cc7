"""Totals by segment, the degree distribution, and cross risk."""

from sysrisk.analyses.score import charts, sentences
from sysrisk.web import cards

from . import shared

tab = shared.tab(
    cards.section(
        "structure",
        shared.as_of_task,
        shared.ScoreScreen,
        cards.chart("structure-cross", lambda s: charts.cross_risk(s.result)),
        cards.notes("structure"),
        cards.row(
            "halves",
            cards.chart("structure-segments", lambda s: charts.segments(s.result)),
            cards.chart("structure-degrees", lambda s: charts.degrees(s.result)),
        ),
        finding=lambda s: sentences.cross_risk(s.result),
        toolbar=shared.toolbar("structure"),
    ),
    "structure",
    "Structure",
)
