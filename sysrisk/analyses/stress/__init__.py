"""Macro shocks, through factors and VARs, to distance to default."""

from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="stress",
        help="what a macro shock would do to each distance to default",
        settings=StressSettings,
        function="stress_test",
        result="StressResult",
        tables="summary paths responses system scenario likelihood loadings variables "
        "eigenvalues factors adequacy models coefficients stepwise plain_responses",
    ),
)
