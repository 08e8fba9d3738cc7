"""Trading dates, periods, and how long a value stays current."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError

SHORT_GAP_DAYS = 10


@dataclass(frozen=True)
class Frequency:
    name: str
    unit: str
    period: str  # pandas' code
    per_year: int
    window: int
    bridged: int  # the most missing periods that one return may span


DAILY = Frequency("daily", "day", "D", 252, 252, 5)
WEEKLY = Frequency("weekly", "week", "W-FRI", 52, 104, 1)
MONTHLY = Frequency("monthly", "month", "M", 12, 60, 1)
FREQUENCIES = {frequency.name: frequency for frequency in (DAILY, WEEKLY, MONTHLY)}


def trading_dates(prices: pd.DataFrame | None, returns: pd.DataFrame | None) -> pd.DatetimeIndex:
    """Dates with a quote, less holidays: with three or more firms, those on which none moved."""
    if prices is not None:
        quotes = positive(prices)
        before = np.roll(quotes.ffill().to_numpy(), 1, axis=0)
        before[:1] = np.nan
    elif returns is not None:
        quotes, before = returns, np.zeros(1)
    else:
        return pd.DatetimeIndex([], name="date").as_unit("ns")
    values = quotes.to_numpy()
    trading = ~np.isnan(values)
    if trading.any(axis=0).sum() >= 3:
        trading &= values != before
    return pd.DatetimeIndex(quotes.index[trading.any(axis=1)])


def positive(frame: pd.DataFrame) -> pd.DataFrame:
    values = frame.to_numpy(dtype=float)
    return pd.DataFrame(
        np.where(values > 0, values, np.nan), frame.index, frame.columns, copy=False
    )


def spacing(dates: pd.Index) -> float:
    """The usual number of days from one date to the next."""
    if len(dates) < 2:
        return 1.0
    steps = np.sort(np.diff(dates.to_numpy()) / np.timedelta64(1, "D"))
    return float((steps[len(steps) // 2] + steps[(len(steps) - 1) // 2]) / 2)


def own_frequency(dates: pd.DatetimeIndex) -> Frequency:
    days = spacing(dates)
    if days > 45:
        raise InputError(f"The prices are {days:.0f} days apart. They must be monthly or finer.")
    return FREQUENCIES[offered_frequencies(dates)[0]]


def choose_frequency(dates: pd.DatetimeIndex, asked: str | None, default: Frequency) -> Frequency:
    own = own_frequency(dates)
    if asked is None:
        return min(own, default, key=lambda frequency: frequency.per_year)
    if FREQUENCIES[asked].per_year > own.per_year:
        raise InputError(f"The data are {own.name}, so there are no {asked} returns.")
    return FREQUENCIES[asked]


def offered_frequencies(dates: pd.DatetimeIndex) -> list[str]:
    """The data's own, and the coarser ones."""
    days = spacing(dates)
    return list(FREQUENCIES)[0 if days <= 4 else 1 if days <= 10 else 2 :]


def period_ends(dates: pd.DatetimeIndex, frequency: Frequency) -> pd.DatetimeIndex:
    """Each period's label: its last trading date."""
    if frequency is DAILY and dates.is_normalized:
        return dates
    return dates[~dates.to_period(frequency.period).duplicated(keep="last")]


def by_period(frame: pd.DataFrame, ends: pd.DatetimeIndex, summed: bool = False) -> pd.DataFrame:
    """Each column's last value, or its sum, over the dates after one label and up to the next."""
    if frame.index.equals(ends):
        return frame
    groups = frame.groupby(ends.to_numpy().searchsorted(frame.index.to_numpy()))
    values = groups.sum(min_count=1) if summed else groups.last()
    return values.reindex(range(len(ends))).set_axis(ends)


def by_calendar_month(frame: pd.DataFrame, ends: pd.DatetimeIndex) -> pd.DataFrame:
    """Monthly values on monthly labels, whichever day of the month each side is dated."""
    monthly = frame.groupby(pd.DatetimeIndex(frame.index).to_period("M")).last()
    return monthly.reindex(ends.to_period("M")).set_axis(ends)


def month_is_complete(dates: pd.DatetimeIndex) -> bool:
    """Whether the last date closes its month, as far as the calendar can tell."""
    frequency = own_frequency(dates)
    if frequency is MONTHLY:
        # Month-start labels stand for whole months; a stub after month-end labels does not.
        return len(dates) < 2 or (dates[-1] - dates[-2]).days >= 25
    following = dates[-1] + (pd.offsets.BDay() if frequency is DAILY else pd.Timedelta(weeks=1))
    return bool(following.month != dates[-1].month)


def carry(dates: pd.Index) -> pd.Timedelta:
    """A short gap for a series with these dates: ten days, or one and a half of its periods."""
    return pd.Timedelta(days=max(SHORT_GAP_DAYS, 1.5 * spacing(dates)))


class ForwardFilled:
    """A table whose values are carried forward, never backward.

    A value lapses after a short gap, unless it is `lasting`, as a rating is. The gap is judged
    from the spacing of the dates before it only, so that later rows change nothing.
    """

    def __init__(self, frame: pd.DataFrame, lasting: bool = False) -> None:
        self._values = frame.ffill()
        self._days = _day_numbers(frame.index)
        self._lapses = np.full(frame.shape, np.inf)
        if lasting:
            return
        known, index = frame.notna().to_numpy(), pd.DatetimeIndex(frame.index)
        by_dates: dict[bytes, Floats] = {}
        for column, present in enumerate(known.T):
            if (dates := present.tobytes()) not in by_dates:
                # A first value has no spacing to go by, so its date must say how long it lasts.
                first = 92 if present.any() and index[int(present.argmax())].is_quarter_end else 31
                lapses = np.append(-np.inf, _lapses(self._days[present], first))
                by_dates[dates] = lapses[np.cumsum(present)]
            self._lapses[:, column] = by_dates[dates]

    def on(self, dates: pd.DatetimeIndex) -> pd.DataFrame:
        if self._values.empty:
            return self._values.reindex(dates)
        days = _day_numbers(dates)
        rows = self._days.searchsorted(days, side="right") - 1
        current = (rows >= 0)[:, None] & (days[:, None] <= self._lapses[rows])
        values = np.where(current, self._values.to_numpy()[rows], np.nan)
        return pd.DataFrame(values, index=dates, columns=self._values.columns)


def _lapses(days: Floats, first: int) -> Floats:
    """The last day on which each value holds, from the least of the five gaps before it."""
    gaps = np.append(np.full(5, np.inf), np.diff(days))
    usual = np.min([gaps[start : start + len(days)] for start in range(5)], axis=0)
    usual[:1] = first
    lapses: Floats = days + np.maximum(SHORT_GAP_DAYS, 1.5 * usual)
    return lapses


def known_at(frame: pd.DataFrame, dates: pd.DatetimeIndex) -> pd.DataFrame:
    """Each column's latest value on or shortly before each date."""
    if frame.index.equals(dates) and not frame.isna().to_numpy().any():
        return frame.set_axis(dates)
    return ForwardFilled(frame).on(dates)


def _day_numbers(dates: pd.Index) -> Floats:
    return dates.to_numpy().astype("datetime64[D]").astype(float)


def dated_at_period_end(series: pd.Series) -> pd.Series:
    """A monthly, quarterly or yearly figure is known from its period's end, however it is dated."""
    values = series.dropna()
    dates = pd.DatetimeIndex(values.index)
    days = spacing(dates)
    if days < 25 or not dates.to_period("M").is_unique:
        return values
    months = round(days / 30.44) if dates.is_quarter_start.all() else 1
    return values.set_axis((dates.to_period("M") + months - 1).end_time.normalize().as_unit("ns"))
