"""Who shares which facility in a quarter, and the six centralities that follow."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from sysrisk.analyses.loans.eigenvector import leading_eigenvector
from sysrisk.analyses.loans.lenders import Lenders
from sysrisk.core.arrays import Booleans, Floats, Integers
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import counted, listing
from sysrisk.dataset.dataset import Dataset, has_role, rows_after_prices

DECAY = 0.1
# The paper's nine roles, and common short forms of them, without spaces and hyphens.
LEAD_ROLES = (
    *("administrativeagent", "agent", "arranger", "bookrunner", "coordinatingarranger"),
    *("leadarranger", "leadbank", "leadmanager", "mandatedarranger"),
    *("adminagent", "mandatedleadarranger", "mla", "lead"),
)


@dataclass(frozen=True)
class Quarter:
    """`holds` is the outstanding facilities by lenders, and `ages` their quarters since the start.

    `led` counts each lender's facilities as their only lead arranger; NaN with no roles.
    """

    holds: sparse.csr_array
    ages: Integers
    led: Floats

    def shared(self, weights: Floats) -> sparse.csr_array:
        """Lenders by lenders: the summed weights of their common facilities, with no diagonal."""
        kept = np.flatnonzero(weights)
        holds = self.holds[kept]
        links = sparse.csr_array(holds.T.tocsr() @ (sparse.diags_array(weights[kept]) @ holds))
        rows = np.repeat(np.arange(links.shape[0]), np.diff(links.indptr))
        links.data[links.indices == rows] = 0.0
        links.eliminate_zeros()
        return links

    @cached_property
    def links(self) -> sparse.csr_array:
        return self.shared(np.ones(len(self.ages)))

    @cached_property
    def facilities(self) -> Integers:
        return np.bincount(self.holds.indices, minlength=self.holds.shape[1])

    def centralities(self) -> dict[str, Floats]:
        new = self.shared((self.ages == 0) * 1.0)
        networks = {
            "cm1": self.links,
            "cm2": self.shared(np.exp(-DECAY * self.ages)),
            "cm3": new,
            "cm4": _any(self.links),
            "cm5": _any(new),
        }
        return {name: leading_eigenvector(links) for name, links in networks.items()} | {
            "cm6": self.led
        }


def _any(links: sparse.csr_array) -> sparse.csr_array:
    return sparse.csr_array((np.ones(links.nnz), links.indices, links.indptr), links.shape)


def _quarter_numbers(dates: pd.Series) -> Integers:
    return np.asarray(4 * dates.dt.year + dates.dt.quarter, dtype=np.int64)


class LoanBook:
    """All loans up to the as-of date, whoever is selected."""

    def __init__(self, data: Dataset, maturity: float) -> None:
        if not has_role(data, "loans"):
            raise InputError(
                "The data have no loans. Add loans.csv, with facility, lender and start."
            )
        loans, as_of = data.table("loans"), data.as_of
        if loans is None or as_of is None or (loans := loans[loans["start"] <= as_of]).empty:
            raise InputError("No loan starts on or before the as-of date.")
        if data.start is not None and data.start > as_of:
            raise InputError(f"The range starts after the as-of date, {as_of:%Y-%m-%d}.")
        loans = loans.reindex(columns=["facility", "lender", "start", "end", "role"])
        self.lenders = Lenders(data, loans["lender"])
        self.as_of, self._start = as_of, data.start
        self._starts = loans["start"].to_numpy()
        self._facility = pd.factorize(loans["facility"])[0]
        self._began = _quarter_numbers(loans["start"].groupby(self._facility).transform("min"))
        # A facility's end that is written on one of its rows holds for the others.
        ends = loans["end"].astype("M8[ns]")
        ends = ends.fillna(ends.groupby(self._facility).transform("max"))
        assumed = loans["start"] + pd.DateOffset(months=round(12 * maturity))
        self._ended = _quarter_numbers(ends.fillna(assumed))
        self._leads, on_roles = _leads(loans["role"], self._facility)
        self.warnings = [
            *_remarks(loans, ends, maturity),
            *on_roles,
            *self.lenders.warnings,
            *rows_after_prices(data, "loans", "mergers"),
        ]

    def dates(self) -> pd.DatetimeIndex:
        """Each quarter's end in the range from the first loan on, and the as-of date."""
        first = max(pd.Timestamp(self._starts.min()), self._start or pd.Timestamp.min)
        ends = pd.date_range(first, self.as_of, freq="QE", unit="ns")
        return ends.union([self.as_of]).rename("date")

    def at(self, date: pd.Timestamp) -> Quarter:
        """The facilities that were outstanding at any time in `date`'s quarter, up to that date."""
        now = 4 * date.year + date.quarter
        rows = np.flatnonzero((self._starts <= date.to_datetime64()) & (self._ended >= now))
        facility, labels = pd.factorize(self._facility[rows])
        owners, row_lenders = self.lenders.owners(date), self.lenders.row_lenders[rows]
        shape = len(labels), len(owners)
        # A lender counts once in a facility, even with two rows or after a merger.
        holds = _any(sparse.csr_array((np.ones(len(rows)), (facility, owners[row_lenders])), shape))
        ages = np.zeros(len(labels), dtype=np.int64)
        ages[facility] = now - self._began[rows]

        led = np.full(len(owners), np.nan)
        if self._leads is not None:
            lead = self._leads[rows]
            leads = sparse.csr_array(
                (np.ones(lead.sum()), (facility[lead], row_lenders[lead])), shape
            )
            sole = leads[np.flatnonzero(np.diff(leads.indptr) == 1)].indices
            led = np.bincount(owners[sole], minlength=len(owners)) * 1.0
        return Quarter(holds, ages, led)


def _leads(roles: pd.Series, facility: Integers) -> tuple[Booleans | None, list[Note]]:
    roles = roles.astype("str").fillna("")
    if not (given := [role for role in roles.unique() if role]):
        return None, [Note(Kind.SKIPPED, "The loans have no roles, so CM6 is left out.")]
    leading = [
        role
        for role in given
        if re.sub(r"^(joint|co(?=[ -]))|[^a-z]", "", role.lower()) in LEAD_ROLES
    ]
    if not leading:
        text = f"CM6 is left out: no role is a lead arranger's, among {listing(given, 4)}."
        return None, [Note(Kind.SKIPPED, text)]
    leads = roles.isin(leading).to_numpy()
    remarks = Notes()
    if unled := int((np.bincount(facility, leads) == 0).sum()):
        text = f"CM6 does not count {counted(unled, 'loan')} with no lead arranger."
        remarks.add(Kind.DROPPED, text)
    if others := listing(r for r in given if r not in leading and r.lower() != "participant"):
        remarks.add(Kind.DROPPED, f"CM6 does not take these roles for a lead arranger's: {others}.")
    return leads, remarks


def _remarks(loans: pd.DataFrame, ends: pd.Series, maturity: float) -> list[Note]:
    remarks = Notes()
    if open_ended := loans.loc[ends.isna(), "facility"].nunique():
        remarks.add(
            Kind.ASSUMED,
            f"With no end date, {open_ended:,} of {loans['facility'].nunique():,} loans are taken "
            f"to last {maturity:g} years.",
        )
    if repeats := int(loans.duplicated(["facility", "lender"]).sum()):
        remarks.add(
            Kind.DROPPED,
            f"A lender counts once in a loan, despite {counted(repeats, 'repeated row')}.",
        )
    if len(loans) > 1 and loans["start"].dt.is_year_end.all():
        remarks.add(
            Kind.ASSUMED,
            "The loans are dated by year only, so all start on 31 December. CM3 and CM5 are zero "
            "in the other three quarters.",
        )
    return remarks
