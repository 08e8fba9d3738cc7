"""Phrases that several sentences share."""

import pandas as pd

from sysrisk.core.words import listing
from sysrisk.report import formats


def on(date: pd.Timestamp | None) -> str:
    return "" if date is None else f" on {formats.day(date)}"


def leaders(values: pd.Series, names: pd.Series) -> tuple[str, bool]:
    """Who has the largest value, and whether several tie for it."""
    top = values.index[values >= values.max() - 1e-12 * abs(values.max())]
    return listing(names[top], 2), len(top) > 1
