"""The headline figures over time, and the firms by fragility and harm."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.overview.figures import FIGURES, HEADLINES, axis_of
from sysrisk.analyses.overview.settings import LARGEST_FALL, LEAST_DISTANCE
from sysrisk.analyses.overview.watchlist import harm_column
from sysrisk.present.backdrop import crises_of, palette_of
from sysrisk.present.charts import comparing, style

HEIGHT = 320
SPARKLINE_SIZE = (300, 50)


def history(result: OverviewResult, name: str, height: int = HEIGHT) -> go.Figure:
    """With the value on the comparison date, and the band of noise around it."""
    headline, row = HEADLINES[name], result.headlines.loc[name]
    scale, unit = axis_of(name)
    series = scale * result.history[name].dropna()
    title = f"{headline.title}: {headline.term.removeprefix('the ')}"
    figure = comparing.time_figure(title, unit, result.simulated, series.index, height)
    mode = "lines" if len(series) > 1 else "markers"
    style.add_line(figure, series, "Each month", {"color": style.ACCENT, "width": 1.8}, mode=mode)
    if result.settings.compare and pd.notna(row["before"]):
        ends = style.days([result.settings.compare, result.as_of])
        if pd.notna(row["noise_lower"]):
            low, high = ([scale * row[f"noise_{end}"]] * 2 for end in ("lower", "upper"))
            shade = style.translucent(style.ACCENT, 0.14)
            figure.add_traces(style.band(ends, low, high, shade, name="Within the noise"))
        figure.add_scatter(
            x=ends[:1],
            y=[scale * row["before"]],
            name="As seen then",
            mode="markers",
            marker={"color": "white", "size": 8, "line": {"color": style.ACCENT, "width": 2}},
        )
    style.shade_crises(figure, crises_of(result), series.index, named=False)
    return figure


def sparkline(series: pd.Series, compare: str | None) -> str:
    """A history as a small SVG that stretches, drawn bold since the comparison date."""
    series, (width, height) = series.dropna(), SPARKLINE_SIZE
    days = pd.DatetimeIndex(series.index).to_numpy().astype("M8[D]").astype(float)

    def spread(values: np.ndarray, size: int) -> np.ndarray:
        scaled: np.ndarray = 6 + (size - 12) * (values - values.min()) / (np.ptp(values) or 1.0)
        return scaled

    across, up = spread(days, width), height - spread(series.to_numpy(float), height)
    points = [f"{x:.1f},{y:.1f}" for x, y in zip(across, up, strict=True)]
    first = len(points) if compare is None else (series.index <= compare).sum() - 1
    lines = "".join(
        f'<polyline points="{" ".join(some)}" stroke="{colour}" stroke-width="{thickness}" '
        'vector-effect="non-scaling-stroke"/>'
        for some, colour, thickness in (
            (points, "#8797a8", 1.2),
            (points[max(first, 0) :], style.ACCENT, 2.2),
            (points[-1:] * 2, style.ACCENT, 7),
        )
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" fill="none" '
        f'preserveAspectRatio="none" stroke-linecap="round" stroke-linejoin="round">{lines}</svg>'
    )


def fragility_and_harm(result: OverviewResult, height: int = 430) -> go.Figure:
    firms, harm = result.firms, harm_column(result.firms)
    if firms["distance_to_default"].notna().any():
        across = "Distance to default; left of the line is a sign of fragility"
        points, threshold = {across: firms["distance_to_default"]}, LEAST_DISTANCE
    else:
        across = "Percent below the year's high; right of the line is a sign of fragility"
        points, threshold = {across: 100 * firms["fall"]}, 100 * LARGEST_FALL
    unit = "percent" if harm == "delta_covar" else "in the data's money unit"
    points[f"ΔCoVaR, {unit}"] = FIGURES[harm].write.scale * firms[harm]
    title, palette = "Own fragility and harm to others", palette_of(result)
    figure = comparing.scatter(pd.DataFrame(points), palette, title, result.simulated, height)
    figure.add_vline(threshold, line=style.GUIDE_LINE | {"color": style.WARM})
    return figure.update_xaxes(zeroline=False)
