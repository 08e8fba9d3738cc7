"""How ΔCoVaR is shown away from the page."""

import plotly.graph_objects as go

from sysrisk.analyses.covar import charts, firm_charts, sentences
from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.analyses.covar.figures import FIGURES, with_intervals
from sysrisk.core.errors import InputError
from sysrisk.present.charts.style import Palette
from sysrisk.present.display import Display, Scene


def _top(scene: Scene[CovarResult]) -> tuple[CovarResult, Palette, list[str]]:
    result = scene.result
    return (
        result,
        charts.palette_of(result, scene.palette),
        scene.leaders(result.summary["delta_covar"]),
    )


def _returns(scene: Scene[CovarResult]) -> go.Figure:
    result, palette, (firm, *_) = _top(scene)
    if result.settings.direction == "pairwise":
        raise InputError("This chart sets a firm against the system, so it has no pairwise form.")
    return firm_charts.returns(result, firm, palette.label(firm), scene.crises)


def _pairs(scene: Scene[CovarResult]) -> go.Figure:
    if scene.result.settings.direction != "pairwise":
        raise InputError('This chart needs direction="pairwise".')
    return charts.pairs(*_top(scene)[:2], "")


DISPLAYS = {
    CovarResult: Display[CovarResult](
        figures=FIGURES,
        says=lambda s: [sentences.covar(s.result, s.names)],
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
        plots={
            "history": lambda s: charts.history(*_top(s), s.crises),
            "ranking": lambda s: charts.ranking(*_top(s), ""),
            "ranks": lambda s: charts.ranks(*_top(s), ""),
            "against_var": lambda s: charts.against_var(*_top(s)[:2], ""),
            "returns": _returns,
            "pairs": _pairs,
        },
    )
}
