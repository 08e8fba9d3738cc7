"""The state of the system in brief: headline figures, what changed, and a watchlist."""

from sysrisk.analyses.overview.settings import OverviewSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="overview",
        help="how bad it is, what changed, and whom to watch",
        settings=OverviewSettings,
        function="risk_overview",
        result="OverviewResult",
        tables="headlines watchlist changes firms history firm_history edges gaps",
    ),
)
