"""Equity volatility, by GARCH(1,1).

A distressed bank's likelihood peaks at alpha + beta = 1. The `arch` package treats that as a
general constraint and often stalls on it, as for Fannie Mae and Freddie Mac after 2008. Here the
parameters are persistence and alpha's share of it, which makes the constraint a plain bound.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.core.compiled import kernel
from sysrisk.core.resources import late_import

EWMA_DECAY = 0.94
PARAMETERS = ("mean", "omega", "alpha", "beta", "log_likelihood")
# For returns of unit variance: mean, ln omega, persistence, alpha's share of it.
BOUNDS = ((-1.0, 1.0), (-20.0, 3.0), (0.0, 1.0), (0.0, 1.0))
# A short sample can have several local optima: smooth, spiky, and in between.
STARTS = (
    (0.0, math.log(0.02), 0.98, 0.08),
    (0.0, math.log(0.3), 0.7, 0.3),
    (0.0, math.log(0.3), 0.95, 0.8),
)


@dataclass(frozen=True)
class Volatility:
    """Per period, as a fraction. `fitted` is False where GARCH failed and EWMA stands in."""

    values: pd.Series
    fitted: bool
    parameters: dict[str, float]


@kernel
def _negative_log_likelihood(
    parameters: Floats, returns: Floats, first: float, variances: Floats
) -> tuple[float, Floats]:
    """Minus the mean normal log-likelihood, less its constant, and the gradient of that.

    Fills `variances` with h_t = omega + alpha·e²_(t-1) + beta·h_(t-1), starting from `first`.
    """
    mean, log_omega, persistence, share = parameters
    omega, alpha, beta = math.exp(log_omega), persistence * share, persistence * (1 - share)
    variance, square, error, total = first, first, 0.0, 0.0
    by_mean = by_omega = by_alpha = by_beta = 0.0
    to_mean = to_omega = to_alpha = to_beta = 0.0
    for t in range(returns.size):
        by_mean = beta * by_mean - 2 * alpha * error
        by_omega = beta * by_omega + omega
        by_alpha = beta * by_alpha + square
        by_beta = beta * by_beta + variance
        variance = variances[t] = omega + alpha * square + beta * variance
        error = returns[t] - mean
        square = error * error
        total += math.log(variance) + square / variance
        slope = (1 - square / variance) / variance
        to_mean += slope * by_mean - 2 * error / variance
        to_omega += slope * by_omega
        to_alpha += slope * by_alpha
        to_beta += slope * by_beta
    to_persistence = share * to_alpha + (1 - share) * to_beta
    gradient = np.array([to_mean, to_omega, to_persistence, persistence * (to_alpha - to_beta)])
    return total / (2 * returns.size), gradient / (2 * returns.size)


def garch_volatility(returns: pd.Series) -> Volatility:
    """Normal GARCH(1,1) with a constant mean, fitted once to all of `returns`."""
    with late_import:
        from scipy import optimize

    scale = float(returns.std())
    scaled = returns.to_numpy() / scale
    early = (scaled - scaled.mean())[:75] ** 2
    first = float(np.average(early, weights=EWMA_DECAY ** np.arange(len(early))))
    inputs = scaled, first, np.empty(len(scaled))
    fits = [
        optimize.minimize(
            _negative_log_likelihood,
            start,
            inputs,
            "L-BFGS-B",
            jac=True,
            bounds=BOUNDS,
            options={"ftol": 1e-12},
        )
        for start in STARTS
    ]
    if converged := [fit for fit in fits if fit.success and np.isfinite(fit.fun)]:
        best = min(converged, key=lambda fit: fit.fun)
        _negative_log_likelihood(best.x, *inputs)
        mean, log_omega, persistence, share = map(float, best.x)
        parameters = {
            "mean": mean * scale,
            "omega": math.exp(log_omega) * scale**2,
            "alpha": persistence * share,
            "beta": persistence * (1 - share),
            "log_likelihood": -len(scaled) * (best.fun + math.log(scale * math.tau**0.5)),
        }
        return Volatility(pd.Series(np.sqrt(inputs[2]) * scale, returns.index), True, parameters)
    variance = (returns**2).ewm(alpha=1 - EWMA_DECAY).mean()
    return Volatility(variance**0.5, False, dict.fromkeys(PARAMETERS, np.nan))
