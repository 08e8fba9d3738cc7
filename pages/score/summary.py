"""The headline figures, who makes them up, and their history: Das's Exhibit 12."""

from typing import Any

from dash import html

from sysrisk.analyses.score import charts, sentences
from sysrisk.analyses.score.analysis import ScoreResult
from sysrisk.web import parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

CHARTS = {
    "score-contributions": "contribution",
    "score-increments": "increment",
    "score-centrality": "centrality",
    "score-criticality": "criticality",
}


def layout(view: View) -> list[Any]:
    bars = [parts.chart(name) for name in CHARTS]
    return [
        parts.section(
            "score",
            html.Div(id="score-figures", className="row thirds"),
            parts.row("halves", *bars[:2]),
            parts.note_box("score"),
            shared.history_box("score"),
            parts.row("halves", *bars[2:]),
            parts.table(view, "score-table", "The score by firm", "compromise", *CHARTS.values()),
            toolbar=shared.toolbar(view, "score"),
        )
    ]


def draw(view: View, result: ScoreResult) -> dict[str, Any]:
    firms, ranked = view.data.firms, result.firms.sort_values("contribution", ascending=False)
    return {
        **shared.frame("score", result, sentences.score(result, firms["name"])),
        **{
            f"{name}.figure": charts.parts(result, view.palette, part)
            for name, part in CHARTS.items()
        },
        "score-figures.children": shared.tiles(result),
        "score-table.rowData": parts.rows(ranked, firms),
    }


OUTPUTS = (
    *shared.frame_outputs("score"),
    *(f"{name}.figure" for name in CHARTS),
    "score-figures.children",
    "score-table.rowData",
)
SECTIONS = (Section("score", shared.as_of_task, draw, OUTPUTS), shared.history_section("score"))
tab = Tab(layout, SECTIONS, title="Parts")
