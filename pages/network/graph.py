"""The graph at the as-of date, beside the history that moves it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from dash import Dash, Input, Output, dcc, html, no_update

from sysrisk.analyses.network import drawing, history_charts, links, sentences
from sysrisk.analyses.network.analysis import NetworkResult, result_of
from sysrisk.analyses.network.history import History
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core.notes import Kind, of_kind, without
from sysrisk.core.words import counted
from sysrisk.dataset.dataset import Dataset
from sysrisk.present import formats
from sysrisk.web import cards, controls, parts
from sysrisk.web.cards import Card, Keyed, Screen
from sysrisk.web.sections import on_drawing
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import link_controls, picture, shared

WIDTHS = {
    "tail": "tail loss passed on",
    "granger": "the test statistic",
    "spillover": "what the source explains",
    "links": "given weight",
    "exposures": "amount owed",
    "loans": "loans shared",
}
NEIGHBOURS = 6


@dataclass(frozen=True)
class _Frame:
    """The graph while the date is moving: no bootstrap, and the checks of the whole history."""

    date: pd.Timestamp | None

    def __call__(self, timeline: Dataset, settings: LinkSettings) -> NetworkResult:
        network = link_controls.prepared(timeline, settings)
        at_date = network.at(self.date).require_firms()
        return result_of(timeline, network, at_date, network.warnings(True))


def task(view: View) -> Task:
    if view.get("moving") and shared.SURE.chosen(view) == "0":
        return Task(_Frame(view.data.end), view.timeline, shared.link_settings(view))
    return shared.as_of_task(view, draws=True)


class Graph(Screen[NetworkResult]):
    def __init__(self, view: View, result: NetworkResult) -> None:
        super().__init__(view, result)
        kind, arranged = str(result.settings.kind), view.choice("layout", picture.layouts(view))
        self.canvas = picture.canvas(view, shared.link_settings(view), arranged)
        self.focus = self.focused_node = view.focus if view.focus in result.nodes.index else None
        self.every, chosen = links.sized(result), shared.link_filter(view, result)
        if arranged == "collapsed":
            self.shown = links.Filter(chosen.strongest or 1.0, chosen.sure)(self.every)
            flows = links.flows(self.shown, self.firms["segment"])
            self.nodes, self.edges = links.collapsed(flows, kind)
            self.focused_node = self.focus and str(self.firms["segment"][self.focus])
        else:
            self.shown = chosen(picture.on_canvas(self.canvas, self.every))
            self.nodes = links.firm_nodes(
                picture.on_canvas(self.canvas, result.nodes), kind, self.firms
            )
            self.edges = links.firm_edges(self.shown, kind, self.names)
        self.dates = link_controls.prepared(view.timeline, shared.link_settings(view)).dates()

    def elements(self) -> list[Any]:
        date = formats.day(self.result.as_of) if self.result.as_of else ""
        crowding = picture.crowding(self.view, self.canvas)
        caption = picture.caption(date, self.result.simulated, crowding)
        return drawing.elements(self.canvas, self.nodes, self.edges, caption, self.focused_node)

    def panel(self) -> list[Any]:
        lines = [html.P(note) for note in of_kind(self.result.warnings, Kind.LEFT_OUT)]
        absent = [html.Div(lines, className="absent")] if lines else []
        if self.focus:
            return [*_neighbours(self.result, self.every, self.names, self.focus), *absent]
        return [*_legend(self.result, self.shown, self.edges), *absent]

    def slider(self) -> Keyed:
        if len(self.dates) < 2 or self.result.as_of is None:
            return Keyed("", lambda: None)
        span = f"{self.dates[0]} {self.dates[-1]}"
        return Keyed(span, lambda: controls.month_slider(self.view, self.dates))

    def veil(self) -> Any:
        """It greys the history after the as-of date."""
        if len(self.dates) < 2 or self.result.as_of is None:
            return no_update
        along = (self.result.as_of - self.dates[0]) / (self.dates[-1] - self.dates[0])
        return {"--along": str(max(along, 0))}


def _legend(result: NetworkResult, shown: pd.DataFrame, drawn: pd.DataFrame) -> list[Any]:
    kind, width = str(result.settings.kind), "Width: the sum of the links"
    if "size" in drawn:
        width = f"Width: {WIDTHS[kind]}"
    if len(drawn):
        widest = drawn["size" if "size" in drawn else "weight"].max()
        unit = "" if kind == "granger" and "size" in drawn else links.UNITS.get(kind, "")
        width += f", up to {formats.figures(widest)}{unit}"
    keys = [
        picture.key("arrow", "Arrow: from the source of risk to its target"),
        picture.key("widths", width),
        picture.key("sizes", "Size: the risk sent"),
    ]
    if "confidence" in drawn:
        unsure = f"Dashed: in under {links.SURE:.0%} of {result.settings.draws} bootstrap samples"
        keys.append(picture.key("arrow unsure", unsure))
    some = f" {len(shown):,} of {len(result.edges):,} are shown." * (len(shown) < len(result.edges))
    about = html.P(f"{link_controls.describe(result.settings)}.{some}")
    return [html.Ul(keys, className="legend"), about]


def _neighbours(
    result: NetworkResult, edges: pd.DataFrame, names: pd.Series, firm: str
) -> list[Any]:
    edges = edges[edges["counted"]] if "counted" in edges else edges

    def side(title: str, symbol: str, own_end: str, other_end: str) -> html.Div:
        own = edges[edges[own_end] == firm]
        labels, title = list(names[own[other_end]]), f"{title} {counted(len(own), 'firm')}"
        return picture.listed(symbol, title, "", labels, list(own["size"]), NEIGHBOURS)

    head = [
        html.H2(names[firm]),
        html.Small(links.size_unit(result)),
        html.Button("Show all", className="link unfocus"),
    ]
    sides = (
        side("Hurts", "hurts", "source", "target"),
        side("Is hurt by", "hurt-by", "target", "source"),
    )
    return [html.Div(head, className="card-head"), parts.row("halves", *sides)]


def history_task(view: View) -> Task:
    """Over all dates, so that moving the as-of date refits nothing: no window sees a later date."""
    return shared.history_task(view, view.timeline)


class Past(Screen[History]):
    """Its drawings are keyed, so that they stay as they are while the date moves."""

    @cached_property
    def key(self) -> str:
        return f"{hash(history_task(self.view))} {self.view.focus}"

    def chart(self) -> go.Figure:
        return history_charts.timeline(self.result, self.view.focus)


def connect(app: Dash) -> None:
    picture.connect(app, "network-graph")
    app.clientside_callback(
        "(end) => sysrisk.drawn(end)",
        Output("network-noted", "data"),
        *on_drawing("network-drawn", "data"),
    )
    app.clientside_callback(
        "(click) => sysrisk.pickDate('end', 'strength-chart', click)",
        Input("strength-chart", "clickData"),
        prevent_initial_call=True,
    )


VEIL = Card[Graph](lambda _: html.Div(id="network-veil", className="veil"))
PAST = cards.section(
    "strength",
    history_task,
    Past,
    cards.chart("strength-chart", lambda s: Keyed(s.key, s.chart), fills=True),
    VEIL.drawing("network-veil.style", Graph.veil).drawn_by("network"),
)
PAST_NOTES: Card[Past] = cards.box(
    "strength-notes", lambda s: Keyed(s.key, lambda: parts.notes(s.result.warnings)), "notes"
)
tab = shared.tab(
    cards.section(
        "network",
        task,
        Graph,
        cards.row(
            "with-panel",
            picture.card("network-graph", Graph.elements),
            cards.div(
                "side",
                cards.card(cards.box("network-dates", Graph.slider), PAST, kind="player"),
                cards.box("network-panel", Graph.panel, "card panel"),
            ),
        ),
        cards.notes("network", lambda s: without(s.result.warnings, Kind.LEFT_OUT)),
        PAST_NOTES.drawn_by("strength"),
        cards.store("network-drawn", lambda s: s.view.get("end") or ""),
        dcc.Store(id="network-noted"),
        finding=lambda s: sentences.network(s.result),
        toolbar=shared.toolbar(
            "network",
            controls.focus("Focus on", "All firms"),
            picture.layout_menu(),
            shared.SHOWN,
            shared.SURE,
            draws=True,
        ),
    ),
    "",
    "Graph",
    connect=connect,
)
