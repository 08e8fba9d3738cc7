"""On loan centrality."""

from sysrisk.analyses.loans.analysis import LoanResult
from sysrisk.core.words import counted
from sysrisk.present import formats
from sysrisk.present.wording import leaders


def loans(result: LoanResult) -> str:
    totals, lenders = result.history.iloc[-1], result.lenders
    sentence = (
        f"In the quarter to {formats.day(result.as_of)}, {counted(totals['lenders'], 'lender')} "
        f"had {counted(totals['facilities'], 'loan')} outstanding."
    )
    if not (lenders["cm1"] > 0).any():
        return sentence
    central, several = leaders(result, lenders["cm1"])
    return f"{sentence} {central} {'are' if several else 'is'} the most central, by CM1."
