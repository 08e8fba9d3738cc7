"""Each firm's effect on each other one."""

from typing import Any

from sysrisk.analyses.covar import charts, sentences
from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.web import parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared

MOST_LISTED = 2000


def layout(view: View) -> list[Any]:
    columns = [
        parts.column("source", "In distress"),
        parts.column("target", "Affected"),
        *map(parts.column, ("delta_covar", "money_delta_covar", "covar", "beta", "observations")),
    ]
    return [
        parts.section(
            "pairs",
            parts.chart("pairs-chart"),
            parts.note_box("pairs"),
            parts.grid("pairs-table", "Pairs", columns, 430),
            toolbar=shared.toolbar(
                view, "pairs", "rank_in", "by", "fit", without=("direction", "draws")
            ),
        )
    ]


def task(view: View) -> Task:
    return shared.task(view, direction="pairwise")


def draw(view: View, result: CovarResult) -> dict[str, Any]:
    unit, prefix = shared.unit(view, result)
    listed = result.pairs.nlargest(MOST_LISTED, f"{prefix}delta_covar")
    some = f", the {len(listed):,} strongest of {len(result.pairs):,}"
    return {
        **shared.frame("pairs", result, sentences.pairs(result, view.data.firms["name"], unit)),
        "pairs-chart.figure": charts.pairs(result, shared.palette(view, result), prefix),
        "pairs-table.rowData": parts.records(listed),
        "pairs-table-title.children": "Pairs" + some * (len(listed) < len(result.pairs)),
    }


OUTPUTS = (
    *shared.frame_outputs("pairs"),
    "pairs-chart.figure",
    "pairs-table.rowData",
    "pairs-table-title.children",
)
tab = Tab(layout, (Section("pairs", task, draw, OUTPUTS),), name="pairs", title="Pairwise")
