"""How the risk score is shown away from the page."""

from collections.abc import Iterator
from functools import partial

import plotly.graph_objects as go

from sysrisk.analyses.score import charts, sentences, simulation_charts
from sysrisk.analyses.score.analysis import ScoreResult
from sysrisk.analyses.score.figures import FIGURES
from sysrisk.analyses.score.simulations import SimulationResult
from sysrisk.present import formats
from sysrisk.present.display import Display, Scene


def _says(scene: Scene[ScoreResult]) -> Iterator[str]:
    result, system = scene.result, scene.result.system.iloc[0]
    yield sentences.score(result, scene.names)
    yield (
        f"Normalised score {formats.number(system['normalised_score'])}, fragility "
        f"{formats.number(system['fragility'])}."
    )
    if result.settings.what_if:
        yield sentences.what_if(result, scene.names)
    if result.settings.compare:
        yield sentences.change(result)


def _part(column: str, scene: Scene[ScoreResult]) -> go.Figure:
    return charts.parts(scene.result, charts.palette_of(scene.result, scene.palette), column)


DISPLAYS = {
    ScoreResult: Display[ScoreResult](
        figures=FIGURES,
        says=_says,
        table="firms",
        columns=("compromise", "contribution", "increment", "centrality", "criticality"),
        rank="contribution",
        plots={
            **{column: partial(_part, column) for column in charts.PARTS},
            "history": lambda s: charts.history(s.result, s.crises),
            "degrees": lambda s: charts.degrees(s.result),
        },
        wide=("cross_risk",),
    ),
    SimulationResult: Display[SimulationResult](
        figures=FIGURES,
        says=lambda s: [sentences.simulations(s.result)],
        table="random_links",
        columns=("score", "lower", "upper"),
        plots={
            "random_links": lambda s: simulation_charts.random_links(s.result),
            "connectivity": lambda s: simulation_charts.connectivity(s.result),
            "splitting": lambda s: simulation_charts.splitting(s.result),
        },
    ),
}
