"""The score of random networks."""

from sysrisk.analyses.score import sentences
from sysrisk.analyses.score import simulation_charts as charts
from sysrisk.analyses.score.settings import SimulationSettings
from sysrisk.analyses.score.simulations import SimulationResult, score_simulations
from sysrisk.web import cards
from sysrisk.web.cards import Screen
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared


def task(view: View) -> Task:
    return Task(score_simulations, view.data, view.settings(SimulationSettings))


tab = shared.tab(
    cards.section(
        "random",
        task,
        Screen[SimulationResult],
        cards.chart("random-links", lambda s: charts.random_links(s.result)),
        cards.notes("random"),
        cards.row(
            "halves",
            cards.chart("random-connectivity", lambda s: charts.connectivity(s.result)),
            cards.chart("random-splitting", lambda s: charts.splitting(s.result)),
        ),
        finding=lambda s: sentences.simulations(s.result),
        toolbar=shared.toolbar("random"),
    ),
    "simulations",
    "Simulations",
)
