"""Exact quantile regression, plain or with a LASSO penalty."""

from dataclasses import dataclass

import numpy as np

from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.compiled import plain
from sysrisk.core.notes import Kind, Note
from sysrisk.quantile import highs, solver

ONE_PENALTY, NONE_BARRED = np.ones(1), np.empty(0, np.int64)


@dataclass(frozen=True)
class QuantileFit:
    """`coefficients` are by response, then by penalty if there is a path, with the intercept first.
    They are NaN past the point at which a path stopped. `fallbacks` counts HiGHS's fits."""

    coefficients: Floats
    fallbacks: int
    pivots: Integers

    @property
    def intercepts(self) -> Floats:
        return self.coefficients[..., 0]

    @property
    def slopes(self) -> Floats:
        return self.coefficients[..., 1:]

    def predict(self, x: Floats) -> Floats:
        """Fitted quantiles, one column per response."""
        return self.intercepts + x @ self.slopes.T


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
    return QuantileFit(path.coefficients[:, 0], path.fallbacks, path.pivots)


def fit_path(
    x: Floats,
    y: Floats,
    quantile: float,
    penalty: float | Floats,
    scales: Floats,
    barred: Integers | None = None,
    most: int | None = None,
) -> QuantileFit:
    """`fit_quantile` at `penalty` times each of `scales`, until `most` slopes are selected."""
    x, y = plain(x), plain(y)
    n, p = x.shape
    if n == 0 or len(y) != n:
        raise ValueError(f"x has {n} rows and y has {len(y)}; they need the same, at least one")
    y = y.reshape(n, -1)
    count, barred = y.shape[1], NONE_BARRED if barred is None else barred.astype(np.int64)
    if len(barred) and not (len(barred) == count and 0 <= barred.min() <= barred.max() < p):
        raise ValueError(f"barred must name one of {p} columns for each of {count} responses")
    penalties, pivots = np.empty(count), np.empty((count, len(scales)), np.int64)
    penalties[:], found = penalty, np.zeros((count, len(scales), p + 1))
    unproven = solver.REFUSED
    if 0 < quantile < 1:
        problem = x, y, quantile, penalties, scales, barred, most or p + 1
        unproven = solver.solve_all(*problem, found, pivots)
    if unproven == solver.REFUSED:
        raise ValueError(
            f"need finite x and y, 0 < quantile < 1 and penalty >= 0, got {quantile} and {penalty}"
        )
    if unproven:
        for m, s in np.argwhere(pivots == solver.UNPROVEN):
            own = barred[m] if len(barred) else None
            found[m, s] = highs.solve(x, y[:, m], quantile, penalties[m] * scales[s], own)
    if most:
        found[pivots == solver.SKIPPED] = np.nan
    return QuantileFit(found, unproven, pivots)


def fallback_warnings(count: int) -> list[Note]:
    text = f"{count} quantile regression(s) failed the optimality check and were solved by HiGHS."
    return [Note(Kind.SOLVER, text)] if count else []
