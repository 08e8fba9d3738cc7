"""The formulas, the settings, and every coefficient."""

from typing import Any

import pandas as pd
from dash import html

from sysrisk.analyses.covar import sentences
from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.analyses.covar.coefficients import is_beta
from sysrisk.core.settings import Choice, as_text
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

EQUATIONS = {
    "covar": "CoVaR",
    "var": "VaR",
    "median": "Median VaR",
    "affected_var": "Affected side's VaR",
}
UNSET = {"system": "The selected firms", "window": "All earlier dates", "step": "Each month's end"}


def layout(view: View) -> list[Any]:
    focus = controls.focus(view, "Firm", "The first in the ranking")
    return [
        parts.section(
            "model",
            parts.row(
                "wide-left top",
                parts.grid("model-coefficients", "Coefficients", [], 600),
                html.Div(
                    [
                        parts.card(
                            html.H2("Formulas"), html.Div(id="model-formulas"), kind="prose"
                        ),
                        parts.card(html.H2("Settings"), html.Dl(id="model-settings"), kind="prose"),
                    ],
                    className="stack",
                ),
            ),
            parts.note_box("model"),
            toolbar=shared.toolbar(
                view, "model", focus, "direction", "by", "fit", without=("rank_in",)
            ),
        )
    ]


def _settings(result: CovarResult) -> list[Any]:
    items: list[Any] = []
    idle = ("states", *("window", "step") * (result.settings.fit == "fitted"))
    for name, declared in result.settings.declared().items():
        if name not in idle:
            text = as_text(getattr(result.settings, name)) or UNSET[name]
            text = declared.options[text] if isinstance(declared, Choice) else text
            items += [html.Dt(declared.label), html.Dd(text)]
    return items


def draw(view: View, result: CovarResult) -> dict[str, Any]:
    firm = shared.focus(view, result)
    own = result.coefficients[result.coefficients["firm"] == firm]
    own = pd.concat([own[own["equation"] == name] for name in EQUATIONS])
    own["term"] = own["term"].mask(is_beta(own), "β, " + own["term"])
    fields = ["equation", *["target"] * (result.settings.direction == "pairwise"), "term"]
    fields += ["estimate", "std_error", *["bootstrap_std_error"] * bool(result.settings.draws)]
    name, last = (
        shared.palette(view, result).firms["name"][firm],
        formats.day(own["fitted_to"].iloc[0]),
    )
    return {
        **shared.frame("model", result, sentences.model(result)),
        "model-coefficients-title.children": f"Coefficients for {name}, fitted to {last}",
        "model-coefficients.columnDefs": [
            parts.column(field, flex=2 if field == "term" else 1) for field in fields
        ],
        "model-coefficients.rowData": parts.records(
            own.assign(equation=own["equation"].map(EQUATIONS))
        ),
        "model-formulas.children": [html.P(text) for text in result.formulas["formula"]],
        "model-settings.children": _settings(result),
    }


OUTPUTS = (
    *shared.frame_outputs("model"),
    "model-coefficients-title.children",
    "model-coefficients.columnDefs",
    "model-coefficients.rowData",
    "model-formulas.children",
    "model-settings.children",
)
SECTION = Section("model", shared.task, draw, OUTPUTS, refined=shared.banded_task)
tab = Tab(layout, (SECTION,), name="model", title="Model")
