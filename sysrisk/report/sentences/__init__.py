"""The one sentence that says what a result shows. Each command's is here under its name."""

from sysrisk.report.sentences.on_covar import covar
from sysrisk.report.sentences.on_drivers import drivers, loans
from sysrisk.report.sentences.on_losses import credit, selection
from sysrisk.report.sentences.on_measures import measures
from sysrisk.report.sentences.on_methods import states
from sysrisk.report.sentences.on_networks import network, periods
from sysrisk.report.sentences.on_overview import overview
from sysrisk.report.sentences.on_scores import score, simulations
from sysrisk.report.sentences.on_stress import contagion, stress

__all__ = [
    "contagion",
    "covar",
    "credit",
    "drivers",
    "loans",
    "measures",
    "network",
    "overview",
    "periods",
    "score",
    "selection",
    "simulations",
    "states",
    "stress",
]
