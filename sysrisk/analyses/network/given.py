"""Networks that the user supplies: links, and interbank exposures."""

import numpy as np
import pandas as pd

from sysrisk.analyses.network.graph import Graph
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset, has_role, moved_as_of, rows_after_prices
from sysrisk.dataset.panel import Panel
from sysrisk.dataset.roles import UNDATED

# Risk runs from the borrower to its lender.
EXPOSURES_AS_LINKS = {"borrower": "source", "lender": "target", "amount": "weight"}
COLUMNS = {"links": "source, target and weight", "exposures": "lender, borrower and amount"}


class GivenNetwork:
    """Each date's rows are a whole network, which holds until the next date's."""

    def __init__(self, data: Dataset, settings: LinkSettings) -> None:
        role = str(settings.kind)
        if not has_role(data, role):
            raise InputError(f"The data have no {role}. Add {role}.csv, with {COLUMNS[role]}.")
        table = data.table(role)
        if table is None:
            raise InputError(f"There are no {role} dated on or before the as-of date.")
        self.settings = settings
        self._data = data
        self._firms = list(data.firms.index)
        self._table = table.rename(columns=EXPOSURES_AS_LINKS)
        self._snapshots = pd.DatetimeIndex(self._table["date"].unique()).sort_values()
        self._panel = Panel.of(data, calendar.DAILY) if len(data.dates) else None

        between = self._table[self._table["source"] != self._table["target"]]
        self._between = between[
            between["source"].isin(self._firms) & between["target"].isin(self._firms)
        ]

    def warnings(self, history: bool) -> list[Note]:
        data, role = self._data, str(self.settings.kind)
        looks_back = data.as_of is not None and (history or data.end is not None)
        undated = f"The {role} have no date, so they are taken to be the same on every date."
        assumed = [Note(Kind.ASSUMED, undated)] * (looks_back and self._snapshots[0] == UNDATED)
        return [*moved_as_of(data), *rows_after_prices(data, role), *assumed]

    def dates(self) -> pd.DatetimeIndex:
        """Each calendar month's end from the first dated input, and the as-of date."""
        last = self._data.as_of
        if last is None:
            return pd.DatetimeIndex([], name="date")
        first = self._snapshots[0]
        if first == UNDATED:
            tables = (self._data.table(role) for role in ("scores", "ratings", "cds"))
            starts = [table.index[0] for table in tables if table is not None]
            first = min((d for d in [*starts, *self._data.dates[:1]] if d != UNDATED), default=last)
        months = pd.date_range(first, last, freq="ME", unit="ns")[:: self.settings.step or 1]
        dates = months.union([last]).rename("date")
        return dates[dates >= min(self._data.start or first, last)]

    def largest(self, date: pd.Timestamp | None) -> float:
        """The largest weight among the selected firms on any date up to `date`."""
        known = self._between if date is None else self._between[self._between["date"] <= date]
        return float(known["weight"].to_numpy().max(initial=0.0))

    def at(self, date: pd.Timestamp | None = None) -> Graph:
        date = date or self._data.as_of
        earlier = self._snapshots if date is None else self._snapshots[self._snapshots <= date]
        if earlier.empty:
            raise InputError(
                f"There are no {self.settings.kind} dated on or before {date:%Y-%m-%d}."
            )
        left_out = self._left_out(date, earlier[-1])
        firms = [firm for firm in self._firms if firm not in left_out]

        edges = self._between[self._between["date"] == earlier[-1]]
        sources, targets = (pd.Index(firms).get_indexer(edges[end]) for end in ("source", "target"))
        inside = (sources >= 0) & (targets >= 0)
        weights = np.zeros((len(firms), len(firms)))
        weights[sources[inside], targets[inside]] = edges["weight"].to_numpy()[inside]
        warnings = Notes()
        if date is not None and earlier[-1] != UNDATED and (date - earlier[-1]).days > 400:
            warnings.add(
                Kind.ASSUMED,
                f"The latest {self.settings.kind} are from {earlier[-1]:%Y-%m-%d}.",
                date=earlier[-1],
            )
        return Graph(
            date, firms, weights, left_out, warnings=warnings, sample=earlier[-1:].to_numpy()
        )

    def _left_out(self, date: pd.Timestamp | None, reported: pd.Timestamp) -> dict[str, str]:
        """A firm that trades is kept, even with no links. One that does not is kept if the latest
        links name it, and were reported after its last price."""
        latest = self._table[self._table["date"] == reported]
        named = {*latest["source"].unique(), *latest["target"].unique()}
        if self._panel is None:
            named |= self._scored(date)
        last_quotes = {} if self._panel is None else self._panel.last_quotes(date)
        cutoff = max(last_quotes.values(), default=UNDATED)
        if self._panel is not None and self._panel.frequency is calendar.DAILY:
            # A few missing prices do not undo a reported link.
            cutoff -= pd.Timedelta(weeks=1)
        left_out = {}
        for firm in self._firms:
            last = last_quotes.get(firm)
            if last is None and firm not in named:
                left_out[firm] = f"it has no price, and no {self.settings.kind} name it"
            elif last is not None and last < cutoff and not (firm in named and reported > last):
                left_out[firm] = f"its last price was on {last:%Y-%m-%d}"
        return left_out

    def _scored(self, date: pd.Timestamp | None) -> set[str]:
        tables = (self._data.table(role) for role in ("scores", "ratings"))
        known = (table.loc[:date] for table in tables if table is not None)
        return {firm for table in known for firm in table.columns[table.notna().any()]}
