"""SRISK and the risk score under the scenario."""

from typing import Any

from sysrisk.analyses.stress import charts, sentences
from sysrisk.analyses.stress.model import StressModel
from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.present.charts import common
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

HEIGHT = 300
CHARTS = ("srisk", "score", "distance_to_default", "expected_loss")
COLUMNS = [
    f"{when}_{name}"
    for name in ("equity", "srisk", "contribution")
    for when in ("baseline", "worst")
]


def layout(view: View) -> list[Any]:
    own = (
        controls.setting(view, StressSettings, name) for name in ("crisis_size", "capital_ratio")
    )
    title = "Each firm before, and in its worst month; a negative SRISK is a surplus"
    return [
        parts.section(
            "wider",
            parts.row("halves", *(parts.chart(f"wider-{name}") for name in CHARTS)),
            parts.note_box("wider"),
            parts.table(view, "wider-table", title, *COLUMNS),
            toolbar=shared.toolbar(view, "wider", shared.menu_place("wider"), "volatility", *own),
        )
    ]


def draw(view: View, model: StressModel) -> dict[str, Any]:
    result = shared.outcome(view, model)
    figures = [
        charts.system(result, name, HEIGHT)
        if result.system[name].notna().any()
        else common.nothing(charts.SYSTEM[name][0], "See the notes.", result.simulated, HEIGHT)
        for name in CHARTS
    ]
    kind = model.wider.kind.replace("granger", "Granger")
    basis = (
        f"This score uses the {kind} network, with default probability as weakness. The Risk "
        "score page may use another measure."
    )
    values = (
        sentences.system(result),
        parts.notes([*[basis] * bool(model.wider.kind), *result.warnings]),
        shared.menu(view, model),
        parts.rows(result.summary.sort_values("worst_srisk", ascending=False), view.data.firms),
        *figures,
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs("wider", "menu.children", "table.rowData", *(f"{n}.figure" for n in CHARTS))
tab = Tab(
    layout, (Section("wider", shared.task, draw, OUTPUTS),), name="system", title="SRISK and score"
)
