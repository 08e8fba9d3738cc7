"""Student's t distribution for a million tests at once, where SciPy would take most of the time."""

import numpy as np
from scipy import special

from sysrisk.core.arrays import Floats
from sysrisk.core.compiled import kernel, plain

# Smaller p-values come from SciPy: 1 minus the series would lose more than five digits.
SMALL = 1e-4


def two_sided_p_values(t: Floats, freedom: Floats) -> Floats:
    """`freedom` is a whole number for each column of `t`."""
    found = np.empty(t.shape[::-1])
    _by_series(plain(t.T), plain(freedom), found)
    p_values = np.ascontiguousarray(found.T)
    rows, columns = np.nonzero(~(p_values > SMALL))
    p_values[rows, columns] = 2 * special.stdtr(freedom[columns], -np.abs(t[rows, columns]))
    return p_values


@kernel
def _by_series(t: Floats, freedoms: Floats, p_values: Floats) -> None:
    """The finite series in cos²θ, where θ = atan(t / √freedom) (Abramowitz and Stegun, 26.7)."""
    count = t.shape[1]
    squared_cosines, sums = np.empty(count), np.empty(count)
    for row, freedom in enumerate(freedoms):
        for i in range(count):
            squared_cosines[i], sums[i] = freedom / (freedom + t[row, i] ** 2), freedom >= 2
        for k in range(int(freedom) - 2, 1, -2):
            ratio = (k - 1) / k
            for i in range(count):
                sums[i] = 1.0 + ratio * squared_cosines[i] * sums[i]
        for i in range(count):
            within = abs(t[row, i]) / np.sqrt(freedom + t[row, i] ** 2) * sums[i]
            if freedom % 2:
                angle = np.arctan(abs(t[row, i]) / np.sqrt(freedom))
                within = (angle + within * np.sqrt(squared_cosines[i])) * (2 / np.pi)
            p_values[row, i] = 1.0 - within if freedom >= 1 else np.nan
