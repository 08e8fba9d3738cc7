"""The pieces that pages are built from."""

from collections.abc import Iterable, Sequence
from typing import Any
from urllib.parse import urlencode

from dash import dcc, html
from dash.development.base_component import Component as Component

from sysrisk.core.notes import Note, Weight, weightiest_first
from sysrisk.core.words import counted, without_flags

NOTES_SHOWN = 2


class OwnComponent(Component):
    """One that a script in `assets` draws. It is known there by its class's name."""

    _namespace = "sysriskComponents"

    def __init__(self, **props: Any) -> None:
        self._type = type(self).__name__
        self._prop_names = self.available_properties = list(props)
        self._valid_wildcard_attributes: list[str] = []
        self.available_wildcard_properties: list[str] = []
        super().__init__(**props)


class Later(OwnComponent):
    """Defers its children until what is in sight is drawn. See `assets/_shell/later.js`."""

    def __init__(self, children: Any) -> None:
        super().__init__(children=children)


def status(section: str) -> html.Div:
    """Progress, a way to cancel, or why there is no result."""
    return html.Div(
        [
            html.Div(id=f"{section}-message", role="status"),
            html.Button("Cancel", id=f"{section}-cancel", className="button cancel"),
            html.Button("Run again", id=f"{section}-retry", className="button retry"),
            html.Button("Reset this page's settings", className="button reset"),
            dcc.Store(id=f"{section}-pending"),
            dcc.Store(id=f"{section}-again"),
            dcc.Store(id=f"{section}-keys"),
        ],
        className="status",
    )


def section(name: str, sentence: Any, toolbar: Any, body: html.Div) -> html.Div:
    return html.Div([sentence, toolbar, status(name), body], id=name, className="section starting")


def notes(warnings: Iterable[Note], cautions: int = 0) -> list[Any]:
    """Grave warnings come first, and are never folded away. `cautions` is how many more stay
    in sight after them."""

    def items(some: Iterable[Note]) -> html.Ul:
        return html.Ul([html.Li(without_flags(note)) for note in some])

    ordered = weightiest_first(dict.fromkeys(warnings))
    shown = max(NOTES_SHOWN, cautions + sum(note.weight is Weight.GRAVE for note in ordered))
    if len(ordered) <= shown + 1:
        return [items(ordered)] if ordered else []
    rest = ordered[shown:]
    more = html.Details([html.Summary(counted(len(rest), "more note")), items(rest)])
    return [items(ordered[:shown]), more]


def card(*children: Any, kind: str = "") -> html.Div:
    return html.Div(list(children), className=f"card {kind}")


def chart(name: str, fills: bool = False) -> html.Div:
    """One that `fills` takes its height from its card."""
    config: Any = {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"filename": f"sysrisk-{name}", "scale": 2},
    }
    blank = {"layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}, "height": 290}}
    size: Any = {"responsive": True, "style": {"height": "100%"}} if fills else {}
    graph = dcc.Graph(id=name, config=config, figure=blank, **size)
    return card(graph if fills else Later(graph), kind="chart")


def row(kind: str, *children: Any) -> html.Div:
    return html.Div(list(children), className=f"row {kind}")


def firm_link(firm: str, text: str | None = None) -> html.A:
    """To the firm's Bank page. `assets/_shell/firms.js` adds the selection."""
    marks: dict[str, Any] = {"data-firm": firm}
    return html.A(text or firm, href=f"bank?{urlencode({'focus': firm})}", **marks)


def plain_table(
    headings: Iterable[str], rows: Iterable[Iterable[Any]], foot: Sequence[Iterable[Any]] = ()
) -> html.Table:
    def lines(some: Iterable[Iterable[Any]]) -> list[html.Tr]:
        return [html.Tr([html.Td(item) for item in row]) for row in some]

    head = html.Thead(html.Tr([html.Th(heading) for heading in headings]))
    last = [html.Tfoot(lines(foot))] if foot else []
    return html.Table([head, html.Tbody(lines(rows)), *last], className="plain")


def figure_tile(label: str, value: str, meaning: str) -> html.Div:
    parts = [
        html.Div(label, className="label"),
        html.Div(value, className="value"),
        html.P(meaning),
    ]
    return card(*parts, kind="tile")
