"""Network: who infects whom."""

from functools import lru_cache
from typing import Any

import dash_cytoscape as cyto
import pandas as pd
from dash import Dash, Input, html

from sysrisk.charts import network as charts
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import absences_of, explain_absences, own_warnings
from sysrisk.errors import InputError
from sysrisk.network.analysis import (
    History,
    NetworkResult,
    available_kinds,
    build_network,
    network_history,
    risk_network,
)
from sysrisk.network.settings import NetworkSettings
from sysrisk.report import formats, sentences
from sysrisk.web import controls, network_controls, parts
from sysrisk.web.jobs import Analysis, Task
from sysrisk.web.page import Keyed, Page, Section
from sysrisk.web.view import View
from sysrisk.words import counted

GUIDE = """
**Meaning.** An arrow runs from the source of risk to the firm it reaches. Click a firm, or choose
it under *Focus on*, to see whom it hurts and who hurts it. Every firm keeps its seat on the ring,
so moving the date changes only links and sizes.

**Tail risk.** Each firm's worst returns are regressed on all the others' and on the state
variables, with a LASSO penalty that keeps only the links that matter. A link's weight is
|coefficient × (the source's VaR at the tail − at the median)| × the source's share of market cap,
shown in basis points.

**Granger.** There is a link when the source's last return helps to predict the target's next one.
Some links appear by chance, and the sentence above says how many to expect.

**Limits.** Estimated links show that prices move together. They do not show contracts or causes,
and weak ones come and go from month to month. A firm needs 90% of a window's returns, its last
included.
"""
WIDTHS = {
    "tail": "the tail loss passed on",
    "granger": "the strength of evidence",
    "links": "the given weight",
    "exposures": "the amount owed",
}
NEIGHBOURS = 6


def layout(view: View) -> list[Any]:
    kinds = available_kinds(view.everything)
    toolbar = controls.toolbar(
        [
            controls.setting(view, NetworkSettings, "kind", kinds[0], kinds),
            controls.select(
                view,
                "focus",
                "Focus on",
                controls.firm_options(view),
                placeholder="All firms",
                searchable=True,
            ),
            html.Div(id="network-dates", className="slider-slot"),
        ],
        network_controls.estimation(view),
        "network",
    )
    graph = cyto.Cytoscape(
        id="network-graph",
        elements=[],
        layout={"name": "preset", "fit": False},
        stylesheet=charts.STYLESHEET,
        style={"width": "100%", "height": "100%"},
        autoRefreshLayout=False,
        autoungrabify=True,
        autounselectify=True,
        userZoomingEnabled=False,
        userPanningEnabled=False,
    )
    picture = parts.card(
        html.Div(graph, className="graph"),
        html.Button("Save image", className="link save-graph"),
        kind="graph-card",
    )
    return [
        parts.section(
            "network",
            html.Div(
                [picture, html.Div(id="network-panel", className="card panel")],
                className="row with-panel",
            ),
            parts.note_box("network"),
            parts.section(
                "strength", parts.chart("strength-chart"), parts.note_box("strength"), finding=False
            ),
            parts.table(
                view,
                "network-table",
                "",
                "out_strength",
                "in_strength",
                "out_degree",
                "in_degree",
                "centrality",
            ),
            toolbar=toolbar,
        )
    ]


@lru_cache(maxsize=16)
def _slider_dates(timeline: Dataset, settings: NetworkSettings) -> pd.DatetimeIndex:
    """The same for every as-of date, so a step of the slider need not prepare the data again."""
    return build_network(timeline, settings).dates()


def _slider(view: View, settings: NetworkSettings) -> Keyed:
    dates = _slider_dates(view.timeline, settings)
    if len(dates) < 2:
        return Keyed("", lambda: None)
    return Keyed(f"{dates[0]} {dates[-1]}", lambda: controls.month_slider(view, dates))


def task(view: View) -> Task:
    return Task(Analysis(risk_network, history=False), view.data, view.settings(NetworkSettings))


def _focus(view: View) -> str | None:
    return view.get("focus") if view.get("focus") in view.timeline.firms.index else None


def draw(view: View, result: NetworkResult) -> dict[str, Any]:
    firms, focus = view.data.firms, _focus(view)
    present = focus if focus in result.nodes.index else None
    kind = str(result.settings.kind)
    unit = formats.STRENGTHS[kind][1]
    ranked = formats.in_display_units(result.nodes, kind).sort_values(
        "out_strength", ascending=False
    )
    return {
        "network-finding.children": sentences.network(result, firms["name"]),
        "network-graph.elements": charts.elements(result, view.palette, firms, present),
        "network-panel.children": _neighbours(result, firms["name"], present)
        if present
        else _legend(view, result),
        "network-notes.children": parts.notes(own_warnings(result)),
        "network-table.rowData": parts.rows(ranked, firms),
        "network-table-title.children": f"Risk sent and received ({unit.lower()})",
        "network-dates.children": _slider(view, result.settings),
        "network-more.data-hide": network_controls.hidden_fields(result.settings),
    }


def _absences(result: NetworkResult) -> list[Any]:
    lines = [html.P(line) for line in explain_absences(absences_of(result))]
    if not lines:
        return []
    return [html.Div([html.H3("Not in the graph"), *lines], className="absent")]


def _legend(view: View, result: NetworkResult) -> list[Any]:
    def key(symbol: str, text: str, colour: str | None = None) -> html.Li:
        return html.Li([html.Span(className=f"symbol {symbol}", style={"color": colour}), text])

    palette, drawn = view.palette, ""
    if len(result.edges) > charts.MOST_EDGES:
        drawn = f"The {charts.MOST_EDGES} strongest of {len(result.edges):,} links are drawn. "
    segments = [
        key(palette.segment_shape(segment), segment, palette.segment_colour(segment))
        for segment in view.data.firms["segment"].unique()
    ]
    meanings = [
        key("arrow", "Arrow: from the source of risk to its target"),
        key("widths", f"Width: {WIDTHS[str(result.settings.kind)]}"),
        key("sizes", "Size: the risk a firm sends"),
    ]
    return [
        html.H2("Legend"),
        html.P(f"{network_controls.describe(result.settings)}."),
        html.Ul(meanings, className="legend"),
        html.H3("Colour and shape: segment"),
        html.Ul(segments, className="legend"),
        html.P(f"{drawn}Click a firm to see whom it hurts and who hurts it."),
        *_absences(result),
    ]


def _neighbours(result: NetworkResult, names: pd.Series, firm: str) -> list[Any]:
    kind = str(result.settings.kind)
    edges = result.edges.assign(
        size=charts.edge_sizes(formats.in_display_units(result.edges, kind))
    )
    unit = {"tail": "basis points", "granger": "t statistic", "exposures": "amount"}.get(
        kind, "weight"
    )

    def side(title: str, symbol: str, own_end: str, other_end: str) -> html.Div:
        own = edges[edges[own_end] == firm].sort_values("size", ascending=False)
        items = [
            html.Li([html.Span(names[other]), html.Span(formats.figures(size))])
            for other, size in zip(own[other_end][:NEIGHBOURS], own["size"], strict=False)
        ]
        if len(own) > NEIGHBOURS:
            items.append(html.Li(f"and {len(own) - NEIGHBOURS} weaker", className="rest"))
        heading: list[Any] = [
            html.Span(className=f"symbol arrow {symbol}"),
            f"{title} {counted(len(own), 'firm')}",
            html.Small(unit),
        ]
        return html.Div(
            [html.H3(heading), html.Ul(items, className="neighbours")], className=symbol
        )

    return [
        html.Div(
            [html.H2(names[firm]), html.Button("Show all", className="link unfocus")],
            className="card-head",
        ),
        side("Hurts", "hurts", "source", "target"),
        side("Is hurt by", "hurt-by", "target", "source"),
        *_absences(result),
    ]


def run_history(data: Dataset, settings: NetworkSettings) -> History:
    return network_history(build_network(data, settings))


def history_task(view: View) -> Task:
    """Over all dates, so that moving the as-of date refits nothing: no window sees a later date."""
    return Task(run_history, view.timeline, view.settings(NetworkSettings))


def draw_history(view: View, history: History) -> dict[str, Any]:
    if history.totals.index.dropna().empty:
        raise InputError("This network has no dates, so it has no history.")
    kind = view.settings(NetworkSettings).kind or available_kinds(view.everything)[0]
    crises, simulated = view.everything.table("crises"), view.everything.simulated
    figure = charts.strength(
        history, kind, view.data.as_of, _focus(view), view.palette, crises, simulated
    )
    return {
        "strength-chart.figure": figure,
        "strength-notes.children": parts.notes(history.warnings),
    }


def connect(app: Dash) -> None:
    app.clientside_callback(
        "() => { sysrisk.keepGraphFitted(); }", Input("network-graph", "elements")
    )
    app.clientside_callback(
        "(node) => sysrisk.toggleFocus(node)",
        Input("network-graph", "tapNodeData"),
        prevent_initial_call=True,
    )


OUTPUTS = (
    "network-finding.children",
    "network-graph.elements",
    "network-panel.children",
    "network-notes.children",
    "network-table.rowData",
    "network-table-title.children",
    "network-dates.children",
    "network-more.data-hide",
)
page = Page(
    path="network",
    title="Network",
    question="Who infects whom?",
    order=30,
    layout=layout,
    sections=(
        Section("network", task, draw, OUTPUTS),
        Section(
            "strength",
            history_task,
            draw_history,
            ("strength-chart.figure", "strength-notes.children"),
        ),
    ),
    tables={"edges": "Links", "nodes": "Firms", "history": "History"},
    export=lambda view, compute: compute(
        Task(Analysis(risk_network), view.data, view.settings(NetworkSettings))
    ),
    guide=GUIDE,
    connect=connect,
)
