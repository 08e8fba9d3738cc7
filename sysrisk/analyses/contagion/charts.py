"""Losses passing along exposures, one round at a time."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.contagion.analysis import ContagionResult
from sysrisk.present import formats
from sysrisk.present.backdrop import palette_of
from sysrisk.present.charts import comparing, node_layout, style

HEIGHT = 470
MOST_ARROWS = 40
MOST_NAMED = 60
LOSS_COLOURS = [[0, "#f4f6f8"], [0.15, "#fbdcc4"], [0.5, "#ee8f55"], [1, "#8a2a06"]]


def _rows_of(table: pd.DataFrame, rule: str, number: int | None = None) -> pd.DataFrame:
    rows = table[table["rule"] == rule]
    return rows if number is None else rows[rows["round"] == number]


def graph(result: ContagionResult, rule: str, number: int | None = None) -> go.Figure:
    """After round `number`, with that round's flows; or at the end, with all of them."""
    palette = palette_of(result)
    firms, rounds = _rows_of(result.firms, rule).set_index("firm"), _rows_of(result.rounds, rule)
    lost = _rows_of(rounds, rule, number or rounds["round"].max()).set_index("firm")["share_lost"]
    positions = node_layout.ring(palette.firms["segment"][firms.index], 1.45, 1.0).positions
    x, down, angle = np.array([positions[firm] for firm in firms.index], dtype=float).T
    y, outward = -down, -angle
    largest = float(np.clip(900 / len(firms), 12, 34))
    sizes = 8 + (largest - 8) * np.sqrt(firms["capital"] / (firms["capital"].max() or 1))

    flows = _rows_of(result.flows, rule, number).groupby(["source", "target"])["loss"].sum()
    title = {None: "After all rounds", 1: "Round 1: the shock itself"}.get(
        number, f"Round {number}"
    )
    if len(flows) > MOST_ARROWS:
        title += f", with the {MOST_ARROWS} largest of {len(flows):,} flows"
    hidden = {"visible": False, "fixedrange": True}
    figure = style.new_figure(
        title,
        result.simulated,
        HEIGHT,
        xaxis=hidden | {"range": [-1.85, 1.85]},
        yaxis=hidden | {"range": [-1.3, 1.3]},
        margin={"t": 36, "l": 4, "r": 4, "b": 26},
        showlegend=False,
    )
    thickest = _rows_of(result.flows, rule).groupby(["source", "target"])["loss"].sum().max()
    notes = [
        {
            "ax": positions[source].x,
            "ay": -positions[source].y,
            "x": positions[target].x,
            "y": -positions[target].y,
            "axref": "x",
            "ayref": "y",
            "text": "",
            "arrowhead": 2,
            "arrowwidth": (width := 0.8 + 3.5 * (loss / thickest) ** 0.5),
            "arrowsize": max(0.6, 1.5 / width**0.6),
            "arrowcolor": style.translucent(style.MUTED, 0.7),
            "standoff": sizes[target] / 2 + 1,
            "startstandoff": sizes[source] / 2,
        }
        for source, target, loss in flows.nlargest(MOST_ARROWS).reset_index().to_numpy()
    ]
    for at, firm in enumerate(firms.index if len(firms) <= MOST_NAMED else []):
        reach, cosine = sizes[firm] / 2 + 4, np.cos(outward[at])
        label = style.plain(palette.codes[firm])
        reach += 3.6 * len(label)
        notes.append(
            {
                "x": x[at],
                "y": y[at],
                "xshift": reach * cosine,
                "yshift": reach * np.sin(outward[at]),
                "textangle": -np.degrees(np.arctan(np.tan(outward[at]))),
                "text": label,
                "showarrow": False,
                "font": {"size": 11},
            }
        )
    key = "Arrows: losses to lenders. Size: capital. \u00d7: failed."
    figure.layout.annotations = notes
    figure.add_annotation(style.footnote(key, x=0.01, y=0), yanchor="top", font_size=12)
    return figure.add_scatter(
        x=x,
        y=y,
        mode="markers+text",
        text=np.where(lost >= 1, "\u00d7", "").tolist(),
        textfont={"color": "white", "size": sizes.clip(lower=12).tolist()},
        hovertext=[
            f"{palette.label(str(f))}: {formats.fine_percent(s)} of capital lost"
            for f, s in lost.items()
        ],
        hoverinfo="text",
        marker={
            "size": sizes,
            "opacity": 1,
            "color": 100 * lost,
            "cmin": 0,
            "cmax": 100,
            "colorscale": LOSS_COLOURS,
            "line": {"color": style.MUTED, "width": 1},
            "colorbar": {
                "title": {"text": "Capital lost, %", "side": "right", "font": {"size": 12}},
                "thickness": 10,
                "len": 0.5,
                "outlinewidth": 0,
            },
        },
    )


def losses(result: ContagionResult, rule: str) -> go.Figure:
    palette = palette_of(result)
    table = (
        _rows_of(result.firms, rule).set_index("firm").sort_values("share_lost", ascending=False)
    )
    firms = comparing.top_firms(table.index, [])
    shown, keys = table.loc[firms], style.keys_of(firms)
    first = (shown["first_round"] / shown["capital"]).fillna(shown["fails_in_round"].eq(1) * 1.0)
    figure = style.new_figure(
        comparing.title_with_count("Who loses most", len(firms), len(table)),
        result.simulated,
        HEIGHT,
        xaxis={
            "title": {"text": "Capital lost, %"},
            "hoverformat": ".1f",
            "fixedrange": True,
            "rangemode": "nonnegative",
        },
        yaxis=style.ranking_layout([palette.label(firm) for firm in firms], keys),
        legend={**style.LEGEND_BELOW, "y": -0.13},
        margin={"t": 44},
        barmode="stack",
        bargap=0.3 if len(firms) > 6 else 0.7,
        hovermode="y unified",
    )
    figure.add_bar(
        x=100 * first, y=keys, name="First round", orientation="h", marker_color=style.ACCENT
    )
    return figure.add_bar(
        x=100 * (shown["share_lost"] - first),
        y=keys,
        name="Added",
        orientation="h",
        marker_color="#ee8f55",
    )
