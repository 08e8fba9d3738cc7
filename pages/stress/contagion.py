"""Losses passed on through interbank exposures."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from dash import html

from sysrisk.analyses.contagion import charts, sentences
from sysrisk.analyses.contagion.analysis import ContagionResult, propagate
from sysrisk.analyses.contagion.books import Ledger, read_ledger
from sysrisk.analyses.contagion.figures import FIGURES
from sysrisk.analyses.contagion.settings import RULES, ContagionSettings
from sysrisk.analyses.stress.model import StressModel
from sysrisk.dataset.dataset import Dataset
from sysrisk.web import cards, controls
from sysrisk.web.cards import Keyed, Screen
from sysrisk.web.grids import Column, Listing, listing
from sysrisk.web.page import Compute, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared

RULE = controls.Menu("rule", "Rule", RULES)
FAILING = controls.Menu(
    "failing", "A named failure comes", {"alone": "Alone", "on-top": "On top of the scenario"}
)
COLUMNS = ("capital", "first_round", "added", "share_lost", "fails_in_round")
_read_ledger = lru_cache(maxsize=8)(read_ledger)


def _fields(view: View) -> dict[str, Any]:
    setting = partial(controls.setting, view, ContagionSettings)
    fails, firms = ContagionSettings.declared()["fails"], controls.firm_options(view)
    return {
        "fails": controls.choose_many(
            view, "fails", fails.label, firms, fails.help, placeholder="None: use the scenario"
        ),
        "recovery": setting("recovery"),
        "failing": FAILING(view),
        **{name: setting(name, placeholder="The first there is") for name in ("capital", "matrix")},
    }


def _ledger(view: View) -> Ledger:
    settings = shared.settings_of(view, ContagionSettings)
    if settings.fails and FAILING.chosen(view) == "alone":
        settings = replace(settings, scenario=None, shocks=None, reverse=None)
    return _read_ledger(view.data, settings)


def _no_model(_data: Dataset, _settings: Any) -> None:
    return None


def task(view: View) -> Task:
    """A named failure alone needs no fitted model."""
    return shared.task(view) if _ledger(view).settings.has_scenario else Task(_no_model, view.data)


def outcome(view: View, compute: Compute) -> ContagionResult:
    return propagate(view.data, _ledger(view), compute(task(view)))


def _steps(count: int, shown: int | None) -> list[Any]:
    def button(label: str, number: int | None) -> html.Button:
        marks: dict[str, Any] = {
            "data-round": str(number or ""),
            "aria-pressed": str(number == shown).lower(),
        }
        return html.Button(label, **marks)

    later = [button(f"{n}{'+' * (n == count > 2)}", n) for n in range(1, count + 1)]
    return [html.Span("Round"), *later, button("All", None)]


class Contagion(Screen[ContagionResult]):
    def __init__(self, view: View, model: StressModel | None) -> None:
        super().__init__(view, propagate(view.data, _ledger(view), model))
        self.model, self.rule, asked = model, RULE.chosen(view), view.get("round") or ""
        self.rounds = int(self.result.summary.set_index("rule")["rounds"][self.rule])
        self.round = min(max(int(asked), 1), self.rounds) if asked.isdecimal() else None

    def menu(self) -> Keyed:
        if self.model is not None:
            return shared.menu(self.view, self.model)
        if self.result.settings.fails:
            return Keyed("", lambda: None)
        options = {shared.OWN: "Your own", shared.USUAL: "Severe market fall"}
        return Keyed(
            "few",
            partial(controls.select, self.view, "scenario", "Scenario", options, shared.USUAL),
        )

    def losses(self) -> Listing:
        own = self.result.firms[self.result.firms["rule"] == self.rule]
        columns = (Column(name, minWidth=72) for name in ("firm", *COLUMNS))
        return listing(own.sort_values("share_lost", ascending=False), FIGURES, *columns)

    def impact(self) -> Listing:
        own = self.result.impact[self.result.impact["rule"] == self.rule]
        columns = "firm", "added", "share", "added_failures"
        return listing(own.sort_values("added", ascending=False), FIGURES, *columns)


tab = Tab(
    cards.section(
        "spread",
        task,
        Contagion,
        cards.row(
            "wide-left",
            cards.div(
                "stepped",
                cards.chart("spread-graph", lambda s: charts.graph(s.result, s.rule, s.round)),
                cards.box("spread-rounds", lambda s: _steps(s.rounds, s.round), "rounds"),
            ),
            cards.chart("spread-losses", lambda s: charts.losses(s.result, s.rule)),
        ),
        cards.notes("spread"),
        cards.row(
            "halves",
            cards.grid("spread-table", "Capital lost, by firm", Contagion.losses, 440),
            cards.grid(
                "spread-impact",
                "What each firm's failure alone would cost the others",
                Contagion.impact,
                440,
            ),
        ),
        finding=lambda s: sentences.contagion(s.result),
        toolbar=shared.toolbar(
            "spread",
            "fails",
            shared.menu_card("spread", Contagion.menu),
            RULE,
            "recovery",
            more=_fields,
        ),
    ),
    "contagion",
    "Contagion",
    source=outcome,
)
