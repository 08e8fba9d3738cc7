"""Nodes and edges, as Cytoscape elements."""

import json
import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.present.charts import node_layout
from sysrisk.present.charts.node_layout import HALF_HEIGHT, HALF_WIDTH, Placement, Position
from sysrisk.present.charts.style import Palette

Element = dict[str, Any]
LONGEST_LABEL = 12
LETTER_WIDTH = 0.66
EDGE, TOP, KEY_ROW = 8, 30, 18
# A link's opacity follows its share of the strongest, raised to the first of these exponents that
# keeps the sum under the limit. Otherwise many strong links would darken the whole graph.
MOST_TOTAL_OPACITY, FADE_EXPONENTS = 30, (0.7, 1, 1.5, 2, 3, 4, 6)


@dataclass(frozen=True)
class Canvas:
    """What stays the same from date to date. `members` has each node's label and segment."""

    members: pd.DataFrame
    palette: Palette
    layout: str = "circle"
    weights: pd.DataFrame | None = None

    @cached_property
    def labels(self) -> dict[Any, str]:
        most = 40 if self.layout == "collapsed" else LONGEST_LABEL
        return {
            node: text if len(text) <= most else f"{text[: most - 1]}…"
            for node, text in self.members["label"].items()
        }

    @cached_property
    def font(self) -> int:
        count = len(self.members)
        return 14 if count <= 28 else 12 if count <= 60 else 11 if count <= 110 else 8

    @cached_property
    def label_width(self) -> float:
        return LETTER_WIDTH * self.font * max(map(len, self.labels.values()))

    @cached_property
    def radial(self) -> bool:
        """Whether the labels of a ring are too many to lie level."""
        return self.layout != "collapsed" and self.label_width > 1300 / len(self.members)

    @cached_property
    def placement(self) -> Placement:
        segments = self.members["segment"]
        if self.layout == "force" and self.weights is not None:
            return node_layout.by_force(self.weights)
        if self.layout == "segment":
            return node_layout.by_segment(segments)
        if self.layout == "collapsed":
            return node_layout.ring(segments, HALF_WIDTH - 110, HALF_HEIGHT - 60)
        reach = self.label_width + min(22, 600 / len(segments))
        return node_layout.ring(
            segments, HALF_WIDTH - reach, HALF_HEIGHT - (reach if self.radial else 36)
        )


def elements(
    canvas: Canvas, nodes: pd.DataFrame, edges: pd.DataFrame, caption: str, focus: str | None
) -> list[Element]:
    """`nodes` has a size and a tip for those present. `edges` has source, target, share (of the
    widest), tip and classes."""
    neighbours = {focus, *edges.loc[edges["source"] == focus, "target"]}
    neighbours |= {*edges.loc[edges["target"] == focus, "source"]}
    positions, on_ring = canvas.placement.positions, canvas.layout in ("circle", "collapsed")
    largest = float(np.clip(canvas.placement.spacing * (0.95 if on_ring else 0.5), 13, 44))
    sizes = largest * (0.3 + 0.7 * np.sqrt(nodes["size"] / (nodes["size"].max() or 1.0)))
    drawn = _frame(canvas, caption)
    segments = canvas.members["segment"].to_dict()
    for node, size, tip in zip(nodes.index, sizes, nodes["tip"], strict=True):
        state = "focus" if node == focus else "faded" if focus and node not in neighbours else ""
        data = {
            "id": json.dumps([node]),
            "firm": None if canvas.layout == "collapsed" else node,
            "size": round(size, 1),
            "tip": tip,
            **_mark(canvas.palette, segments[node]),
            **_label(canvas, node, size),
        }
        drawn.append(_at(positions[node].x, positions[node].y, f"firm {state}", data))

    # The more links there are, the fainter the weak ones, so that the strong still stand out.
    floor = float(np.clip(30 / max(len(edges), 1), 0.1, 0.5))
    shares = edges["share"].to_numpy(float)
    exponent = next(
        (power for power in FADE_EXPONENTS if (shares**power).sum() <= MOST_TOTAL_OPACITY),
        FADE_EXPONENTS[0],
    )
    widest = 9 if canvas.layout == "collapsed" else 4.2
    columns = edges[["source", "target", "share", "tip", "classes"]]
    for source, target, share, tip, classes in columns.itertuples(index=False):
        data = {
            "id": json.dumps([source, target]),
            "source": json.dumps([source]),
            "target": json.dumps([target]),
            "width": round(0.8 + widest * share, 2),
            "layer": round(1000 * share),
            "bend": round(
                _bend(positions[source], positions[target], canvas.layout == "circle"), 1
            ),
            "arrow": round(0.7 + 0.7 * share**0.5, 2),
            "opacity": round(floor + (0.85 - floor) * share**exponent, 2),
            "tip": tip,
        }
        state = "hurts" if source == focus else "hurt-by" if target == focus else "faded"
        drawn.append({"data": data, "classes": f"{classes} {state if focus else ''}".strip()})
    return drawn


def _at(x: float, y: float, classes: str, data: Element) -> Element:
    return {"data": data, "position": {"x": round(x, 1), "y": round(y, 1)}, "classes": classes}


def _mark(palette: Palette, segment: str) -> Element:
    return {"colour": palette.segment_colour(segment), "shape": palette.segment_shape(segment)}


def _frame(canvas: Canvas, caption: str) -> list[Element]:
    """The caption, and the segments' boxes or keys. They are part of a saved image."""
    left = -HALF_WIDTH + 4
    drawn = [_at(left, -HALF_HEIGHT - TOP + 16, "caption", {"id": "caption", "label": caption})]
    for box in canvas.placement.boxes:
        data = {"id": f"box {box.name}", "label": box.name, "width": box.width}
        drawn.append(_at(box.x, box.y, "box", data | {"height": box.height}))
    segments = Counter(canvas.members["segment"])
    keyed = len(segments) > 1 and canvas.layout in ("circle", "force")
    x, y = left + 6.0, HALF_HEIGHT + 12
    for segment in list(segments)[: 12 * keyed]:
        if x + (width := 32 + 6.4 * len(segment)) > HALF_WIDTH + 14:
            x, y = left + 6.0, y + KEY_ROW
        data = {"id": f"key {segment}", "label": segment, **_mark(canvas.palette, segment)}
        drawn.append(_at(x, y, "key", data))
        x += width
    # Invisible corners keep the zoom the same when a firm at the edge leaves.
    corners = ((-HALF_WIDTH - EDGE, -HALF_HEIGHT - TOP), (HALF_WIDTH + EDGE, y + 14 * keyed))
    for number, corner in enumerate(corners):
        drawn.append(_at(*corner, "corner", {"id": f"corner {number}", "label": ""}))
    return drawn


def _bend(source: Position, target: Position, on_ring: bool) -> float:
    """On a ring towards its centre, so that a link between neighbours is not hidden behind them.

    The two directions of a pair bend differently, and so stay apart.
    """
    across, down = target.x - source.x, target.y - source.y
    length = math.hypot(across, down) or 1.0
    if not on_ring:
        return 6 + 0.07 * length
    return 0.42 * (down * source.x - across * source.y) / length + 9


def _label(canvas: Canvas, node: str, size: float) -> Element:
    """Outside a ring, level or along the radius; in other layouts, under the node."""
    text, font, outward = canvas.labels[node], canvas.font, canvas.placement.positions[node].outward
    half, rotation = LETTER_WIDTH / 2 * font * len(text), 0.0
    if outward is None:
        font = int(np.clip(canvas.placement.spacing / canvas.label_width * font * 1.15, 9, font))
        dx, dy = 0.0, size / 2 + 2 + font / 2
    elif canvas.layout == "collapsed":
        dx, dy = 0.0, (size / 2 + 4 + font / 2) * (-1 if math.sin(outward) < -0.1 else 1)
    elif canvas.radial:
        dx, dy = (part * (size / 2 + 3 + half) for part in (math.cos(outward), math.sin(outward)))
        rotation = outward if dx >= 0 else outward + math.pi
    else:
        dx = math.cos(outward) * (size / 2 + 5 + half)
        dy = math.sin(outward) * (size / 2 + 4 + font / 2)
    return {"label": text, "font": font, "dx": round(dx, 1), "dy": round(dy, 1), "turn": rotation}
