"""Merton's distance to default."""

from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="credit",
        help="Merton's distance to default",
        settings=CreditSettings,
        function="default_risk",
        result="CreditResult",
        tables="firms series system history garch volatility",
    ),
)
