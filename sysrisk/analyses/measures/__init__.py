"""The measures that ΔCoVaR is compared with, and how each did in past crises."""

from sysrisk.analyses.measures.settings import MeasureSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="measures",
        help="SRISK, MES, leverage and absorption, and their track record",
        settings=MeasureSettings,
        function="risk_measures",
        result="MeasuresResult",
        tables="firms system agreement track_record track_firms history firm_history",
    ),
)
