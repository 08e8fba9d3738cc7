"""How losses spread through interbank exposures."""

from sysrisk.analyses.contagion.settings import ContagionSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="contagion",
        help="how a failure or a scenario's losses spread through interbank exposures",
        settings=ContagionSettings,
        function="interbank_contagion",
        result="ContagionResult",
        tables="summary firms rounds flows impact exposures",
    ),
)
