"""All firms' ΔCoVaR: over time, ranked, against VaR, and on each other. `prefix` picks the unit."""

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.analyses.covar.figures import FIGURES
from sysrisk.present import formats
from sysrisk.present.backdrop import crises_of, palette_of
from sysrisk.present.charts import common, comparing, style
from sysrisk.present.charts.comparing import HEIGHT
from sysrisk.present.charts.style import Palette
from sysrisk.present.wording import period

FITS = {
    "fitted": "from one fit over the range",
    "point-in-time": "each date from earlier data only",
}


def unit_of(frequency: str | None, prefix: str) -> tuple[int, str]:
    """What ΔCoVaR is multiplied by for display, and the axis title that gives."""
    if prefix:
        return 1, "ΔCoVaR × market cap"
    return 100, f"ΔCoVaR, % loss in a {period(frequency)}"


def history(
    result: CovarResult, highlighted: list[str], prefix: str = "", height: int = HEIGHT
) -> go.Figure:
    palette = covar_palette(result)
    scale, unit = unit_of(result.settings.frequency, prefix)
    series, lower, upper = (
        scale * result.series.pivot(index="date", columns="firm", values=prefix + name)
        for name in ("delta_covar", "lower", "upper")
    )
    banded = bool(result.settings.draws)
    title = f"ΔCoVaR{' with 90% bands' if banded else ' over time'}, {FITS[result.settings.fit]}"
    figure = comparing.time_figure(title, unit, result.simulated, series.index, height)
    for firm, line in palette.lines(highlighted if banded else []).items():
        edges = lower[firm].dropna(), upper[firm].dropna()
        colour, group = style.translucent(line["color"], 0.2), f"firm {firm}"
        dates = style.days(edges[0].index)
        figure.add_traces(style.band(dates, *edges, colour, legendgroup=group, showlegend=False))
    comparing.firm_lines(figure, series, palette, highlighted, ranged=not banded)
    style.shade_crises(figure, crises_of(result), series.index)
    return figure


def _ranked(result: CovarResult, prefix: str, *columns: str) -> pd.DataFrame:
    table = result.summary.sort_values(f"{prefix}delta_covar", ascending=False)
    return table[[prefix + name for name in columns]].dropna(subset=prefix + columns[0])


def ranking(result: CovarResult, highlighted: list[str], prefix: str = "") -> go.Figure:
    palette = covar_palette(result)
    scale, unit = unit_of(result.settings.frequency, prefix)
    table = scale * _ranked(result, prefix, "delta_covar", "lower", "upper")
    firms = comparing.top_firms(table.index, highlighted)
    title = "Means and 90% intervals" if result.settings.draws else "Means"
    figure = comparing.intervals(
        table.loc[firms],
        [palette.label(firm) for firm in firms],
        comparing.title_with_count(title, len(firms), len(table)),
        unit,
        result.simulated,
        colours=palette.marks(firms, highlighted, style.MUTED),
        write=formats.whole if prefix else formats.number,
        height=HEIGHT,
        spelt_out=False,
    )
    return figure.update_xaxes(rangemode="tozero")


def ranks(result: CovarResult, highlighted: list[str], prefix: str = "") -> go.Figure:
    table = _ranked(result, prefix, "rank", "best_rank", "worst_rank")
    title = "Ranks and 90% intervals" if result.settings.draws else "Ranks"
    return comparing.ranks(table, covar_palette(result), highlighted, title, result.simulated)


def against_var(result: CovarResult, prefix: str = "") -> go.Figure:
    """In the exposure direction `var` is the system's, so the firm's CoVaR is drawn instead."""
    scale, unit = unit_of(result.settings.frequency, prefix)
    own = "covar" if result.settings.direction == "exposure" else "var"
    name = FIGURES[own].label
    points = {
        f"Mean {name}, % loss in a {period(result.settings.frequency)}": 100 * result.summary[own],
        f"Mean {unit}": scale * result.summary[f"{prefix}delta_covar"],
    }
    title = f"The {result.settings.by}'s own {name} against its ΔCoVaR"
    return comparing.scatter(pd.DataFrame(points), covar_palette(result), title, result.simulated)


def pairs(result: CovarResult, prefix: str = "") -> go.Figure:
    scale, unit = unit_of(result.settings.frequency, prefix)
    order = _ranked(result, "", "delta_covar").index
    matrix = result.pairs.pivot(index="source", columns="target", values=f"{prefix}delta_covar")
    matrix = scale * matrix.reindex(index=order, columns=order)
    signed = bool((matrix < 0).any(axis=None))
    return common.heat_map(
        matrix,
        covar_palette(result).codes.to_dict(),
        f"Mean ΔCoVaR of each pair, {FITS[result.settings.fit]}",
        result.simulated,
        rows="In distress",
        columns="Affected",
        unit=unit,
        hover="%{y} in distress, on %{x}: %{z:,.3~r}",
        signed=signed,
        colorscale=common.BLUE_TO_RED if signed else common.EVEN_BLUES,
    )


def covar_palette(result: CovarResult) -> Palette:
    firms = palette_of(result)
    return style.SegmentPalette.of(firms) if result.settings.by == "segment" else firms
