"""The settings, tasks and controls that the Risk score page's tabs have in common."""

from dataclasses import replace
from typing import Any

from dash import html

from sysrisk.analyses.network.graph import IN_HISTORY
from sysrisk.analyses.network.kinds import available_kinds
from sysrisk.analyses.score import charts, sentences
from sysrisk.analyses.score.analysis import ScoreResult, risk_score
from sysrisk.analyses.score.compromise import available_sources
from sysrisk.analyses.score.settings import ScoreSettings, SystemSettings
from sysrisk.core.errors import InputError
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section
from sysrisk.web.tasks import Analysis, Task
from sysrisk.web.view import View

from ..network import link_controls

WEAKNESS = {
    "scores": "the given scores",
    "ratings": "credit ratings, where AAA is 1 and each notch adds 1",
    "cds": "CDS spreads, in percent",
    "default-probability": "Merton default probability, in percent",
    "var": "value at risk over the window, in percent",
    "expected-loss": "Merton expected loss, in money",
}
FIGURES = {
    "score": ("Risk score", formats.figures, "Weakness and links together"),
    "normalised_score": ("Normalised score", formats.number, "It would be 1 with no links"),
    "fragility": ("Fragility", formats.number, "Above 2, trouble tends to spread"),
}


def settings(view: View) -> ScoreSettings:
    """Without what-ifs or a date to compare with, which each belong to one tab."""
    return ScoreSettings.taken_from(view.settings(SystemSettings))


def as_of_task(view: View, **changes: Any) -> Task:
    return Task(Analysis(risk_score, history=False), view.data, replace(settings(view), **changes))


def history_task(view: View, **changes: Any) -> Task:
    return Task(Analysis(risk_score), view.data, replace(settings(view), **changes))


def toolbar(view: View, section: str, *main: Any) -> html.Div:
    offered = {
        "kind": available_kinds(view.everything),
        "compromise": available_sources(view.everything),
    }
    choices = [
        controls.setting(view, SystemSettings, name, only=only, placeholder="Automatic")
        for name, only in offered.items()
    ]
    more = [
        *link_controls.estimation(view),
        controls.setting(view, SystemSettings, "tail_links"),
    ]
    in_use = html.P(id=f"{section}-inputs", className="in-use")
    return controls.toolbar([*choices, *main, in_use], more, section)


def frame_outputs(section: str) -> tuple[str, ...]:
    props = ("finding.children", "inputs.children", "notes.children", "toolbar.data-hide")
    return tuple(f"{section}-{prop}" for prop in props)


def frame(section: str, result: Any, sentence: str, *notes: str) -> dict[str, Any]:
    """What every tab says: its sentence, the network and weakness in use, and the warnings."""
    used = result.settings
    unweighted = ("cap",) if used.tail_links == "equally" else ()
    by_var = ("frequency", "window", "quantile") if used.compromise == "var" else ()
    values = (
        sentence,
        f"{link_controls.describe(used)}. Weakness: {WEAKNESS[used.compromise]}.",
        parts.notes([*notes, *result.warnings]),
        link_controls.hidden_fields(used, by_var, unweighted),
    )
    return dict(zip(frame_outputs(section), values, strict=True))


def tiles(result: ScoreResult) -> list[Any]:
    now, baseline = result.system.iloc[0], result.what_if.iloc[0]
    return [
        parts.figure_tile(
            label,
            write(now[name]),
            f"Baseline {write(baseline[name])}" if result.settings.what_if else meaning,
        )
        for name, (label, write, meaning) in FIGURES.items()
    ]


def history_box(name: str) -> html.Div:
    return parts.section(
        f"{name}-past", parts.chart(f"{name}-history"), parts.note_box(f"{name}-past")
    )


def history_section(name: str) -> Section:
    outputs = (
        f"{name}-past-notes.children",
        f"{name}-past-finding.children",
        f"{name}-history.figure",
    )

    def draw(view: View, result: ScoreResult) -> dict[str, Any]:
        if len(result.history) < 2:
            raise InputError("There is only one date in the range, so the score has no history.")
        notes = parts.notes(
            [warning for warning in result.warnings if warning.startswith(IN_HISTORY)]
        )
        chart = charts.history(result, view.data.table("crises"))
        return dict(zip(outputs, (notes, sentences.history(result), chart), strict=True))

    return Section(f"{name}-past", history_task, draw, outputs)
