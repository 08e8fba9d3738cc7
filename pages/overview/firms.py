"""Every firm's figures, from which the watchlist is made."""

from typing import Any

from sysrisk.analyses.overview import charts, sentences
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.dataset.dataset import has_role
from sysrisk.web import parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared


def layout(view: View) -> list[Any]:
    books = all(has_role(view.everything, role) for role in ("caps", "balance_sheets"))
    fragility = ["distance_to_default", "leverage", "fall"] if books else ["fall", "volatility"]
    ranks = ["harm_rank", *["srisk_rank"] * books, "centrality_rank"]
    columns: list[Any] = [parts.column("status", minWidth=96), *fragility, *ranks]
    return [
        parts.section(
            "judged",
            parts.chart("judged-map"),
            parts.table(view, "judged-table", "All firms, the most worrying first", *columns),
            parts.note_box("judged"),
            toolbar=shared.toolbar(view, "judged"),
        )
    ]


def draw(view: View, result: OverviewResult) -> dict[str, Any]:
    values = (
        sentences.overview(result, view.data.firms["name"]),
        parts.notes(result.warnings),
        charts.fragility_and_harm(result, view.palette),
        parts.rows(result.firms, view.data.firms),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs("judged", "map.figure", "table.rowData")
tab = Tab(layout, (Section("judged", shared.task, draw, OUTPUTS),), name="firms", title="All firms")
