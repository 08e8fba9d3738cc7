"""How the risk score is shown away from the page."""

from functools import partial

from sysrisk.analyses.score import charts, sentences, simulation_charts
from sysrisk.analyses.score.analysis import ScoreResult
from sysrisk.analyses.score.figures import FIGURES
from sysrisk.analyses.score.simulations import SimulationResult
from sysrisk.present import formats
from sysrisk.present.display import Display


def _sentences(result: ScoreResult) -> list[str]:
    normalised, fragility = result.system[["normalised_score", "fragility"]].iloc[0]
    said = [
        sentences.score(result),
        f"Normalised score {formats.number(normalised)}, fragility {formats.number(fragility)}.",
    ]
    if result.settings.what_if:
        said.append(sentences.what_if(result))
    if result.settings.compare:
        said.append(sentences.change(result))
    return said


DISPLAYS = {
    ScoreResult: Display[ScoreResult](
        figures=FIGURES,
        sentences=_sentences,
        table="firms",
        columns=("compromise", "contribution", "increment", "centrality", "criticality"),
        rank="contribution",
        plots={
            **{column: partial(charts.parts, column=column) for column in charts.PARTS},
            "history": charts.history,
            "degrees": charts.degrees,
        },
        wide=("cross_risk",),
    ),
    SimulationResult: Display[SimulationResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.simulations(r)],
        table="random_links",
        columns=("score", "lower", "upper"),
        plots={
            "random_links": simulation_charts.random_links,
            "connectivity": simulation_charts.connectivity,
            "splitting": simulation_charts.splitting,
        },
    ),
}
