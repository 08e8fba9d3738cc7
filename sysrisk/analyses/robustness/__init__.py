"""Whether ΔCoVaR and its ranking survive another choice of state variables."""

from sysrisk.analyses.robustness.settings import StatesSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="states",
        help="ΔCoVaR under each way of choosing state variables, with backtests",
        settings=StatesSettings,
        function="compare_states",
        result="StatesResult",
        tables="summary selected screening agreement consensus firms rankings series "
        "series_correlations backtests tail_losses losses values correlations skipped",
    ),
)
