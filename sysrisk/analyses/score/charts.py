"""The risk score's parts, its history and its changes."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.score.analysis import ScoreResult
from sysrisk.analyses.score.figures import FIGURES
from sysrisk.analyses.score.sentences import CAUSE_NAMES
from sysrisk.core.errors import InputError
from sysrisk.present import decimals, formats
from sysrisk.present.backdrop import crises_of, firms_of, palette_of
from sysrisk.present.charts import common, style
from sysrisk.present.charts.style import Palette

PARTS = ("contribution", "increment", "centrality", "criticality")
STRIPS = {
    "score": "Risk score",
    "normalised_score": "Normalised",
    "fragility": "Fragility",
    "firms": "Firms",
}


def parts(result: ScoreResult, column: str) -> go.Figure:
    title = "Decomposition" if column == "contribution" else FIGURES[column].label
    values, unit = result.firms[column], FIGURES[column].unit
    return common.ranked_bars(values, _what_if_palette(result), title, unit, result.simulated)


def history(result: ScoreResult) -> go.Figure:
    table = result.comparable_history
    if len(table) < 2:
        raise InputError("There is only one date in the range, so the score has no history.")
    figure = style.new_figure("The score over time", result.simulated, 520, margin={"t": 48})
    lines = {label: table[column].to_frame(label) for column, label in STRIPS.items()}
    common.strips(figure, lines, [3, 1, 1, 1], 0.06)
    figure.layout.yaxis2.update(rangemode="normal", autorangeoptions={"include": 1})
    style.shade_crises(figure, crises_of(result), table.index)
    return figure


def segments(result: ScoreResult) -> go.Figure:
    palette = palette_of(result)
    table = result.segments.sort_values("contribution", ascending=False)
    names = list(table.index)
    labels = [style.plain(f"{name} ({table['firms'][name]})") for name in names]
    figure = style.new_figure(
        "The score by segment",
        result.simulated,
        max(320, 110 + 24 * len(names)),
        margin={"r": 90, "t": 44},
        xaxis={"title": {"text": "Points of the score"}, "fixedrange": True},
        yaxis=style.ranking_layout(labels, names),
        bargap=0.45 if len(names) > 2 else 0.7,
    )
    write = decimals.shared_by(table["contribution"])
    shares = zip(table["contribution"], table["share"], strict=True)
    return figure.add_bar(
        x=table["contribution"],
        y=names,
        orientation="h",
        marker_color=[palette.segment_colour(name) for name in names],
        text=[f"{write(v)} ({formats.rough_percent(share)})" for v, share in shares],
        hoverinfo="skip",
        **style.TEXT_BEYOND_BARS,
    )


def degrees(result: ScoreResult) -> go.Figure:
    table = result.degrees
    figure = style.new_figure(
        "Degree distribution",
        result.simulated,
        320,
        xaxis={"title": {"text": "Links of one firm"}, "dtick": 1 if len(table) < 12 else None},
        yaxis={"title": {"text": "Firms"}, "dtick": 1 if table.to_numpy().max() < 6 else None},
        hovermode="x unified",
    )
    figure.add_bar(
        x=table.index, y=table["firms_sending"], name="Outgoing", marker_color=style.ACCENT
    )
    return figure.add_bar(
        x=table.index, y=table["firms_receiving"], name="Incoming", marker_color=style.GREY
    )


def cross_risk(result: ScoreResult) -> go.Figure:
    """Without the diagonal, which would drown the rest."""
    order = result.firms["contribution"].sort_values(ascending=False).index
    table = result.cross_risk.loc[order, order].mask(np.eye(len(order), dtype=bool))
    return common.heat_map(
        table,
        palette_of(result).codes.to_dict(),
        "Cross risk, with the largest contributors first",
        result.simulated,
        rows="Whose contribution moves",
        columns="Whose weakness rises",
        unit="Points per unit of weakness",
        hover="Weakness of %{x} on the contribution of %{y}: %{z:,.3~r}",
        signed=True,
    )


def waterfall(result: ScoreResult) -> go.Figure:
    row = result.change.iloc[0]
    steps = [row[cause] for cause in CAUSE_NAMES]
    figure = style.new_figure(
        "Why the score moved",
        result.simulated,
        440,
        margin={"t": 56},
        xaxis={"type": "category", "tickfont": {"color": style.INK}, "fixedrange": True},
        yaxis={"title": {"text": "Points of the score"}, "fixedrange": True},
    )
    signed = decimals.shared_by(steps, signed=True)
    causes = [name.capitalize() for name in CAUSE_NAMES.values()]
    return figure.add_waterfall(
        x=[formats.day(row["from"]), *causes, f"{formats.day(row['to'])} "],
        y=[row["before"], *steps, 0],
        measure=["absolute", *["relative"] * len(steps), "total"],
        text=[formats.figures(row["before"]), *map(signed, steps), formats.figures(row["after"])],
        increasing={"marker": {"color": style.WARM}},
        decreasing={"marker": {"color": style.SEGMENT_COLOURS[4]}},
        totals={"marker": {"color": style.ACCENT}},
        connector={"line": {"color": style.GREY, "width": 1}},
        hoverinfo="skip",
        **style.TEXT_BEYOND_BARS,
    )


def before_and_after(
    result: ScoreResult, table: pd.DataFrame, names: tuple[str, str], height: int = 440
) -> go.Figure:
    """The contributions that changed most, or the largest where none did."""
    moved = table["change"].abs().round(12)
    order = table.assign(moved=moved).sort_values(["moved", "before"], ascending=False)
    firms = list(order.index[: common.SHOWN])
    title = "Largest changes in contribution" if moved.any() else "Largest contributions"
    figure = style.new_figure(
        title,
        result.simulated,
        height,
        margin={"r": 48},
        xaxis={"title": {"text": "Points of the score"}, "fixedrange": True},
        yaxis=style.ranking_layout([palette_of(result).label(firm) for firm in firms], firms),
        legend={
            **style.LEGEND_BELOW,
            "y": -0.16,
            "traceorder": "reversed",
            "itemclick": False,
            "itemdoubleclick": False,
        },
        bargap=0.25 if len(firms) > 5 else 0.6,
    )
    shown = table.loc[firms, ["before", "after"]]
    write = decimals.shared_by(shown.to_numpy(dtype=float).ravel())
    written = shown.map(lambda value: "none" if pd.isna(value) else write(value))
    for side, name, colour in (("after", names[1], style.ACCENT), ("before", names[0], style.GREY)):
        bars = {"orientation": "h", "marker_color": colour, "hoverinfo": "skip"}
        figure.add_bar(x=shown[side].fillna(0).tolist(), y=firms, name=name, **bars)
    ends = shown.max(axis=1)
    figure.add_scatter(
        x=ends.tolist(),
        y=firms,
        mode="text",
        text=[f" {a} \u2192 {b}" if moved.any() else f" {a}" for a, b in written.to_numpy()],
        textposition="middle right",
        textfont={"size": 11},
        cliponaxis=False,
        showlegend=False,
        hoverinfo="skip",
    )
    return figure.update_xaxes(range=[0, 1.2 * (ends.max() or 1.0)])


def _what_if_palette(result: ScoreResult) -> Palette:
    """With the firms that what-ifs have made, in a segment of their own."""
    known = firms_of(result)
    made = result.firms.index.difference(known.index)
    return Palette(pd.concat([known, pd.DataFrame({"name": made, "segment": "What-if"}, made)]))
