"""Backward stepwise regression."""

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.core.arrays import Floats

LEVEL = 0.10


def backward_stepwise(x: pd.DataFrame, y: Floats) -> pd.DataFrame:
    """Drop the least significant column until all pass at 10%. `x` must have full rank."""
    scale = x.std().to_numpy()
    design, centred = (x - x.mean()).to_numpy() / scale, y - y.mean()
    kept = np.arange(x.shape[1])
    estimate = error = p_value = np.empty(0)
    while len(kept):
        inverse = np.linalg.inv(np.linalg.qr(design[:, kept], mode="r"))
        estimate = inverse @ (inverse.T @ (design[:, kept].T @ centred))
        freedom = len(y) - len(kept) - 1
        variance = ((centred - design[:, kept] @ estimate) ** 2).sum() / freedom
        error = np.sqrt(variance * (inverse**2).sum(axis=1))
        p_value = 2 * special.stdtr(freedom, -np.abs(estimate / error))
        if p_value.max() <= LEVEL:
            break
        kept = np.delete(kept, p_value.argmax())
    count = len(kept)
    return pd.DataFrame(
        {
            "variable": x.columns[kept],
            "estimate": estimate[:count] / scale[kept],
            "std_error": error[:count] / scale[kept],
            "p_value": p_value[:count],
        }
    )
