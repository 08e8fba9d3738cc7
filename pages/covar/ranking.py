"""Who ranks first, when, and how surely."""

from typing import Any

from sysrisk.analyses.covar import charts, sentences
from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

CHARTS = ("covar-history", "covar-ranking", "covar-ranks", "covar-scatter")
MEANS = ("covar", "var", "beta", "observations")


def layout(view: View) -> list[Any]:
    charts = [parts.chart(name) for name in CHARTS]
    highlight = controls.highlight(view, "The top three")
    return [
        parts.section(
            "covar",
            parts.row("wide-left", *charts[:2]),
            parts.note_box("covar"),
            parts.row("halves", *charts[2:]),
            parts.grid("covar-table", "Means over the range", []),
            toolbar=shared.toolbar(view, "covar", "direction", "rank_in", "by", "fit", highlight),
        )
    ]


def _columns(view: View, result: CovarResult, prefix: str) -> list[dict[str, Any]]:
    first, second = ("money_delta_covar", "delta_covar")[:: 1 if prefix else -1]
    intervals = [
        parts.column(name, sortable=False, minWidth=width, type="rightAligned")
        for name, width in (("interval", 140), ("rank_interval", 96))
        if result.settings.draws
    ]
    var = "The system's VaR" if result.settings.direction == "exposure" else None
    columns = [parts.column(first), *intervals, parts.column(second)]
    columns += [parts.column(name, var if name == "var" else None) for name in MEANS]
    if result.settings.by == "segment":
        return [parts.column("segment"), *columns]
    labelled = parts.firm_columns(view, *columns)
    # With names too, a small screen has no room for the segment.
    named = any(column["field"] == "name" for column in labelled)
    return [column for column in labelled if not (named and column["field"] == "segment")]


def draw(view: View, result: CovarResult) -> dict[str, Any]:
    (unit, prefix), palette = shared.unit(view, result), shared.palette(view, result)
    ranked = result.summary.sort_values(f"{prefix}delta_covar", ascending=False)
    known = list(ranked.dropna(subset=f"{prefix}delta_covar").index)
    asked = dict.fromkeys(shared.row_of(view, result, f) for f in view.names("highlight") or ())
    shown = [firm for firm in asked if firm in known] or known[:3]
    notes = view.not_highlighted(shown) if result.settings.by == "firm" else []
    figures = (
        charts.history(result, palette, shown, view.data.table("crises"), prefix),
        charts.ranking(result, palette, shown, prefix),
        charts.ranks(result, palette, shown, prefix),
        charts.against_var(result, palette, prefix),
    )
    sentence = sentences.covar(result, view.data.firms["name"], unit)
    return {
        **shared.frame("covar", result, sentence, *notes),
        **{f"{name}.figure": figure for name, figure in zip(CHARTS, figures, strict=True)},
        "covar-table.columnDefs": _columns(view, result, prefix),
        "covar-table.rowData": parts.rows(formats.with_intervals(ranked, prefix), palette.firms),
    }


OUTPUTS = (
    *shared.frame_outputs("covar"),
    *(f"{name}.figure" for name in CHARTS),
    "covar-table.columnDefs",
    "covar-table.rowData",
)
SECTION = Section("covar", shared.task, draw, OUTPUTS, refined=shared.banded_task)
tab = Tab(layout, (SECTION,), title="Ranking")
