"""A scenario's responses, paths and ranking.

Each trace's `meta` says what it shows, so that `assets/stress/` can refill it as a slider moves.
A `reference` scenario fixes the axes meanwhile.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.analyses.stress.figures import FIGURES
from sysrisk.analyses.stress.var import HORIZON
from sysrisk.present.backdrop import palette_of
from sysrisk.present.charts import comparing, style
from sysrisk.present.charts.style import Palette
from sysrisk.present.figures import DEVIATIONS

RANKED = 10
MONTHS = list(range(-1, HORIZON + 1))
# The system's figures, each with its title and the columns of its band.
SYSTEM = {
    "distance_to_default": ("The system's distance to default", ["lower", "upper"]),
    "expected_loss": ("The system's expected loss", ["loss_lower", "loss_upper"]),
    "srisk": ("Total SRISK", []),
    "score": ("Risk score", []),
}
SCORE_BASIS = "With default probability as weakness"


def by_month(
    title: str, unit: str, simulated: bool, height: int | None, room: list[float]
) -> go.Figure:
    """The y axis always includes `room`. Responses are linear in the shock, so on an axis that
    rescaled, a slider would seem to do nothing."""
    return style.new_figure(
        title,
        simulated,
        height,
        xaxis={
            "title": {"text": "Months after the shock", "standoff": 4},
            "tickvals": MONTHS[1::2],
            "unifiedhovertitle": {"text": "Month %{x}"},
            "range": [-1.2, 12.2],
            "showgrid": False,
            "zeroline": False,
            "tickangle": 0,
            "fixedrange": True,
        },
        yaxis={
            "title": {"text": unit},
            "autorangeoptions": {"include": room},
            "hoverformat": ",.3~r",
            "fixedrange": True,
        },
        hovermode="x unified",
        margin={"t": 40, "r": 12, "l": 62, "b": 42},
        showlegend=False,
    )


def add_path(
    figure: go.Figure, label: str, line: Mapping[str, str], values: np.ndarray, key: str = ""
) -> None:
    """`values` has a row for each of the last months: the estimate, and any band's two ends."""
    middle, *ends = values.T.tolist()
    months = MONTHS[-len(middle) :]
    if ends:
        colour = style.translucent(line["color"], 0.13)
        edges = style.band(months, ends[0], ends[1], colour, showlegend=False, legendgroup=label)
        for edge, part in zip(edges, ("lower", "upper"), strict=True):
            figure.add_trace(edge.update(meta=[key, part]))
    figure.add_scatter(
        x=months,
        y=middle,
        name=label,
        meta=[key, "middle"],
        legendgroup=label,
        mode="lines+markers",
        line={**line, "width": 2},
        marker={**style.next_marker(figure), "size": 6, "maxdisplayed": 0},
    )


def _firm_paths(
    figure: go.Figure, table: pd.DataFrame, before: pd.Series, palette: Palette
) -> go.Figure:
    for firm, line in palette.lines(before.index).items():
        values = np.vstack([np.full(3, before[firm]), table.loc[firm].to_numpy()])
        add_path(figure, palette.label(firm), line, values, firm)
    return figure


def responses(
    result: StressResult, highlighted: list[str], reference: StressResult | None = None
) -> go.Figure:
    usual = (reference or result).responses
    deepest = usual.loc[usual["firm"].isin(highlighted), "lower"].min()
    room = [100 * deepest, -30 * deepest]
    figure = by_month("Impulse response", "Asset return, % a month", result.simulated, None, room)
    table = 100 * result.responses.set_index("firm")[["response", "lower", "upper"]]
    return _firm_paths(figure, table, pd.Series(0.0, highlighted), palette_of(result))


def paths(
    result: StressResult, highlighted: list[str], reference: StressResult | None = None
) -> go.Figure:
    shown = (reference or result).summary.loc[highlighted]
    room = [shown["worst_lower"].min(), shown["baseline_distance"].max() + 0.3]
    figure = by_month("Distance to default", DEVIATIONS, result.simulated, None, room)
    table = result.paths.set_index("firm")[["distance_to_default", "lower", "upper"]]
    return _firm_paths(figure, table, shown["baseline_distance"], palette_of(result))


def system(
    result: StressResult, column: str, height: int | None, reference: StressResult | None = None
) -> go.Figure:
    (title, band), unit = SYSTEM[column], FIGURES[column].unit or SCORE_BASIS
    room = [0.0, 1.08 * (reference or result).system[column].max()]
    figure = by_month(title, unit, result.simulated, height, room)
    add_path(figure, "System", {"color": style.ACCENT}, result.system[[column, *band]].to_numpy())
    return figure


def compared(results: Mapping[str, StressResult], column: str) -> go.Figure:
    (title, band), unit = SYSTEM[column], FIGURES[column].unit or SCORE_BASIS
    figure = by_month(title, unit, next(iter(results.values())).simulated, 380, [])
    for number, (name, result) in enumerate(results.items()):
        line = {"color": style.FIRM_COLOURS[number % len(style.FIRM_COLOURS)]}
        add_path(figure, style.plain(name), line, result.system[[column, *band]].to_numpy())
    return figure.update_layout(showlegend=True, legend={**style.LEGEND_BELOW, "y": -0.2})


def ranking(
    result: StressResult, highlighted: list[str], reference: StressResult | None = None
) -> go.Figure:
    palette = palette_of(result)
    shown = result.summary.nsmallest(RANKED, "worst_distance")
    firms, worst, rows = list(shown.index), shown["worst_distance"], list(range(len(shown)))
    usual = (reference or result).summary.nsmallest(RANKED, "worst_distance")
    figure = style.new_figure(
        comparing.title_with_count("Nearest default", len(firms), len(result.summary)),
        result.simulated,
        None,
        xaxis={
            "title": {"text": "Distance: ○ before, ● at its worst", "standoff": 4},
            "autorangeoptions": {"include": [0, usual["baseline_distance"].max()]},
            "hoverformat": ".2f",
            "fixedrange": True,
        },
        yaxis={
            "tickvals": rows,
            "ticktext": [palette.label(firm) for firm in firms],
            "range": [len(rows) - 0.5, -0.5],
            "tickfont": {"color": style.INK, "size": 11},
            "zeroline": False,
            "fixedrange": True,
        },
        # Room for any firm's name, so that the plot stands still as the order changes.
        margin={
            "t": 40,
            "b": 42,
            "l": 20 + 6 * max(len(palette.name(f)) for f in result.summary.index),
        },
        hovermode="y unified",
        showlegend=False,
    )
    figure.add_scatter(
        x=shown["baseline_distance"].tolist(),
        y=rows,
        name="Before",
        mode="markers",
        marker={"symbol": "circle-open", "size": 8, "color": style.MUTED, "line": {"width": 1.5}},
    )
    return figure.add_scatter(
        x=worst.tolist(),
        y=rows,
        name="At its worst",
        mode="markers",
        marker={"size": 8, "color": palette.marks(firms, highlighted, style.MUTED)},
        error_x={
            "array": (shown["worst_upper"] - worst).tolist(),
            "arrayminus": (worst - shown["worst_lower"]).tolist(),
            "color": style.MUTED,
            "width": 3,
            "thickness": 1.5,
        },
    )


def most_affected(result: StressResult) -> list[str]:
    """The firm that ends nearest default, and those that lose most."""
    firms = result.summary
    losers = (firms["baseline_equity"] - firms["worst_equity"]).nlargest(3).index
    return list(dict.fromkeys(map(str, [firms["worst_distance"].idxmin(), *losers])))
