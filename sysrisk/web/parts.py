"""The pieces that pages are built from."""

from collections.abc import Iterable, Sequence
from typing import Any
from urllib.parse import urlencode

import dash_ag_grid as dag
import pandas as pd
from dash import dcc, html
from dash.development.base_component import Component

from sysrisk.core.words import counted, without_flags
from sysrisk.dataset.checks.warnings import is_grave
from sysrisk.present import formats
from sysrisk.present.export import flat
from sysrisk.web.view import View

ROW_HEIGHT = 32
NOTES_SHOWN = 2
LEAST_WIDTHS = {"name": 150, "segment": 150, "observations": 100}
LEAST_WIDTHS |= dict.fromkeys(("rank", "mean_rank", "best_rank", "worst_rank"), 62)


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
    """Drawn after what is in sight. `assets/later.js` is its other half."""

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


def section(name: str, *children: Any, toolbar: Any = None, finding: bool = True) -> html.Div:
    """The frame that a `Section` fills. Its class says whether what it shows is current."""
    sentence = html.P(id=f"{name}-finding", className="finding") if finding else None
    body = html.Div(list(children), className="body")
    return html.Div([sentence, toolbar, status(name), body], id=name, className="section starting")


def notes(warnings: Sequence[str], shown: int = NOTES_SHOWN) -> list[Any]:
    def items(some: Iterable[str]) -> html.Ul:
        return html.Ul([html.Li(without_flags(warning)) for warning in some])

    # Doubtful data come first, so that they are never folded away.
    warnings = sorted(warnings, key=lambda text: not is_grave(text))
    if len(warnings) <= shown + 1:
        return [items(warnings)] if warnings else []
    rest = warnings[shown:]
    more = html.Details([html.Summary(counted(len(rest), "more note")), items(rest)])
    return [items(warnings[:shown]), more]


def note_box(name: str) -> html.Div:
    return html.Div(id=f"{name}-notes", className="notes")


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
    """To the firm's Bank page. `assets/firms.js` adds the selection."""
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


def column(field: str, heading: str | None = None, **options: Any) -> dict[str, Any]:
    """Sorts by the value, and shows the text that `rows` puts beside it."""
    title, is_text = formats.COLUMNS[field][0], formats.is_text(field)
    return {
        "field": field,
        "headerName": heading or title,
        "valueFormatter": {"function": f"params.data.{field}_text"},
        "cellDataType": False,
        "flex": 2 if field in ("name", "segment") else 1,
        "minWidth": LEAST_WIDTHS.get(field, 84),
        **({} if is_text else {"type": "rightAligned", "sortingOrder": ["desc", "asc"]}),
        **options,
    }


def firm_columns(view: View, *columns: str | dict[str, Any]) -> list[dict[str, Any]]:
    """After the firm, with its name and segment where the data have them."""
    firms = view.everything.firms
    known = {
        "firm": True,
        "name": (firms["name"] != firms.index).any(),
        "segment": firms["segment"].nunique() > 1,
    }
    fields = [*(field for field, shown in known.items() if shown), *columns]
    return [column(field) if isinstance(field, str) else field for field in fields]


def table(view: View, name: str, title: str, *columns: str | dict[str, Any]) -> html.Div:
    """A sortable grid of firms."""
    return grid(name, title, firm_columns(view, *columns))


def grid(
    name: str, title: str, columns: list[dict[str, Any]], height: int | None = None, **options: Any
) -> html.Div:
    """With a `height`, it scrolls, and draws only the rows in sight."""
    sortable = dag.AgGrid(
        id=name,
        columnDefs=columns,
        rowData=[],
        defaultColDef={"resizable": False, "wrapHeaderText": True, "autoHeaderHeight": True},
        dashGridOptions={
            "rowHeight": ROW_HEIGHT,
            "animateRows": False,
            "enableCellTextSelection": True,
            "suppressMovableColumns": True,
            # Arrow keys move inside a grid, so Tab need not visit every cell to get past it.
            "tabToNextCell": {"function": "false"},
            "tabToNextHeader": {"function": "false"},
            "domLayout": "normal" if height else "autoHeight",
            **options,
        },
        style={"height": height},
    )
    return card(html.H2(title, id=f"{name}-title"), Later(sortable), kind="table")


def rows(frame: pd.DataFrame, firms: pd.DataFrame) -> list[dict[str, Any]]:
    """A table indexed by firm, with names and segments, as the grid's rows."""
    labels = firms.reindex(frame.index)
    return records(flat(frame.assign(name=labels["name"], segment=labels["segment"])))


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    cells = {}
    for name in table.columns.intersection(list(formats.COLUMNS)):
        cells[name] = [None if pd.isna(value) else value for value in table[name].tolist()]
        cells[f"{name}_text"] = formats.column_text(table[name]).tolist()
    return [dict(zip(cells, values, strict=True)) for values in zip(*cells.values(), strict=True)]


def figure_tile(label: str, value: str, meaning: str) -> html.Div:
    parts = [
        html.Div(label, className="label"),
        html.Div(value, className="value"),
        html.P(meaning),
    ]
    return card(*parts, kind="tile")


def outputs(section: str, *others: str) -> tuple[str, ...]:
    """The finding and the notes, and `others`, which are named without the section."""
    return tuple(f"{section}-{name}" for name in ("finding.children", "notes.children", *others))
