"""CM1 to CM6 for each lender, quarter by quarter."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.analyses.loans.book import LoanBook
from sysrisk.analyses.loans.settings import LoanSettings
from sysrisk.core import work
from sysrisk.core.notes import Kind, Notes
from sysrisk.core.result import Result
from sysrisk.core.words import counted, listing
from sysrisk.dataset.dataset import Dataset, with_all_firms
from sysrisk.dataset.panel import require_firms
from sysrisk.dataset.provenance import provenance

NOT_A_LENDER = "no loan names it"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LoanResult(Result[LoanSettings]):
    """`lenders` is the as-of date's part of `series`, which has a row for each quarter and lender
    with a facility outstanding. Any other lender's centralities are zero.

    The network always holds every lender. A selection only narrows the rows reported.
    """

    lenders: pd.DataFrame
    series: pd.DataFrame
    history: pd.DataFrame


def loan_centrality(
    data: Dataset, settings: LoanSettings, *, workers: int | None = None
) -> LoanResult:
    """How central each lender is among syndicated loans.

    >>> sysrisk.loan_centrality(data).lenders["cm1"].idxmax()
    'MERI'
    """
    require_firms(data, 1, "Loan centrality")
    book = LoanBook(data, settings.maturity)
    names = book.lenders.names
    reported = names.isin(data.firms.index) | (len(data.firms) == len(with_all_firms(data).firms))

    def measure(date: pd.Timestamp) -> tuple[pd.DataFrame, dict[str, int]]:
        quarter = book.at(date)
        table = pd.DataFrame({"facilities": quarter.facilities, **quarter.centralities()}, names)
        totals = {
            "lenders": int(np.count_nonzero(quarter.facilities)),
            "facilities": len(quarter.ages),
            "new_facilities": int((quarter.ages == 0).sum()),
            "pairs": quarter.links.nnz // 2,
        }
        return table[reported & (quarter.facilities > 0)], totals

    dates = book.dates()
    tables, totals = zip(
        *work.spread("Measuring quarters", measure, list(dates), workers), strict=True
    )
    history, warnings = pd.DataFrame(totals, dates), Notes(book.warnings)
    if len(empty := dates[history["pairs"] == 0].to_period("Q")):
        warnings.add(
            Kind.CAVEAT,
            f"No two lenders share a loan in {counted(len(empty), 'quarter')}, so CM1 to CM5 are "
            f"zero there: {listing(empty, 4)}.",
        )
    strangers = data.firms.index.difference(book.lenders.named(book.as_of))
    return LoanResult(
        lenders=tables[-1],
        series=pd.concat(tables, keys=dates, names=["date"]).reset_index(),
        history=history,
        settings=settings,
        **provenance(data, book.as_of, dict.fromkeys(strangers, NOT_A_LENDER), warnings),
    )
