"""Controls that read and write the address. `assets/_shell/controls.js` is their other half."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import html

from sysrisk.core.errors import InputError
from sysrisk.core.settings import Choice, Names, Setting, Settings, as_text
from sysrisk.core.words import split_names
from sysrisk.dataset.calendar import offered_frequencies
from sysrisk.web.view import View
from sysrisk.web.vocabulary import vocabulary

UNSET = "(default)"
Control = Callable[[View], Any]


def control_id(setting: str, shape: str, default: str = "", slot: str = "") -> dict[str, str]:
    """`shape` names the codec in controls.js; a value equal to `default` leaves the address."""
    return {"setting": setting, "shape": shape, "default": default, "slot": slot}


def _field(label: str, hint: str, control: Any, name: str) -> html.Div:
    return html.Div(control, className="field", title=hint or label, **data_attributes(field=name))


def data_attributes(**values: str) -> dict[str, Any]:
    return {f"data-{name}": value for name, value in values.items()}


def select(
    view: View,
    name: str,
    label: str,
    options: Mapping[str, str],
    default: str = "",
    hint: str = "",
    **props: Any,
) -> html.Div:
    if not default:
        # An option of its own, since Mantine keeps the old label when a value is taken away.
        options, default = {UNSET: props.pop("placeholder"), **options}, UNSET
    value = view.get(name) or default
    if value not in options:
        options = {**options, value: value}
    control = dmc.Select(
        id=control_id(name, "text", default),
        label=label,
        data=[{"value": key, "label": text} for key, text in options.items()],
        value=value,
        allowDeselect=False,
        # Some cards hide the label.
        **{"aria-label": label},
        **props,
    )
    return _field(label, hint, control, name)


@dataclass(frozen=True)
class Menu:
    """A choice of what to show. Called with a view, it is its control. The first is the default."""

    name: str
    label: str
    options: Mapping[str, str]
    hint: str = ""

    def __call__(self, view: View, **props: Any) -> html.Div:
        default = next(iter(self.options))
        return select(view, self.name, self.label, self.options, default, self.hint, **props)

    def chosen(self, view: View) -> str:
        return view.choice(self.name, self.options)


def choose_many(
    view: View, name: str, label: str, options: Mapping[str, str], hint: str = "", **props: Any
) -> html.Div:
    """Choosing nothing means the default, which the placeholder names."""
    value = list(split_names(view.get(name) or ""))
    control = dmc.MultiSelect(
        id=control_id(name, "list"),
        label=label,
        data=[{"value": k, "label": t} for k, t in ({v: v for v in value} | dict(options)).items()],
        value=value,
        searchable=True,
        clearable=True,
        clearButtonProps={"aria-label": f"Clear {label}"},
        **props,
    )
    return _field(label, hint, control, name)


def setting(
    view: View,
    settings: type[Settings],
    name: str,
    default: str | None = None,
    only: Iterable[str] | None = None,
    placeholder: str = "",
) -> html.Div:
    """The control for a declared setting. `default` and `only` say what the data make of it."""
    declared: Setting = settings.declared()[name]
    default = default or as_text(declared.default)
    label, hint = declared.label, declared.help
    if isinstance(declared, Choice):
        options = {k: declared.options[k] for k in (declared.options if only is None else only)}
        return select(view, name, label, options, default, hint, placeholder=placeholder)
    if only is not None:
        options = {key: key for key in only}
        if isinstance(declared, Names):
            options = {"none": "None", **options}
            return choose_many(view, name, label, options, hint, placeholder=placeholder)
        return select(view, name, label, options, default, hint, placeholder=placeholder)
    # Text rather than a number box: the setting's own check explains a bad value, and some
    # settings take a word.
    control = dmc.TextInput(
        id=control_id(name, "text", default),
        label=label,
        value=view.get(name) or default,
        placeholder=placeholder,
        debounce=True,
    )
    return _field(label, hint, control, name)


def firm_options(view: View) -> dict[str, str]:
    try:
        firms = view.timeline.firms
    except InputError:
        return {}
    return {str(firm): firm_label(str(firm), name) for firm, name in firms["name"].items()}


def firm_label(firm: str, name: str) -> str:
    return firm if name == firm else f"{name} ({firm})"


def focus(label: str, placeholder: str) -> Control:
    hint = "Type to search."
    return lambda view: select(
        view, "focus", label, firm_options(view), "", hint, placeholder=placeholder, searchable=True
    )


def highlight(placeholder: str) -> Control:
    hint = "Up to six firms to draw in colour."
    return lambda view: choose_many(
        view,
        "highlight",
        "Highlight",
        firm_options(view),
        hint,
        placeholder=placeholder,
        maxValues=6,
    )


def compare(slot: str) -> Control:
    return lambda view: date(view, "compare", "Compare with", slot)


def date(view: View, name: str, label: str, slot: str) -> html.Div:
    """`start`, `end` or `compare`. Left empty, it is the data's own first or last date, or a year
    before the as-of date.

    A plain text box with a calendar beside it. Mantine's date box would apply half-typed dates, and
    read 2016-13-01 as 2017-01-01.
    """
    everything = view.everything
    first, last = (
        "" if day is None else f"{day:%Y-%m-%d}"
        for day in (next(iter(everything.dates), None), everything.as_of)
    )
    edge = {"start": first, "end": last}.get(name, "")
    usual = {"start": "the first date", "end": "the last date"}.get(name, "a year earlier")
    calendar = [
        dmc.DatePicker(
            id=control_id(name, "date", edge, slot),
            minDate=first or None,
            size="xs",
            maxDate=last or None,
        ),
        html.Button(
            f"Use {usual}",
            className="link",
            **data_attributes(unset=name),
        ),
    ]
    opener = html.Button(className="calendar", title=f"{label}: pick a date")
    control = dmc.TextInput(
        id=control_id(name, "text", slot=slot),
        label=label,
        value=view.get(name) or "",
        placeholder="A year earlier" if name == "compare" else edge or "YYYY-MM-DD",
        debounce=True,
        rightSection=dmc.Popover(
            [dmc.PopoverTarget(opener), dmc.PopoverDropdown(calendar)],
            position="right-start",
            shadow="md",
            trapFocus=True,
            returnFocus=True,
        ),
        rightSectionPointerEvents="all",
    )
    # The vocabulary goes with the sidebar's as-of date, since that is drawn once per data set.
    beside = [vocabulary(everything.firms)] if (slot, name) == ("shell", "end") else []
    hint = "A date such as 2008-09-12, then Enter"
    return _field(label, hint, [control, *beside], f"{slot}-{name}")


def month_slider(view: View, dates: pd.DatetimeIndex) -> html.Div:
    """Moves the as-of date from one month's end to another, by hand or by itself."""

    def number(day: pd.Timestamp) -> int:
        return 12 * day.year + day.month - 1

    first, last = number(dates[0]), number(dates[-1])
    as_of = view.data.end or dates[-1]
    slider = dmc.Slider(
        id=control_id("end", "month", str(last)),
        min=first,
        max=last,
        value=number(as_of),
        label={"function": "monthLabel"},
        updatemode="drag",
        thumbLabel="As-of month",
    )
    play = html.Button(
        className="play",
        title="Play or pause the history",
        **data_attributes(first=str(first), last=str(last)),
    )
    return html.Div([play, slider], className="month-slider")


def sample_settings(view: View, settings: type[Settings], weekly: bool = True) -> dict[str, Any]:
    """The controls for the returns, their tail and the system. None where there is no choice."""
    data = view.everything
    frequencies, index = list(offered_frequencies(data.dates)), data.table("index")
    usual = next((name for name in frequencies if not (weekly and name == "daily")), "monthly")
    return {
        "quantile": setting(view, settings, "quantile"),
        "frequency": setting(view, settings, "frequency", usual, frequencies),
        "system": None
        if index is None
        else setting(
            view, settings, "system", only=index.columns, placeholder="The selected firms"
        ),
        "returns": setting(view, settings, "returns"),
    }


def toolbar(main: list[Any], more: list[Any], section: str) -> html.Div:
    """The usual controls in a row, and the rare ones folded away."""
    folded = html.Details(
        [
            html.Summary("More settings"),
            html.Div([item for item in more if item is not None], className="more-fields"),
        ],
        className="more",
    )
    return html.Div([*main, folded], id=f"{section}-toolbar", className="toolbar")
