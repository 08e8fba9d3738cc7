"""Node positions. They depend on the selection alone, so nodes stay put as the date changes."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.core.resources import late_import

# The canvas runs this far either side of its centre.
HALF_WIDTH, HALF_HEIGHT = 345, 225
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
HEADING = 22


class Position(NamedTuple):
    """On a ring, `outward` is the angle at which the label leaves it."""

    x: float
    y: float
    outward: float | None = None


class Box(NamedTuple):
    name: str
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Placement:
    """`spacing` is about how far apart neighbours are."""

    positions: dict[str, Position]
    spacing: float
    boxes: list[Box] = field(default_factory=list)


def ring(segments: pd.Series, across: float, down: float) -> Placement:
    """Evenly spaced on an ellipse of these half axes, and grouped by segment."""
    order: list[str | None] = []
    grouped = 1 < segments.nunique() < len(segments)
    for _, members in segments.groupby(segments, sort=False):
        order += [*members.index, *[None] * grouped]
    thetas = np.linspace(-np.pi, np.pi, 721)
    speed = np.hypot(across * np.sin(thetas), down * np.cos(thetas))
    along = (np.cumsum(speed) - speed[0]) * (thetas[1] - thetas[0])
    angles = np.interp(np.arange(len(order)) / len(order) * along[-1], along, thetas)
    positions = {
        firm: Position(
            across * math.cos(angle),
            down * math.sin(angle),
            math.atan2(across * math.sin(angle), down * math.cos(angle)),
        )
        for firm, angle in zip(order, angles, strict=True)
        if firm is not None
    }
    return Placement(positions, along[-1] / len(order))


def _sunflower(count: int) -> Floats:
    """Points spread evenly over a square with rounded corners, from -1 to 1 each way."""
    thetas = GOLDEN_ANGLE * np.arange(count)
    directions = np.column_stack([np.cos(thetas), np.sin(thetas)])
    reach = np.sqrt(np.arange(count) + 0.5) / np.linalg.norm(directions, 3.5, axis=1)
    points = directions * reach[:, None]
    points -= (points.max(axis=0) + points.min(axis=0)) / 2
    spread: Floats = points / np.maximum(points.max(axis=0), 1e-9)
    return spread


def by_force(links: pd.DataFrame) -> Placement:
    """A spring layout, snapped to evenly spread points, since springs alone pile the central
    firms on one another."""
    with late_import:
        import networkx as nx
        from scipy.optimize import linear_sum_assignment

    count, weights = len(links), np.sqrt(links.to_numpy() + links.to_numpy().T)
    graph = nx.from_numpy_array(weights / (weights.max() or 1.0))
    found = nx.spring_layout(graph, iterations=150, seed=1)
    wanted = np.array([found[node] for node in range(count)])
    wanted -= np.median(wanted, axis=0)
    # Only the order of distances from the centre is kept, so no outlier squeezes the rest.
    distances = np.maximum(np.linalg.norm(wanted, axis=1), 1e-12)
    wanted *= (np.sqrt((distances.argsort().argsort() + 0.5) / count) / distances)[:, None]
    places = _sunflower(count)
    _, taken = linear_sum_assignment(((wanted[:, None] - places) ** 2).sum(axis=2))
    across, down = HALF_WIDTH - 36, HALF_HEIGHT - 24
    positions = {
        firm: Position(across * x, down * y - 6)
        for firm, (x, y) in zip(links.index, places[taken], strict=True)
    }
    return Placement(positions, math.sqrt(3.2 * across * down / count))


def by_segment(segments: pd.Series) -> Placement:
    """A box for each segment, in rows, with more room for one that has more firms."""
    groups = [(str(name), list(own.index)) for name, own in segments.groupby(segments, sort=False)]
    per_row = math.ceil(math.sqrt(len(groups)))
    rows = [groups[start : start + per_row] for start in range(0, len(groups), per_row)]
    needs = [[len(firms) + 3 for _, firms in row] for row in rows]
    positions, boxes, top = {}, [], -float(HALF_HEIGHT)
    for row, need in zip(rows, needs, strict=True):
        height, left = 2 * HALF_HEIGHT * sum(need) / sum(map(sum, needs)), -float(HALF_WIDTH)
        for (name, firms), own in zip(row, need, strict=True):
            width = 2 * HALF_WIDTH * own / sum(need)
            box = Box(name, left + width / 2, top + height / 2, width - 8, height - 8)
            across, down = max(width / 2 - 42, 4), max((height - HEADING) / 2 - 28, 4)
            for firm, (x, y) in zip(firms, _sunflower(len(firms)), strict=True):
                positions[firm] = Position(box.x + across * x, box.y + HEADING / 2 - 7 + down * y)
            boxes.append(box)
            left += width
        top += height
    room = 2 * HALF_WIDTH * HALF_HEIGHT / sum(map(sum, needs))
    return Placement(positions, math.sqrt(room), boxes)
