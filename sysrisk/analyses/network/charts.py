"""A network at one date: its matrices, and one firm's tail."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.network import links
from sysrisk.analyses.network.analysis import NetworkResult
from sysrisk.analyses.network.figures import FIGURES, STRENGTHS, in_display_units
from sysrisk.present.backdrop import crises_of, names_of, palette_of
from sysrisk.present.charts import common, style
from sysrisk.present.wording import period


def matrix(result: NetworkResult, edges: pd.DataFrame, order: list[str]) -> go.Figure:
    """`edges` come from `links.sized`."""
    table = edges.pivot(index="source", columns="target", values="size")
    unit = links.size_unit(result)
    figure = common.heat_map(
        table.reindex(index=order, columns=order),
        palette_of(result).codes.to_dict(),
        "Links from each row to each column",
        result.simulated,
        rows="Source of risk",
        columns="Target",
        unit=unit[0].upper() + unit[1:] if unit[1] != " " else unit,
        hover=f"%{{y}} \u2192 %{{x}}: %{{z:,.3~r}} ({unit})",
    )
    return figure.update_layout(plot_bgcolor="#fafbfc")


def flows(result: NetworkResult, table: pd.DataFrame) -> go.Figure:
    return common.heat_map(
        table,
        {name: name for name in table.index},
        "Flows between segments",
        result.simulated,
        rows="Source of risk",
        columns="Target",
        unit=STRENGTHS[str(result.settings.kind)][1],
        hover="%{y} \u2192 %{x}: %{z:,.3~r}",
    )


def strengths(result: NetworkResult, column: str) -> go.Figure:
    kind = str(result.settings.kind)
    title = {"out_strength": "Emitters: risk sent", "in_strength": "Receivers: risk received"}
    values = in_display_units(result.nodes, kind)[column]
    unit = STRENGTHS[kind][1]
    return common.ranked_bars(values, palette_of(result), title[column], unit, result.simulated)


def firm_tail(result: NetworkResult, firm: str) -> go.Figure:
    """Faizliev's Figure 1. Losses are drawn below zero, with the returns."""
    own = 100 * result.series[result.series["firm"] == firm].set_index("date").drop(columns="firm")
    unit = f"Return in a {period(result.settings.frequency)}, %"
    figure = style.new_figure(
        f"{names_of(result)[firm]}: returns against VaR and network CoVaR",
        result.simulated,
        470,
        xaxis=style.DATE_AXIS,
        yaxis={"title": {"text": unit}, "hoverformat": ".2f"},
        hovermode="x unified",
        legend={**style.LEGEND_BELOW, "y": -0.08},
        margin={"t": 44},
    )
    dates, breached = np.array(style.days(own.index)), own["return"] < -own["var"] - 1e-10
    marker = {"color": style.GREY, "size": 5 if len(own) < 600 else 3}
    figure.add_scatter(x=dates, y=own["return"], name="Return", mode="markers", marker=marker)
    figure.add_scatter(
        x=dates[breached],
        y=own["return"][breached],
        name="Worse than VaR",
        mode="markers",
        marker={"color": style.INK, "size": 6, "symbol": "x"},
        hoverinfo="skip",
    )
    for column, colour, dash in (
        ("var", style.INK, "solid"),
        ("network_covar", style.WARM, "solid"),
        ("network_delta_covar", style.SEGMENT_COLOURS[0], "dot"),
    ):
        line = {"color": colour, "dash": dash, "width": 2 if column == "network_covar" else 1.2}
        style.add_line(figure, -own[column], FIGURES[column].label, line)
    figure.layout.xaxis.range = style.days([own.index[0], own.index[-1] + pd.Timedelta(days=2)])
    style.shade_crises(figure, crises_of(result), own.index)
    return figure
