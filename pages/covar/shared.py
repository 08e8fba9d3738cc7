"""The settings, tasks and controls that the ΔCoVaR page's tabs have in common."""

from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from sysrisk.analyses.covar.analysis import CovarResult, delta_covar
from sysrisk.analyses.covar.settings import NO_CAPS, PREFIXES, UNIT, CovarSettings
from sysrisk.core.errors import InputError
from sysrisk.dataset.states import available_states, other_states
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card, Screen
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

DRAWS = 200
TABLES = {"summary": "Means by firm", "series": "Time series", "coefficients": "Coefficients"}
RANK_IN = controls.Menu("rank_in", UNIT.label, UNIT.options, UNIT.help)


def banded_task(view: View, **changes: Any) -> Task:
    settings = replace(view.settings(CovarSettings, draws=DRAWS), **changes)
    if settings.fit == "fitted":
        settings = replace(settings, window=None, step=None)
    return Task(delta_covar, view.data, settings)


def task(view: View, **changes: Any) -> Task:
    """The estimate alone, which is quick."""
    return banded_task(view, draws=0, seed=0, **changes)


class CovarScreen(Screen[CovarResult]):
    @cached_property
    def unit(self) -> str:
        name = RANK_IN.chosen(self.view)
        if self.result.summary[f"{PREFIXES[name]}delta_covar"].isna().all():
            raise InputError(NO_CAPS)
        return name

    @property
    def prefix(self) -> str:
        return PREFIXES[self.unit]

    def row_of(self, firm: str) -> str:
        """By segment, a chosen firm stands for its segment."""
        segments = self.view.everything.firms["segment"]
        return str(segments.get(firm, firm)) if self.result.settings.by == "segment" else firm

    @cached_property
    def focus(self) -> str:
        if self.view.focus is None:
            return str(self.result.summary["delta_covar"].idxmax())
        chosen = self.row_of(self.view.focus)
        if chosen not in self.result.summary.index:
            reason = self.result.left_out["reason"].get(chosen, "it has no returns in the range")
            raise InputError(f"{chosen} has no ΔCoVaR: {reason}.")
        return chosen


def toolbar(section: str, *main: Any, without: tuple[str, ...] = ()) -> Card[Any]:
    def fields(view: View) -> dict[str, Any]:
        states = dict.fromkeys([*available_states(view.everything), *other_states(view.everything)])
        setting = partial(controls.setting, view, CovarSettings)
        found = {
            **{name: setting(name) for name in ("direction", "by")},
            "rank_in": RANK_IN(view),
            "fit": setting("fit"),
            **controls.sample_settings(view, CovarSettings),
            "states": setting("states", only=states, placeholder="The usual"),
            "baseline": setting("baseline"),
            "window": setting("window", placeholder="All earlier dates"),
            "step": setting("step", placeholder="Each month's end"),
            "draws": setting("draws", str(DRAWS)),
        }
        return {name: control for name, control in found.items() if name not in without}

    def hide(screen: CovarScreen) -> str:
        return "window step" * (screen.result.settings.fit == "fitted")

    return cards.toolbar(section, fields, *main, hide=hide)


def firm_toolbar(section: str) -> Card[Any]:
    focus = controls.focus("Firm", "The first in the ranking")
    return toolbar(section, focus, "direction", "by", "fit", without=("rank_in",))
