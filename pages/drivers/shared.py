"""The task and the controls that the regressions' tabs share."""

from dataclasses import replace
from functools import partial
from typing import Any

from sysrisk.analyses.drivers.analysis import risk_drivers
from sysrisk.analyses.drivers.settings import FACTORS, DriverSettings
from sysrisk.analyses.loans.settings import CENTRALITIES
from sysrisk.analyses.network.kinds import available_kinds
from sysrisk.dataset.states import available_states
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

HIGHLIGHTED = 2


def task(view: View) -> Task:
    """Every form is in the result, so the page has no use for choosing one."""
    return Task(risk_drivers, view.data, replace(view.settings(DriverSettings), form="all"))


def _fields(view: View) -> dict[str, Any]:
    kinds = available_kinds(view.everything)
    setting = partial(controls.setting, view, DriverSettings)
    names = [*(CENTRALITIES if "loans" in kinds else ()), *(k for k in kinds if k != "loans")]
    usual = "All that the data have"
    return {
        "centrality": setting("centrality", next(iter(names), "tail"), names),
        "factors": controls.choose_many(view, "factors", "Factors", FACTORS, placeholder=usual),
        "states": setting("states", only=available_states(view.everything), placeholder="All"),
        **controls.sample_settings(view, DriverSettings),
        "maturity": setting("maturity") if "loans" in kinds else None,
        "reporting_lag": setting("reporting_lag"),
    }


def toolbar(section: str, *main: Any) -> Card[Any]:
    return cards.toolbar(section, _fields, "centrality", *main)
