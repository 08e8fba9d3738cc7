"""Who is near the top, whichever state variables are used."""

from typing import Any

from sysrisk.analyses.covar import charts as covar_charts
from sysrisk.analyses.covar.settings import PREFIXES
from sysrisk.analyses.robustness import charts as robustness_charts
from sysrisk.analyses.robustness import sentences
from sysrisk.analyses.robustness.analysis import StatesResult
from sysrisk.web import parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared


def layout(view: View) -> list[Any]:
    return [
        parts.section(
            "consensus",
            parts.row("halves", parts.chart("consensus-ranks"), parts.chart("consensus-agreement")),
            parts.note_box("consensus"),
            parts.grid("consensus-table", "", []),
            toolbar=shared.states_toolbar(
                view, "consensus", "rank_in", "quantile", "frequency", "screen"
            ),
        )
    ]


def draw(view: View, result: StatesResult) -> dict[str, Any]:
    firms, table = view.data.firms, result.consensus
    scale, unit = covar_charts.unit_of(result.settings.frequency, PREFIXES[result.settings.rank_in])
    table = table.assign(**{name: scale * table[name] for name in ("lowest", "highest")})
    columns = ["flag"] * bool((table["flag"] != "").any())
    columns += ["rank", "mean_rank", "best_rank", "worst_rank", "lowest", "highest", "spread"]
    values = (
        sentences.states(result, firms["name"]),
        parts.notes(result.warnings),
        robustness_charts.consensus(result, view.palette),
        robustness_charts.agreement(result),
        f"Ranks, and the methods' lowest and highest mean {unit}",
        parts.firm_columns(view, *columns),
        parts.rows(table, firms),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs(
    "consensus",
    "ranks.figure",
    "agreement.figure",
    "table-title.children",
    "table.columnDefs",
    "table.rowData",
)
tab = Tab(layout, (Section("consensus", shared.states_task, draw, OUTPUTS),), title="Consensus")
