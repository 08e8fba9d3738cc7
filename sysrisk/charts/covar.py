"""ΔCoVaR over time, and as a ranking."""

import pandas as pd
import plotly.graph_objects as go

from sysrisk.charts import style
from sysrisk.charts.style import Palette
from sysrisk.covar.analysis import CovarResult
from sysrisk.dataset.calendar import FREQUENCIES
from sysrisk.report import formats

HEIGHT = 470
RANKED = 20


def _unit(result: CovarResult) -> str:
    return f"ΔCoVaR, % loss in a {FREQUENCIES[str(result.settings.frequency)].unit}"


def history(
    result: CovarResult, palette: Palette, highlighted: list[str], crises: pd.DataFrame | None
) -> go.Figure:
    series = 100 * result.series.pivot(index="date", columns="firm", values="delta_covar")
    figure = style.new_figure(
        "ΔCoVaR over time, from one fit over the range",
        result.simulated,
        HEIGHT,
        yaxis={"title": {"text": _unit(result)}, "rangemode": "tozero", "hoverformat": ".2f"},
        xaxis={"showgrid": False, "showline": True, "hoverformat": "%-d %b %Y"},
        hovermode="x unified",
        legend={**style.LEGEND_BELOW, "y": -0.08},
        margin={"t": 44},
        showlegend=True,
    )
    dates = style.days(series.index)
    figure.layout.xaxis.range = dates[0], dates[-1]
    if len(highlighted) < series.shape[1]:
        figure.add_traces(
            style.band(
                dates,
                series.min(axis=1),
                series.max(axis=1),
                style.translucent(style.GREY, 0.45),
                name=f"Range of all {series.shape[1]}",
                legendgroup="all",
                legendrank=2000,
            )
        )
    for firm, line in palette.lines(highlighted).items():
        figure.add_scatter(
            x=dates,
            y=series[firm],
            name=palette.label(firm),
            line={**line, "width": 1.4},
            mode="lines+markers",
            marker=style.next_marker(figure),
        )
    style.shade_crises(figure, crises, series.index)
    return figure


def ranking(result: CovarResult, palette: Palette, highlighted: list[str]) -> go.Figure:
    means = 100 * result.summary["delta_covar"].sort_values(ascending=False)
    kept = list(dict.fromkeys([*highlighted, *means.index]))[: max(RANKED, len(highlighted))]
    shown = means[means.index.isin(kept)]
    firms = list(shown.index)
    ranks = {firm: rank for rank, firm in enumerate(means.index, start=1)}
    cut = len(shown) < len(means)
    labels = [
        f"{palette.label(f)} ({ranks[f]})" if ranks[f] > RANKED else palette.label(f) for f in firms
    ]
    figure = style.new_figure(
        f"Ranking, {len(shown)} of {len(means)}" if cut else "Ranking",
        result.simulated,
        HEIGHT,
        margin={"t": 44, "r": 44},
        xaxis={"title": {"text": f"Mean {_unit(result)}"}, "fixedrange": True},
        yaxis=style.ranking_layout(labels, firms),
        bargap=0.3 if len(firms) > 6 else 0.7,
    )
    figure.add_bar(
        x=shown,
        y=firms,
        orientation="h",
        marker_color=palette.marks(firms, highlighted, style.GREY),
        text=[formats.number(value) for value in shown],
        textposition="outside",
        textfont={"size": 12},
        constraintext="none",
        cliponaxis=False,
        hoverinfo="skip",
    )
    return figure
