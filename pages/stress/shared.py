"""The model, the scenario and the controls that the Stress test page's tabs share."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, TypeVar

import pandas as pd

from sysrisk.analyses.stress import saved, scenario
from sysrisk.analyses.stress.analysis import StressResult, apply_scenario
from sysrisk.analyses.stress.model import StressModel, fit_model
from sysrisk.analyses.stress.settings import ModelSettings, ScenarioSettings, StressSettings
from sysrisk.analyses.stress.shocks import is_preset
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card, Keyed, Screen
from sysrisk.web.page import Compute
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from ..credit.shared import merton_settings

Scenario = TypeVar("Scenario", bound=ScenarioSettings)
USUAL, OWN = "severe", "own"
REPLAYS, OTHER_PRESETS = 5, 3


def task(view: View) -> Task:
    """The scenario is no part of the task, so a slider never refits."""
    return Task(fit_model, view.data, view.settings(ModelSettings))


def saved_names(view: View) -> list[str]:
    return saved.names() if view.library.with_store else []


def resolved(view: View, settings: Scenario) -> Scenario:
    """An address may name a saved scenario, but never a file."""
    return settings.resolved(files=False) if view.library.with_store else settings


def settings_of(view: View, kind: type[Scenario]) -> Scenario:
    name, reverse = view.get("scenario") or USUAL, view.get("reverse")
    given: dict[str, Any] = {setting: view.get(setting) for setting in kind.declared()}
    given["scenario"] = None if reverse or name == OWN else name
    given["shocks"] = None if reverse else given["shocks"]
    return resolved(view, kind(**given))


def outcome(view: View, model: StressModel) -> StressResult:
    return apply_scenario(model, settings_of(view, StressSettings))


def stressed(view: View, compute: Compute) -> StressResult:
    return outcome(view, compute(task(view)))


class StressScreen(Screen[StressModel]):
    """Its result is the fitted model, to which the address's scenario is applied."""

    @cached_property
    def outcome(self) -> StressResult:
        return outcome(self.view, self.result)

    def menu(self) -> Keyed:
        return menu(self.view, self.result)


def named(view: View, model: StressModel, name: str) -> StressResult:
    """A scenario of the menu, under the page's other settings."""
    settings = replace(settings_of(view, StressSettings), reverse=None, shocks=None, scenario=name)
    return apply_scenario(model, resolved(view, settings))


def scenarios(view: View, model: StressModel) -> dict[str, str]:
    """As in the paper, each of the first factors has a preset for its leading variable."""
    leaders = model.factors.loadings.abs().idxmax()[:OTHER_PRESETS]
    others = [name for name in map(str, leaders) if name != model.macro.values.columns[0]]
    months = scenario.worst_months(model.macro, REPLAYS)
    return {
        "adverse": "Adverse market fall",
        "severe": "Severe market fall",
        **{f"severe:{name}": f"Severe move in {name}" for name in others},
        **{month: f"Replay {pd.Timestamp(month):%B %Y}" for month in months},
        **{name: name for name in saved_names(view) if not is_preset(name)},
    }


def menu(view: View, model: StressModel) -> Keyed:
    options = {OWN: "Your own", **scenarios(view, model)}
    return Keyed(
        json.dumps(options), lambda: controls.select(view, "scenario", "Scenario", options, USUAL)
    )


def menu_card(section: str, draw: Callable[[Any], Keyed] = StressScreen.menu) -> Card[Any]:
    return cards.box(f"{section}-menu", draw, "field scenario-menu")


def variables(view: View) -> list[str]:
    tables = (view.everything.table(role) for role in ("macro", "states"))
    return [name for table in tables if table is not None for name in table.columns]


def toolbar(
    section: str, *main: Any, more: Callable[[View], dict[str, Any]] = lambda _: {}
) -> Card[Any]:
    def fields(view: View) -> dict[str, Any]:
        setting = partial(controls.setting, view, StressSettings)
        return {
            **more(view),
            "volatility": setting("volatility"),
            "volatility_rise": setting("volatility_rise", placeholder="As in the data"),
            "states": setting("states", only=variables(view), placeholder="All"),
            "transmission": setting("transmission"),
            "asset_returns": setting("asset_returns"),
            **merton_settings(view),
        }

    return cards.toolbar(section, fields, *main)
