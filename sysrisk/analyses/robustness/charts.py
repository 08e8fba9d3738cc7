"""ΔCoVaR under each way of choosing state variables, and the variables themselves."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.covar.charts import unit_of
from sysrisk.analyses.covar.settings import PREFIXES
from sysrisk.analyses.robustness.analysis import SYSTEM_LOSS, StatesResult
from sysrisk.analyses.robustness.comparison import ALL
from sysrisk.analyses.robustness.figures import FIGURES
from sysrisk.analyses.robustness.settings import METHODS
from sysrisk.present import formats
from sysrisk.present.backdrop import crises_of, palette_of
from sysrisk.present.charts import common, comparing, style
from sysrisk.present.wording import period

COLOURS = dict(zip(METHODS, ("#7f7f7f", "#22282f", *style.SEGMENT_COLOURS[:6]), strict=True))
SHORT = METHODS | {"adrian-brunnermeier": "A\u2013B", "pca": "Components"}
DRAWN = ("none", "given")
FLAGGED = " ●"


def consensus(result: StatesResult) -> go.Figure:
    table = result.consensus
    marks = {str(firm): FLAGGED for firm, flag in table["flag"].items() if flag}
    ranks = table[["rank", "best_rank", "worst_rank"]]
    title = "Consensus rank, with the best and worst"
    figure = comparing.ranks(ranks, palette_of(result), [], title, result.simulated, marks)
    if marks:
        figure.layout.xaxis.title.text += f".{FLAGGED} {style.plain(_flags(table))}"
    return figure


def _flags(table: pd.DataFrame) -> str:
    flags = table["flag"][table["flag"] != ""].unique()
    return str(flags[0]) if len(flags) == 1 else "Flagged"


def _between_methods(
    result: StatesResult, pairs: pd.DataFrame, column: str, title: str, unit: str
) -> go.Figure:
    """The lower triangle, since each pair has one figure."""
    order = [m for m in result.summary.index if m in {*pairs["method"], *pairs["other"]}]
    matrix = pairs.pivot(index="other", columns="method", values=column)
    matrix = matrix.reindex(index=order, columns=order).astype(float)
    figure = common.heat_map(
        matrix,
        SHORT,
        title,
        result.simulated,
        rows="",
        columns=unit,
        unit=unit,
        hover="%{y} and %{x}: %{z:.2f}",
        zmin=-1 if (signed := bool((matrix < 0).any(axis=None))) else 0,
        zmax=1,
        showscale=False,
        colorscale=common.BLUE_TO_RED if signed else common.EVEN_BLUES,
        text=[[formats.cell(value, 2) for value in row] for row in matrix.to_numpy()],
    )
    figure.update_xaxes(range=(-0.5, len(order) - 1.5))
    figure.update_yaxes(autorange=False, range=(len(order) - 0.5, 0.5))
    return figure.update_layout(height=comparing.HEIGHT)


def agreement(result: StatesResult, among: str = ALL) -> go.Figure:
    pairs = result.agreement[result.agreement["among"] == among].dropna(subset="spearman")
    title = f"How far the rankings agree, {'all firms' if among == ALL else among}"
    if pairs.empty:
        return common.placeholder(
            title, "This needs five firms.", result.simulated, comparing.HEIGHT
        )
    return _between_methods(result, pairs, "spearman", title, "Rank correlation")


def series_agreement(result: StatesResult, firm: str | None, name: str) -> go.Figure:
    pairs, title = result.series_correlations, f"Agreement: {name}"
    pairs = pairs if firm is None else pairs[pairs["firm"] == firm]
    if pairs.empty:
        reason = "Fewer than two methods give a series that moves."
        return common.placeholder(title, reason, result.simulated, comparing.HEIGHT)
    pairs = pairs.groupby(["method", "other"], as_index=False)[["pearson"]].mean()
    return _between_methods(result, pairs, "pearson", title, "Pearson correlation")


def series(result: StatesResult, firm: str | None, name: str) -> go.Figure:
    """One firm's, or the mean of all. Lines other than `DRAWN` wait for a click on the legend."""
    prefix = PREFIXES[result.settings.rank_in]
    scale, unit = unit_of(result.settings.frequency, prefix)
    rows = result.series if firm is None else result.series[result.series["firm"] == firm]
    table = scale * rows.groupby(["date", "method"])[f"{prefix}delta_covar"].mean().unstack()
    title = f"Fitted ΔCoVaR by method: {name}"
    figure = comparing.time_figure(title, unit, result.simulated, table.index, comparing.HEIGHT)
    dates, grey = style.days(table.index), style.translucent(style.GREY, 0.7)
    # Constant series are left out of the band, which would mostly show the gap to them.
    moving = table.loc[:, table.std() > 1e-9 * table.abs().max()]
    if moving.shape[1] > 1:
        edges = moving.min(axis=1), moving.max(axis=1)
        said = f"Range of {moving.shape[1]} that move"
        figure.add_traces(style.band(dates, *edges, grey, name=said, legendgroup="all"))
    for method in result.summary.index:
        line, visible = {"color": COLOURS[method], "width": 1}, method in DRAWN or "legendonly"
        style.add_marked_line(figure, table[method], METHODS[method], line, visible=visible)
    style.shade_crises(figure, crises_of(result), table.index)
    return figure


def tail_losses(result: StatesResult, equation: str) -> go.Figure:
    table = result.tail_losses[result.tail_losses["equation"] == equation].set_index("method")
    first, last = table["first"].iloc[0], table["last"].iloc[0]
    return comparing.intervals(
        table[["ratio", "lower", "upper"]],
        [METHODS[method] for method in table.index],
        f"Forecast error of {FIGURES[equation].label}, {first:%Y} to {last:%Y}",
        "Ratio to no state variable, with 90% interval; lower is better",
        result.simulated,
        colours=[COLOURS[method] for method in table.index],
        reference=1,
    )


def correlations(result: StatesResult) -> go.Figure:
    return common.heat_map(
        result.correlations,
        {name: name for name in result.correlations.index},
        "Correlations of the candidates",
        result.simulated,
        rows="",
        columns="",
        unit="Correlation",
        hover="%{y} and %{x}: %{z:.2f}",
        signed=True,
    )


def distribution(result: StatesResult, name: str) -> go.Figure:
    """Of a candidate, or of the system's loss, beside the normal curve that fits it."""
    is_loss = name == SYSTEM_LOSS
    values = result.values[name] * (100 if is_loss else 1)
    unit = f"% loss in a {period(result.settings.frequency)}" if is_loss else "In its own unit"
    figure = style.new_figure(
        f"Distribution of {name.lower() if is_loss else name}",
        result.simulated,
        300,
        margin={"t": 44},
        xaxis={"title": {"text": unit}},
        yaxis={"title": {"text": "Dates"}},
        legend={"x": 1, "xanchor": "right", "yanchor": "top"},
        bargap=0.05,
    )
    counts, edges = np.histogram(values, bins=50)
    middles, spread = (edges[1:] + edges[:-1]) / 2, values.std()
    figure.add_bar(x=middles, y=counts, marker_color=style.ACCENT, name="Dates", showlegend=False)
    density = np.exp(-(((middles - values.mean()) / spread) ** 2) / 2) / spread / np.sqrt(2 * np.pi)
    return figure.add_scatter(
        x=middles,
        y=density * len(values) * (edges[1] - edges[0]),
        name="Normal",
        mode="lines",
        line={"color": style.WARM, "width": 1.5},
        hoverinfo="skip",
    )
