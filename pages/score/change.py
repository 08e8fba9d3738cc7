"""Why the score moved since an earlier date."""

from dataclasses import replace

import plotly.graph_objects as go
from dash import Dash, Input

from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.analyses.score import charts, sentences
from sysrisk.analyses.score.scorer import default_kind
from sysrisk.present import formats
from sysrisk.web import cards, controls
from sysrisk.web.page import computed
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from ..network import link_controls
from . import shared


def compared_date(view: View) -> str:
    links = view.settings(LinkSettings)
    return link_controls.compared_date(
        view, replace(links, kind=links.kind or default_kind(view.data))
    )


def task(view: View) -> Task:
    return shared.as_of_task(view, compare=compared_date(view))


def _by_firm(screen: shared.ScoreScreen) -> go.Figure:
    result = screen.result
    dates = formats.day(result.change["from"][0]), formats.day(result.as_of)
    return charts.before_and_after(result, result.change_firms, dates)


def connect(app: Dash) -> None:
    app.clientside_callback(
        "(click) => sysrisk.pickDate('compare', 'moved-history', click)",
        Input("moved-history", "clickData"),
        prevent_initial_call=True,
    )


tab = shared.tab(
    cards.section(
        "moved",
        task,
        shared.ScoreScreen,
        cards.row(
            "halves",
            cards.chart("moved-waterfall", lambda s: charts.waterfall(s.result)),
            cards.chart("moved-firms", _by_firm),
        ),
        cards.notes("moved"),
        shared.history("moved"),
        finding=lambda s: sentences.change(s.result),
        toolbar=shared.toolbar("moved", controls.compare("moved")),
    ),
    "change",
    "Change",
    computed(lambda view: shared.history_task(view, compare=compared_date(view))),
    connect=connect,
)
