"""The three regressions behind ΔCoVaR. Every figure is a positive loss, as a fraction."""

from dataclasses import dataclass

import numpy as np

from sysrisk.core.arrays import Floats
from sysrisk.quantile.gaps import fit_with_gaps
from sysrisk.quantile.regression import QuantileFit, fit_quantile


def fit_value_at_risk(
    returns: Floats, states: Floats, quantile: float
) -> tuple[QuantileFit, QuantileFit]:
    """VaR_q,t and VaR_.5,t are minus these fits of the return on the lagged state variables."""
    return fit_quantile(states, returns, quantile), fit_quantile(states, returns, 0.5)


@dataclass(frozen=True)
class Risk:
    """By date. `covar` and `delta_covar` have a column for each affected series."""

    var: Floats
    median_var: Floats
    covar: Floats
    delta_covar: Floats
    beta: Floats


@dataclass(frozen=True)
class Equations:
    """Coefficients: the intercept, then one for each state variable.

    `var` and `median` explain the distressed return. `covar` has a row for each affected series,
    with β before the state variables. `affected_var` is each one's own tail, for Das's variant.
    """

    var: Floats
    median: Floats
    covar: Floats
    affected_var: Floats | None
    fallbacks: int

    def at(self, states: Floats) -> Risk:
        """CoVaR_t = -(a - β·VaR_q,t + c'M_t), and ΔCoVaR_t = β·(VaR_q,t - VaR_.5,t).

        In Das's variant, ΔCoVaR_t is CoVaR_t less the affected side's own VaR_q,t.
        """
        var, median = (-(b[0] + states @ b[1:]) for b in (self.var, self.median))
        beta = np.broadcast_to(self.covar[:, 1], (len(states), len(self.covar)))
        covar = beta * var[:, None] - self.covar[:, 0] - states @ self.covar[:, 2:].T
        if (own := self.affected_var) is None:
            return Risk(var, median, covar, beta * (var - median)[:, None], beta)
        return Risk(var, median, covar, covar + own[:, 0] + states @ own[:, 1:].T, beta)

    def flat(self) -> Floats:
        parts = self.var, self.median, self.covar, self.affected_var
        return np.concatenate([part.ravel() for part in parts if part is not None])


def fit_equations(
    distressed: Floats,
    affected: Floats,
    states: Floats,
    quantile: float,
    with_affected_var: bool = False,
    least: int = 1,
) -> Equations:
    """`affected` may have gaps. One with fewer than `least` dates gets NaN."""
    own = fit_value_at_risk(distressed, states, quantile)
    var, median = (fit.coefficients[0] for fit in own)
    design = np.column_stack([distressed, states])
    covar, fallbacks = fit_with_gaps(design, affected, quantile, least)
    affected_var, more = (
        fit_with_gaps(states, affected, quantile, least) if with_affected_var else (None, 0)
    )
    return Equations(
        var, median, covar, affected_var, sum(f.fallbacks for f in own) + fallbacks + more
    )
