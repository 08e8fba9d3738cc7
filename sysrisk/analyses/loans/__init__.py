"""The network of lenders that share syndicated loans."""

from sysrisk.analyses.loans.settings import LoanSettings
from sysrisk.core.command import Command

COMMANDS = (
    Command(
        name="loans",
        help="each lender's six centralities among syndicated loans",
        settings=LoanSettings,
        function="loan_centrality",
        result="LoanResult",
        tables="lenders series history",
    ),
)
