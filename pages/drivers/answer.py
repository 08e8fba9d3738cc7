"""Whether own risk matters more in a central firm."""

from typing import Any

import plotly.graph_objects as go

from sysrisk.analyses.drivers import charts, sentences
from sysrisk.analyses.drivers.analysis import DriversResult
from sysrisk.analyses.drivers.settings import FACTORS
from sysrisk.core.notes import Kind
from sysrisk.web import cards, controls, parts
from sysrisk.web.cards import Screen
from sysrisk.web.page import Tab

from . import shared

FACTOR = controls.Menu("factor", "Effect of", FACTORS)
PERIOD = controls.Menu("period", "In", {"all": "All quarters", "crisis": "Crises and normal times"})
CAUTIONS_SHOWN = 4


def _effects(screen: Screen[DriversResult]) -> go.Figure:
    by_crisis = PERIOD.chosen(screen.view) == "crisis"
    return charts.effects(screen.result, FACTOR.chosen(screen.view), by_crisis)


def _notes(screen: Screen[DriversResult]) -> list[Any]:
    """Who is left out comes last, so that it never folds away the cautions on the regression."""
    notes = sorted(screen.result.warnings, key=lambda note: note.kind is Kind.LEFT_OUT)
    return parts.notes(notes, CAUTIONS_SHOWN)


tab = Tab(
    cards.section(
        "answer",
        shared.task,
        Screen[DriversResult],
        cards.row(
            "halves",
            cards.chart("answer-effects", _effects),
            cards.chart("answer-quadrants", lambda s: charts.quadrants(s.result)),
        ),
        cards.box("answer-notes", _notes, "notes"),
        cards.chart("answer-years", lambda s: charts.yearly_effects(s.result)),
        finding=lambda s: sentences.drivers(s.result),
        toolbar=shared.toolbar("answer", FACTOR, PERIOD),
    ),
    title="Answer",
)
