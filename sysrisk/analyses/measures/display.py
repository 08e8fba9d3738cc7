"""How SRISK and the other measures are shown away from the page."""

from functools import partial

import plotly.graph_objects as go

from sysrisk.analyses.measures import charts, sentences
from sysrisk.analyses.measures.analysis import MeasuresResult
from sysrisk.analyses.measures.figures import FIGURES, MEASURES
from sysrisk.core.errors import InputError
from sysrisk.present.display import Display


def _ranking(measure: str | None, result: MeasuresResult) -> go.Figure:
    """By default of SRISK, or of MES where the data give no SRISK."""
    known = result.firms.notna().any()
    measure = measure or ("srisk" if known["srisk"] else "mes")
    if not known[measure]:
        raise InputError(f"No firm has a figure for {MEASURES[measure]}. The warnings say why.")
    return charts.ranking(result, measure)


DISPLAYS = {
    MeasuresResult: Display[MeasuresResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.measures(r), sentences.absorption(r), sentences.record(r)],
        table="firms",
        columns=("srisk", "srisk_share", "lrmes", "mes", "leverage", "delta_covar"),
        rank="srisk",
        plots={
            "ranking": partial(_ranking, None),
            **{measure: partial(_ranking, measure) for measure in MEASURES},
            "total_srisk": charts.total_srisk,
            "absorption": charts.absorption,
            "agreement": charts.agreement,
        },
    )
}
