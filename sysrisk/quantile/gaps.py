"""Quantile regressions of several responses, each on the dates that it has."""

from collections.abc import Iterator

import numpy as np

from sysrisk.core.arrays import Booleans, Floats, Integers
from sysrisk.quantile.regression import fit_quantile


def alike(responses: Floats) -> Iterator[tuple[Booleans, Integers]]:
    """Groups of responses that have the same dates, and so can share a design: (rows, columns)."""
    present = ~np.isnan(responses)
    if present.size and present.all():
        return iter([(present[:, 0], np.arange(present.shape[1]))])
    groups: dict[bytes, list[int]] = {}
    for response, dates in enumerate(present.T):
        groups.setdefault(dates.tobytes(), []).append(response)
    return ((present[:, members[0]], np.array(members)) for members in groups.values())


def fit_with_gaps(x: Floats, responses: Floats, quantile: float, least: int) -> tuple[Floats, int]:
    """A row of coefficients for each response, the intercept first, and the count of fallbacks.

    The row is NaN for a response with fewer than `least` dates.
    """
    coefficients, fallbacks = np.full((responses.shape[1], x.shape[1] + 1), np.nan), 0
    for rows, members in alike(responses):
        if rows.sum() >= least:
            fit = fit_quantile(x[rows], responses[rows][:, members], quantile)
            coefficients[members] = fit.coefficients
            fallbacks += fit.fallbacks
    return coefficients, fallbacks
