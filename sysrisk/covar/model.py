"""The three regressions behind ΔCoVaR. Every figure is a positive loss, as a fraction."""

from dataclasses import dataclass

import numpy as np

from sysrisk.arrays import Floats
from sysrisk.quantile.regression import QuantileFit, fit_quantile


@dataclass(frozen=True)
class ValueAtRisk:
    """VaR_q and VaR_.5 with one column per series, and the fits they come from."""

    tail: Floats
    median: Floats
    tail_fit: QuantileFit
    median_fit: QuantileFit

    @property
    def fallbacks(self) -> int:
        return self.tail_fit.fallbacks + self.median_fit.fallbacks


@dataclass(frozen=True)
class Covar:
    var: ValueAtRisk
    fit: QuantileFit
    beta: float
    covar: Floats
    delta_covar: Floats


def value_at_risk(returns: Floats, states: Floats, quantile: float) -> ValueAtRisk:
    """VaR_t is minus the fitted quantile of the return, given the lagged state variables."""
    tail, median = fit_quantile(states, returns, quantile), fit_quantile(states, returns, 0.5)
    return ValueAtRisk(-tail.predict(states), -median.predict(states), tail, median)


def covar(distressed: Floats, affected: Floats, states: Floats, quantile: float) -> Covar:
    """CoVaR_t = -(a - β·VaR_q,t + c'M_t), and ΔCoVaR_t = β·(VaR_q,t - VaR_.5,t).

    The VaRs are those of `distressed`; a, β and c are the tail regression of `affected` on it.
    """
    var = value_at_risk(distressed, states, quantile)
    fit = fit_quantile(np.column_stack([distressed, states]), affected, quantile)
    beta = float(fit.slopes[0, 0])
    in_distress = -fit.predict(np.column_stack([-var.tail, states]))[:, 0]
    return Covar(var, fit, beta, in_distress, beta * (var.tail - var.median)[:, 0])
