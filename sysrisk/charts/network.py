"""The network as Cytoscape elements, and its strength over time."""

import math
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.charts import style
from sysrisk.charts.style import Palette
from sysrisk.network.analysis import History, NetworkResult
from sysrisk.report import formats

Element = dict[str, Any]
Seat = tuple[float, float, float]
HURTS, HURT_BY = "#c2410c", style.ACCENT
HALF_WIDTH, HALF_HEIGHT = 320, 205
LONGEST_LABEL = 11
MOST_EDGES = 200

STYLESHEET: list[Element] = [
    {
        "selector": "node.firm",
        "style": {
            "label": "data(label)",
            "width": "data(size)",
            "height": "data(size)",
            "shape": "data(shape)",
            "background-color": "data(colour)",
            "border-width": 1,
            "border-color": "white",
            "color": style.INK,
            "font-family": "Inter, Arial, sans-serif",
            "font-size": "data(font)",
            "text-valign": "center",
            "text-halign": "center",
            "text-margin-x": "data(dx)",
            "text-margin-y": "data(dy)",
            "text-rotation": "data(turn)",
            "text-events": "yes",
            "overlay-opacity": 0,
        },
    },
    {
        "selector": "node.corner",
        "style": {
            "label": "data(label)",
            "background-opacity": 0,
            "width": 1,
            "height": 1,
            "events": "no",
            "color": style.MUTED,
            "font-family": "Inter, Arial, sans-serif",
            "font-size": 13,
            "text-halign": "right",
            "text-valign": "bottom",
            "text-margin-x": 10,
            "text-margin-y": 10,
        },
    },
    {
        "selector": "edge",
        "style": {
            "curve-style": "unbundled-bezier",
            "control-point-distances": "data(bend)",
            "control-point-weights": 0.5,
            "edge-distances": "node-position",
            "width": "data(width)",
            "opacity": "data(opacity)",
            "line-color": "#5f6f80",
            "target-arrow-color": "#5f6f80",
            "target-arrow-shape": "triangle",
            "arrow-scale": "data(arrow)",
            "z-index": "data(layer)",
            "events": "no",
        },
    },
    {"selector": "node.faded", "style": {"opacity": 0.4}},
    {"selector": "edge.faded", "style": {"opacity": 0.05}},
    {
        "selector": "node.focus",
        "style": {"border-width": 3, "border-color": style.INK, "font-weight": "bold"},
    },
    {
        "selector": "edge.hurts",
        "style": {
            "line-color": HURTS,
            "target-arrow-color": HURTS,
            "opacity": 0.95,
            "z-index": 2000,
        },
    },
    {
        "selector": "edge.hurt-by",
        "style": {
            "line-color": HURT_BY,
            "target-arrow-color": HURT_BY,
            "line-style": "dashed",
            "opacity": 0.95,
            "z-index": 1500,
        },
    },
]


def edge_sizes(edges: pd.DataFrame) -> pd.Series:
    """What an edge's width shows. Granger links all weigh 1, so theirs shows the evidence."""
    return edges["t_statistic"].abs() if "t_statistic" in edges else edges["weight"]


def seats(firms: pd.DataFrame) -> dict[str, Seat]:
    """(x, y, outward angle) on an ellipse, evenly spaced and grouped by segment.

    Every selected firm has a seat whether or not it is listed, so no date moves a node.
    """
    order: list[str | None] = []
    for _, members in firms.groupby("segment", sort=False):
        order += [*members.index, *([None] if firms["segment"].nunique() > 1 else [])]
    turns = np.linspace(-np.pi, np.pi, 721)
    speed = np.hypot(HALF_WIDTH * np.sin(turns), HALF_HEIGHT * np.cos(turns))
    along = np.cumsum(speed) - speed[0]
    angles = np.interp(np.arange(len(order)) / len(order) * along[-1], along, turns)
    return {
        firm: (
            HALF_WIDTH * math.cos(angle),
            HALF_HEIGHT * math.sin(angle),
            math.atan2(HALF_WIDTH * math.sin(angle), HALF_HEIGHT * math.cos(angle)),
        )
        for firm, angle in zip(order, angles, strict=True)
        if firm is not None
    }


def elements(
    result: NetworkResult, palette: Palette, selected: pd.DataFrame, focus: str | None
) -> list[Element]:
    edges, places = result.edges, seats(selected)
    ids = {firm: f"firm{number}" for number, firm in enumerate(palette.firms.index)}
    lit = {
        *edges.loc[edges["source"] == focus, "target"],
        *edges.loc[edges["target"] == focus, "source"],
    }
    sent = result.nodes["out_strength"]
    largest = float(np.clip(1400 / len(selected), 14, 46))
    sizes = largest * (0.26 + 0.74 * np.sqrt(sent / (sent.max() or 1.0)))

    caption = [formats.day(result.as_of)] if result.as_of else []
    caption += ["simulated data"] if result.simulated else []
    longest = min(LONGEST_LABEL, max(map(len, selected.index)))
    margin = 34 + 6 * longest
    # Invisible corners keep the zoom the same when a firm at the edge leaves.
    drawn: list[Element] = [
        {
            "data": {"id": f"corner{side}", "label": label},
            "position": {"x": side * (HALF_WIDTH + margin), "y": side * (HALF_HEIGHT + margin)},
            "classes": "corner",
        }
        for side, label in ((-1, " · ".join(caption)), (1, ""))
    ]
    for firm in result.nodes.index:
        x, y, outward = places[firm]
        segment = str(selected.at[firm, "segment"])
        state = "focus" if firm == focus else "faded" if focus and firm not in lit else ""
        data = {
            "id": ids[firm],
            "firm": firm,
            "size": float(sizes[firm]),
            "colour": palette.segment_colour(segment),
            "shape": palette.segment_shape(segment),
            **_label(firm, float(sizes[firm]), outward, len(selected), longest),
        }
        drawn.append({"data": data, "position": {"x": x, "y": y}, "classes": f"firm {state}"})

    # Past a few hundred lines nothing can be read; the firm in focus keeps all of its own.
    strongest = edge_sizes(edges).rank(ascending=False, method="first") <= MOST_EDGES
    edges = edges[strongest | (edges["source"] == focus) | (edges["target"] == focus)]
    shares = edge_sizes(edges) / edge_sizes(edges).max()
    # The more links there are, the fainter the weak ones, so that the strong still stand out.
    floor = float(np.clip(28 / max(len(edges), 1), 0.05, 0.45))
    if "t_statistic" in edges:
        shares = shares**3
    for source, target, share in zip(edges["source"], edges["target"], shares, strict=True):
        data = {
            "id": f"{ids[source]}-{ids[target]}",
            "source": ids[source],
            "target": ids[target],
            "width": 0.8 + 4.2 * share,
            "layer": round(1000 * share),
            "bend": _bend(places[source], places[target]),
            "arrow": 0.7 + 0.8 * share**0.5,
            "opacity": floor + (0.85 - floor) * share**0.7,
        }
        state = "hurts" if source == focus else "hurt-by" if target == focus else "faded"
        drawn.append({"data": data, "classes": state if focus else ""})
    return drawn


def _bend(source: Seat, target: Seat) -> float:
    """Towards the ring's centre, so that a link between neighbours is not hidden behind them.

    The two directions of a pair bend by different amounts, and so stay apart.
    """
    across, down = target[0] - source[0], target[1] - source[1]
    to_centre = (down * source[0] - across * source[1]) / math.hypot(across, down)
    return 0.42 * to_centre + 9


def _label(firm: str, size: float, outward: float, count: int, longest: int) -> Element:
    """Outside the ring: level where there is room, and along the radius where there is not."""
    text = firm if len(firm) <= LONGEST_LABEL else f"{firm[: LONGEST_LABEL - 1]}…"
    font = 14 if count <= 28 else 12 if count <= 60 else 10
    half = 0.34 * font * len(text)
    across, down = math.cos(outward), math.sin(outward)
    if 0.68 * font * longest < 1450 / count:
        dx, dy, turn = across * (size / 2 + 5 + half), down * (size / 2 + 4 + font / 2), 0.0
    else:
        reach = size / 2 + 4 + half
        dx, dy, turn = across * reach, down * reach, outward if across >= 0 else outward + math.pi
    return {"label": text, "font": font, "dx": dx, "dy": dy, "turn": turn}


def strength(
    history: History,
    kind: str,
    as_of: pd.Timestamp | None,
    focus: str | None,
    palette: Palette,
    crises: pd.DataFrame | None,
    simulated: bool,
) -> go.Figure:
    """Total strength, or one firm's, with the dates after the as-of date greyed."""
    lines = {
        "All firms": (
            formats.in_display_units(history.totals, kind)["total_strength"],
            style.ACCENT,
            "solid",
        )
    }
    if focus:
        own = history.nodes[history.nodes["firm"] == focus].set_index("date")
        own = formats.in_display_units(own, kind).reindex(history.totals.index)
        lines = {
            "Risk sent": (own["out_strength"], HURTS, "solid"),
            "Risk received": (own["in_strength"], HURT_BY, "dash"),
        }
    figure = style.new_figure(
        f"{palette.firms['name'][focus]} over time" if focus else "Total strength over time",
        simulated,
        290,
        margin={"t": 72 if focus else 48},
        xaxis={"showgrid": False, "showline": True, "hoverformat": "%-d %b %Y"},
        yaxis={
            "title": {"text": formats.STRENGTHS[kind][1]},
            "rangemode": "tozero",
            "hoverformat": ",.3~r",
        },
        hovermode="x unified",
    )
    dates = history.totals.index.dropna()
    for name, (values, colour, dash) in lines.items():
        figure.add_scatter(
            x=style.days(dates),
            y=values,
            name=name,
            mode="lines" if len(dates) > 12 else "lines+markers",
            line={"color": colour, "dash": dash, "width": 2},
        )
    style.shade_crises(figure, crises, dates)
    if as_of is not None and len(dates) and dates[0] <= as_of < dates[-1]:
        now, last = style.days([as_of, dates[-1]])
        span = {"x0": now, "y0": 0, "y1": 1, "yref": "paper"}
        figure.add_shape(
            type="rect", x1=last, fillcolor="rgba(255,255,255,0.62)", line_width=0, **span
        )
        figure.add_shape(type="line", x1=now, line={"color": style.INK, "width": 1}, **span)
        figure.add_annotation(
            x=now, y=1, yref="paper", yanchor="bottom", text="As of", showarrow=False, font_size=11
        )
    return figure
