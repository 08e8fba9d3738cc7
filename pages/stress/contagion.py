"""Losses passed on through interbank exposures."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from dash import html

from sysrisk.analyses.contagion import charts, sentences
from sysrisk.analyses.contagion.analysis import ContagionResult, spread
from sysrisk.analyses.contagion.books import Ledger, read_ledger
from sysrisk.analyses.contagion.settings import RULES, ContagionSettings
from sysrisk.analyses.stress.model import StressModel
from sysrisk.dataset.dataset import Dataset
from sysrisk.web import controls, parts
from sysrisk.web.page import Keyed, Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared

ON_TOP = {"alone": "Alone", "on-top": "On top of the scenario"}
COLUMNS = ("capital", "first_round", "added", "share_lost", "fails_in_round")
_read_ledger = lru_cache(maxsize=8)(read_ledger)


def layout(view: View) -> list[Any]:
    hint = ContagionSettings.declared()["fails"].help
    toolbar = shared.toolbar(
        view,
        "spread",
        controls.choose_many(
            view,
            "fails",
            "Firms that fail",
            controls.firm_options(view),
            hint,
            placeholder="None: use the scenario",
        ),
        shared.menu_place("spread"),
        controls.select(view, "rule", "Rule", RULES, "debtrank"),
        controls.setting(view, ContagionSettings, "recovery"),
        more=(
            controls.select(view, "failing", "A named failure comes", ON_TOP, "alone"),
            *(
                controls.setting(view, ContagionSettings, name, placeholder="The first there is")
                for name in ("capital", "matrix")
            ),
        ),
    )
    graph = html.Div(
        [parts.chart("spread-graph"), html.Div(id="spread-rounds", className="rounds")],
        className="stepped",
    )
    impact = ("added", "share", "added_failures")
    return [
        parts.section(
            "spread",
            parts.row("wide-left", graph, parts.chart("spread-losses")),
            parts.note_box("spread"),
            parts.row(
                "halves",
                parts.grid(
                    "spread-table",
                    "Capital lost, by firm",
                    [parts.column(c, minWidth=72) for c in ("firm", *COLUMNS)],
                    440,
                ),
                parts.grid(
                    "spread-impact",
                    "What each firm's failure alone would cost the others",
                    [parts.column(c) for c in ("firm", *impact)],
                    440,
                ),
            ),
            toolbar=toolbar,
        )
    ]


def _ledger(view: View) -> Ledger:
    settings = shared.settings_of(view, ContagionSettings)
    if settings.fails and view.choice("failing", ON_TOP) == "alone":
        settings = replace(settings, scenario=None, shocks=None, reverse=None)
    return _read_ledger(view.data, settings)


def _no_model(_data: Dataset, _settings: Any) -> None:
    return None


def task(view: View) -> Task:
    """A named failure alone needs no fitted model."""
    return shared.task(view) if _ledger(view).settings.has_scenario else Task(_no_model, view.data)


def outcome(view: View, model: StressModel | None) -> ContagionResult:
    return spread(view.data, _ledger(view), model)


def _steps(count: int, shown: int | None) -> list[Any]:
    def button(label: str, number: int | None) -> html.Button:
        marks: dict[str, Any] = {
            "data-round": str(number or ""),
            "aria-pressed": str(number == shown).lower(),
        }
        return html.Button(label, **marks)

    later = [button(f"{n}{'+' * (n == count > 2)}", n) for n in range(1, count + 1)]
    return [html.Span("Round"), *later, button("All", None)]


def draw(view: View, model: StressModel | None) -> dict[str, Any]:
    result, rule, firms = outcome(view, model), view.choice("rule", RULES), view.data.firms
    count = int(result.summary.set_index("rule")["rounds"][rule])
    asked = view.get("round") or ""
    number = min(max(int(asked), 1), count) if asked.isdecimal() else None
    by_firm, impact = (
        t[t["rule"] == rule].set_index("firm") for t in (result.firms, result.impact)
    )
    menu = Keyed("", lambda: None)
    if model is not None:
        menu = shared.menu(view, model)
    elif not result.settings.fails:
        options = {shared.OWN: "Your own", shared.USUAL: "Severe market fall"}
        menu = Keyed(
            "few", lambda: controls.select(view, "scenario", "Scenario", options, shared.USUAL)
        )
    values = (
        sentences.contagion(result, firms["name"]),
        parts.notes(result.warnings),
        menu,
        charts.graph(result, rule, number, view.palette),
        _steps(count, number),
        charts.losses(result, rule, view.palette),
        parts.rows(by_firm.sort_values("share_lost", ascending=False), firms),
        parts.rows(impact.sort_values("added", ascending=False), firms),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs(
    "spread",
    "menu.children",
    "graph.figure",
    "rounds.children",
    "losses.figure",
    "table.rowData",
    "impact.rowData",
)
tab = Tab(layout, (Section("spread", task, draw, OUTPUTS),), name="contagion", title="Contagion")
