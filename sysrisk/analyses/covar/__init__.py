"""ΔCoVaR: what one firm's distress adds to the system's tail loss."""

from sysrisk.analyses.covar.settings import CovarSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="covar",
        help="ΔCoVaR: who adds most to the system's tail loss",
        settings=CovarSettings,
        function="delta_covar",
        result="CovarResult",
        tables="summary series coefficients pairs formulas",
    ),
)
