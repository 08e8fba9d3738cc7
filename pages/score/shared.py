"""The settings, tasks and controls that the Risk score page's tabs have in common."""

from dataclasses import replace
from functools import partial
from typing import Any

from dash import html

from sysrisk.analyses.network.kinds import available_kinds
from sysrisk.analyses.score import charts, sentences
from sysrisk.analyses.score.analysis import ScoreResult, risk_score
from sysrisk.analyses.score.compromise import available_sources
from sysrisk.analyses.score.figures import FIGURES
from sysrisk.analyses.score.settings import ScoreSettings, SystemSettings
from sysrisk.web import cards, controls, parts
from sysrisk.web.cards import Card, Screen
from sysrisk.web.page import Source, Tab, computed
from sysrisk.web.tasks import Task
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
TILES = {
    "score": "Weakness and links together",
    "normalised_score": "It would be 1 with no links",
    "fragility": "Above 2, trouble tends to spread",
}
TABLES = {
    "system": "Headline figures",
    "firms": "Firms",
    "cross_risk": "Cross risk",
    "actions": "Ranked actions",
    "comparable_history": "History",
}


class ScoreScreen(Screen[ScoreResult]):
    def tiles(self) -> list[Any]:
        result, tiles = self.result, []
        for name, meaning in TILES.items():
            write = FIGURES[name].write
            if result.settings.what_if:
                meaning = f"Baseline {write(result.what_if[name].iloc[0])}"
            tiles.append(
                parts.figure_tile(FIGURES[name].label, write(result.system[name].iloc[0]), meaning)
            )
        return tiles


def settings(view: View) -> ScoreSettings:
    """Without what-ifs or a date to compare with, which each belong to one tab."""
    return ScoreSettings.taken_from(view.settings(SystemSettings))


def as_of_task(view: View, **changes: Any) -> Task:
    return Task(risk_score, view.data, replace(settings(view), **changes), history=False)


def history_task(view: View, **changes: Any) -> Task:
    return Task(risk_score, view.data, replace(settings(view), **changes))


def tab(
    content: Card[Any], name: str, title: str, source: Source | None = None, **more: Any
) -> Tab:
    """Every tab downloads the score with its history."""
    return Tab(content, name, title, source=source or computed(history_task), tables=TABLES, **more)


def _fields(view: View) -> dict[str, Any]:
    setting = partial(controls.setting, view, SystemSettings)
    kinds, sources = available_kinds(view.everything), available_sources(view.everything)
    return {
        "kind": setting("kind", only=kinds, placeholder="Automatic"),
        "compromise": setting("compromise", only=sources, placeholder="Automatic"),
        **link_controls.estimation(view),
        "tail_links": setting("tail_links"),
    }


def _inputs(screen: Screen[Any]) -> str:
    used = screen.result.settings
    return f"{link_controls.describe(used)}. Weakness: {WEAKNESS[used.compromise]}."


def _hidden(screen: Screen[Any]) -> str:
    used = screen.result.settings
    unweighted = ("cap",) if used.tail_links == "equally" else ()
    by_var = ("frequency", "window", "quantile") if used.compromise == "var" else ()
    return link_controls.hidden_fields(used, by_var, unweighted)


def toolbar(section: str, *main: Any) -> Card[Any]:
    in_use = cards.box(f"{section}-inputs", _inputs, "in-use", html.P)
    return cards.toolbar(section, _fields, "kind", "compromise", *main, in_use, hide=_hidden)


def history(name: str) -> Card[Any]:
    return cards.section(
        f"{name}-past",
        history_task,
        ScoreScreen,
        cards.chart(f"{name}-history", lambda s: charts.history(s.result)),
        cards.notes(f"{name}-past", lambda s: [n for n in s.result.warnings if n.in_history]),
        finding=lambda s: sentences.history(s.result),
    )
