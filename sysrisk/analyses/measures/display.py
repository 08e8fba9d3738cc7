"""How SRISK and the other measures are shown away from the page."""

from functools import partial

import plotly.graph_objects as go

from sysrisk.analyses.measures import charts, sentences
from sysrisk.analyses.measures.analysis import MeasuresResult
from sysrisk.analyses.measures.figures import FIGURES, MEASURES
from sysrisk.core.errors import InputError
from sysrisk.present.display import Display, Scene


def _ranking(measure: str | None, scene: Scene[MeasuresResult]) -> go.Figure:
    """By default of SRISK, or of MES where the data give no SRISK."""
    known = scene.result.firms.notna().any()
    measure = measure or ("srisk" if known["srisk"] else "mes")
    if not known[measure]:
        raise InputError(f"No firm has a figure for {MEASURES[measure]}. The warnings say why.")
    return charts.ranking(scene.result, scene.palette, measure)


DISPLAYS = {
    MeasuresResult: Display[MeasuresResult](
        figures=FIGURES,
        says=lambda s: [
            sentences.measures(s.result, s.names),
            sentences.absorption(s.result),
            sentences.record(s.result),
        ],
        table="firms",
        columns=("srisk", "srisk_share", "lrmes", "mes", "leverage", "delta_covar"),
        rank="srisk",
        plots={
            "ranking": partial(_ranking, None),
            **{measure: partial(_ranking, measure) for measure in MEASURES},
            "total_srisk": lambda s: charts.total_srisk(s.result, s.palette, s.crises),
            "absorption": lambda s: charts.absorption(s.result, s.crises),
            "agreement": lambda s: charts.agreement(s.result),
        },
    )
}
