"""SRISK and the risk score under the scenario."""

from functools import partial
from typing import Any

import plotly.graph_objects as go

from sysrisk.analyses.stress import charts, sentences
from sysrisk.analyses.stress.figures import FIGURES
from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.core.notes import Kind, Note
from sysrisk.present.charts import common
from sysrisk.web import cards, controls
from sysrisk.web.grids import Listing
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from . import shared

HEIGHT = 300
COLUMNS = [
    f"{when}_{name}"
    for name in ("equity", "srisk", "contribution")
    for when in ("baseline", "worst")
]


class SystemWide(shared.StressScreen):
    def chart(self, column: str) -> go.Figure:
        if self.outcome.system[column].notna().any():
            return charts.system(self.outcome, column, HEIGHT)
        title = charts.SYSTEM[column][0]
        return common.placeholder(title, "See the notes.", self.outcome.simulated, HEIGHT)

    def notes(self) -> list[Note]:
        kind = self.result.systemic.kind.replace("granger", "Granger")
        basis = (
            f"This score uses the {kind} network, with default probability as weakness. The Risk "
            "score page may use another measure."
        )
        return [*[Note(Kind.CAVEAT, basis)] * bool(kind), *self.outcome.warnings]

    def table(self) -> Listing:
        ranked = self.outcome.summary.sort_values("worst_srisk", ascending=False)
        return self.by_firm(ranked, FIGURES, *COLUMNS)


def _fields(view: View) -> dict[str, Any]:
    return {n: controls.setting(view, StressSettings, n) for n in ("crisis_size", "capital_ratio")}


tab = Tab(
    cards.section(
        "wider",
        shared.task,
        SystemWide,
        cards.row(
            "halves",
            *(
                cards.chart(f"wider-{column}", partial(SystemWide.chart, column=column))
                for column in ("srisk", "score", "distance_to_default", "expected_loss")
            ),
        ),
        cards.notes("wider", SystemWide.notes),
        cards.grid(
            "wider-table",
            "Each firm before, and in its worst month; a negative SRISK is a surplus",
            SystemWide.table,
        ),
        finding=lambda s: sentences.system(s.outcome),
        toolbar=shared.toolbar(
            "wider",
            shared.menu_card("wider"),
            "volatility",
            "crisis_size",
            "capital_ratio",
            more=_fields,
        ),
    ),
    "system",
    "SRISK and score",
    source=shared.stressed,
)
