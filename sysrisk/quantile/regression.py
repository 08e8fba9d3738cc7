"""Exact quantile regression, plain or with a LASSO penalty."""

from dataclasses import dataclass

import numpy as np

from sysrisk.arrays import Floats, Integers
from sysrisk.quantile import highs, solver

ONE_PENALTY = np.ones(1)


@dataclass(frozen=True)
class QuantileFit:
    """One row per response. `fallbacks` counts the fits that HiGHS had to solve."""

    intercepts: Floats
    slopes: Floats
    fallbacks: int

    def predict(self, x: Floats) -> Floats:
        """Fitted quantiles, one column per response."""
        return self.intercepts + x @ self.slopes.T


@dataclass(frozen=True)
class QuantilePath:
    """By response, then by penalty. NaN past the point at which a response's path stopped."""

    intercepts: Floats
    slopes: Floats
    fallbacks: int
    pivots: Integers


def fit_quantile(
    x: Floats,
    y: Floats,
    quantile: float,
    penalty: float | Floats = 0.0,
    barred: Integers | None = None,
) -> QuantileFit:
    """Minimise (1/n) Σ rho_q(y - a - x'b) + penalty · ‖b‖₁ for each column of `y`.

    `barred[m]` is a column of `x` that response m may not use, so that every firm of a network
    can be regressed on the others from one shared design. `penalty` may differ by response.
    """
    path = fit_path(x, y, quantile, penalty, ONE_PENALTY, barred)
    return QuantileFit(path.intercepts[:, 0], path.slopes[:, 0], path.fallbacks)


def fit_path(
    x: Floats,
    y: Floats,
    quantile: float,
    penalty: float | Floats,
    scales: Floats,
    barred: Integers | None = None,
    most: int | None = None,
) -> QuantilePath:
    """`fit_quantile` at `penalty` times each of `scales`, until `most` slopes are selected."""
    # One kind of array, or the kernel would be compiled for each.
    x, y = _plain(x), _plain(y)
    n, p = x.shape
    if n == 0 or len(y) != n:
        raise ValueError(f"x has {n} rows and y has {len(y)}; they need the same, at least one")
    y = y.reshape(n, -1)
    penalties = np.empty((y.shape[1], len(scales)))
    penalties.T[:] = np.multiply.outer(scales, penalty).reshape(len(scales), -1)
    if not (0 < quantile < 1 and penalties.min(initial=0.0) >= 0):
        raise ValueError(f"need 0 < quantile < 1 and penalty >= 0, got {quantile} and {penalty}")
    barred = np.full(len(penalties), -1) if barred is None else barred.astype(np.int64)

    rank = int(quantile * n)
    centres = np.partition(y, rank, axis=0)[rank].copy()
    intercepts, slopes = np.empty(penalties.shape), np.empty((*penalties.shape, p))
    pivots = np.empty(penalties.shape, np.int64)
    unproven = solver.solve_all(
        x, y, centres, quantile, penalties, barred, most or p + 1, intercepts, slopes, pivots
    )
    if unproven == solver.NOT_FINITE:
        raise ValueError("x and y must be finite")
    if unproven:
        for m, s in np.argwhere(pivots == solver.UNPROVEN):
            found = highs.solve(x, y[:, m], quantile, penalties[m, s], barred[m])
            intercepts[m, s], slopes[m, s] = found
    if most:
        intercepts[pivots == solver.SKIPPED] = slopes[pivots == solver.SKIPPED] = np.nan
    return QuantilePath(intercepts, slopes, unproven, pivots)


def _plain(values: Floats) -> Floats:
    values = np.ascontiguousarray(values, float)
    return values if values.flags.writeable else values.copy()


def fallback_warnings(count: int) -> list[str]:
    if count == 0:
        return []
    return [f"{count} quantile regression(s) failed the optimality check and were solved by HiGHS."]
