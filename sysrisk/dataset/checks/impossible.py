"""Values that cannot be what their role says."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.dataset.checks.runs import stretches
from sysrisk.dataset.contents import Finding

PLACEHOLDERS = (-99.0, -99.99, -999.0, -999.99, -9999.0, -99999.0)
LEAST_CDS = 3.0
LEAST_VALUES = 20


def placeholders(
    role: str, name: str, dates: pd.DatetimeIndex, values: Floats
) -> Iterator[Finding]:
    """Codes for "missing" such as -999, where they lie far from the other values."""
    coded = np.isin(values, PLACEHOLDERS)
    others = values[~coded & ~np.isnan(values)]
    if not coded.any() or not len(others) or others.min() < values[coded].max() / 2:
        return
    for first, last in stretches(coded):
        message = f"{name} has {values[first]:g}, which is likely a code for a missing value."
        yield Finding("placeholder", role, name, dates[first], dates[last], message, "remove")


def never_falling(firm: str, dates: pd.DatetimeIndex, returns: Floats) -> Finding | None:
    if len(returns) < LEAST_VALUES or returns.min() < 0 or np.median(returns) < 0.25:
        return None
    message = (
        f"{firm}'s returns are typically {np.median(returns):.3g} and never negative, so they are "
        "likely prices, or one plus the return."
    )
    return Finding("unit_mismatch", "returns", firm, dates[0], dates[-1], message)


def tiny_spreads(firm: str, dates: pd.DatetimeIndex, spreads: Floats) -> Iterator[Finding]:
    """`spreads` are positive. Tiny ones arise because a workbook stores 1.25% as 0.0125."""
    if len(spreads) and np.max(spreads) < 10 * LEAST_CDS and np.median(spreads) < LEAST_CDS:
        message = (
            f"{firm}'s CDS spread is typically {np.median(spreads):.3g}, too small for basis "
            "points. Give its unit, percent or fraction."
        )
        yield Finding("unit_mismatch", "cds", firm, dates[0], dates[-1], message)
