"""How the overview is shown away from the page."""

from functools import partial

import plotly.graph_objects as go

from sysrisk.analyses.overview import charts, sentences
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.overview.figures import FIGURES, HEADLINES
from sysrisk.core.errors import InputError
from sysrisk.core.words import listing
from sysrisk.present.display import Display


def _headline(name: str, result: OverviewResult) -> go.Figure:
    if name not in result.headlines.index:
        raise InputError(f"The headline figures here are {listing(result.headlines.index)}.")
    return charts.history(result, name)


DISPLAYS = {
    OverviewResult: Display[OverviewResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.overview(r), *sentences.details(r)],
        table="firms",
        columns=("signs", "distance_to_default", "leverage", "fall", "delta_covar", "srisk"),
        plots={
            "firms": charts.fragility_and_harm,
            **{name: partial(_headline, name) for name in HEADLINES},
        },
    )
}
