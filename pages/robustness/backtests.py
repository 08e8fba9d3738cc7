"""How each method's forecasts fared on dates that it had not seen."""

from typing import Any

from sysrisk.analyses.robustness import charts, sentences
from sysrisk.analyses.robustness.analysis import StatesResult
from sysrisk.analyses.robustness.screening import LEVEL
from sysrisk.analyses.robustness.settings import METHODS
from sysrisk.core.errors import InputError
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

OPTIONS = {"given": METHODS["given"]} | METHODS


def layout(view: View) -> list[Any]:
    method = controls.select(view, "method", "Breaches of", OPTIONS, "given")
    rejected = {"rejected": f"params.value < {LEVEL}"}
    tests = [
        parts.column(
            f"{t}_p_value", cellClassRules=rejected, minWidth=108 if t == "christoffersen" else 84
        )
        for t in ("kupiec", "christoffersen", "joint")
    ]
    counts = ("forecasts", "breaches", "expected", "breach_rate")
    return [
        parts.section(
            "backtests",
            parts.row("halves", parts.chart("backtests-var"), parts.chart("backtests-covar")),
            parts.note_box("backtests"),
            parts.table(view, "backtests-table", "", *counts, *tests),
            toolbar=shared.states_toolbar(view, "backtests", method, "quantile", "frequency"),
        )
    ]


def draw(view: View, result: StatesResult) -> dict[str, Any]:
    if result.backtests.empty:
        raise InputError(f"{sentences.out_of_sample(result)} Widen it to three years or more.")
    method = view.choice("method", OPTIONS)
    if method not in result.summary.index:
        reason = shared.why_skipped(result, method)
        raise InputError(f"{METHODS[method]} is skipped: {reason}. Choose another method.")
    tests = result.backtests[result.backtests["method"] == method].set_index("firm")
    values = (
        f"{sentences.out_of_sample(result)} {sentences.breaches(result, method)}",
        parts.notes(result.warnings),
        charts.tail_losses(result, "var"),
        charts.tail_losses(result, "covar"),
        f"VaR backtests: {METHODS[method]}. A p-value in bold rejects the model at {LEVEL:.0%}",
        parts.rows(tests, view.data.firms),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs(
    "backtests", "var.figure", "covar.figure", "table-title.children", "table.rowData"
)
SECTION = Section("backtests", shared.states_task, draw, OUTPUTS)
tab = Tab(layout, (SECTION,), name="backtests", title="Backtests")
