"""The Granger network: whose return today helps to predict whose tomorrow."""

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.arrays import Floats
from sysrisk.network.graph import Graph
from sysrisk.network.market import MarketNetwork


def granger_tests(returns: Floats) -> tuple[Floats, Floats, Floats]:
    """Coefficient, t statistic and two-sided p-value of source i's lag in target j's regression.

    Least squares on a constant, the target's own lag and the source's lag. All pairs come from
    a few cross-products, with the first two regressors partialled out (Frisch-Waugh-Lovell).
    A target's gap drops that row from its regressions; a source's gap is a zero return.
    """
    used = (~np.isnan(returns[1:]) & ~np.isnan(returns[:-1])).astype(float)
    filled = np.nan_to_num(returns)
    lags, rows = filled[:-1] - filled[:-1].mean(axis=0), used.sum(axis=0)

    def centred(values: Floats) -> Floats:
        deviations: Floats = (values - (values * used).sum(axis=0) / rows) * used
        return deviations

    with np.errstate(divide="ignore", invalid="ignore"):
        own, target = centred(lags), centred(filled[1:])
        own = np.nan_to_num(own / np.linalg.norm(own, axis=0))
        target -= own * (own * target).sum(axis=0)
        squares = (lags**2).T @ used
        unexplained = squares - (lags.T @ used) ** 2 / rows - (lags.T @ own) ** 2
        # A source that only repeats the target's own lag, the diagonal included, has no test.
        unexplained[unexplained <= 1e-12 * squares] = np.nan
        coefficient = lags.T @ target / unexplained
        residual = np.maximum((target**2).sum(axis=0) - coefficient**2 * unexplained, 0.0)
        t = coefficient / np.sqrt(residual / (rows - 3) / unexplained)
    return coefficient, t, 2 * special.stdtr(rows - 3, -np.abs(t))


class GrangerNetwork(MarketNetwork):
    def at(self, date: pd.Timestamp | None = None) -> Graph:
        window = self.windows.at(date)
        coefficient, t, p_value = granger_tests(window.returns)
        return Graph(
            window.dates[-1],
            window.firms,
            (p_value < self.settings.level).astype(float),
            window.left_out,
            details={"coefficient": coefficient, "t_statistic": t, "p_value": p_value},
        )


def edges_by_chance(firms: int, level: float) -> float:
    return level * firms * (firms - 1)
