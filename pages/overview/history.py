"""The headline figures, each over its whole history."""

from functools import partial

import plotly.graph_objects as go

from sysrisk.analyses.overview import charts, sentences
from sysrisk.core.errors import InputError
from sysrisk.web import cards, controls
from sysrisk.web.page import Tab

from . import shared

PLACES = 4


def _finding(screen: shared.OverviewScreen) -> str:
    if screen.result.headlines.empty:
        raise InputError(" ".join(screen.result.gaps["gap"]))
    return sentences.histories(screen.result)


def _chart(place: int, screen: shared.OverviewScreen) -> go.Figure:
    if place >= len(names := screen.result.headlines.index):
        hidden = {"visible": False}
        return go.Figure(layout={"xaxis": hidden, "yaxis": hidden, "height": 10})
    return charts.history(screen.result, names[place])


tab = Tab(
    cards.section(
        "headlines",
        shared.task,
        shared.OverviewScreen,
        cards.row(
            "halves", *(cards.chart(f"headlines-{n}", partial(_chart, n)) for n in range(PLACES))
        ),
        cards.notes("headlines"),
        finding=_finding,
        toolbar=shared.toolbar("headlines", controls.compare("headlines")),
    ),
    "history",
    "History",
    tables=shared.TABLES,
)
