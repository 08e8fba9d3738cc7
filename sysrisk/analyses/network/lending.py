"""The loan network among the selected firms. A link counts shared loans, and runs both ways."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from sysrisk.analyses.loans.book import LoanBook
from sysrisk.analyses.network.graph import Graph
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Note
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset, moved_as_of
from sysrisk.dataset.panel import Panel

# A graph's matrices are dense.
MOST_FIRMS = 2000


class LoanNetwork:
    def __init__(self, data: Dataset, settings: LinkSettings) -> None:
        self.settings, self._data = settings, data
        self._book = LoanBook(data, settings.maturity)
        self._panel = Panel.of(data, calendar.DAILY) if len(data.dates) else None
        self._places = self._book.lenders.names.get_indexer(data.firms.index)

    def warnings(self, history: bool) -> list[Note]:
        return [*moved_as_of(self._data), *self._book.warnings]

    def dates(self) -> pd.DatetimeIndex:
        return self._book.dates()

    def largest(self, date: pd.Timestamp | None) -> float:
        """The largest weight among the selected firms on `date`, or at an earlier quarter's end."""
        date = date or self._book.as_of
        return float(max([self._largest_at(date), *self._largest_by_quarter.loc[:date]]))

    def _largest_at(self, date: pd.Timestamp) -> float:
        lenders = self._places[self._places >= 0]
        return float(self._book.at(date).links[lenders][:, lenders].data.max(initial=0.0))

    @cached_property
    def _largest_by_quarter(self) -> pd.Series:
        dates = LoanBook(replace(self._data, start=None), self.settings.maturity).dates()[:-1]
        return pd.Series([self._largest_at(date) for date in dates], dates, dtype=float)

    def at(self, date: pd.Timestamp | None = None) -> Graph:
        date = date or self._book.as_of
        quarter, firms = self._book.at(date), self._data.firms.index
        lends = (self._places >= 0) & (quarter.facilities[self._places] > 0)
        left_out = dict.fromkeys(firms[~lends], "it has no loan outstanding") | self._stopped(date)
        kept = ~firms.isin(list(left_out))
        if kept.sum() > MOST_FIRMS:
            raise InputError(
                f"{kept.sum():,} lenders are too many for one graph. Select up to {MOST_FIRMS:,}; "
                "their centralities will still be those in the whole network."
            )
        places = self._places[kept]
        centralities = {
            name: values[places]
            for name, values in quarter.centralities().items()
            if not np.isnan(values).all()
        }
        weights = quarter.links[places][:, places].toarray()
        sample = pd.DatetimeIndex([date])
        return Graph(
            date,
            list(firms[kept]),
            weights,
            left_out,
            node_details=centralities,
            sample=sample.to_numpy(),
        )

    def _stopped(self, date: pd.Timestamp) -> dict[str, str]:
        return {} if self._panel is None else self._panel.stopped(date)
