"""Charts that several subjects draw: ranked bars, strips on one time axis, and heat maps."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.present import decimals, formats
from sysrisk.present.charts import style
from sysrisk.present.charts.style import Palette

SHOWN = 12
MOST_ON_SCREEN, MOST_WRITTEN = 16, 20
MOST_LABELLED = 120
# Steep at first, since most cells of a network's matrix are small.
BLUES = [[0, "#f1f5fa"], [0.1, "#c9d9ea"], [0.4, "#7fa5cb"], [1, style.ACCENT]]
EVEN_BLUES = [[0, "#f1f5fa"], [0.6, "#8fb1d3"], [1, style.ACCENT]]
BLUE_TO_RED = [
    [0, style.ACCENT],
    [0.35, "#b4c9de"],
    [0.5, "white"],
    [0.65, "#f3c3a6"],
    [1, style.WARM],
]
PALER = {style.ACCENT: "#5f98d1", "#7fa5cb": "#a3c2e2", "#8fb1d3": "#b9d1ea", style.WARM: "#e57f45"}


def ranked_bars(
    everyone: pd.Series, palette: Palette, title: str, unit: str, simulated: bool
) -> go.Figure:
    """Bars for the largest values, coloured by segment."""
    values = everyone.nlargest(SHOWN)
    firms = list(values.index)
    if len(firms) < len(everyone):
        title += f", top {len(firms)} of {len(everyone)}"
    figure = style.new_figure(
        title,
        simulated,
        390,
        margin={"r": 48, "t": 44},
        xaxis={"title": {"text": unit}, "fixedrange": True, "rangemode": "tozero", "nticks": 5},
        yaxis=style.ranking_layout([palette.label(firm) for firm in firms], style.keys_of(firms)),
        legend={
            **style.LEGEND_BELOW,
            "y": -0.2,
            "font": {"size": 11},
            "entrywidth": 0.5,
            "entrywidthmode": "fraction",
            "itemclick": False,
            "itemdoubleclick": False,
        },
        showlegend=palette.firms["segment"].nunique() > 1,
        barmode="overlay",
        bargap=0.3 if len(firms) > 6 else 0.6,
    )
    segments, write = palette.firms["segment"], decimals.shared_by(values)
    for segment in segments.unique():
        if len(own := values[segments[firms] == segment]):
            figure.add_bar(
                x=own,
                y=style.keys_of(own.index),
                name=style.plain(segment),
                orientation="h",
                marker_color=palette.segment_colour(segment),
                text=[write(value) for value in own],
                textfont={"size": 12},
                hovertemplate="%{y}: %{text}",
                **style.TEXT_BEYOND_BARS,
            )
    return figure


def strips(
    figure: go.Figure, lines: Mapping[str, pd.DataFrame], heights: list[float], gap: float
) -> None:
    """A strip for each axis title, from the top, with a line for each column of its table."""
    top, scale = 1.0, (1 - gap * (len(lines) - 1)) / sum(heights)
    for number, ((title, table), height) in enumerate(zip(lines.items(), heights, strict=True)):
        axis = str(number + 1) if number else ""
        figure.layout[f"yaxis{axis}"] = {
            "domain": (max(top - scale * height, 0), top),
            "title": {"text": title},
            "hoverformat": ",.3~r",
            "nticks": 4 if number else 5,
            "rangemode": "tozero",
            "fixedrange": True,
        }
        top -= scale * height + gap
        for position, (name, values) in enumerate(table.items()):
            colour = style.WARM if position else style.MUTED if number else style.ACCENT
            figure.add_scatter(
                x=style.days(table.index),
                y=values,
                name=name,
                yaxis=f"y{axis}",
                mode="lines" if len(table) > 12 else "lines+markers",
                line={
                    "color": colour,
                    "width": 1.4 if number else 2,
                    "dash": "dot" if position else "solid",
                },
                showlegend=table.shape[1] > 1,
                hovertemplate=f"{name} %{{y}}<extra></extra>",
            )
    figure.update_layout(
        xaxis=style.DATE_AXIS | {"anchor": f"y{axis}"},
        hovermode="x unified",
        hoversubplots="axis",
        hoverdistance=-1,
    )


def heat_map(
    matrix: pd.DataFrame,
    labels: Mapping[Any, str],
    title: str,
    simulated: bool,
    *,
    rows: str,
    columns: str,
    unit: str,
    hover: str,
    signed: bool = False,
    **trace: Any,
) -> go.Figure:
    """A square table. An empty cell is NaN. The numbers are written in where there is room."""
    count, keys = len(matrix), list(matrix.index)
    cell = float(np.clip(620 / count, 11 if count <= MOST_LABELLED else 0, 64 if count < 8 else 26))
    tall = count > MOST_ON_SCREEN
    font = 12 if count <= 30 else 10 if count <= 60 else 8
    longest = 0.7 * font * max((len(labels[key]) for key in keys), default=0)
    upright = tall and longest * count > 800
    top = int(84 + (longest if upright and count <= MOST_LABELLED else 16)) if tall else 48
    axis = {
        "type": "category",
        "tickvals": style.keys_of(keys),
        "ticktext": [style.plain(labels[key]) for key in keys],
        "showticklabels": count <= MOST_LABELLED,
        "tickfont": {"size": font, "color": style.INK},
        "showgrid": False,
        "ticks": "",
    }
    figure = style.new_figure(
        title,
        simulated,
        int(max(150, top + 40) + cell * count),
        # A tall table is labelled on top, since its foot is off the screen.
        xaxis=axis
        | {
            "title": {"text": columns},
            "side": "top" if tall else "bottom",
            "tickangle": -90 if upright else None,
        },
        yaxis=axis | {"title": {"text": rows}, "autorange": "reversed"},
        margin={"t": top},
        plot_bgcolor="white",
    )
    values = matrix.to_numpy(dtype=float)
    reach = float(np.abs(np.nan_to_num(values)).max()) or 1.0
    places = int(np.clip(2 - np.floor(np.log10(reach)), 0, 4)) - (reach < 1)
    text = [
        [formats.cell(value, places) for value in row]
        for row in values[: count * (count <= MOST_WRITTEN)]
    ]
    look: dict[str, Any] = {
        "zmin": -reach if signed else 0,
        "zmax": reach,
        "colorscale": BLUE_TO_RED if signed else BLUES,
        **({"text": text} if text else {}),
    } | trace
    if text:
        look |= with_cell_labels(look["colorscale"])
    return figure.add_heatmap(
        x=style.keys_of(keys),
        y=style.keys_of(keys),
        z=values,
        xgap=int(count <= MOST_LABELLED),
        ygap=int(count <= MOST_LABELLED),
        hoverongaps=False,
        hovertemplate=f"{hover}<extra></extra>",
        colorbar={
            "title": {"text": unit, "side": "right", "font": {"size": 12, "color": style.MUTED}},
            "thickness": 10,
            "len": min(220, cell * count),
            "lenmode": "pixels",
            "y": 1,
            "yanchor": "top",
            "outlinewidth": 0,
        },
        **look,
    )


def with_cell_labels(scale: list[Any]) -> dict[str, Any]:
    """For a heat map with numbers. Mid-tones suit neither white nor dark text, so the text is
    always dark, and the darkest colours are made paler."""
    return {
        "colorscale": [[at, PALER.get(colour, colour)] for at, colour in scale],
        "texttemplate": "%{text}",
        "textfont": {"size": 11, "color": style.INK},
    }


def placeholder(title: str, reason: str, simulated: bool, height: int) -> go.Figure:
    """In place of a chart that these data cannot fill."""
    hidden = {"visible": False}
    figure = style.new_figure(title, simulated, height, xaxis=hidden, yaxis=hidden)
    return figure.add_annotation(text=reason, showarrow=False, font={"color": style.MUTED})
