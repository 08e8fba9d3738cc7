"""The tasks and controls of the Robustness page's two analyses."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from sysrisk.analyses.covar import charts as covar_charts
from sysrisk.analyses.covar.settings import PREFIXES
from sysrisk.analyses.measures.analysis import MeasuresResult, risk_measures
from sysrisk.analyses.measures.settings import MeasureSettings
from sysrisk.analyses.robustness.analysis import StatesResult, compare_states
from sysrisk.analyses.robustness.settings import StatesSettings
from sysrisk.dataset.states import available_states, other_states
from sysrisk.present import formats
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card, Screen
from sysrisk.web.page import computed
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

StatesScreen = Screen[StatesResult]
MeasuresScreen = Screen[MeasuresResult]


def states_task(view: View) -> Task:
    return Task(compare_states, view.data, view.settings(StatesSettings))


def measures_task(view: View, history: bool = False, judged: bool = False) -> Task:
    """The user's own period counts only where the track record is `judged`."""
    settings = view.settings(MeasureSettings)
    return Task(
        risk_measures, view.data, settings if judged else replace(settings, since=None), history
    )


ALL_MEASURES = computed(partial(measures_task, history=True, judged=True))


def states_toolbar(section: str, *main: Any) -> Card[Any]:
    def fields(view: View) -> dict[str, Any]:
        names = [*available_states(view.everything), *other_states(view.everything)]
        setting = partial(controls.setting, view, StatesSettings)
        return {
            "rank_in": setting("rank_in"),
            "candidates": setting("candidates", only=names, placeholder="All"),
            "screen": setting("screen"),
            "states": setting("states", only=names, placeholder="The usual"),
            **controls.sample_settings(view, StatesSettings),
            "seed": setting("seed"),
        }

    return cards.toolbar(section, fields, *main)


def measures_toolbar(section: str, *main: Any, more: tuple[str, ...] = ()) -> Card[Any]:
    def fields(view: View) -> dict[str, Any]:
        setting = partial(controls.setting, view, MeasureSettings)
        return {
            **{n: setting(n) for n in ("crisis_size", "capital_ratio", *more, "reporting_lag")},
            "window": setting("window", placeholder="252 days"),
            **controls.sample_settings(view, MeasureSettings, weekly=False),
        }

    return cards.toolbar(section, fields, *main)


def unit_of(result: StatesResult) -> tuple[int, str]:
    return covar_charts.unit_of(result.settings.frequency, PREFIXES[result.settings.rank_in])


def why_skipped(result: StatesResult, method: str) -> str:
    return str(result.skipped.set_index("method").at[method, "reason"])


def with_interval(table: pd.DataFrame) -> pd.DataFrame:
    """A table of correlations, with its intervals written out."""
    return table.assign(interval=formats.intervals(table["lower"], table["upper"], formats.number))
