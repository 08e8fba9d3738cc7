"""Phrases that several sentences share."""

import pandas as pd

from sysrisk.core.words import listing
from sysrisk.dataset.calendar import FREQUENCIES
from sysrisk.present import formats
from sysrisk.present.backdrop import HasBackdrop, names_of
from sysrisk.present.figures import MONEY


def on(date: pd.Timestamp | None) -> str:
    return "" if date is None else f" on {formats.day(date)}"


def period(frequency: str | None) -> str:
    """The length of one return: a day, a week or a month."""
    return FREQUENCIES[str(frequency)].unit


def names_or_codes(result: HasBackdrop, firms: pd.Index) -> pd.Series:
    """A lender outside the data, or a firm that a what-if made, has only its code."""
    return names_of(result).reindex(firms).fillna(firms.to_series())


def leaders(result: HasBackdrop, values: pd.Series) -> tuple[str, bool]:
    """Who has the largest value, and whether several tie for it."""
    top = values.index[values >= values.max() - 1e-12 * abs(values.max())]
    return listing(names_or_codes(result, top), 2), len(top) > 1


def amount(value: float, caps: float) -> str:
    """Data do not say their currency, so an amount is also set against the firms' market cap."""
    if not (caps > 0 and value > 0):
        return MONEY
    share = value / caps
    write = formats.rough_percent if share >= 0.1 else formats.percent
    return f"{MONEY}; {write(share) if share >= 0.0001 else 'under 0.01%'} of market cap"
