"""The settings, tasks and controls that the ΔCoVaR page's tabs have in common."""

from dataclasses import replace
from typing import Any

from dash import html

from sysrisk.analyses.covar.analysis import CovarResult, delta_covar
from sysrisk.analyses.covar.settings import NO_CAPS, PREFIXES, UNIT, CovarSettings
from sysrisk.core.errors import InputError
from sysrisk.dataset.states import available_states, other_states
from sysrisk.present.charts.style import Palette, SegmentPalette
from sysrisk.web import controls, parts
from sysrisk.web.tasks import Analysis, Task
from sysrisk.web.view import View

DRAWS = 200


def banded_task(view: View, **changes: Any) -> Task:
    settings = replace(view.settings(CovarSettings, draws=DRAWS), **changes)
    if settings.fit == "fitted":
        settings = replace(settings, window=None, step=None)
    return Task(Analysis(delta_covar), view.data, settings)


def task(view: View, **changes: Any) -> Task:
    """The estimate alone, which is quick."""
    return banded_task(view, draws=0, seed=0, **changes)


def toolbar(view: View, section: str, *main: Any, without: tuple[str, ...] = ()) -> html.Div:
    """`main` has controls, and names of settings. The other settings are folded away."""
    data = view.everything
    states = dict.fromkeys([*available_states(data), *other_states(data)])
    fields = {
        **{name: controls.setting(view, CovarSettings, name) for name in ("direction", "by")},
        "rank_in": controls.select(view, "rank_in", UNIT.label, UNIT.options, "percent", UNIT.help),
        "fit": controls.setting(view, CovarSettings, "fit"),
        **controls.sample_settings(view, CovarSettings),
        "states": controls.setting(
            view, CovarSettings, "states", only=states, placeholder="The usual"
        ),
        "baseline": controls.setting(view, CovarSettings, "baseline"),
        "window": controls.setting(view, CovarSettings, "window", placeholder="All earlier dates"),
        "step": controls.setting(view, CovarSettings, "step", placeholder="Each month's end"),
        "draws": controls.setting(view, CovarSettings, "draws", str(DRAWS)),
    }
    shown = [fields.pop(item) if isinstance(item, str) else item for item in main]
    return controls.toolbar(
        shown, [f for name, f in fields.items() if name not in without], section
    )


def frame_outputs(section: str) -> tuple[str, ...]:
    return tuple(
        f"{section}-{p}" for p in ("finding.children", "notes.children", "toolbar.data-hide")
    )


def frame(section: str, result: CovarResult, sentence: str, *notes: str) -> dict[str, Any]:
    hidden = "window step" * (result.settings.fit == "fitted")
    values = sentence, parts.notes([*notes, *result.warnings]), hidden
    return dict(zip(frame_outputs(section), values, strict=True))


def unit(view: View, result: CovarResult) -> tuple[str, str]:
    """Its name, and the prefix of its columns."""
    name = view.choice("rank_in", UNIT.options)
    if result.summary[f"{PREFIXES[name]}delta_covar"].isna().all():
        raise InputError(NO_CAPS)
    return name, PREFIXES[name]


def palette(view: View, result: CovarResult) -> Palette:
    return SegmentPalette.of(view.palette) if result.settings.by == "segment" else view.palette


def row_of(view: View, result: CovarResult, firm: str) -> str:
    """By segment, a chosen firm stands for its segment."""
    segments = view.everything.firms["segment"]
    return str(segments.get(firm, firm)) if result.settings.by == "segment" else firm


def focus(view: View, result: CovarResult) -> str:
    if view.focus is None:
        return str(result.summary["delta_covar"].idxmax())
    chosen = row_of(view, result, view.focus)
    if chosen not in result.summary.index:
        reason = result.left_out["reason"].get(chosen, "it has no returns in the range")
        raise InputError(f"{chosen} has no ΔCoVaR: {reason}.")
    return chosen
