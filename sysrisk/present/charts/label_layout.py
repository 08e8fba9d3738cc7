"""Where names can stand clear of each other. Sizes are in pixels, on the narrowest chart."""

import textwrap
from collections.abc import Sequence

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats

LEAST_PLOT = (390, 290)
MOST_NAMED = 24
PLACES = {
    "top center": (0, 1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    "bottom center": (0, -1),
}
LONGEST_LINE = 16


def beside_points(points: pd.DataFrame, labels: pd.Series) -> dict[str, str]:
    """From the outside in, a place for each name that can stand clear of the dots and the earlier
    names. Those in a crowd are left to the hover."""
    scaled = ((points - points.min()) / (points.max() - points.min())).fillna(0)
    order = ((scaled - scaled.median()) ** 2).sum(axis=1).sort_values(ascending=False).index
    centres = scaled.loc[order].to_numpy() * LEAST_PLOT
    # Each is a centre, a width and a height.
    boxes, places = [(x, y, 10.0, 10.0) for x, y in centres], dict[str, str]()
    for firm, (x, y) in zip(order, centres, strict=True):
        width, taken = 7.5 * len(labels[firm]) + 4, np.array(boxes)
        for place, (across, up) in PLACES.items():
            box = x + across * (width / 2 + 6), y + up * 13, width, 14.0
            clear = abs(taken[:, :2] - box[:2]) >= (taken[:, 2:] + box[2:]) / 2
            # A name may reach a little way into the margins.
            inside = width / 2 - 40 <= box[0] <= LEAST_PLOT[0] + 40 - width / 2
            if len(places) < MOST_NAMED and inside and clear.any(axis=1).all():
                places[firm] = place
                boxes.append(box)
                break
    return places


def two_lines(name: str) -> list[str]:
    """The name wrapped to at most two lines, as narrow as its words allow."""
    for width in range(1, LONGEST_LINE + 1):
        lines = textwrap.wrap(name, width, break_long_words=False)
        if len(lines) <= 2 and all(len(line) <= width for line in lines):
            return lines
    return textwrap.wrap(name, LONGEST_LINE, max_lines=2, placeholder="…")


def in_a_row(centres: Sequence[float], widths: Sequence[float], room: float) -> Floats:
    """The least shifts that keep labels, given from the left, apart and between 0 and `room`."""
    sizes, wanted = np.asarray(widths, dtype=float), np.asarray(centres, dtype=float)
    packed = sizes.cumsum() - sizes / 2
    # Labels that touch move as one block, placed at the mean of their wanted positions.
    blocks: list[list[float]] = []
    for slack in wanted - packed:
        blocks.append([slack])
        while len(blocks) > 1 and np.mean(blocks[-2]) > np.mean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    slacks = np.array([np.mean(block) for block in blocks for _ in block])
    shifts: Floats = packed + slacks.clip(0, room - sizes.sum()) - wanted
    return shifts
