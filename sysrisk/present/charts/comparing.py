"""Firms or methods against each other: over time, as points, and as intervals."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.core.figures import Figure, Format
from sysrisk.present import formats
from sysrisk.present.charts import label_layout, style
from sysrisk.present.charts.style import Palette

HEIGHT = 470
RANKED = 20
# An axis turns logarithmic when its largest value is this many times the median.
OUTLYING = 4


def time_figure(title: str, unit: str, simulated: bool, dates: pd.Index, height: int) -> go.Figure:
    return style.new_figure(
        title,
        simulated,
        height,
        yaxis={"title": {"text": unit}, "rangemode": "tozero", "hoverformat": ",.3~r"},
        xaxis={
            **style.DATE_AXIS,
            "range": style.days(dates[[0, -1]]) if len(dates) > 1 else None,
        },
        hovermode="x unified",
        legend={**style.LEGEND_BELOW, "y": -36 / height},
        margin={"t": 44},
        showlegend=True,
    )


def range_of_all(series: pd.DataFrame) -> list[go.Scatter]:
    """A grey band from the lowest firm to the highest."""
    grey, name = style.translucent(style.GREY, 0.45), f"Range of all {series.shape[1]}"
    edges = style.days(series.index), series.min(axis=1), series.max(axis=1)
    return style.band(*edges, grey, name=name, legendgroup="all", legendrank=2000)


def firm_lines(
    figure: go.Figure, series: pd.DataFrame, palette: Palette, highlighted: list[str], ranged: bool
) -> None:
    """A line for each highlighted firm, over the range of all. Unless `ranged`, the range is
    hidden until a click on the legend."""
    if len(highlighted) < series.shape[1]:
        for edge in range_of_all(series):
            figure.add_trace(edge.update(visible=ranged or "legendonly"))
    for firm, line in palette.lines(highlighted).items():
        label, group = palette.label(firm), f"firm {firm}"
        style.add_marked_line(figure, series[firm], label, line | {"width": 1.4}, legendgroup=group)


def top_firms(ranked: pd.Index, highlighted: Sequence[str]) -> list[str]:
    """The top of the ranking, as far as a chart has room, and always the highlighted firms."""
    kept = list(dict.fromkeys([*highlighted, *ranked]))[: max(RANKED, len(highlighted))]
    return [firm for firm in ranked if firm in kept]


def title_with_count(title: str, shown: int, among: int) -> str:
    return f"{title}, {shown} of {among}" if shown < among else title


def intervals(
    table: pd.DataFrame,
    labels: Sequence[str],
    title: str,
    unit: str,
    simulated: bool,
    *,
    colours: Sequence[str] | str = style.ACCENT,
    reference: float | None = None,
    write: Format = formats.number,
    height: int | None = None,
    spelt_out: bool = True,
) -> go.Figure:
    """A row for each of the table's: its first column as a dot, and the next two as a bar through
    it. The figures stand on the right, those of the bars only if `spelt_out`."""
    keys = [str(key) for key in table.index]
    values, lower, upper = (table.iloc[:, position] for position in range(3))
    spans = formats.intervals(lower if spelt_out else lower * np.nan, upper, write)
    spans = spans.mask(spans == values.map(write))
    written = [
        write(value)
        + ("" if pd.isna(span) else f'  <span style="color:{style.MUTED}">({span})</span>')
        for value, span in zip(values, spans, strict=True)
    ]
    rows = {"range": (-0.6, len(keys) - 0.4)}
    figure = style.new_figure(
        title,
        simulated,
        height or 120 + 28 * len(keys),
        margin={"t": 44},
        xaxis={"title": {"text": unit}, "fixedrange": True, "zeroline": False},
        yaxis=style.ranking_layout(list(labels), keys) | rows,
        yaxis2=style.ranking_layout(written, keys) | rows | {"overlaying": "y", "side": "right"},
        showlegend=False,
        barmode="overlay",
    )
    figure.add_bar(
        x=upper - lower,
        base=lower,
        y=keys,
        orientation="h",
        width=0.3,
        marker={"color": colours, "opacity": 0.35, "line": {"width": 0}},
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=values,
        y=keys,
        yaxis="y2",
        mode="markers",
        marker={"color": colours, "size": 9},
        hoverinfo="skip",
    )
    if reference is not None:
        figure.add_vline(reference, line=style.GUIDE_LINE)
    return figure


def ranks(
    table: pd.DataFrame,
    palette: Palette,
    highlighted: list[str],
    title: str,
    simulated: bool,
    marks: Mapping[str, str] | None = None,
) -> go.Figure:
    """`table` is by firm, best first: a rank, then the best and the worst."""
    firms = top_firms(table.index, highlighted)
    figure = intervals(
        table.loc[firms],
        [palette.label(firm) + (marks or {}).get(firm, "") for firm in firms],
        title_with_count(title, len(firms), len(table)),
        "Rank; 1 is the largest ΔCoVaR",
        simulated,
        colours=palette.marks(firms, highlighted, style.MUTED) if highlighted else style.ACCENT,
        write=formats.whole,
        height=HEIGHT,
    )
    last = int(table.loc[firms].max().max())
    step = 1 if last <= 12 else 5 if last <= 50 else 20
    return figure.update_xaxes(range=(0.4, last + 0.6), tickvals=[1, *range(step, last + 1, step)])


def scatter(
    points: pd.DataFrame, palette: Palette, title: str, simulated: bool, height: int = HEIGHT
) -> go.Figure:
    """A point for each firm, coloured by segment. The two columns' names title the axes."""
    points = points.dropna()
    across, up = points.columns
    figure = style.new_figure(
        title,
        simulated,
        height,
        margin={"t": 44, "r": 28},
        xaxis=_scatter_axis(points[across]),
        yaxis=_scatter_axis(points[up]),
        legend={**style.LEGEND_BELOW, "y": -64 / height, "font": {"size": 11}},
        showlegend=palette.firms["segment"].nunique() > 1,
    )
    placed = points.apply(lambda values: np.log(values) if _is_skewed(values) else values)
    named, segments = label_layout.beside_points(placed, palette.codes), palette.firms["segment"]
    for number, segment in enumerate(segments.unique()):
        if len(own := points[segments[points.index] == segment]):
            figure.add_scatter(
                x=own[across],
                y=own[up],
                name=style.plain(segment),
                mode="markers+text",
                text=[style.plain(palette.codes[firm]) * (firm in named) for firm in own.index],
                textposition=[named.get(firm, "top center") for firm in own.index],
                textfont={"size": 11, "color": style.MUTED},
                cliponaxis=False,
                hovertext=[palette.label(firm) for firm in own.index],
                hovertemplate="%{hovertext}: %{x}, %{y}<extra></extra>",
                marker={
                    "color": palette.segment_colour(segment),
                    "symbol": style.SYMBOLS[number % len(style.SYMBOLS)],
                    "size": 9,
                },
            )
    return figure


def _is_skewed(values: pd.Series) -> bool:
    return bool(values.max() > OUTLYING * values.median() and values.min() > values.max() / 1e4 > 0)


def _scatter_axis(values: pd.Series) -> dict[str, Any]:
    axis = {"title": {"text": values.name}, "hoverformat": ",.3~r"}
    if not _is_skewed(values):
        return axis
    title = {"text": f"{values.name}, log scale"}
    return axis | style.log_axis(values.min(), values.max()) | {"title": title}


def bars(
    values: pd.Series,
    of: Figure,
    palette: Palette,
    highlighted: list[str],
    title: str,
    simulated: bool,
) -> go.Figure:
    """`values` are by firm, in order."""
    scale, unit = of.write.scale, of.unit or of.label
    firms = top_firms(values.index, highlighted)
    shown = values[firms]
    # Room for the figure that stands beyond a negative bar.
    least = scale * (shown.min() - 0.3 * np.ptp([0, *shown])) if shown.min() < 0 else 0
    figure = style.new_figure(
        title_with_count(title, len(firms), len(values)),
        simulated,
        HEIGHT,
        margin={"t": 44, "r": 56},
        xaxis={"title": {"text": unit}, "fixedrange": True, "autorangeoptions": {"include": least}},
        yaxis=style.ranking_layout([palette.label(firm) for firm in firms], firms),
        bargap=0.3 if len(firms) > 6 else 0.7,
    )
    return figure.add_bar(
        x=scale * shown,
        y=firms,
        orientation="h",
        marker_color=palette.marks(firms, highlighted, style.GREY),
        text=formats.column_text(shown, of.write).map(style.plain),
        textfont={"size": 12},
        hoverinfo="skip",
        **style.TEXT_BEYOND_BARS,
    )
