"""The score of random networks."""

from typing import Any

from sysrisk.analyses.score import sentences
from sysrisk.analyses.score import simulation_charts as charts
from sysrisk.analyses.score.settings import SimulationSettings
from sysrisk.analyses.score.simulations import SimulationResult, score_simulations
from sysrisk.web import parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Analysis, Task
from sysrisk.web.view import View

from . import shared


def layout(view: View) -> list[Any]:
    return [
        parts.section(
            "random",
            parts.chart("random-links"),
            parts.note_box("random"),
            parts.row(
                "halves", parts.chart("random-connectivity"), parts.chart("random-splitting")
            ),
            toolbar=shared.toolbar(view, "random"),
        )
    ]


def task(view: View) -> Task:
    return Task(Analysis(score_simulations), view.data, view.settings(SimulationSettings))


def draw(_view: View, result: SimulationResult) -> dict[str, Any]:
    return {
        **shared.frame("random", result, sentences.simulations(result)),
        "random-links.figure": charts.random_links(result),
        "random-connectivity.figure": charts.connectivity(result),
        "random-splitting.figure": charts.splitting(result),
    }


CHARTS = (f"random-{name}.figure" for name in ("links", "connectivity", "splitting"))
SECTION = Section("random", task, draw, (*shared.frame_outputs("random"), *CHARTS))
tab = Tab(layout, (SECTION,), name="simulations", title="Simulations")
