"""Whether a firm's own risk matters more to the system when the firm is central."""

from sysrisk.analyses.drivers.settings import DriverSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="drivers",
        help="whether a firm's own risk matters more to the system when it is central",
        settings=DriverSettings,
        function="risk_drivers",
        result="DriversResult",
        tables="coefficients panel models fits effects firms centrality persistence statistics "
        "correlations",
        files={".tex": "the regressions"},
    ),
)
