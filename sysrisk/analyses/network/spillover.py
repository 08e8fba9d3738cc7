"""The spillover network of Diebold and Yilmaz (2012): whose shocks explain whose variance."""

import numpy as np
import pandas as pd

from sysrisk.analyses.network.graph import Graph, Refit, empty_graph
from sysrisk.analyses.network.market import MarketNetwork, lagged
from sysrisk.core.arrays import Booleans, Floats, Integers
from sysrisk.core.notes import Kind, Note

MOST_USUAL_LAGS = 4
DATES_PER_COEFFICIENT = 10
ROUGH_BELOW = 5
LEAST_FREEDOM = 10


def variance_shares(now: Floats, past: Floats, steps: int) -> Floats:
    """`shares[i, j]` is the share of j's forecast error variance that is due to shocks to i.

    From a VAR with a constant, whose moving average matrices are A and residual covariance Σ:
    θ_ji = Σ_h (A_h Σ)²_ji / Σ_ii over h = 0 … steps - 1, scaled so that each j's sum to 1.
    """
    rows, count, lags = past.shape
    x, y = (past - past.mean(axis=0)).reshape(rows, -1), now - now.mean(axis=0)
    # The shares do not depend on units, and the rank found by least squares should not.
    spread = np.linalg.norm(y, axis=0)
    spread[spread == 0] = 1.0
    x, y = x / np.repeat(spread, lags), y / spread
    slopes = np.linalg.lstsq(x, y, rcond=1e-10)[0]
    residuals = y - x @ slopes
    by_lag = slopes.reshape(count, lags, count).transpose(1, 2, 0)
    responses = [residuals.T @ residuals]
    for _ in range(steps - 1):
        recent = zip(by_lag, reversed(responses), strict=False)
        responses.append(np.sum([matrix @ response for matrix, response in recent], axis=0))
    explained = np.sum(np.square(responses), axis=0) / np.maximum(responses[0].diagonal(), 1e-20)
    shares: Floats = (explained / np.maximum(explained.sum(axis=1, keepdims=True), 1e-300)).T
    return shares


class SpilloverNetwork(MarketNetwork):
    """Every pair has a weight. Only a share above 1/N counts as a link. A gap is a zero return."""

    def at(self, date: pd.Timestamp | None = None) -> Graph:
        window = self.windows.at(date)
        dates, count = window.returns.shape
        if count < 2:
            return empty_graph(window)
        affordable = dates // (DATES_PER_COEFFICIENT * count)
        lags = self.settings.lags or int(np.clip(affordable, 1, MOST_USUAL_LAGS))
        coefficients = count * lags + 1
        if dates < (needed := lags + coefficients + LEAST_FREEDOM):
            problem = f"A spillover VAR({lags}) of {count} firms needs a window of {needed} returns"
            return empty_graph(window, problem, date is None)
        now, past = lagged(np.nan_to_num(window.returns), lags)
        others, steps = 1 - np.eye(count), self.settings.forecast_steps
        shares = variance_shares(now, past, steps)
        weights = shares * others
        rough = (
            f"The VAR has fewer than {ROUGH_BELOW} dates for each coefficient, which overstates "
            "spillovers. Choose a longer window or fewer firms."
        )

        def linked_in(rows: Integers) -> Booleans:
            return np.asarray(variance_shares(now[rows], past[rows], steps) * others > floor)

        # Identical firms have exactly 1/N each, which rounding must not turn into links.
        floor = (1 + 1e-9) / count
        return Graph(
            window.end,
            window.firms,
            weights,
            window.left_out,
            node_details={"own_share": shares.diagonal()},
            warnings=[Note(Kind.ROUGH, rough)] * (len(now) < ROUGH_BELOW * coefficients),
            floor=floor,
            figures={"total_spillover": float(weights.sum() / count), "lags": lags},
            sample=window.days,
            refit=Refit(len(now), linked_in),
        )
