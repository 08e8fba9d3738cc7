"""Choosing each regression's LASSO penalty: by cross-validation, or by GACV."""

import numpy as np

from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.resources import late_import
from sysrisk.quantile.inference import tail_loss
from sysrisk.quantile.regression import QuantileFit, fit_path

SCALES = np.geomspace(1, 0.01, 25)
FOLDS = 5
MOST_SELECTED = 25
# At the largest penalty itself, the first variable to enter ties with none.
JUST_ABOVE = 1 + 1e-9


def largest_penalties(x: Floats, y: Floats, quantile: float, barred: Integers) -> Floats:
    """The smallest λ that selects nothing, for each column of `y`: the largest |x'ψ| / n, where
    ψ is the dual solution of the fit with an intercept alone."""
    n = len(x)
    intercepts = np.sort(y, axis=0)[int(quantile * n)]
    on_fit = y == intercepts
    duals = np.where(on_fit, 0.0, quantile - (y < intercepts))
    x = x - x.mean(axis=0)
    largest = np.empty(y.shape[1])
    for m, column in enumerate(barred):
        others = np.delete(x, column, axis=1)
        pull, rest, tied = duals[:, m] @ others, -duals[:, m].sum(), others[on_fit[:, m]]
        if len(tied) == 1 or not len(pull):
            largest[m] = np.abs(pull + rest * tied[0]).max(initial=0.0)
        else:
            largest[m] = _least_pull(pull, tied, rest, quantile)
    return np.where(largest > 1e-12 * np.abs(x).max(), largest * JUST_ABOVE / n, 0.0)


def _least_pull(pull: Floats, tied: Floats, rest: float, quantile: float) -> float:
    """Rows that tie at the quantile can share `rest` in any way, so the best way is sought."""
    with late_import:
        from scipy.optimize import linprog

    scale = np.abs(tied).max() or 1.0
    bound = -np.ones((len(pull), 1))
    solution = linprog(
        np.r_[np.zeros(len(tied)), 1.0],
        A_ub=np.block([[tied.T / scale, bound], [-tied.T / scale, bound]]),
        b_ub=np.r_[-pull, pull] / scale,
        A_eq=[np.r_[np.ones(len(tied)), 0.0]],
        b_eq=[rest],
        bounds=[(quantile - 1, quantile)] * len(tied) + [(0, None)],
    )
    return float(solution.fun * scale)


def choose_penalties(
    x: Floats, y: Floats, quantile: float, rule: str, barred: Integers
) -> tuple[Floats, int]:
    """λ for each column of `y`, and how many fits fell back on HiGHS.

    "cv" has the least loss on five contiguous held-out folds. "gacv" has the least
    Σ rho_q / (n - df), where df counts the selected slopes and is at most 25.
    """
    largest, n = largest_penalties(x, y, quantile, barred), len(x)
    if rule == "gacv":
        path = fit_path(x, y, quantile, largest, SCALES, barred, MOST_SELECTED)
        selected = np.count_nonzero(path.slopes, axis=2)
        allowed = (selected <= min(MOST_SELECTED, n - 2)) & ~np.isnan(path.intercepts)
        losses = _losses(path, x, y, quantile) / np.maximum(n - selected, 1)
        losses, fallbacks = np.where(allowed, losses, np.inf), path.fallbacks
    else:
        losses, fallbacks = np.zeros((len(largest), len(SCALES))), 0
        for held in np.array_split(np.arange(n), FOLDS):
            rest = np.delete(np.arange(n), held)
            path = fit_path(x[rest], y[rest], quantile, largest, SCALES, barred)
            losses += _losses(path, x[held], y[held], quantile)
            fallbacks += path.fallbacks
    # Several penalties often give one fit. Rounding must not choose among them: the largest wins.
    best = np.argmax(losses <= losses.min(axis=1, keepdims=True) * (1 + 1e-9), axis=1)
    return largest * SCALES[best], fallbacks


def _losses(path: QuantileFit, x: Floats, y: Floats, quantile: float) -> Floats:
    residuals = y.T[:, None, :] - path.intercepts[..., None] - path.slopes @ x.T
    losses: Floats = tail_loss(residuals, quantile).sum(axis=2)
    return losses
