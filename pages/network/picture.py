"""The graph's card and its side panel. `assets/network/graph.js` handles the pointer."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import dash_cytoscape as cyto
import pandas as pd
from dash import Dash, Output, dcc, html

from sysrisk.analyses.network.drawing import Canvas
from sysrisk.analyses.network.drawing_style import STYLESHEET
from sysrisk.analyses.network.history import mean_weights
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.dataset.dataset import Dataset
from sysrisk.present import formats
from sysrisk.present.charts.style import Palette
from sysrisk.web import controls, parts
from sysrisk.web.cards import Card
from sysrisk.web.sections import on_drawing
from sysrisk.web.view import View

# More firms than this cannot be read, so only those with most weight over time are drawn.
MOST_NODES, NODES_WHEN_CROWDED = 120, 50
LAYOUTS = {
    "circle": "Circle",
    "force": "Force",
    "segment": "By segment",
    "collapsed": "Collapsed",
}


def layouts(view: View, *left_out: str) -> dict[str, str]:
    if view.everything.firms["segment"].nunique() < 2:
        left_out = ("segment", "collapsed")
    return {name: label for name, label in LAYOUTS.items() if name not in left_out}


def layout_menu(*left_out: str) -> controls.Control:
    return lambda view: controls.Menu("layout", "Layout", layouts(view, *left_out))(view)


def canvas(view: View, settings: LinkSettings, layout: str) -> Canvas:
    crowded = len(view.timeline.firms) > MOST_NODES
    needed = settings if layout == "force" or crowded else None
    return _canvas(view.everything, view.timeline, needed, layout, view.focus if crowded else None)


def on_canvas(drawn: Canvas, table: pd.DataFrame) -> pd.DataFrame:
    """The nodes, or the edges, that have a place on the canvas."""
    if "source" in table:
        return table[table[["source", "target"]].isin(set(drawn.members.index)).all(axis=1)]
    return table[table.index.isin(drawn.members.index)]


def crowding(view: View, drawn: Canvas) -> str:
    nodes, firms = len(drawn.members), len(view.timeline.firms)
    is_cut = nodes < firms and drawn.layout != "collapsed"
    return f"the {nodes} most linked of {firms:,} firms" * is_cut


@lru_cache(maxsize=16)
def _canvas(
    everything: Dataset,
    timeline: Dataset,
    settings: LinkSettings | None,
    layout: str,
    focus: str | None,
) -> Canvas:
    palette, members = Palette(everything.firms), timeline.firms
    if layout == "collapsed":
        segments = members["segment"].unique()
        return Canvas(
            pd.DataFrame({"label": segments, "segment": segments}, segments), palette, layout
        )
    members = members.assign(label=palette.codes[members.index])
    weights = None if settings is None else mean_weights(timeline, settings)
    if weights is not None and len(members) > MOST_NODES:
        totals = weights.sum() + weights.sum(axis=1)
        kept = members.index.isin([*totals.nlargest(NODES_WHEN_CROWDED).index, focus])
        members, weights = members[kept], weights.loc[kept, kept]
    return Canvas(members, palette, layout, weights)


def card(name: str, draw: Callable[[Any], Any]) -> Card[Any]:
    return Card[Any](lambda _: _frame(name)).drawing(f"{name}.elements", draw)


def _frame(name: str) -> html.Div:
    graph = cyto.Cytoscape(
        id=name,
        elements=[],
        layout={"name": "preset", "fit": False},
        stylesheet=STYLESHEET,
        style={"width": "100%", "height": "100%"},
        autoRefreshLayout=False,
        autoungrabify=True,
        autounselectify=True,
        userZoomingEnabled=False,
        userPanningEnabled=False,
    )
    saving = [
        html.Button(
            kind.upper(), className="link", **controls.data_attributes(graph=name, image=kind)
        )
        for kind in ("png", "svg")
    ]
    return parts.card(
        html.Div(graph, className="graph"),
        html.Div(["Save as", *saving], className="save-graph"),
        html.Div(className="tip"),
        dcc.Store(id=f"{name}-adopted"),
        kind="graph-card",
    )


def connect(app: Dash, name: str) -> None:
    app.clientside_callback(
        f"() => {{ sysrisk.adoptGraph('{name}'); }}",
        Output(f"{name}-adopted", "data"),
        *on_drawing(name, "elements"),
    )


def caption(text: str, simulated: bool, more: str) -> str:
    return " · ".join(filter(None, [text, more, "simulated data" * simulated]))


def key(symbol: str, text: str) -> html.Li:
    return html.Li([html.Span(className=f"symbol {symbol}"), text])


def listed(
    symbol: str, title: str, unit: str, labels: list[str], sizes: list[float] | None, most: int
) -> html.Div:
    """The strongest of some links."""
    values = [""] * len(labels) if sizes is None else map(formats.figures, sizes)
    items: list[Any] = [
        html.Li([html.Span(label, title=label), html.Span(value)])
        for label, value in zip(labels[:most], values, strict=False)
    ]
    if len(labels) > most:
        items.append(html.Li(f"and {len(labels) - most:,} more", className="rest"))
    heading: list[Any] = [html.Span(className=f"symbol arrow {symbol}"), title, html.Small(unit)]
    return html.Div([html.H3(heading), html.Ul(items, className="neighbours")])
