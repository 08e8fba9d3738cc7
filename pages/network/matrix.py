"""The same network as a matrix, by firm and by segment, and as a list of links."""

from typing import Any

from dash import html

from sysrisk.analyses.network import charts, links, sentences
from sysrisk.analyses.network.analysis import NetworkResult
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import link_controls, shared

ORDERS = {
    "out_strength": "Risk sent",
    "in_strength": "Risk received",
    "centrality": "Centrality",
    "segment": "Segment",
    "name": "Name",
}
# A matrix has room for every link.
STRONGEST = {name: shared.STRONGEST[name] for name in ("100", "10", "5")}
MOST_LISTED = 2000


def layout(view: View) -> list[Any]:
    order = controls.select(view, "order", "Sort by", ORDERS, "out_strength")
    filters = shared.filters(view, STRONGEST)
    return [
        parts.section(
            "matrix",
            parts.chart("matrix-chart"),
            parts.note_box("matrix"),
            html.Div(parts.chart("matrix-flows"), id="matrix-segments"),
            parts.grid("matrix-links", "Links", [], 430),
            toolbar=shared.toolbar(view, "matrix", order, *filters, draws=True),
        )
    ]


def draw(view: View, result: NetworkResult) -> dict[str, Any]:
    firms, by = view.data.firms, view.choice("order", ORDERS)
    nodes = result.nodes.join(firms[["name", "segment"]])
    order = nodes.sort_values(by, ascending=by in ("segment", "name"), kind="stable").index
    chosen = shared.link_filter(view, result)
    edges = links.Filter(chosen.strongest or 1.0, chosen.sure)(links.sized(result))
    kind, listed = str(result.settings.kind), edges.head(MOST_LISTED)
    fields = [name for name in edges if name in formats.COLUMNS]
    weight = f"Weight, {links.size_unit(result)}"
    columns = [
        parts.column(str(name), weight if name == "weight" else None)
        for name in fields
        if (kind, name) != ("granger", "weight")
    ]
    some = f", the {len(listed):,} strongest of {len(edges):,}" * (len(listed) < len(edges))
    return {
        "matrix-finding.children": sentences.network(result, firms["name"]),
        "matrix-chart.figure": charts.matrix(result, edges, list(order), view.palette),
        "matrix-notes.children": parts.notes(result.warnings),
        "matrix-flows.figure": charts.flows(result, links.flows(edges, nodes["segment"])),
        "matrix-segments.hidden": nodes["segment"].nunique() < 2,
        "matrix-links.columnDefs": columns,
        "matrix-links.rowData": parts.records(listed),
        "matrix-links-title.children": f"Links{some}",
        "matrix-toolbar.data-hide": link_controls.hidden_fields(result.settings),
    }


OUTPUTS = (
    "matrix-finding.children",
    "matrix-chart.figure",
    "matrix-notes.children",
    "matrix-flows.figure",
    "matrix-segments.hidden",
    "matrix-links.columnDefs",
    "matrix-links.rowData",
    "matrix-links-title.children",
    "matrix-toolbar.data-hide",
)
SECTION = Section("matrix", lambda view: shared.as_of_task(view, draws=True), draw, OUTPUTS)
tab = Tab(layout, (SECTION,), name="matrix", title="Matrix")
