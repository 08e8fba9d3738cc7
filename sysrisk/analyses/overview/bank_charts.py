"""One firm: its ranks over time, its figures against its peers', and its links."""

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.network.figures import STRENGTHS
from sysrisk.analyses.overview import profile
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.overview.figures import FIGURES, axis_of
from sysrisk.analyses.overview.watchlist import harm_column
from sysrisk.analyses.stress import charts
from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.present import formats
from sysrisk.present.backdrop import crises_of, palette_of
from sysrisk.present.charts import comparing, style

HEIGHT = 330
MOST_LINKS = 8
RANKS = {
    "harm_rank": "ΔCoVaR",
    "srisk_rank": "SRISK",
    "centrality_rank": "Centrality",
    "distance_rank": "Distance to default",
}
TITLES = {"delta_covar": "Harm to others: ΔCoVaR", "var": "Own risk: VaR"}


def ranks(result: OverviewResult, firm: str) -> go.Figure:
    """A heat map, since lines of ranks would tangle."""
    history = result.firm_history.set_index("date")
    own = history.loc[history["firm"] == firm, list(RANKS)].reindex(history.index.unique())
    own, last = own.dropna(axis=1, how="all"), max(2, history[list(RANKS)].max().max())
    labels = RANKS | {"harm_rank": FIGURES[harm_column(result.firms)].label}
    figure = style.new_figure(
        "Its rank each month: darker is riskier",
        result.simulated,
        HEIGHT + 20,
        margin={"t": 44},
        xaxis={"showgrid": False, "hoverformat": "%-d %b %Y"},
        yaxis={"autorange": "reversed", "showgrid": False, "fixedrange": True, "ticks": ""},
    )
    return figure.add_heatmap(
        x=style.days(own.index),
        y=[labels[name] for name in own.columns],
        z=own.T.to_numpy(),
        name="Rank",
        zmin=1,
        zmax=last,
        ygap=8,
        colorscale=[[0, "#0c2945"], [0.25, "#5a88b4"], [0.6, "#c9d8e7"], [1, "#f1f5f9"]],
        colorbar={"title": {"text": "Rank"}, "thickness": 10, "tickvals": [1, last]},
        hoverongaps=False,
        hovertemplate="%{y}, %{x}: rank %{z}<extra></extra>",
    )


def against_peers(
    result: OverviewResult, column: str, firm: str, peers: tuple[str, pd.Index]
) -> go.Figure:
    palette = palette_of(result)
    (scale, unit), (group, others) = axis_of(column), peers
    title = TITLES.get(column, FIGURES[column].label)
    table = scale * profile.against(result, column, firm, others)
    figure = comparing.time_figure(title, unit, result.simulated, table.index, HEIGHT)
    dates, group = style.days(table.index), style.plain(group)
    if len(others) > 1:
        grey = style.translucent(style.GREY, 0.35)
        edges = table["lowest"], table["highest"]
        figure.add_traces(style.band(dates, *edges, grey, name="Their range", legendrank=3))
    if len(others):
        line = {"color": style.MUTED, "width": 1.2, "dash": "dot"}
        style.add_line(figure, table["median"], f"Median of {group}", line, legendrank=2)
    line = {"color": palette.firm_colour(firm), "width": 2}
    style.add_line(figure, table["value"], palette.label(firm), line, legendrank=1)
    style.shade_crises(figure, crises_of(result), table.index, named=False)
    return figure.update_traces(mode="lines" if len(dates) > 1 else "markers")


def stress_path(result: StressResult, firm: str) -> go.Figure:
    figure = charts.paths(result, [firm])
    return style.introduced(figure, "Stress path").update_layout(height=280)


def links(result: OverviewResult, firm: str, sent: bool) -> go.Figure:
    palette = palette_of(result)
    scale, unit = STRENGTHS["tail"]
    weights = scale * profile.links(result, firm, sent)
    shown, title = weights[:MOST_LINKS], "Whom it endangers" if sent else "Who endangers it"
    figure = style.new_figure(
        comparing.title_with_count(title, len(shown), len(weights)),
        result.simulated,
        290,
        margin={"t": 44, "r": 48},
        xaxis={"title": {"text": unit}, "fixedrange": True, "visible": len(shown) > 0},
        yaxis=style.ranking_layout([palette.label(f) for f in shown.index], list(shown.index))
        | {"range": (len(shown) - MOST_LINKS - 0.5, len(shown) - 0.5), "visible": len(shown) > 0},
    )
    if shown.empty:
        return figure.add_annotation(
            text="No link on this date", showarrow=False, font={"color": style.MUTED}
        )
    return figure.add_bar(
        x=shown,
        y=list(shown.index),
        orientation="h",
        marker_color=style.WARM if sent else style.ACCENT,
        text=shown.map(formats.number),
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
