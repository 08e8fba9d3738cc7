"""SRISK, the other measures, and their track record."""

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.measures.analysis import MeasuresResult
from sysrisk.analyses.measures.figures import FIGURES, MEASURES
from sysrisk.present import formats
from sysrisk.present.backdrop import crises_of, palette_of
from sysrisk.present.charts import common, comparing, style
from sysrisk.present.figures import MONEY
from sysrisk.present.wording import period

HEIGHT = 390


def _unit(result: MeasuresResult, measure: str) -> tuple[int, str]:
    """What the measure is multiplied by for display, and the unit that gives."""
    shown = FIGURES[measure]
    return shown.write.scale, shown.unit.replace("period", period(result.settings.frequency))


def ranking(result: MeasuresResult, measure: str) -> go.Figure:
    scale, unit = _unit(result, measure)
    values = scale * result.firms[measure].dropna()
    return common.ranked_bars(values, palette_of(result), MEASURES[measure], unit, result.simulated)


def firm_history(result: MeasuresResult, measure: str, highlighted: list[str]) -> go.Figure:
    scale, unit = _unit(result, measure)
    series = scale * result.firm_history.pivot(index="date", columns="firm", values=measure)
    title = f"{MEASURES[measure]} by firm, point in time"
    figure = comparing.time_figure(title, unit, result.simulated, series.index, HEIGHT)
    comparing.firm_lines(figure, series, palette_of(result), highlighted, ranged=True)
    if measure == "leverage":
        # It runs to thousands as a market cap nears zero.
        figure.update_yaxes(type="log", dtick="D2", tickformat=",~r")
    style.shade_crises(figure, crises_of(result), series.index)
    return figure


def total_srisk(result: MeasuresResult) -> go.Figure:
    """Stacked by segment."""
    palette, crises = palette_of(result), crises_of(result)
    rows = result.firm_history.dropna(subset="srisk")
    by = [rows["date"], rows["firm"].map(palette.firms["segment"])]
    table = rows["srisk"].clip(lower=0).groupby(by).sum().unstack(fill_value=0)
    title = "Total SRISK, point in time" + ", with crises shaded" * (crises is not None)
    figure = comparing.time_figure(title, MONEY, result.simulated, table.index, HEIGHT)
    for segment in (name for name in palette.firms["segment"].unique() if name in table):
        colour = palette.segment_colour(segment)
        fill = {"stackgroup": "all", "fillcolor": style.translucent(colour, 0.75)}
        line = {"color": colour, "width": 0.5}
        style.add_line(figure, table[segment], style.plain(segment), line, **fill)
    style.add_line(figure, table.sum(axis=1), "Total", {"color": style.INK, "width": 1})
    style.shade_crises(figure, crises, table.index, named=False)
    return figure.update_yaxes(hoverformat=",.0f")


def absorption(result: MeasuresResult) -> go.Figure:
    history = result.history
    names = {
        "absorption_ratio": "Equity returns: the top fifth of components",
        "credit_absorption_ratio": "Asset returns: the first component",
    }
    ratios = 100 * history[list(names)].rename(columns=names).dropna(axis=1, how="all")
    count = f"Components<br>to pass {100 * result.settings.variance_share:g}%"
    figure = style.new_figure(
        "Absorption ratios, point in time",
        result.simulated,
        HEIGHT,
        margin={"t": 44},
        legend={**style.LEGEND_BELOW, "y": -0.09},
    )
    lines = {"% of variance": ratios, count: history["components"].to_frame("Components")}
    common.strips(figure, lines, [2, 1], 0.06)
    style.shade_crises(figure, crises_of(result), history.index, named=False)
    return figure


def _correlations(table: pd.DataFrame, title: str, simulated: bool, height: int) -> go.Figure:
    table = table.set_index("measure").dropna(subset="spearman")
    if table.empty:
        return common.placeholder(title, "This needs five firms.", simulated, height)
    figure = comparing.intervals(
        table[["spearman", "lower", "upper"]],
        [MEASURES[name] for name in table.index],
        title,
        "Rank correlation, 90% interval",
        simulated,
        reference=0,
        height=height,
        spelt_out=False,
    )
    return figure.update_xaxes(range=(-1.05, 1.05), dtick=0.5)


def agreement(result: MeasuresResult) -> go.Figure:
    title = "Agreement with ΔCoVaR's ranking"
    return _correlations(result.agreement, title, result.simulated, HEIGHT)


def record(result: MeasuresResult, name: str) -> go.Figure:
    rows = result.track_record[result.track_record["period"] == name]
    return _correlations(
        rows, f"{name}: each measure against the later loss", result.simulated, 420
    )


def losses(result: MeasuresResult, name: str, measure: str) -> go.Figure:
    firms = result.track_firms[result.track_firms["period"] == name].set_index("firm")
    row = result.track_record[result.track_record["period"] == name].iloc[0]
    scale, unit = _unit(result, measure)
    points = {
        f"{unit}, on {formats.day(row['measured'])}": scale * firms[measure],
        f"% of share price lost by {formats.day(row['end'])}": 100 * firms["loss"],
    }
    title = f"{MEASURES[measure]} before, and the loss after"
    return comparing.scatter(pd.DataFrame(points), palette_of(result), title, result.simulated, 420)
