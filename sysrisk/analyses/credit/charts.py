"""Default risk over time, across firms, and inside one firm."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.credit import merton
from sysrisk.analyses.credit.analysis import CreditResult
from sysrisk.analyses.credit.figures import FIGURES
from sysrisk.present import formats
from sysrisk.present.backdrop import crises_of, palette_of
from sysrisk.present.charts import common, comparing, style
from sysrisk.present.figures import MONEY

HEIGHT = 340
# In basis points. On a plain axis, a spread above this would flatten all other dates.
DISTRESSED = 1000
# The figures that can be charted, each with the system's own lines.
SYSTEM_LINES = {
    "distance_to_default": {"The system as one bank": "distance_to_default"},
    "default_probability": {
        "The system as one bank": "default_probability",
        "Mean by assets": "weighted_probability",
    },
    "expected_loss": {"All firms": "expected_loss"},
}


def _line(
    figure: go.Figure,
    name: str,
    values: pd.Series,
    colour: str,
    dash: str = "solid",
    width: float = 2,
) -> None:
    mode = "lines" if len(values) > 3 else "lines+markers"
    style.add_line(figure, values, name, {"color": colour, "width": width, "dash": dash}, mode=mode)


def history(
    result: CreditResult, highlighted: list[str], column: str = "distance_to_default"
) -> go.Figure:
    title, unit, scale = FIGURES[column].label, FIGURES[column].unit, FIGURES[column].write.scale
    firms = scale * result.series.pivot(index="date", columns="firm", values=column)
    figure = comparing.time_figure(title, unit, result.simulated, firms.index, comparing.HEIGHT)
    comparing.firm_lines(figure, firms, palette_of(result), highlighted, ranged=False)
    for (name, total), dash in zip(SYSTEM_LINES[column].items(), style.DASHES, strict=False):
        _line(figure, name, scale * result.history[total], style.ACCENT, dash, 2.2)
    style.shade_crises(figure, crises_of(result), firms.index)
    return figure


def ranking(
    result: CreditResult, highlighted: list[str], column: str = "distance_to_default"
) -> go.Figure:
    by_loss = column == "expected_loss"
    order = result.firms.sort_values(
        column if by_loss else "distance_to_default", ascending=not by_loss
    )
    title = "Largest expected loss" if by_loss else "Nearest default"
    return comparing.bars(
        order[column], FIGURES[column], palette_of(result), highlighted, title, result.simulated
    )


def _own(result: CreditResult, firm: str) -> pd.DataFrame:
    return result.series[result.series["firm"] == firm].set_index("date")


def assets(result: CreditResult, firm: str) -> go.Figure:
    own = _own(result, firm)
    figure = comparing.time_figure(
        "Implied assets and the barrier", MONEY, result.simulated, own.index, HEIGHT
    )
    _line(figure, "Implied assets", own["assets"], style.ACCENT)
    _line(figure, "Barrier", own["barrier"], style.WARM, "dot")
    style.shade_crises(figure, crises_of(result), own.index, named=False)
    return figure.update_yaxes(rangemode="normal")


def distribution(result: CreditResult, firm: str) -> go.Figure:
    row, horizon = _own(result, firm).iloc[-1], result.settings.horizon
    distance, spread = row["distance_to_default"], row["asset_volatility"] * horizon**0.5
    # Wide enough for the barrier, and with a point exactly on it.
    deviations = np.union1d(
        np.linspace(min(-4, -distance - 0.5), max(4, 0.5 - distance), 240), [-distance]
    )
    values, density = merton.asset_quantiles(row["barrier"], spread, distance, deviations)
    is_wide = bool(spread > 0.5)
    heights = density * values if is_wide else density
    figure = style.new_figure(
        "Assets in one year" if horizon == 1 else f"Assets in {horizon:g} years",
        result.simulated,
        HEIGHT,
        xaxis={
            "title": {"text": MONEY + ", log scale" * is_wide},
            "type": "log" if is_wide else "linear",
            "showgrid": False,
            "fixedrange": True,
        },
        yaxis={
            "title": {"text": "Likelihood, risk-neutral"},
            "showticklabels": False,
            "showgrid": False,
            "fixedrange": True,
            "range": [0, 1.08],
        },
        legend={**style.LEGEND_BELOW, "y": -0.22},
        margin={"t": 44},
        hovermode=False,
    )
    heights /= heights.max()
    chance = style.plain(formats.probability(row["default_probability"]))
    for name, side, colour in (
        (f"Below the barrier: {chance}", deviations <= -distance, style.WARM),
        ("Above it", deviations >= -distance, style.ACCENT),
    ):
        figure.add_scatter(
            x=values[side],
            y=heights[side],
            name=name,
            mode="lines",
            fill="tozeroy",
            line={"color": colour},
            fillcolor=style.translucent(colour, 0.2),
        )
    return figure.add_scatter(
        x=[row["barrier"]] * 2,
        y=[0, 1.08],
        name="Barrier",
        mode="lines",
        line={"color": style.WARM, "dash": "dot"},
    )


def volatility(result: CreditResult, firm: str) -> go.Figure:
    own = result.volatility[result.volatility["firm"] == firm].set_index("date")
    if own.empty:
        yearly = 100 * _own(result, firm)["equity_volatility"]
        figure = comparing.time_figure(
            "Equity volatility", "% a year", result.simulated, yearly.index, HEIGHT
        )
        _line(figure, "From its parent and the sector", yearly, style.ACCENT)
        return figure
    title = "Returns and their fitted volatility"
    figure = comparing.time_figure(title, "Log return, %", result.simulated, own.index, HEIGHT)
    _line(figure, "Return", 100 * own["return"], style.GREY, width=0.8)
    for sign in (2, -2):
        edge = 100 * sign * own["volatility"]
        _line(figure, "± 2 standard deviations", edge, style.ACCENT, width=1.2)
    figure.data[-1].update(showlegend=False, hoverinfo="skip")
    return figure


def spreads(result: CreditResult, firm: str) -> go.Figure:
    own = _own(result, firm)
    has_cds = own["cds"].notna().any()
    title = "The model's spread" + (" beside CDS" if has_cds else "; the data have no CDS for it")
    figure = comparing.time_figure(title, "Basis points", result.simulated, own.index, HEIGHT)
    _line(figure, "Merton's model", own["model_spread"], style.ACCENT)
    if has_cds:
        _line(figure, "CDS", own["cds"], style.WARM, "dot")
    if (peak := own[["model_spread", "cds"]].max().max()) > DISTRESSED:
        axis = style.log_axis(1, peak) | {"range": (0, np.log10(1.5 * peak))}
        figure.update_yaxes(axis, title_text="Basis points from 1 up, log scale")
    return figure


def against_cds(result: CreditResult) -> go.Figure:
    title, points = "Does the CDS market agree?", result.firms[["distance_to_default", "cds"]]
    if points.dropna().empty:
        return common.placeholder(title, "Add cds.csv to compare.", result.simulated, 140)
    points.columns = pd.Index([FIGURES["distance_to_default"].label, "CDS spread, basis points"])
    return comparing.scatter(points, palette_of(result), title, result.simulated, 400)
