"""Why the score moved since an earlier date."""

from dataclasses import replace
from typing import Any

from dash import Dash, Input

from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.analyses.score import charts, sentences
from sysrisk.analyses.score.analysis import ScoreResult
from sysrisk.analyses.score.scorer import default_kind
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from ..network import link_controls
from . import shared


def layout(view: View) -> list[Any]:
    date = controls.date(view, "compare", "Compare with", "moved")
    return [
        parts.section(
            "moved",
            parts.row("halves", parts.chart("moved-waterfall"), parts.chart("moved-firms")),
            parts.note_box("moved"),
            shared.history_box("moved"),
            toolbar=shared.toolbar(view, "moved", date),
        )
    ]


def compared_date(view: View) -> str:
    links = view.settings(LinkSettings)
    return link_controls.compared_date(
        view, replace(links, kind=links.kind or default_kind(view.data))
    )


def task(view: View) -> Task:
    return shared.as_of_task(view, compare=compared_date(view))


def draw(view: View, result: ScoreResult) -> dict[str, Any]:
    dates = formats.day(result.change["from"][0]), formats.day(result.as_of)
    return {
        **shared.frame("moved", result, sentences.change(result)),
        "moved-waterfall.figure": charts.waterfall(result),
        "moved-firms.figure": charts.before_and_after(
            result.change_firms, dates, view.palette, result.simulated
        ),
    }


def connect(app: Dash) -> None:
    app.clientside_callback(
        "(click) => sysrisk.pickDate('compare', 'moved-history', click)",
        Input("moved-history", "clickData"),
        prevent_initial_call=True,
    )


OUTPUTS = (*shared.frame_outputs("moved"), "moved-waterfall.figure", "moved-firms.figure")
SECTIONS = (Section("moved", task, draw, OUTPUTS), shared.history_section("moved"))
tab = Tab(layout, SECTIONS, connect, "change", "Change")
