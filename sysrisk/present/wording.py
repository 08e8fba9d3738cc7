"""Phrases that several sentences share."""

import pandas as pd

from sysrisk.core.words import listing
from sysrisk.present import formats
from sysrisk.present.figures import MONEY


def on(date: pd.Timestamp | None) -> str:
    return "" if date is None else f" on {formats.day(date)}"


def leaders(values: pd.Series, names: pd.Series) -> tuple[str, bool]:
    """Who has the largest value, and whether several tie for it."""
    top = values.index[values >= values.max() - 1e-12 * abs(values.max())]
    return listing(names[top], 2), len(top) > 1


def amount(value: float, caps: float) -> str:
    """Data do not say their currency, so an amount is also set against the firms' market cap."""
    if not (caps > 0 and value > 0):
        return MONEY
    share = value / caps
    write = formats.rough_percent if share >= 0.1 else formats.percent
    return f"{MONEY}; {write(share) if share >= 0.0001 else 'under 0.01%'} of market cap"
