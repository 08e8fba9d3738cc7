"""Marginal effects, who is central and risky, and centrality over time."""

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.drivers import journal
from sysrisk.analyses.drivers.analysis import DriversResult
from sysrisk.analyses.drivers.settings import FACTORS
from sysrisk.analyses.loans.charts import by_quarter
from sysrisk.present.backdrop import palette_of
from sysrisk.present.charts import common, comparing, style

HEIGHT = comparing.HEIGHT
EFFECT = "Effect on ΔCoVaR, in standard deviations"
PERIODS = {
    "all": ("All quarters", style.ACCENT, "solid"),
    "normal": ("Normal times", style.ACCENT, "solid"),
    "crisis": ("Crises", style.WARM, "dash"),
}


def effects(result: DriversResult, factor: str, by_crisis: bool) -> go.Figure:
    noun = FACTORS[factor] if factor == "var" else FACTORS[factor].lower()
    title = f"Effect of {noun}, with 95% band"
    table = result.effects[result.effects["factor"] == factor]
    table = table[table["period"].isin(["normal", "crisis"] if by_crisis else ["all"])]
    if table.empty:
        return common.placeholder(
            title, "These data cannot tell; see the notes.", result.simulated, HEIGHT
        )
    figure = style.new_figure(
        title,
        result.simulated,
        HEIGHT,
        xaxis={
            "title": {"text": "Centrality, in standard deviations from its mean"},
            "zeroline": False,
            "hoverformat": ".1f",
        },
        yaxis={
            "title": {"text": EFFECT},
            "rangemode": "tozero",
            "hoverformat": ".2f",
            "domain": [0.09, 1],
        },
        yaxis2={"domain": [0, 0.06], "visible": False},
        legend={**style.LEGEND_BELOW, "y": -0.16},
        margin={"t": 44},
        hovermode="x unified",
        showlegend=True,
    )
    for period, rows in table.groupby("period"):
        name, colour, dash = PERIODS[str(period)]
        x, pale = rows["centrality"], style.translucent(colour, 0.14)
        figure.add_traces(
            style.band(x, rows["lower"], rows["upper"], pale, showlegend=False, legendgroup=name)
        )
        figure.add_scatter(
            x=x,
            y=rows["effect"],
            name=name,
            legendgroup=name,
            mode="lines",
            line={"color": colour, "dash": dash},
        )
    # Shows where the observations lie, since the line means little elsewhere.
    figure.add_histogram(
        x=result.panel.get("centrality"),
        yaxis="y2",
        name="Where the rows lie",
        marker_color=style.GREY,
        nbinsx=50,
        hoverinfo="skip",
    )
    return figure.update_xaxes(anchor="y2")


def yearly_effects(result: DriversResult) -> go.Figure:
    title = "Effect of VaR by year, with 95% intervals"
    table = result.effects[result.effects["period"].str.isdecimal()]
    if table.empty:
        return common.placeholder(
            title, "There are too few rows for each year.", result.simulated, 140
        )
    figure = style.new_figure(
        title,
        result.simulated,
        360,
        xaxis={"type": "category", "showgrid": False},
        yaxis={"title": {"text": EFFECT}, "hoverformat": ".2f"},
        legend={**style.LEGEND_BELOW, "y": -0.1},
        margin={"t": 44},
        scattermode="group",
        scattergap=0.6,
    )
    for name, rows, colour, symbol in (
        ("At the year's mean centrality", table[::2], style.ACCENT, "circle"),
        ("At its 90th percentile", table[1::2], style.WARM, "diamond"),
    ):
        figure.add_scatter(
            x=rows["period"],
            y=rows["effect"],
            name=name,
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 8},
            error_y={
                "array": rows["upper"] - rows["effect"],
                "color": colour,
                "width": 0,
                "thickness": 1.5,
            },
        )
    return figure


def quadrants(result: DriversResult) -> go.Figure:
    points = pd.DataFrame(
        {"Mean centrality": result.firms["centrality"], "Mean VaR, %": 100 * result.firms["var"]}
    )
    title = "Who is both central and risky"
    figure = comparing.scatter(points, palette_of(result), title, result.simulated)
    across, up = points.mean()
    figure.add_vline(across, line=style.GUIDE_LINE).add_hline(up, line=style.GUIDE_LINE)
    return figure.add_annotation(style.footnote("Dotted lines: the averages", x=1, y=0))


def history(result: DriversResult, highlighted: list[str]) -> go.Figure:
    table = result.centrality.pivot(index="date", columns="firm", values="centrality")
    unit = journal.label(str(result.settings.centrality))
    return by_quarter(result, table, unit, highlighted)


def persistence(result: DriversResult) -> go.Figure:
    """By year: the top tenth is often only two firms, so the quarterly share is erratic."""
    years = (100 * result.persistence).groupby(pd.DatetimeIndex(result.persistence.index).year)
    figure = style.new_figure(
        "Staying in the top tenth",
        result.simulated,
        HEIGHT,
        xaxis={"showgrid": False, "tickformat": "d", "tickangle": 0, "dtick": 1 + len(years) // 5},
        yaxis={
            "title": {"text": "Share of its firms, %"},
            "range": (-2, 104),
            "hoverformat": ".0f",
        },
        legend={**style.LEGEND_BELOW, "y": -36 / HEIGHT},
        margin={"t": 44},
        hovermode="x unified",
    )
    stayed, throughout = years["stayed"].mean(), years["stayed_throughout"].last()
    figure.add_bar(
        x=stayed.index, y=stayed, name="For a quarter, on average", marker_color=style.GREY
    )
    return figure.add_scatter(
        x=throughout.index,
        y=throughout,
        name="Ever since the start",
        mode="lines+markers",
        line={"color": style.ACCENT},
    )
