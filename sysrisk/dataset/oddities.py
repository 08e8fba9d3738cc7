"""What is odd in prices or returns, and bears on every result. Nothing here changes the data."""

import numpy as np
import pandas as pd

from sysrisk.dataset.calendar import DAILY, Frequency
from sysrisk.words import listing

# A typical return above this is hardly a fraction.
LARGEST_USUAL_RETURN = 0.25


def _report(found: pd.DataFrame, what: str) -> list[str]:
    """Names each firm with the first date at which `found` holds."""
    first = found.idxmax()[found.any()]
    firms = listing(f"{firm} ({date:%Y-%m-%d})" for firm, date in first.items())
    return [f"{what}: {firms}."] if firms else []


def _run_starts(marked: pd.DataFrame, length: int) -> pd.DataFrame:
    """Where `length` or more marked rows in a row begin."""
    return marked[::-1].rolling(length).sum()[::-1] == length


def _within(present: pd.DataFrame) -> pd.DataFrame:
    return present.cummax() & present[::-1].cummax()[::-1]


def in_prices(prices: pd.DataFrame, dates: pd.DatetimeIndex, own: Frequency) -> list[str]:
    positive = prices > 0
    quotes = prices.where(positive).reindex(dates)
    return [
        *_report(
            (prices <= 0) & _within(positive), "Prices that are not positive count as missing"
        ),
        *_in_quotes(
            quotes,
            quotes.diff() == 0,
            own,
            "Prices have a long gap, and a move across too long a one is no return",
        ),
    ]


def in_returns(returns: pd.DataFrame, own: Frequency) -> list[str]:
    gap = "Returns have a long gap, and a week or month holds only those given"
    warnings = _in_quotes(returns, returns == 0, own, gap)
    typical = returns.abs().median()
    if firms := list(typical.index[typical > LARGEST_USUAL_RETURN]):
        warnings.append(
            f"The returns of {listing(firms)} look like percentages. They are read as fractions, "
            "so 1.5 means 150%."
        )
    return warnings


def _in_quotes(quotes: pd.DataFrame, still: pd.DataFrame, own: Frequency, gap: str) -> list[str]:
    length = 20 if own is DAILY else 6
    warnings = [
        *_report(_run_starts(quotes.isna() & _within(quotes.notna()), own.bridged + 1), gap),
        *_report(
            _run_starts(still, length),
            f"No move for {length} or more {own.unit}s counts as no risk; leave the cells empty if "
            "the firm was not trading",
        ),
    ]
    days = np.diff(quotes.index.to_numpy()) / np.timedelta64(1, "D")
    if len(holes := pd.DatetimeIndex(quotes.index)[1:][days > max(14, 2.5 * 365 / own.per_year)]):
        warnings.append(
            f"No firm has a quote for a long time before {listing(holes.strftime('%Y-%m-%d'))}. "
            "The dates on either side count as consecutive."
        )
    return warnings
