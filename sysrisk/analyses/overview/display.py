"""How the overview is shown away from the page."""

from functools import partial

import plotly.graph_objects as go

from sysrisk.analyses.overview import charts, sentences
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.overview.figures import FIGURES, HEADLINES
from sysrisk.core.errors import InputError
from sysrisk.core.words import listing
from sysrisk.present.display import Display, Scene


def _headline(name: str, scene: Scene[OverviewResult]) -> go.Figure:
    if name not in scene.result.headlines.index:
        raise InputError(f"The headline figures here are {listing(scene.result.headlines.index)}.")
    return charts.history(scene.result, name, scene.crises)


DISPLAYS = {
    OverviewResult: Display[OverviewResult](
        figures=FIGURES,
        says=lambda s: [
            sentences.overview(s.result, s.names),
            *sentences.details(s.result, s.names),
        ],
        table="firms",
        columns=("signs", "distance_to_default", "leverage", "fall", "delta_covar", "srisk"),
        plots={
            "firms": lambda s: charts.fragility_and_harm(s.result, s.palette),
            **{name: partial(_headline, name) for name in HEADLINES},
        },
    )
}
