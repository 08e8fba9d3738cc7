"""Impulse responses, distance-to-default paths, and who comes nearest default."""

import numpy as np
import plotly.graph_objects as go

from sysrisk.charts import style
from sysrisk.charts.style import Palette
from sysrisk.stress.analysis import StressResult
from sysrisk.stress.var import HORIZON

HEIGHT = 440
RANKED = 25
MONTHS = list(range(HORIZON + 1))


def _by_month(title: str, unit: str, result: StressResult, include: list[float]) -> go.Figure:
    return style.new_figure(
        title,
        result.simulated,
        HEIGHT,
        xaxis={
            "title": {"text": "Months after the shock, which is in month 0"},
            "tickvals": MONTHS[::2],
            "unifiedhovertitle": {"text": "Month %{x}"},
            "range": [-1.2, 12.2],
            "showgrid": False,
            "zeroline": False,
            "tickangle": 0,
            "fixedrange": True,
        },
        yaxis={
            "title": {"text": unit},
            "autorangeoptions": {"include": include},
            "hoverformat": ".2f",
            "fixedrange": True,
        },
        hovermode="x unified",
        legend={**style.LEGEND_BELOW, "y": -0.2},
        margin={"t": 48, "r": 12},
        showlegend=True,
    )


def _add_path(
    figure: go.Figure, label: str, line: dict[str, str], before: float, values: np.ndarray
) -> None:
    """`values` has the estimate and its band's two ends as columns."""
    middle, lower, upper = np.vstack([np.full(3, before), values]).T.tolist()
    x, colour = [-1, *MONTHS], style.translucent(line["color"], 0.13)
    figure.add_traces(style.band(x, lower, upper, colour, showlegend=False, legendgroup=label))
    figure.add_scatter(
        x=x,
        y=middle,
        name=label,
        legendgroup=label,
        mode="lines+markers",
        line={**line, "width": 2},
        marker=style.next_marker(figure),
    )


def responses(
    result: StressResult, palette: Palette, highlighted: list[str], yardstick: StressResult
) -> go.Figure:
    """The axis always has room for `yardstick`. Responses are linear in the shock, so on an axis
    that rescaled, a slider would seem to do nothing."""
    deepest = yardstick.responses.loc[yardstick.responses["firm"].isin(highlighted), "lower"].min()
    figure = _by_month(
        "Impulse response",
        "Asset return, % a month, with 90% band",
        result,
        [100 * deepest, -30 * deepest],
    )
    for firm, line in palette.lines(highlighted).items():
        own = result.responses.loc[result.responses["firm"] == firm, ["response", "lower", "upper"]]
        _add_path(figure, palette.label(firm), line, 0.0, 100 * own.to_numpy())
    return figure


def paths(
    result: StressResult, palette: Palette, highlighted: list[str], yardstick: StressResult
) -> go.Figure:
    room = yardstick.summary.loc[highlighted]
    include = [room["worst_lower"].min(), room["baseline_distance"].max() + 0.3]
    figure = _by_month("Distance to default", "Standard deviations, with 90% band", result, include)
    for firm, line in palette.lines(highlighted).items():
        own = result.paths[result.paths["firm"] == firm]
        values = own[["distance_to_default", "lower", "upper"]].to_numpy()
        before = result.summary["baseline_distance"][firm]
        _add_path(figure, palette.label(firm), line, before, values)
    return figure


def ranking(result: StressResult, palette: Palette, highlighted: list[str]) -> go.Figure:
    shown = result.summary.nsmallest(RANKED, "worst_distance")
    firms, worst = list(shown.index), shown["worst_distance"]
    cut = f", {len(firms)} of {len(result.summary)}" if len(firms) < len(result.summary) else ""
    figure = style.new_figure(
        f"Who comes nearest default{cut}",
        result.simulated,
        150 + 20 * len(firms),
        xaxis={
            "title": {"text": "Distance to default, in standard deviations"},
            "rangemode": "tozero",
            "hoverformat": ".2f",
            "fixedrange": True,
        },
        yaxis=style.ranking_layout([palette.label(firm) for firm in firms], firms)
        | {"showgrid": True},
        hovermode="y unified",
    )
    figure.add_scatter(
        x=shown["baseline_distance"],
        y=firms,
        name="Before",
        mode="markers",
        marker={"symbol": "circle-open", "size": 9, "color": style.MUTED, "line": {"width": 1.5}},
    )
    figure.add_scatter(
        x=worst,
        y=firms,
        name="At its worst, with 90% band",
        mode="markers",
        marker={
            "size": 8,
            "color": palette.marks(firms, highlighted, style.MUTED),
        },
        error_x={
            "array": shown["worst_upper"] - worst,
            "arrayminus": worst - shown["worst_lower"],
            "color": style.MUTED,
            "width": 3,
            "thickness": 1.5,
        },
    )
    return figure
