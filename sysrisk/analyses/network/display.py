"""How a network is shown away from the page."""

import plotly.graph_objects as go

from sysrisk.analyses.network import charts, history_charts, links, sentences
from sysrisk.analyses.network.analysis import NetworkResult
from sysrisk.analyses.network.figures import FIGURES
from sysrisk.analyses.network.graphml import graphml
from sysrisk.analyses.network.history import History
from sysrisk.analyses.network.periods import PeriodsResult
from sysrisk.core.errors import InputError
from sysrisk.present.display import Display


def _matrix(result: NetworkResult) -> go.Figure:
    order = result.nodes.sort_values("out_strength", ascending=False, kind="stable").index
    return charts.matrix(result, links.sized(result), list(order))


def _history(result: NetworkResult) -> go.Figure:
    if len(result.history) < 2:
        raise InputError("This result has only one date, so it has no history.")
    kind, tables = str(result.settings.kind), (result.node_history, result.flow_history)
    return history_charts.totals(History(kind, result.history, *tables, [], [], result._backdrop))


DISPLAYS = {
    NetworkResult: Display[NetworkResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.network(r)],
        table="nodes",
        columns=("out_strength", "in_strength", "out_degree", "in_degree", "centrality"),
        rank="out_strength",
        plots={
            "matrix": _matrix,
            "history": _history,
            "sent": lambda r: charts.strengths(r, "out_strength"),
            "received": lambda r: charts.strengths(r, "in_strength"),
        },
        files={".graphml": graphml},
    ),
    PeriodsResult: Display[PeriodsResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.periods(r)],
        table="periods",
        columns=("firms", "edges", "total_strength", "hhi", "density"),
        plots={"correlations": history_charts.correlations},
    ),
}
