"""The other measures, and how far their rankings agree with ΔCoVaR's."""

from functools import partial
from typing import Any

from sysrisk.analyses.measures import charts, sentences
from sysrisk.analyses.measures.analysis import MeasuresResult, missing_inputs
from sysrisk.analyses.measures.settings import MEASURES
from sysrisk.core.errors import InputError
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

OPTIONS = {"mes": MEASURES["mes"]} | MEASURES
COLUMNS = ("mes", "lrmes", "srisk", "leverage", "variance_share", "var", "delta_covar")


def layout(view: View) -> list[Any]:
    main = (
        controls.select(view, "measure", "Measure", OPTIONS, "mes"),
        controls.highlight(view, "The top three"),
    )
    history = parts.section("others-past", parts.chart("others-history"), finding=False)
    absorption = parts.section("absorption", parts.chart("absorption-history"), finding=False)
    return [
        parts.section(
            "others",
            parts.row("halves", history, parts.chart("others-firms")),
            parts.note_box("others"),
            parts.row("halves", absorption, parts.chart("others-agreement")),
            parts.table(view, "others-table", "Each measure in the last window", *COLUMNS),
            toolbar=shared.measures_toolbar(view, "others", *main, more=("variance_share",)),
        )
    ]


def _ranked(view: View, result: MeasuresResult) -> tuple[str, list[str], list[str]]:
    """The chosen measure, the firms that have it from the largest down, and those highlighted."""
    measure = view.choice("measure", OPTIONS)
    firms = list(result.firms[measure].dropna().sort_values(ascending=False).index)
    if not firms:
        reason = missing_inputs(view.everything) or "Choose another date."
        raise InputError(f"No selected firm has a figure for {MEASURES[measure]}. {reason}")
    return measure, firms, view.highlighted(list(result.firm_history["firm"].unique()), firms[:3])


def draw(view: View, result: MeasuresResult) -> dict[str, Any]:
    measure, firms = _ranked(view, result)[0], view.data.firms
    values = (
        f"{sentences.measure(result, firms['name'], measure)} {sentences.absorption(result)}",
        parts.notes([w for w in result.warnings if "track record" not in w]),
        charts.ranking(result, view.palette, measure),
        charts.agreement(result),
        parts.rows(result.firms.sort_values(measure, ascending=False), firms),
    )
    return dict(zip(OUTPUTS, values, strict=True))


def draw_history(view: View, result: MeasuresResult) -> dict[str, Any]:
    (measure, _, shown), crises = _ranked(view, result), view.data.table("crises")
    return {
        "others-history.figure": charts.firm_history(result, view.palette, measure, shown, crises)
    }


def draw_absorption(view: View, result: MeasuresResult) -> dict[str, Any]:
    return {"absorption-history.figure": charts.absorption(result, view.data.table("crises"))}


OUTPUTS = parts.outputs("others", "firms.figure", "agreement.figure", "table.rowData")
history_task = partial(shared.measures_task, history=True)
SECTIONS = (
    Section("others", shared.measures_task, draw, OUTPUTS),
    Section("others-past", history_task, draw_history, ("others-history.figure",)),
    Section("absorption", history_task, draw_absorption, ("absorption-history.figure",)),
)
tab = Tab(layout, SECTIONS, name="measures", title="Measures")
