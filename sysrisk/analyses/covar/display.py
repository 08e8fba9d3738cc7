"""How ΔCoVaR is shown away from the page."""

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.covar import charts, firm_charts, sentences
from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.analyses.covar.figures import FIGURES, with_intervals
from sysrisk.core.errors import InputError
from sysrisk.present.display import Display, Highlighting, largest_first


def _ranked(result: CovarResult) -> pd.Index:
    return largest_first(result.summary["delta_covar"])


def _direction(result: CovarResult) -> str:
    return result.settings.direction.capitalize() * (result.settings.direction != "contribution")


def _returns(result: CovarResult, firms: list[str]) -> go.Figure:
    if result.settings.direction == "pairwise":
        raise InputError("This chart sets a firm against the system, so it has no pairwise form.")
    return firm_charts.returns(result, firms[0])


def _pairs(result: CovarResult) -> go.Figure:
    if result.settings.direction != "pairwise":
        raise InputError('This chart needs direction="pairwise".')
    return charts.pairs(result)


DISPLAYS = {
    CovarResult: Display[CovarResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.covar(r)],
        table="summary",
        columns=(
            "observations",
            "beta",
            "var",
            "covar",
            "delta_covar",
            "interval",
            "rank_interval",
            "money_delta_covar",
        ),
        rank="delta_covar",
        derive=with_intervals,
        variant=_direction,
        plots={
            "history": Highlighting(charts.history, _ranked),
            "ranking": Highlighting(charts.ranking, _ranked),
            "ranks": Highlighting(charts.ranks, _ranked),
            "against_var": charts.against_var,
            "returns": Highlighting(_returns, _ranked),
            "pairs": _pairs,
        },
    )
}
