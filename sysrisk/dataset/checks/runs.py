"""Stretches of dates on which a series is missing, unchanged, or not positive."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Booleans, Floats
from sysrisk.core.words import counted
from sysrisk.dataset.calendar import DAILY, Frequency
from sysrisk.dataset.contents import Finding

STALE_DAYS, STALE_PERIODS = 10, 6
MOST_GAPS = 12


def stretches(marked: Booleans, least: int = 1) -> Iterator[tuple[int, int]]:
    """The first and last row of each run of at least `least` marked rows."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False)).reshape(-1, 2)
    return ((int(start), int(stop) - 1) for start, stop in edges if stop - start >= least)


def gaps(
    role: str, firm: str, dates: pd.DatetimeIndex, absent: Booleans, freq: Frequency
) -> Iterator[Finding]:
    """Gaps too long for one return to span."""
    inner = [(a, b) for a, b in stretches(absent, freq.bridged + 1) if a and b < len(dates) - 1]
    if len(inner) > MOST_GAPS:
        start, end = dates[inner[0][0]], dates[inner[-1][1]]
        message = (
            f"{firm} has {len(inner):,} long gaps, until {end:%Y-%m-%d}. Its {role} may be less "
            f"frequent than the others', which are {freq.name}."
        )
        yield Finding("gap", role, firm, start, end, message)
        return
    for first, last in inner:
        message = (
            f"{firm} has no {role[:-1]} for {counted(last - first + 1, freq.unit)} on which others "
            f"traded, until {dates[last]:%Y-%m-%d}."
        )
        yield Finding("gap", role, firm, dates[first], dates[last], message)


def stale(
    role: str, firm: str, dates: pd.DatetimeIndex, moves: Floats, freq: Frequency
) -> Iterator[Finding]:
    for first, last in stretches(moves == 0, STALE_DAYS if freq is DAILY else STALE_PERIODS):
        message = (
            f"{firm}'s price does not move for {counted(last - first + 1, freq.unit)}, until "
            f"{dates[last]:%Y-%m-%d}, which counts as no risk."
        )
        yield Finding("stale", role, firm, dates[first], dates[last], message, "remove")


def non_positive(firm: str, dates: pd.DatetimeIndex, prices: Floats) -> Iterator[Finding]:
    given = ~np.isnan(prices)
    dates, prices = dates[given], prices[given]
    for first, last in stretches(prices <= 0):
        fate = (
            "It counts as having left"
            if first and last == len(prices) - 1
            else "They count as missing"
        )
        message = (
            f"{firm} has {counted(last - first + 1, 'price')} of zero or less, until "
            f"{dates[last]:%Y-%m-%d}. {fate}."
        )
        yield Finding("non_positive", "prices", firm, dates[first], dates[last], message)


def market_gaps(role: str, dates: pd.DatetimeIndex, freq: Frequency) -> Iterator[Finding]:
    """Long stretches in which no firm has a quote."""
    days = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
    for row in map(int, np.flatnonzero(days > max(14, 2.5 * 365 / freq.per_year))):
        message = (
            f"No firm has a quote for {days[row]:.0f} days before this date. The dates on either "
            "side count as consecutive."
        )
        yield Finding("gap", role, "", dates[row + 1], dates[row + 1], message)
