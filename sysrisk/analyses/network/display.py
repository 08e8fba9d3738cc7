"""How a network is shown away from the page."""

import plotly.graph_objects as go

from sysrisk.analyses.network import charts, history_charts, links, sentences
from sysrisk.analyses.network.analysis import NetworkResult
from sysrisk.analyses.network.figures import FIGURES
from sysrisk.analyses.network.graphml import graphml
from sysrisk.analyses.network.history import History
from sysrisk.analyses.network.periods import PeriodsResult
from sysrisk.core.errors import InputError
from sysrisk.present.display import Display, Scene


def _matrix(scene: Scene[NetworkResult]) -> go.Figure:
    order = scene.result.nodes.sort_values("out_strength", ascending=False, kind="stable").index
    return charts.matrix(scene.result, links.sized(scene.result), list(order), scene.palette)


def _history(scene: Scene[NetworkResult]) -> go.Figure:
    result = scene.result
    if len(result.history) < 2:
        raise InputError("This result has only one date, so it has no history.")
    history = History(result.history, result.node_history, result.flow_history, [], [])
    return history_charts.totals(history, str(result.settings.kind), scene.backdrop)


DISPLAYS = {
    NetworkResult: Display[NetworkResult](
        figures=FIGURES,
        says=lambda s: [sentences.network(s.result, s.names)],
        table="nodes",
        columns=("out_strength", "in_strength", "out_degree", "in_degree", "centrality"),
        rank="out_strength",
        plots={
            "matrix": _matrix,
            "history": _history,
            "sent": lambda s: charts.strengths(s.result, s.palette, "out_strength"),
            "received": lambda s: charts.strengths(s.result, s.palette, "in_strength"),
        },
        files={".graphml": graphml},
    ),
    PeriodsResult: Display[PeriodsResult](
        figures=FIGURES,
        says=lambda s: [sentences.periods(s.result)],
        table="periods",
        columns=("firms", "edges", "total_strength", "hhi", "density"),
        plots={"correlations": lambda s: history_charts.correlations(s.result)},
    ),
}
