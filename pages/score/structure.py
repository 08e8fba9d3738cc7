"""Totals by segment, the degree distribution, and cross risk."""

from typing import Any

from sysrisk.analyses.score import charts, sentences
from sysrisk.analyses.score.analysis import ScoreResult
from sysrisk.web import parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared


def layout(view: View) -> list[Any]:
    return [
        parts.section(
            "structure",
            parts.chart("structure-cross"),
            parts.note_box("structure"),
            parts.row(
                "halves", parts.chart("structure-segments"), parts.chart("structure-degrees")
            ),
            toolbar=shared.toolbar(view, "structure"),
        )
    ]


def draw(view: View, result: ScoreResult) -> dict[str, Any]:
    return {
        **shared.frame("structure", result, sentences.cross_risk(result, view.data.firms["name"])),
        "structure-cross.figure": charts.cross_risk(result, view.palette),
        "structure-segments.figure": charts.segments(result, view.palette),
        "structure-degrees.figure": charts.degrees(result),
    }


CHARTS = (f"structure-{name}.figure" for name in ("cross", "segments", "degrees"))
SECTION = Section(
    "structure", shared.as_of_task, draw, (*shared.frame_outputs("structure"), *CHARTS)
)
tab = Tab(layout, (SECTION,), name="structure", title="Structure")
