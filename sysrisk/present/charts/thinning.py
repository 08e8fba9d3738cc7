"""No more points on a line than a screen can show."""

from itertools import pairwise

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.core.arrays import Floats, Integers

# Two points are kept from each bucket: about one a pixel, on a chart the width of a page.
BUCKETS = 500
BY_POINT = ("x", "y", "text", "customdata", "hovertext")


def thin(figure: go.Figure) -> None:
    """Long lines all keep the same dates, so that stacks, bands and a hover still line up. Every
    point shown is a true one."""
    lines = [
        trace
        for trace in figure.data
        if trace.type == "scatter" and trace.x is not None
        if trace.mode == "lines" or (trace.mode == "lines+markers" and trace.marker.maxdisplayed)
        if len(trace.x) > 2 * BUCKETS and pd.Index(trace.x).is_unique
    ]
    if not lines:
        return
    series = [pd.Series(line.y, line.x, dtype=float) for line in lines]
    table = pd.concat(series, axis=1, sort=True)
    dates = table.index[_rows_to_keep(table.to_numpy())]
    for line, own in zip(lines, series, strict=True):
        kept = own.index.isin(dates)
        for name in BY_POINT:
            if np.ndim(line[name]) and len(line[name]) == len(own):
                line[name] = np.asarray(line[name])[kept]


def _rows_to_keep(values: Floats) -> Integers:
    """Each line's ends, gaps, peak and trough; and in each bucket, the two rows on which any line
    is furthest above and below its mean there."""
    missing = np.isnan(values)
    low, high = np.where(missing, np.inf, values), np.where(missing, -np.inf, values)
    edges = np.flatnonzero(np.diff(missing, axis=0).any(axis=1))
    kept = [0, len(values) - 1, *edges, *edges + 1, *low.argmin(axis=0), *high.argmax(axis=0)]
    spans = high.max(axis=0) - low.min(axis=0)
    scaled = np.where(missing, 0.0, values) / np.where(spans > 0, spans, 1.0)
    for start, stop in pairwise(np.linspace(0, len(values), BUCKETS + 1).astype(int)):
        known, part = ~missing[start:stop], scaled[start:stop]
        strays = known * (part - part.sum(axis=0) / np.maximum(known.sum(axis=0), 1))
        kept += [start + strays.max(axis=1).argmax(), start + strays.min(axis=1).argmin()]
    return np.unique(kept)
