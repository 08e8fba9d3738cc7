"""The tasks and controls of the Robustness page's two analyses."""

from dataclasses import replace
from typing import Any

import pandas as pd
from dash import html

from sysrisk.analyses.measures.analysis import risk_measures
from sysrisk.analyses.measures.settings import MeasureSettings
from sysrisk.analyses.robustness.analysis import StatesResult, compare_states
from sysrisk.analyses.robustness.settings import StatesSettings
from sysrisk.dataset.states import available_states, other_states
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.tasks import Analysis, Task
from sysrisk.web.view import View


def states_task(view: View) -> Task:
    return Task(Analysis(compare_states), view.data, view.settings(StatesSettings))


def measures_task(view: View, history: bool = False, judged: bool = False) -> Task:
    """The user's own period counts only where the track record is `judged`."""
    settings = view.settings(MeasureSettings)
    settings = settings if judged else replace(settings, since=None)
    return Task(Analysis(risk_measures, history), view.data, settings)


def _toolbar(fields: dict[str, Any], main: tuple[Any, ...], section: str) -> html.Div:
    shown = [fields.pop(item) if isinstance(item, str) else item for item in main]
    return controls.toolbar(shown, list(fields.values()), section)


def states_toolbar(view: View, section: str, *main: Any) -> html.Div:
    """`main` has controls, and names of settings. The other settings are folded away."""
    names = [*available_states(view.everything), *other_states(view.everything)]
    fields = {
        "rank_in": controls.setting(view, StatesSettings, "rank_in"),
        "candidates": controls.setting(
            view, StatesSettings, "candidates", only=names, placeholder="All"
        ),
        "screen": controls.setting(view, StatesSettings, "screen"),
        "states": controls.setting(
            view, StatesSettings, "states", only=names, placeholder="The usual"
        ),
        **controls.sample_settings(view, StatesSettings),
        "seed": controls.setting(view, StatesSettings, "seed"),
    }
    return _toolbar(fields, main, section)


def measures_toolbar(view: View, section: str, *main: Any, more: tuple[str, ...] = ()) -> html.Div:
    names = ("crisis_size", "capital_ratio", *more, "reporting_lag")
    fields = {
        **{name: controls.setting(view, MeasureSettings, name) for name in names},
        "window": controls.setting(view, MeasureSettings, "window", placeholder="252 days"),
        **controls.sample_settings(view, MeasureSettings, weekly=False),
    }
    return _toolbar(fields, main, section)


def why_skipped(result: StatesResult, method: str) -> str:
    return str(result.skipped.set_index("method").at[method, "reason"])


def with_interval(table: pd.DataFrame) -> pd.DataFrame:
    """A table of correlations, with its intervals written out."""
    return table.assign(interval=formats.intervals(table["lower"], table["upper"], formats.number))


def interval_column() -> dict[str, Any]:
    return parts.column("interval", sortable=False, minWidth=120, type="rightAligned")
