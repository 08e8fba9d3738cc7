"""How contagion is shown away from the page."""

from functools import partial

import plotly.graph_objects as go

from sysrisk.analyses.contagion import charts, sentences
from sysrisk.analyses.contagion.analysis import ContagionResult
from sysrisk.analyses.contagion.figures import FIGURES
from sysrisk.analyses.contagion.settings import RULES
from sysrisk.present.charts import style
from sysrisk.present.display import Display


def _graph(rule: str, result: ContagionResult) -> go.Figure:
    return style.introduced(charts.graph(result, rule, None), RULES[rule])


def _losses(rule: str, result: ContagionResult) -> go.Figure:
    return style.introduced(charts.losses(result, rule), RULES[rule])


DISPLAYS = {
    ContagionResult: Display[ContagionResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.contagion(r)],
        table="summary",
        columns=("first_round", "added", "first_failures", "added_failures", "rounds"),
        plots={
            "graph": partial(_graph, "debtrank"),
            "losses": partial(_losses, "debtrank"),
            "clearing_graph": partial(_graph, "eisenberg-noe"),
            "clearing_losses": partial(_losses, "eisenberg-noe"),
        },
    )
}
