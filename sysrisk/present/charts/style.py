"""The look that all charts share."""

import html
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from sysrisk.present.charts import label_layout

FONT = "Inter, 'Segoe UI', Arial, sans-serif"
INK, MUTED, GRID, GREY, ACCENT = "#1b2733", "#566574", "#e7ebef", "#b9c2cb", "#17497a"
WARM = "#c2410c"
# Okabe and Ito's colours, which colour-blind readers tell apart.
SEGMENT_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7f7f7f")
SEGMENT_SHAPES = ("ellipse", "round-rectangle", "diamond", "hexagon", "triangle")
# Any two differ by 25 or more in CIELAB, also without red or green cones.
FIRM_COLOURS = (
    "#2b6fd6",
    "#cf4a12",
    "#12907a",
    "#512a7a",
    "#e6ab02",
    "#22282f",
    "#56b4e9",
    "#7f2a1d",
)
LONGEST = 28
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")

GUIDE_LINE = {"color": MUTED, "width": 1, "dash": "dot"}
TEXT_BEYOND_BARS = {"textposition": "outside", "cliponaxis": False, "constraintext": "none"}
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
    # As in the tables, 250,000 and not 250k.
    "separatethousands": True,
    "minexponent": 6,
}
# The day before the month, as in the text. Plotly's own ticks for months and years do well.
DATE_AXIS = {
    "showgrid": False,
    "showline": True,
    "hoverformat": "%-d %b %Y",
    "tickformatstops": [{"dtickrange": [None, 20 * 86_400_000], "value": "%-d %b\n%Y"}],
}
# The width of the narrowest time axis that names its crises, and the room that the names take.
NAMED_AXIS, NAMES_HEIGHT = 440, 22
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
        "hoverlabel": {
            "font": {"family": FONT},
            "bgcolor": "white",
            "bordercolor": GREY,
            "namelength": -1,
        },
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

    def name(self, firm: str) -> str:
        """Short enough for a chart. This is for a title, which `new_figure` escapes."""
        name = str(self.firms["name"].get(firm, firm))
        name = name if len(name) <= LONGEST and name != firm else self.codes.get(firm, firm)
        return str(name if len(name) <= LONGEST else name[: LONGEST - 1] + "…")

    def label(self, firm: str) -> str:
        return plain(self.name(firm))


class SegmentPalette(Palette):
    """For results by segment, in which a segment takes the place of a firm."""

    @classmethod
    def of(cls, palette: Palette) -> "SegmentPalette":
        names = palette.firms["segment"].unique()
        return cls(pd.DataFrame({"name": names, "segment": names}, pd.Index(names, name="firm")))

    def firm_colour(self, firm: str) -> str:
        return self.segment_colour(firm)


def plain(text: str) -> str:
    """Escaped, since Plotly reads HTML tags in any label."""
    return html.escape(text, quote=False)


def keys_of(codes: Iterable[Any]) -> list[str]:
    """Codes as the categories of an axis. A hover can show these rather than the axis's labels."""
    return [plain(str(code)) for code in codes]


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


def introduced(figure: go.Figure, subject: str) -> go.Figure:
    """For a chart away from its page, whose controls would have said what it is of."""
    return figure.update_layout(title_text=f"{plain(subject)} · {figure.layout.title.text}")


def next_marker(figure: go.Figure) -> dict[str, Any]:
    """A shape for the next line, so that colour is not all that tells it from the others."""
    drawn = sum(trace.mode == "lines+markers" for trace in figure.data)
    return {"symbol": SYMBOLS[drawn % len(SYMBOLS)], "size": 7, "maxdisplayed": 14 + drawn}


def add_line(
    figure: go.Figure, values: pd.Series, name: str, line: dict[str, Any], **trace: Any
) -> go.Figure:
    """`values` are by date."""
    trace = {"mode": "lines"} | trace
    return figure.add_scatter(x=days(values.index), y=values, name=name, line=line, **trace)


def add_marked_line(
    figure: go.Figure, values: pd.Series, name: str, line: dict[str, Any], **trace: Any
) -> None:
    add_line(figure, values, name, line, mode="lines+markers", marker=next_marker(figure), **trace)


def band(x: Any, lower: Any, upper: Any, colour: str, **trace: Any) -> list[go.Scatter]:
    edge = {"x": x, "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    group = trace.get("legendgroup")
    return [
        go.Scatter(y=lower, showlegend=False, legendgroup=group, **edge),
        go.Scatter(y=upper, fill="tonexty", fillcolor=colour, **edge, **trace),
    ]


def footnote(text: str, x: float, y: float) -> dict[str, Any]:
    """An annotation in small print, placed in fractions of the plot."""
    place = {"x": x, "y": y, "xref": "paper", "yref": "paper", "yanchor": "bottom"}
    return {"text": text, "font": {"size": 11, "color": MUTED}, "showarrow": False, **place}


def days(dates: Iterable[Any]) -> list[str]:
    index = pd.DatetimeIndex(dates if isinstance(dates, pd.Index | pd.Series) else list(dates))
    texts: list[str] = index.to_numpy().astype("M8[D]").astype(str).tolist()
    return texts


def shade_crises(
    figure: go.Figure, crises: pd.DataFrame | None, dates: pd.Index, named: bool = True
) -> None:
    """Crises as shaded spans, cut to `dates`. Their names stand above the plot, clear of lines."""
    if crises is None or len(dates) < 2:
        return
    spans = crises.assign(
        start=crises["start"].clip(dates[0]), end=crises["end"].clip(None, dates[-1])
    )
    spans = spans[spans["start"] <= spans["end"]]
    figure.layout.shapes += tuple(
        {
            "type": "rect",
            "x0": left,
            "x1": right,
            "y0": 0,
            "y1": 1,
            "yref": "paper",
            "fillcolor": "rgba(196,160,90,0.16)",
            "line": {"width": 0 if left < right else 1, "color": "#c4a05a"},
            "layer": "below",
        }
        for left, right in zip(days(spans["start"]), days(spans["end"]), strict=True)
    )
    if named and len(spans):
        _name_crises(figure, spans, dates)


def _name_crises(figure: go.Figure, spans: pd.DataFrame, dates: pd.Index) -> None:
    """Where not all names fit, the shortest crises get a dot that names them on hover."""
    length = spans["end"] - spans["start"]
    spans = spans.assign(length=length, middle=spans["start"] + length / 2).sort_values("middle")
    lines = [label_layout.two_lines(name) for name in spans["name"]]

    def widths() -> list[float]:
        return [5.3 * max(map(len, own), default=0) + 6 for own in lines]

    for shortest in spans["length"].argsort():
        if sum(widths()) > NAMED_AXIS:
            lines[shortest] = ["•"]
    centres = NAMED_AXIS * ((spans["middle"] - dates[0]) / (dates[-1] - dates[0]))
    shifts = label_layout.in_a_row(centres.tolist(), widths(), NAMED_AXIS)
    figure.layout.annotations += tuple(
        {
            "text": "<br>".join(map(plain, own)),
            "hovertext": plain(name),
            "x": middle,
            "xshift": round(shift),
            "xanchor": "center",
            "y": 1,
            "yref": "paper",
            "yanchor": "bottom",
            "borderpad": 0,
            "showarrow": False,
            "font": {"size": 10, "color": "#7a6330"},
        }
        for own, name, middle, shift in zip(
            lines, spans["name"], days(spans["middle"]), shifts, strict=True
        )
    )
    figure.layout.margin.t = (figure.layout.margin.t or 44) + NAMES_HEIGHT
    if figure.layout.legend.y is None:
        figure.layout.legend.update(yref="container", y=0.01, yanchor="bottom")


def log_axis(least: float, most: float) -> dict[str, Any]:
    """With ticks at 1, 2 and 5, or at the powers of ten where those would crowd."""
    return {"type": "log", "dtick": "D2" if most < 300 * least else 1, "tickformat": ",~r"}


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
