"""Returns, caps and the system's return at one frequency: what every analysis starts from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Days, Integers
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import counted, listing, suggest
from sysrisk.dataset import calendar
from sysrisk.dataset.calendar import Frequency
from sysrisk.dataset.checks.warnings import data_warnings
from sysrisk.dataset.dataset import Dataset, contents_of, has_market, has_role, moved_as_of
from sysrisk.dataset.matching import firm_codes

# The `about` of the notes which say that, without market caps, firms are weighted equally.
EQUAL_WEIGHTS = "equal weights"


def require_firms(data: Dataset, least: int, purpose: str) -> None:
    count = len(data.firms)
    if count == 0 and not firm_codes(contents_of(data).frames):
        raise InputError(
            f"There are no firms in {listing(contents_of(data).frames)}. Give prices or returns; "
            "or, for the risk score alone, links and scores. If a file was taken for something it "
            "is not, name its role, as in returns=FILE."
        )
    if count == 0:
        raise InputError("No firm is selected. Select at least one.")
    if count < least:
        raise InputError(
            f"{purpose} needs at least {least} firms, and only {listing(data.firms.index)} is "
            "selected."
        )


def require_market(data: Dataset) -> None:
    if not has_market(data):
        raise InputError("This needs share prices. Add prices.csv or returns.csv to the data.")
    if not len(data.dates):
        when = "" if data.end is None else f" on or before {data.end:%Y-%m-%d}"
        raise InputError(f"There are no prices{when}.")
    if data.start is not None and data.start > data.dates[-1]:
        raise InputError(
            f"The range starts on {data.start:%Y-%m-%d}, after the last price, on "
            f"{data.dates[-1]:%Y-%m-%d}."
        )


@dataclass(frozen=True)
class Panel:
    """The selected firms over all periods up to the as-of date. NaN means absent or missing."""

    data: Dataset
    frequency: Frequency
    simple: bool = False

    @classmethod
    def of(
        cls, data: Dataset, default: Frequency, frequency: str | None = None, returns: str = "log"
    ) -> "Panel":
        """At the asked frequency; else at `default`, or the data's own if that is coarser."""
        require_market(data)
        return cls(
            data, calendar.choose_frequency(data.dates, frequency, default), returns == "simple"
        )

    @cached_property
    def dates(self) -> pd.DatetimeIndex:
        return calendar.period_ends(self.data.dates, self.frequency)

    @cached_property
    def in_range(self) -> pd.DatetimeIndex:
        return self.dates if self.data.start is None else self.dates[self.dates >= self.data.start]

    @cached_property
    def has_prices(self) -> bool:
        return has_role(self.data, "prices")

    @cached_property
    def quotes(self) -> pd.DataFrame:
        """Positive prices, or given returns, on trading dates."""
        table = self.data.table("prices" if self.has_prices else "returns")
        assert table is not None
        table = table.reindex(index=self.data.dates, columns=self.data.firms.index)
        return calendar.positive(table) if self.has_prices else table

    @cached_property
    def returns(self) -> pd.DataFrame:
        if self.has_prices:
            return self._price_returns(calendar.by_period(self.quotes, self.dates))
        if self.quotes.index.equals(self.dates):
            return self.quotes
        if not self.simple:
            return calendar.by_period(self.quotes, self.dates, summed=True)
        with np.errstate(divide="ignore"):
            logs = self.quotes.clip(lower=-1).apply(np.log1p)
        # A total loss is minus infinity in logs, which a compensated sum would turn into NaN.
        return calendar.by_period(logs.clip(lower=-1e3), self.dates, summed=True).apply(np.expm1)

    def _price_returns(self, closes: pd.DataFrame) -> pd.DataFrame:
        """A missing price gives no return; the next return spans the gap if the gap is short."""
        previous = closes.ffill(limit=self.frequency.bridged).shift()
        growth = (closes / previous).to_numpy()
        return pd.DataFrame(
            growth - 1 if self.simple else np.log(growth), self.dates, closes.columns
        )

    @cached_property
    def return_dates(self) -> pd.DatetimeIndex:
        """Periods that can hold a return: with prices, all but the first."""
        return self.dates[1:] if self.has_prices else self.dates

    @cached_property
    def caps(self) -> pd.DataFrame | None:
        """Between the dates on which it is given, a market cap moves with the share price."""
        table = self.data.table("caps")
        if table is None:
            return None
        table = calendar.positive(table.reindex(columns=self.data.firms.index))
        level = self.levels.ffill()
        shares = table / level.reindex(table.index, method="ffill")
        moved = calendar.known_at(shares, self.dates) * level.loc[self.dates]
        caps = table.reindex(self.dates)
        for fallback in (moved, calendar.known_at(table, self.dates)):
            caps = pd.DataFrame(np.where(caps.isna(), fallback, caps), caps.index, caps.columns)
        return None if np.isnan(caps.to_numpy()).all() else caps

    @cached_property
    def levels(self) -> pd.DataFrame:
        """Prices on trading dates; or, for given returns, what they compound to."""
        if self.has_prices:
            return self.quotes
        if self.simple:
            return (1 + self.quotes).cumprod().where(lambda level: level > 0)
        return self.quotes.cumsum().clip(-700, 700).apply(np.exp)

    def index_returns(self, name: str) -> pd.Series:
        table = self.data.table("index")
        known = [] if table is None else list(table.columns)
        if table is None or name not in known:
            raise InputError(f'There is no index "{name}". {suggest(name, known)}')
        index = table.loc[table[name] > 0, [name]]
        offered = calendar.offered_frequencies(pd.DatetimeIndex(index.index))
        if self.frequency.name not in offered:
            raise InputError(f"{name} is {offered[0]}, so it has no {self.frequency.name} returns.")
        if offered == ["monthly"]:
            closes = calendar.by_calendar_month(index, self.dates)
            if not calendar.month_is_complete(self.data.dates):
                closes.iloc[-1] = np.nan
        else:
            recent = index.loc[self.data.dates[0] - calendar.carry(self.data.dates) :]
            closes = calendar.by_period(recent, self.dates)
        return self._price_returns(closes)[name]

    def system(self, index: str | None = None) -> tuple[pd.Series, Notes]:
        """The system's return, and warnings on how it was weighted."""
        if index is not None:
            return self.index_returns(index), Notes()
        equal = self.returns.mean(axis=1)
        if self.caps is None:
            text = "There are no market caps, so the system is equal-weighted."
            return equal, Notes([Note(Kind.ASSUMED, text, about=EQUAL_WEIGHTS)])
        weights = self.caps.shift().where(self.returns.notna())
        total = weights.sum(axis=1)
        weighted = (weights * self.returns).sum(axis=1) / total.where(total > 0)

        warnings = Notes()
        # The first period never has a previous cap, and no fit with lagged states uses it.
        shown = self.in_range.difference(self.dates[:1])
        if count := int((weighted.isna() & equal.notna())[shown].sum()):
            warnings.add(
                Kind.ASSUMED,
                f"The system is equal-weighted on {counted(count, 'date')} without market caps.",
                about=EQUAL_WEIGHTS,
            )
        weightless = (self.returns.notna() & weights.isna()).loc[shown][total[shown] > 0].sum()
        # One such date is ignored: a newly listed firm's first return has no previous cap either.
        if len(weightless := weightless[weightless > 1]):
            firms = listing(f"{firm} ({count})" for firm, count in weightless.items())
            warnings.add(
                Kind.DROPPED,
                f"No weight in the system on dates without a market cap: {firms}.",
                weightless.index,
            )
        return weighted.fillna(equal), warnings

    @cached_property
    def _latest_quote_rows(self) -> Integers:
        rows = np.arange(len(self.quotes), dtype=np.int32)
        return np.maximum.accumulate(np.where(np.isnan(self.quotes.to_numpy().T), -1, rows), 1).T

    def last_quotes(self, date: pd.Timestamp | None) -> dict[str, pd.Timestamp]:
        """The last date up to `date` on which each firm was quoted, for those that ever were."""
        dates = self.data.dates
        stop = len(dates) if date is None else dates.searchsorted(date, "right")
        firms, rows = self.quotes.columns, self._latest_quote_rows[stop - 1] if stop else []
        return {firm: dates[row] for firm, row in zip(firms, rows, strict=False) if row >= 0}

    def stopped(self, date: pd.Timestamp | None) -> dict[str, str]:
        """The firms whose shares no longer trade on `date`. A few missing prices do not count."""
        known = self.data.dates[self.data.dates <= (date or self.dates[-1])]
        return {
            firm: f"its last price was on {last:%Y-%m-%d}"
            for firm, last in self.last_quotes(date).items()
            if last < known[-1] - pd.Timedelta(weeks=1)
        }

    @cached_property
    def _labels(self) -> tuple[list[str], Days, Integers]:
        """The firms, the trading dates and each period's row among them, as plain arrays."""
        days = self.data.dates.to_numpy()
        return list(self.quotes.columns), days.astype("M8[D]"), days.searchsorted(self.dates)

    def absences(self, date: pd.Timestamp) -> dict[str, str]:
        """Why each firm without a return in the period ending on `date` has none."""
        period = self.dates.get_loc(date)
        assert isinstance(period, int)
        return self.absences_among(np.flatnonzero(self.returns.iloc[period].isna()), period)

    def absences_among(self, columns: Integers, period: int) -> dict[str, str]:
        (firms, days, rows), reasons = self._labels, {}
        for column in columns:
            last = self._latest_quote_rows[rows[period], column]
            day = str(days[rows[period] if last < 0 else last])
            if last < 0:
                reasons[firms[column]] = f"it has no price on or before {day}"
            elif last == rows[period]:
                reasons[firms[column]] = f"it has a price on {day} but none shortly before"
            else:
                reasons[firms[column]] = f"its last price was on {day}"
        return reasons

    def warnings(self, since: pd.Timestamp | None, *roles: str) -> list[Note]:
        """For a result that uses the returns from the period ending on `since`, and `roles`."""
        if since is not None:
            # That period's return starts from the close of the one before.
            since = self.dates[max(0, int(self.dates.searchsorted(since)) - 1)]
        return [
            *data_warnings(self.data, since, ("prices", "returns", *roles)),
            *moved_as_of(self.data),
        ]
