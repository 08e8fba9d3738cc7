"""How well a quantile regression fits, and how exact its coefficients are."""

import numpy as np
from scipy.special import ndtri

from sysrisk.core.arrays import Floats


def tail_loss(residuals: Floats, quantile: float) -> Floats:
    """rho_q(u) = u · (q - 1[u < 0])."""
    return residuals * (quantile - (residuals < 0))


def standard_errors(x: Floats, residuals: Floats, quantile: float) -> Floats:
    """Powell's kernel sandwich with Hall and Sheather's bandwidth, the intercept's first.

    It allows for a spread that varies with `x`, but takes the dates to be independent.
    """
    rows, z = len(x), ndtri(quantile)
    density = np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
    bandwidth = np.cbrt(ndtri(0.975) ** 2 * 1.5 * density**2 / (2 * z * z + 1) / rows)
    while bandwidth > min(quantile, 1 - quantile):
        bandwidth /= 2
    spread = min(residuals.std(ddof=1), np.ptp(np.quantile(residuals, [0.25, 0.75])) / 1.34)
    if not spread > 1e-12 * np.abs(residuals).max():
        return np.full(x.shape[1] + 1, np.nan)
    width = (ndtri(quantile + bandwidth) - ndtri(quantile - bandwidth)) * spread
    weights = np.exp(-((residuals / width) ** 2) / 2) / np.sqrt(2 * np.pi) / width
    design = np.column_stack([np.ones(rows), x])
    scale = np.linalg.norm(design, axis=0)
    design /= scale
    root = np.linalg.pinv(design * np.sqrt(weights)[:, None])
    errors: Floats = np.linalg.norm((root @ root.T) @ design.T, axis=1) / scale
    return errors * float(np.sqrt(quantile * (1 - quantile)))
