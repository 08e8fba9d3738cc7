"""The fitted model, step by step, for the analyst."""

from typing import Any

import pandas as pd
from dash import html

from sysrisk.analyses.stress import model_charts as charts
from sysrisk.analyses.stress import sentences
from sysrisk.analyses.stress.analysis import StressResult, apply_scenario
from sysrisk.analyses.stress.model import StressModel
from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.core.errors import InputError
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

SIGNS = {"positive": "+", "negative": "\u2212", "none": "·"}
SHAPES: dict[str, dict[str, Any]] = {
    **{name: {"flex": 2, "minWidth": 130} for name in ("variable", "transform")},
    **{name: {"type": "rightAligned", "sortable": False} for name in ("adverse", "severe")},
    **{name: {"minWidth": 56} for name in ("lag", "firm")},
    "term": {"flex": 4},
    "estimate": {"minWidth": 104},
}
# By name: (title, columns).
GRIDS = {
    "variables": (
        "Variables; an ADF p-value above 0.05 leaves a unit root possible",
        ("variable", "transform", "mean", "std", "adf_p_value", "communality", "adverse", "severe"),
    ),
    "models": (
        "Each firm's VAR; stable where the root is below 1",
        ("firm", "months", "lags", "largest_root", "adf_p_value"),
    ),
    "stepwise": (
        "Stepwise regressions: the variables that stay at 10%",
        ("firm", "variable", "estimate", "std_error", "p_value"),
    ),
    "coefficients": ("The firm's asset equation", ("term", "lag", "estimate", "p_value")),
}


def _grid(name: str) -> html.Div:
    title, fields = GRIDS[name]
    columns = [parts.column(field, **SHAPES.get(field, {})) for field in fields]
    return parts.grid(f"fit-{name}", title, columns, 370)


def layout(view: View) -> list[Any]:
    focus = controls.focus(view, "Firm", "The largest")
    signs = html.H2(
        "Lagged terms in each firm's asset equation: + or \u2212 where significant at 5%"
    )
    return [
        parts.section(
            "fit",
            parts.row("wide-right", parts.chart("fit-scree"), parts.chart("fit-loadings")),
            parts.note_box("fit"),
            _grid("variables"),
            parts.row("halves", parts.chart("fit-plain"), _grid("coefficients")),
            parts.row("halves", _grid("models"), _grid("stepwise")),
            parts.card(signs, html.Div(id="fit-signs", className="scrolls"), kind="signs"),
            toolbar=shared.toolbar(view, "fit", focus, "asset_returns", "states"),
        )
    ]


def _signs(result: StressResult) -> html.Table:
    """Each cell has a sign for each of the firm's lags."""
    lagged = result.coefficients[result.coefficients["lag"] > 0]
    cells = lagged["sign"].map(SIGNS).groupby([lagged["firm"], lagged["term"]], sort=False)
    table = cells.agg(" ".join).unstack(sort=False)
    headings = [name if len(table.columns) < 7 else name.split()[0] for name in table.columns]
    return parts.plain_table(["Firm", *headings], table.reset_index().to_numpy().tolist())


def _variables(result: StressResult) -> pd.DataFrame:
    table = result.variables.reset_index()
    units = list(result.scenario["unit"])
    written = {
        name: list(map(sentences.move, table[name], units)) for name in ("adverse", "severe")
    }
    return table.assign(**written)


def draw(view: View, model: StressModel) -> dict[str, Any]:
    result = apply_scenario(model, StressSettings.taken_from(model.settings))
    firm = view.focus or str(model.baseline["equity"].idxmax())
    if firm not in model.baseline.index:
        raise InputError(f"{firm} has no model: {result.left_out['reason'][firm]}.")
    values = (
        sentences.model(result),
        parts.notes(model.provenance["warnings"]),
        charts.scree(result),
        charts.loadings(result),
        charts.plain_responses(result, firm, view.palette.name(firm)),
        _signs(result),
        f"{view.data.firms['name'][firm]}: the asset equation of its VAR",
        parts.records(_variables(result)),
        parts.records(result.models.reset_index()),
        parts.records(result.stepwise),
        parts.records(result.coefficients[result.coefficients["firm"] == firm]),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs(
    "fit",
    *(f"{name}.figure" for name in ("scree", "loadings", "plain")),
    "signs.children",
    "coefficients-title.children",
    *(f"{name}.rowData" for name in GRIDS),
)
tab = Tab(layout, (Section("fit", shared.task, draw, OUTPUTS),), name="model", title="Model")
