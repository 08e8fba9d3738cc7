"""The risk score's parts, and its history."""

import pandas as pd
import plotly.graph_objects as go

from sysrisk.charts import style
from sysrisk.charts.style import Palette
from sysrisk.report import formats
from sysrisk.score.analysis import ScoreResult

SHOWN = 12
PARTS = {
    "contribution": ("Decomposition", "Points of the score that the firm makes up"),
    "increment": ("Increment", "Rise in the score if the firm's weakness rose by 1"),
}


def parts(result: ScoreResult, palette: Palette, column: str) -> go.Figure:
    title, unit = PARTS[column]
    values = result.firms[column].nlargest(SHOWN)
    firms = list(values.index)
    if len(firms) < len(result.firms):
        title += f", top {len(firms)} of {len(result.firms)}"
    figure = style.new_figure(
        title,
        result.simulated,
        390,
        margin={"r": 48, "t": 44},
        xaxis={"title": {"text": unit}, "fixedrange": True, "rangemode": "tozero"},
        yaxis=style.ranking_layout([palette.label(firm) for firm in firms], firms),
        legend={
            **style.LEGEND_BELOW,
            "y": -0.2,
            "font": {"size": 11},
            "entrywidth": 0.5,
            "entrywidthmode": "fraction",
            "itemclick": False,
            "itemdoubleclick": False,
        },
        barmode="overlay",
        bargap=0.3 if len(firms) > 6 else 0.6,
    )
    segments = palette.firms["segment"]
    for segment in segments.unique():
        if len(own := values[segments[firms] == segment]):
            figure.add_bar(
                x=own,
                y=list(own.index),
                name=style.plain(segment),
                orientation="h",
                marker_color=palette.segment_colour(segment),
                text=[formats.figures(value) for value in own],
                textposition="outside",
                textfont={"size": 12},
                constraintext="none",
                cliponaxis=False,
                hovertemplate="%{y}: %{text}",
            )
    return figure


def history(result: ScoreResult, crises: pd.DataFrame | None) -> go.Figure:
    """Three strips on one time axis, since the three figures have different scales."""
    strips = (
        ("score", "Risk score", (0.52, 1.0)),
        ("normalised_score", "Normalised", (0.26, 0.43)),
        ("fragility", "Fragility", (0.0, 0.17)),
    )
    figure = style.new_figure(
        "The score over time",
        result.simulated,
        500,
        margin={"t": 48},
        xaxis={"showgrid": False, "showline": True, "anchor": "y3", "hoverformat": "%-d %b %Y"},
        hovermode="x",
        showlegend=False,
    )
    dates = style.days(result.history.index.dropna())
    for number, (column, label, domain) in enumerate(strips, start=1):
        floor = 1 if column == "normalised_score" else 0
        axis = str(number) if number > 1 else ""
        figure.layout[f"yaxis{axis}"] = {
            "domain": domain,
            "title": {"text": label},
            "hoverformat": ",.2f",
            "nticks": 6 if number == 1 else 4,
            "autorangeoptions": {"include": floor},
        }
        figure.add_scatter(
            x=dates,
            y=result.comparable_history[column],
            name=label,
            yaxis=f"y{axis}",
            mode="lines" if len(dates) > 12 else "lines+markers",
            line={
                "color": style.ACCENT if number == 1 else style.MUTED,
                "width": 2 if number == 1 else 1.4,
            },
            hovertemplate=f"{label} %{{y}}<extra></extra>",
        )
    style.shade_crises(figure, crises, result.history.index)
    return figure
