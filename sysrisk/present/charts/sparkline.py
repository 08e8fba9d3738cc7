"""A price path small enough for a table cell."""

import numpy as np
import pandas as pd

POINTS = 120
WIDTH, HEIGHT = 120, 22


def sparkline(path: pd.Series) -> str:
    """The points of an SVG polyline, on the range's time axis and the firm's own scale."""
    values = path.to_numpy(dtype=float)
    known = np.flatnonzero(~np.isnan(values))
    if len(known) < 2:
        return ""
    rows = known[np.linspace(0, len(known) - 1, min(POINTS, len(known))).astype(int)]
    x = WIDTH * rows / (len(values) - 1)
    y = (HEIGHT - 1) - (HEIGHT - 2) * (values[rows] - values[rows].min()) / (
        np.ptp(values[rows]) or 1.0
    )
    return " ".join(f"{across:.1f},{down:.1f}" for across, down in zip(x, y, strict=True))
