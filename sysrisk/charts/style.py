"""The look that all charts share."""

import html
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
import plotly.graph_objects as go

FONT = "Inter, 'Segoe UI', Arial, sans-serif"
INK, MUTED, GRID, GREY, ACCENT = "#1b2733", "#566574", "#e7ebef", "#b9c2cb", "#17497a"
WARM = "#c2410c"
# Okabe and Ito's colours, which colour-blind readers tell apart.
SEGMENT_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7f7f7f")
SEGMENT_SHAPES = ("ellipse", "round-rectangle", "diamond", "hexagon", "triangle")
FIRM_COLOURS = (
    "#0b5cc0",
    "#d9480f",
    "#0f8a5f",
    "#8b3fb3",
    "#e0a100",
    "#22282f",
    "#e0569b",
    "#8c510a",
)
LONGEST = 28
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")

# Below the plot a legend can wrap without running into the title.
LEGEND_BELOW = {"traceorder": "normal", "yanchor": "top"}
_AXIS = {
    "gridcolor": GRID,
    "linecolor": GREY,
    "zerolinecolor": GREY,
    "automargin": True,
    "title": {"font": {"size": 12, "color": MUTED}, "standoff": 8},
    "tickfont": {"size": 12, "color": MUTED},
    "ticklabelstandoff": 4,
}
TEMPLATE = go.layout.Template(
    layout={
        "font": {"family": FONT, "size": 13, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 16, "r": 20, "t": 72, "b": 16},
        "title": {
            "font": {"size": 15, "weight": 600},
            "x": 0,
            "xanchor": "left",
            "y": 1,
            "yanchor": "top",
            "pad": {"l": 14, "t": 14},
        },
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 12}},
        "hoverlabel": {"font": {"family": FONT}, "bgcolor": "white", "bordercolor": GREY},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
)


@dataclass(frozen=True)
class Palette:
    """Colours follow from a firm's place in the whole data set, so no selection changes them."""

    firms: pd.DataFrame

    @cached_property
    def _segments(self) -> list[str]:
        return list(self.firms["segment"].unique())

    def _segment_number(self, segment: str) -> int:
        return self._segments.index(segment)

    @cached_property
    def codes(self) -> pd.Series:
        """Without an exchange's suffix, such as .NS, that all of them have."""
        codes = self.firms.index.to_series()
        parts = codes.str.extract(r"^(.+)(\.[A-Za-z]{1,2})$")
        return parts[0] if parts[1].nunique(dropna=False) == 1 and parts[1].notna().all() else codes

    def segment_colour(self, segment: str) -> str:
        return SEGMENT_COLOURS[self._segment_number(segment) % len(SEGMENT_COLOURS)]

    def segment_shape(self, segment: str) -> str:
        return SEGMENT_SHAPES[self._segment_number(segment) % len(SEGMENT_SHAPES)]

    def firm_colour(self, firm: str) -> str:
        return FIRM_COLOURS[list(self.firms.index).index(firm) % len(FIRM_COLOURS)]

    def lines(self, firms: Iterable[str]) -> dict[str, dict[str, str]]:
        """A line style for each firm. There are fewer colours than firms, so where two that share
        one meet, the later is paler and dashed."""
        lines, taken = {}, Counter[str]()
        for firm in firms:
            colour = self.firm_colour(firm)
            paler = _mixed_with_white(colour, 0.45) if taken[colour] else colour
            lines[firm] = {"color": paler, "dash": DASHES[taken[colour] % len(DASHES)]}
            taken[colour] += 1
        return lines

    def marks(self, firms: Iterable[str], highlighted: Iterable[str], others: str) -> list[str]:
        """Colours for bars or dots, which match the lines of the highlighted firms."""
        lines = self.lines(highlighted)
        return [lines[firm]["color"] if firm in lines else others for firm in firms]

    def label(self, firm: str) -> str:
        name = str(self.firms["name"].get(firm, firm))
        name = name if len(name) <= LONGEST and name != firm else self.codes.get(firm, firm)
        return plain(name if len(name) <= LONGEST else name[: LONGEST - 1] + "…")


class SegmentPalette(Palette):
    """For results by segment, in which a segment takes the place of a firm."""

    @classmethod
    def of(cls, palette: Palette) -> "SegmentPalette":
        names = palette.firms["segment"].unique()
        return cls(pd.DataFrame({"name": names, "segment": names}, pd.Index(names, name="firm")))

    def firm_colour(self, firm: str) -> str:
        return self.segment_colour(firm)


def plain(text: str) -> str:
    """Plotly reads tags in any label."""
    return html.escape(text, quote=False)


def _mixed_with_white(colour: str, share: float) -> str:
    return (
        "#" + bytes(round(part + (255 - part) * share) for part in bytes.fromhex(colour[1:])).hex()
    )


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def new_figure(title: str, simulated: bool, height: int | None, **layout: Any) -> go.Figure:
    mark = f' <span style="font-size:12px;font-weight:400;color:{MUTED}">· simulated data</span>'
    text = plain(title) + (mark if simulated else "")
    return go.Figure(
        layout={"template": TEMPLATE, "title": {"text": text}, "height": height, **layout}
    )


def next_marker(figure: go.Figure) -> dict[str, Any]:
    """A shape for the next line, so that colour is not all that tells it from the others."""
    drawn = sum(trace.mode == "lines+markers" for trace in figure.data)
    return {"symbol": SYMBOLS[drawn % len(SYMBOLS)], "size": 7, "maxdisplayed": 14 + drawn}


def band(x: Any, lower: Any, upper: Any, colour: str, **trace: Any) -> list[go.Scatter]:
    edge = {"x": x, "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    group = trace.get("legendgroup")
    return [
        go.Scatter(y=lower, showlegend=False, legendgroup=group, **edge),
        go.Scatter(y=upper, fill="tonexty", fillcolor=colour, **edge, **trace),
    ]


def days(dates: Iterable[Any]) -> list[str]:
    index = pd.DatetimeIndex(dates if isinstance(dates, pd.Index | pd.Series) else list(dates))
    texts: list[str] = index.to_numpy().astype("M8[D]").astype(str).tolist()
    return texts


def shade_crises(
    figure: go.Figure, crises: pd.DataFrame | None, dates: pd.Index, named: bool = True
) -> None:
    """Crises as shaded spans, cut to `dates`, each named along its left edge."""
    if crises is None or len(dates) < 2:
        return
    shapes, names = [], []
    for crisis in crises.to_dict("records"):
        start, end = max(crisis["start"], dates[0]), min(crisis["end"], dates[-1])
        if start > end:
            continue
        left, right = days([start, end])
        shapes.append(
            {
                "type": "rect",
                "x0": left,
                "x1": right,
                "y0": 0,
                "y1": 1,
                "yref": "paper",
                "fillcolor": "rgba(196,160,90,0.16)",
                "line": {"width": 0 if start < end else 1, "color": "#c4a05a"},
                "layer": "below",
            }
        )
        names.append(
            {
                "text": plain(crisis["name"]),
                "x": left,
                "y": 1,
                "yref": "paper",
                "xanchor": "left",
                "yanchor": "top",
                "textangle": -90,
                "showarrow": False,
                "font": {"size": 11, "color": "#7a6330"},
            }
        )
    figure.layout.shapes += tuple(shapes)
    figure.layout.annotations += tuple(names) * named


def ranking_layout(labels: list[str], keys: list[str]) -> dict[str, Any]:
    """A vertical axis of firms, first on top. It is keyed by code, since names can repeat."""
    return {
        "type": "category",
        "categoryarray": keys[::-1],
        "tickvals": keys,
        "ticktext": labels,
        "showgrid": False,
        "ticklabelstandoff": 6,
        "tickfont": {"color": INK},
        "fixedrange": True,
    }
