"""How asset volatility has answered the market's falls: one response, shared by all firms."""

import numpy as np
import pandas as pd

from sysrisk.analyses.stress.var import HORIZON
from sysrisk.core.arrays import Floats

LEAST_MONTHS = 24


def volatility_response(series: pd.DataFrame, market: pd.Series) -> Floats:
    """By month, the rise in ln sigma_A after a market fall of 1 in logs. NaN with too few months.

    With v the firms' mean change in ln sigma_A, chained, and f the market's fall or else zero, it
    fits v_t = a + rho·v_(t-1) + b₀·f_t + b₁·f_(t-1). The lag is there because a month's volatility
    is a mean over its days, so a late fall shows in the next. The response is floored at zero,
    so that a fall never lowers volatility.
    """
    fall = (-market).clip(lower=0)
    logs = series.pivot(index="date", columns="firm", values="asset_volatility").apply(np.log)
    level = logs.diff().mean(axis=1).cumsum().reindex(market.index)
    rows = pd.concat([level, level.shift(), fall, fall.shift()], axis=1).dropna().to_numpy()
    if len(rows) < LEAST_MONTHS:
        return np.full(HORIZON + 1, np.nan)
    rows = rows - rows.mean(axis=0)
    persistence, now, later = np.linalg.lstsq(rows[:, 1:], rows[:, 0])[0]
    persistence = np.clip(persistence, 0.0, 1.0)
    response = np.append(now, (persistence * now + later) * persistence ** np.arange(HORIZON))
    rise: Floats = np.maximum(response, 0.0)
    return rise
