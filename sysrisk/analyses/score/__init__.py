"""Das's systemic risk score."""

from sysrisk.analyses.score.settings import ScoreSettings, SimulationSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="score",
        help="Das's risk score, and who makes it up",
        settings=ScoreSettings,
        function="risk_score",
        result="ScoreResult",
        tables="system firms history comparable_history cross_risk segments degrees edges "
        "actions what_if what_if_firms change change_firms",
        needs={"change": "compare", "change_firms": "compare"},
    ),
    Command(
        name="simulations",
        help="the risk score of random networks, beside the real one",
        settings=SimulationSettings,
        function="score_simulations",
        result="SimulationResult",
        tables="system random_links connectivity splitting",
        module="simulations",
    ),
)
