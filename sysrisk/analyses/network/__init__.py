"""Who passes risk to whom."""

from sysrisk.analyses.network.settings import NetworkSettings, PeriodSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="network",
        help="who passes risk to whom",
        settings=NetworkSettings,
        function="risk_network",
        result="NetworkResult",
        tables="edges nodes history node_history flows flow_history series",
        files={".graphml": "the graph"},
    ),
    Command(
        name="periods",
        help="the network year by year: who leads, how alike the years are, and what changed",
        settings=PeriodSettings,
        function="network_periods",
        result="PeriodsResult",
        tables="periods nodes leaders correlations changes",
        module="periods",
    ),
)
