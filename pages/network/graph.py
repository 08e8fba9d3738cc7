"""The graph at the as-of date, beside the history that moves it."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
from dash import Dash, Input, Output, dcc, html

from sysrisk.analyses.network import drawing, history_charts, links, sentences
from sysrisk.analyses.network.analysis import NetworkResult, result_of
from sysrisk.analyses.network.history import History
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core.words import counted
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import absences_of, explain_absences, own_warnings
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Keyed, Section, Tab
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


def layout(view: View) -> list[Any]:
    toolbar = shared.toolbar(
        view,
        "network",
        controls.focus(view, "Focus on", "All firms"),
        controls.select(view, "layout", "Layout", picture.layouts(view), "circle"),
        *shared.filters(view),
        draws=True,
    )
    past = parts.section(
        "strength",
        parts.chart("strength-chart", fills=True),
        html.Div(id="network-veil", className="veil"),
        finding=False,
    )
    side = [
        parts.card(html.Div(id="network-dates"), past, kind="player"),
        html.Div(id="network-panel", className="card panel"),
    ]
    return [
        parts.section(
            "network",
            parts.row(
                "with-panel", picture.card("network-graph"), html.Div(side, className="side")
            ),
            parts.note_box("network"),
            parts.note_box("strength"),
            dcc.Store(id="network-drawn"),
            dcc.Store(id="network-noted"),
            toolbar=toolbar,
        )
    ]


@dataclass(frozen=True)
class _Frame:
    """The graph while the date is moving: no bootstrap, and the checks of the whole history."""

    date: pd.Timestamp | None

    def __call__(self, timeline: Dataset, settings: LinkSettings) -> NetworkResult:
        network = link_controls.prepared(timeline, settings)
        at_date = network.at(self.date).require_firms()
        return result_of(timeline, network, at_date, network.warnings(True))


def task(view: View) -> Task:
    if view.get("moving") and view.choice("sure", shared.SURE) == "0":
        return Task(_Frame(view.data.end), view.timeline, shared.link_settings(view))
    return shared.as_of_task(view, draws=True)


def draw(view: View, result: NetworkResult) -> dict[str, Any]:
    firms, kind = view.data.firms, str(result.settings.kind)
    arranged = view.choice("layout", picture.layouts(view))
    canvas = picture.canvas(view, shared.link_settings(view), arranged)
    focus = view.focus if view.focus in result.nodes.index else None
    every, chosen = links.sized(result), shared.link_filter(view, result)
    if arranged == "collapsed":
        shown = links.Filter(chosen.strongest or 1.0, chosen.sure)(every)
        nodes, edges = links.collapsed(links.flows(shown, firms["segment"]), kind)
        lit = focus and str(firms["segment"][focus])
    else:
        shown, lit = chosen(picture.seated(canvas, every)), focus
        nodes = links.firm_nodes(picture.seated(canvas, result.nodes), kind, firms)
        edges = links.firm_edges(shown, kind, firms["name"])
    date = formats.day(result.as_of) if result.as_of else ""
    caption = picture.caption(date, result.simulated, picture.crowding(view, canvas))
    panel = (
        _neighbours(result, every, firms["name"], focus) if focus else _legend(result, shown, edges)
    )
    return {
        "network-finding.children": sentences.network(result, firms["name"]),
        "network-graph.elements": drawing.elements(canvas, nodes, edges, caption, lit),
        "network-panel.children": [*panel, *_absences(result)],
        "network-notes.children": parts.notes(own_warnings(result)),
        "network-toolbar.data-hide": link_controls.hidden_fields(result.settings),
        "network-drawn.data": view.get("end") or "",
        **_player(view, result),
    }


def _player(view: View, result: NetworkResult) -> dict[str, Any]:
    dates = link_controls.prepared(view.timeline, shared.link_settings(view)).dates()
    if len(dates) < 2 or result.as_of is None:
        return {"network-dates.children": Keyed("", lambda: None)}
    along = (result.as_of - dates[0]) / (dates[-1] - dates[0])
    slider = Keyed(f"{dates[0]} {dates[-1]}", lambda: controls.month_slider(view, dates))
    return {"network-dates.children": slider, "network-veil.style": {"--along": str(max(along, 0))}}


def _absences(result: NetworkResult) -> list[Any]:
    lines = [html.P(line) for line in explain_absences(absences_of(result))]
    return [html.Div(lines, className="absent")] if lines else []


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


def draw_history(view: View, history: History) -> dict[str, Any]:
    settings, key = shared.link_settings(view), f"{hash(history_task(view))} {view.focus}"

    def chart() -> Any:
        return history_charts.timeline(history, str(settings.kind), view.focus, view.timeline)

    return {
        "strength-chart.figure": Keyed(key, chart),
        "strength-notes.children": Keyed(key, lambda: parts.notes(history.warnings)),
    }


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


OUTPUTS = (
    "network-finding.children",
    "network-graph.elements",
    "network-panel.children",
    "network-notes.children",
    "network-toolbar.data-hide",
    "network-drawn.data",
    "network-dates.children",
    "network-veil.style",
)
SECTIONS = (
    Section("network", task, draw, OUTPUTS),
    Section(
        "strength", history_task, draw_history, ("strength-chart.figure", "strength-notes.children")
    ),
)
tab = Tab(layout, SECTIONS, connect, title="Graph")
