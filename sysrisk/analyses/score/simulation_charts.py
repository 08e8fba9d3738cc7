"""The risk score of random networks."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.score.simulations import FIRMS, SimulationResult
from sysrisk.present.charts import style

DENSITY = {"title": {"text": "Chance that a pair is linked"}, "tickformat": ".0%"}


def _figure(title: str, simulated: bool, height: int, xaxis: dict[str, Any]) -> go.Figure:
    yaxis = {"title": {"text": "Risk score"}, "rangemode": "tozero", "hoverformat": ",.3~r"}
    layout = {"hovermode": "x unified", "showlegend": True, "legend_traceorder": "normal"}
    return style.new_figure(title, simulated, height, xaxis=xaxis, yaxis=yaxis, **layout)


def _add(figure: go.Figure, table: pd.DataFrame, x: str, name: str, colour: str) -> None:
    shade = style.translucent(colour, 0.14)
    figure.add_traces(style.band(table[x], table["lower"], table["upper"], shade, showlegend=False))
    figure.add_scatter(
        x=table[x],
        y=table["score"],
        name=name,
        mode="lines+markers",
        line={"color": colour},
        marker={"symbol": style.next_marker(figure)["symbol"], "size": 6},
    )


def random_links(result: SimulationResult) -> go.Figure:
    figure = _figure("These firms, linked at random", result.simulated, 400, DENSITY)
    _add(figure, result.random_links, "density", "Mean, and 90% of draws", style.ACCENT)
    return figure.add_scatter(
        x=result.system["density"],
        y=result.system["score"],
        name="The real network, at its mean link weight",
        mode="markers",
        marker={"color": style.WARM, "size": 13, "symbol": "diamond"},
        cliponaxis=False,
    )


def connectivity(result: SimulationResult) -> go.Figure:
    figure = _figure(
        f"More links among {FIRMS} invented firms (Das, Exhibit 8)", False, 360, DENSITY
    )
    _add(figure, result.connectivity, "density", "Mean, and 90% of draws", style.ACCENT)
    return figure


def splitting(result: SimulationResult) -> go.Figure:
    figure = _figure(
        "More invented firms (Das, Exhibit 9)", False, 360, {"title": {"text": "Firms"}}
    )
    groups = result.splitting.groupby("fixed", sort=False)
    for (fixed, table), colour in zip(groups, (style.ACCENT, style.WARM), strict=True):
        _add(figure, table, "firms", f"Same {fixed}", colour)
    return figure
