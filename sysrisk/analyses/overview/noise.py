"""Whether a change is larger than a figure's usual wandering."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

LEAST_MONTHS = 12
DAYS_A_MONTH = 365.25 / 12
# In standard deviations. Firms are many, so each must clear a higher bar.
SYSTEM_BAR, FIRM_BAR = 2.0, 3.0
# These vary in proportion to their size.
IN_LOGS = ("var", "delta_covar", "total_strength")
RANGES = {"absorption_ratio": (0.0, 1.0), "srisk": (0.0, np.inf)}
# GARCH volatility, and so the distance, forgets a shock in about this many months.
DISTANCE_MEMORY = 3.0


@dataclass(frozen=True)
class Noise:
    """`window` is the rolling window's length in months."""

    compare: pd.Timestamp
    as_of: pd.Timestamp
    window: float

    def band(self, figure: str, history: pd.Series, before: float, bar: float) -> tuple[float, ...]:
        """The values around `before` that are no news. NaN where the history is too short.

        Monthly changes add up like a random walk's steps until the window has turned over, and no
        further. Their size is taken from before the comparison date, so that a crisis does not
        widen the band by which it is judged.
        """
        history = history.dropna()
        into, back = _scale(figure, min(before, history.min()))
        steps = history.apply(into).diff().dropna()
        steps = steps[steps.index <= self.compare]
        if len(steps) < LEAST_MONTHS:
            return np.nan, np.nan
        memory = DISTANCE_MEMORY if figure == "distance_to_default" else self.window
        months = max(1.0, min((self.as_of - self.compare).days / DAYS_A_MONTH, memory))
        reach = bar * float(np.sqrt(months * (steps**2).mean()))
        ends = back(into(before) - reach), back(into(before) + reach)
        return tuple(np.clip(ends, *RANGES.get(figure, (-np.inf, np.inf))))


def _scale(figure: str, least: float) -> tuple[np.ufunc, np.ufunc]:
    """A transform that makes changes equally large at every level, and its inverse."""
    if figure == "distance_to_default":
        # Like a logarithm, but defined at zero and below.
        return np.arcsinh, np.sinh
    return (np.log, np.exp) if figure in IN_LOGS and least > 0 else (np.positive, np.positive)


def verdict(figure: str, value: float, lower: float, upper: float) -> str:
    """ "worse", "better" or "noise"; or nothing, where there is no band."""
    if np.isnan([value, lower, upper]).any():
        return ""
    if lower <= value <= upper:
        return "noise"
    return "worse" if (value > upper) != (figure == "distance_to_default") else "better"
