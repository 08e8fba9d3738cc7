"""The stress test's fitted model: its factors, and one firm's plain responses."""

import plotly.graph_objects as go

from sysrisk.analyses.stress import charts
from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.present import formats
from sysrisk.present.backdrop import palette_of
from sysrisk.present.charts import common, style

HEIGHT = 380
MOST_COMPONENTS, MOST_VARIABLES, MOST_IMPULSES = 30, 16, 5


def scree(result: StressResult) -> go.Figure:
    shown = result.eigenvalues[:MOST_COMPONENTS]
    figure = style.new_figure(
        "Scree plot",
        result.simulated,
        HEIGHT,
        xaxis={"title": {"text": "Principal component"}, "type": "category", "fixedrange": True},
        yaxis={"title": {"text": "Eigenvalue"}, "hoverformat": ".2f", "fixedrange": True},
        barmode="overlay",
    )
    for name, rows, colour in (
        ("Kept", shown[shown["kept"]], style.ACCENT),
        ("Left out", shown[~shown["kept"]], style.GREY),
    ):
        figure.add_bar(x=rows.index, y=rows["eigenvalue"], name=name, marker_color=colour)
    return figure.add_hline(1, line=style.GUIDE_LINE)


def loadings(result: StressResult) -> go.Figure:
    """Of many variables, the market and those that lead the factors."""
    table, title = result.loadings, "Loadings after varimax"
    if len(table) > MOST_VARIABLES:
        depth = table.abs().rank(ascending=False).min(axis=1)
        depth.iloc[0] = 0
        title += f", {MOST_VARIABLES} of {len(table)} variables"
        table = table.loc[depth.nsmallest(MOST_VARIABLES).index]
    axis = {"type": "category", "showgrid": False, "fixedrange": True}
    figure = style.new_figure(
        title,
        result.simulated,
        HEIGHT,
        xaxis=axis | {"title": {"text": "Factor"}},
        yaxis=axis | {"autorange": "reversed", "dtick": 1},
        margin={"t": 48},
    )
    return figure.add_heatmap(
        x=[name.split()[0] for name in table.columns],
        y=[style.plain(name) for name in table.index],
        z=table.to_numpy(),
        text=[
            [formats.cell(v, 2 if len(row) < 11 else 1) for v in row] for row in table.to_numpy()
        ],
        zmin=-1,
        zmax=1,
        xgap=1,
        ygap=1,
        showscale=False,
        hovertemplate="%{y} on %{x}: %{z:.3f}<extra></extra>",
        **common.with_cell_labels(common.BLUE_TO_RED),
    )


def plain_responses(result: StressResult, firm: str) -> go.Figure:
    own = result.plain_responses[result.plain_responses["firm"] == firm]
    impulses = list(own["impulse"].unique())
    title = f"{palette_of(result).name(firm)}: response to one innovation alone"
    figure = charts.by_month(title, "Asset return, % a month", result.simulated, 420, [])
    for number, impulse in enumerate([impulses[-1], *impulses[:-1][:MOST_IMPULSES]]):
        values = 100 * own.loc[own["impulse"] == impulse, ["response"]].to_numpy()
        shown = style.plain(impulse) if number else "Its own assets"
        charts.add_path(figure, shown, {"color": style.FIRM_COLOURS[number]}, values)
    legend = {**style.LEGEND_BELOW, "y": -0.2, "font": {"size": 11}}
    return figure.update_layout(showlegend=True, legend=legend, xaxis_range=[-0.3, 12.3])
