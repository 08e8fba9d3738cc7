"""No more points on a line than a screen can show."""

from itertools import pairwise

import numpy as np
import plotly.graph_objects as go

from sysrisk.arrays import Floats, Integers

# Two points each make about one a pixel, on a chart the width of a page.
STRETCHES = 500
BY_POINT = ("x", "y", "text", "customdata", "hovertext")


def thin(figure: go.Figure) -> None:
    """Each long line keeps its ends, its gaps, and the lowest and highest point of each stretch, so
    no peak is lost and every point shown is a true one."""
    for trace in figure.data:
        is_line = trace.type == "scatter" and trace.mode == "lines" and trace.fill != "toself"
        if is_line and trace.x is not None and (count := len(trace.x)) > 2 * STRETCHES:
            kept = _extremes(np.asarray(trace.y, dtype=float))
            for name in BY_POINT:
                if np.ndim(trace[name]) and len(trace[name]) == count:
                    trace[name] = np.asarray(trace[name])[kept]


def _extremes(values: Floats) -> Integers:
    missing = np.isnan(values)
    low, high = np.where(missing, np.inf, values), np.where(missing, -np.inf, values)
    edges = np.flatnonzero(np.diff(missing))
    kept = [0, len(values) - 1, *edges, *edges + 1]
    for start, stop in pairwise(np.linspace(0, len(values), STRETCHES + 1).astype(int)):
        kept += [start + low[start:stop].argmin(), start + high[start:stop].argmax()]
    return np.unique(kept)
