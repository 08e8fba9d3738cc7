"""The capital that each firm would lack in a crisis."""

from functools import partial
from typing import Any

from dash import html

from sysrisk.analyses.measures import charts, sentences
from sysrisk.analyses.measures.analysis import MeasuresResult, missing_inputs
from sysrisk.core.errors import InputError
from sysrisk.present import formats, wording
from sysrisk.web import parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared

COLUMNS = ("srisk", "srisk_share", "lrmes", "beta", "leverage", "cap", "liabilities")


def layout(view: View) -> list[Any]:
    history = parts.section("srisk-past", parts.chart("srisk-history"), finding=False)
    tiles = html.Div(id="srisk-figures", className="row thirds")
    return [
        parts.section(
            "srisk",
            tiles,
            parts.row("halves", history, parts.chart("srisk-firms")),
            parts.note_box("srisk"),
            parts.table(
                view, "srisk-table", "SRISK by firm; a negative one is a surplus", *COLUMNS
            ),
            toolbar=shared.measures_toolbar(
                view, "srisk", "crisis_size", "capital_ratio", "window"
            ),
        )
    ]


def task(view: View, history: bool = False) -> Task:
    if missing := missing_inputs(view.everything):
        raise InputError(missing)
    return shared.measures_task(view, history)


def _require_srisk(result: MeasuresResult) -> None:
    if result.firms["srisk"].isna().all():
        raise InputError(
            f"No selected firm has both a market cap and a recent public balance sheet on "
            f"{formats.day(result.as_of)}."
        )


def draw(view: View, result: MeasuresResult) -> dict[str, Any]:
    _require_srisk(result)
    system, firms = result.system.iloc[0], view.data.firms
    short = f"{system['firms_short']:.0f} of {system['firms_with_srisk']:.0f}"
    caps = result.firms["cap"][result.firms["srisk"].notna()].sum()
    tiles = [
        parts.figure_tile(
            "Total SRISK", formats.whole(system["srisk"]), wording.amount(system["srisk"], caps)
        ),
        parts.figure_tile("Firms short", short, "Surpluses do not offset them"),
        parts.figure_tile("Market leverage", formats.tenths(system["leverage"]), "Of all together"),
    ]
    values = (
        sentences.measures(result, firms["name"]),
        parts.notes([w for w in result.warnings if "track record" not in w]),
        tiles,
        charts.ranking(result, view.palette, "srisk"),
        parts.rows(result.firms.sort_values("srisk", ascending=False), firms),
    )
    return dict(zip(OUTPUTS, values, strict=True))


def draw_history(view: View, result: MeasuresResult) -> dict[str, Any]:
    _require_srisk(result)
    return {
        "srisk-history.figure": charts.total_srisk(result, view.palette, view.data.table("crises"))
    }


OUTPUTS = parts.outputs("srisk", "figures.children", "firms.figure", "table.rowData")
SECTIONS = (
    Section("srisk", task, draw, OUTPUTS),
    Section("srisk-past", partial(task, history=True), draw_history, ("srisk-history.figure",)),
)
tab = Tab(layout, SECTIONS, name="srisk", title="SRISK", listed=True)
