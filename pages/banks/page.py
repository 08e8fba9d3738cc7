from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, dcc, html

from sysrisk.analyses.data import sentences
from sysrisk.analyses.data.coverage import Coverage, coverage
from sysrisk.present.charts.sparkline import sparkline
from sysrisk.web import controls, parts
from sysrisk.web.page import Page, Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

GUIDE = """
**The selection holds on every page.** The system is the firms chosen here, so leaving firms out
changes everyone's ΔCoVaR, links and score.

**As of** is the last date that counts: nothing later enters any result. **From** bounds what is
fitted over the range and what is shown. A rolling window still reaches back before it.

**Coverage** is the share of the range's trading dates on which the firm has a price. A firm that
lists late or fails keeps its history, and never shortens another's. **Price change** runs from its
first to its last price in the range. Market caps are in the unit of the data.
"""


def _step(number: int, title: str, *children: Any, buttons: str = "") -> html.Div:
    actions = [
        html.Button(label, className="link", **controls.data_attributes(pick=buttons, to=action))
        for label, action in (("Select all", "all"), ("Clear", "none"))
        if buttons
    ]
    heading = html.H2([html.Span(str(number), className="step"), title])
    return parts.card(html.Div([heading, *actions], className="card-head"), *children)


def layout(view: View) -> list[Any]:
    firms = view.everything.firms
    segments = [
        dmc.Checkbox(
            value=str(segment),
            label=f"{segment} ({count})",
            color=view.palette.segment_colour(str(segment)),
        )
        for segment, count in firms.groupby("segment", sort=False).size().items()
    ]
    boxes = [
        html.Div(
            dmc.Checkbox(value=str(firm), label=name), id={"firm-box": number}, title=str(firm)
        )
        for number, (firm, name) in enumerate(firms["name"].items())
    ]
    named = (firms["name"].str.len() > 8).any()
    steps = [
        _step(
            1,
            "Segments",
            dmc.CheckboxGroup(
                html.Div(segments, className="boxes"),
                id=controls.control_id("segments", "segments"),
            ),
            buttons="segments",
        ),
        _step(
            2,
            "Firms",
            dmc.CheckboxGroup(
                html.Div(boxes, className="boxes named" if named else "boxes coded"),
                id=controls.control_id("firms", "firms"),
            ),
            buttons="firms",
        ),
        _step(
            3,
            "Dates",
            controls.date(view, "start", "From", "banks"),
            controls.date(view, "end", "As of", "banks"),
        ),
        dcc.Store(id={"context": "firms"}, data={"firms": list(firms["segment"].items())}),
    ]
    price = {
        "field": "path",
        "headerName": "Price",
        "cellRenderer": "Sparkline",
        "sortable": False,
        "width": 150,
    }
    table = parts.table(
        view,
        "banks-table",
        "Selected firms",
        price,
        "change",
        *["cap"] * (view.everything.table("caps") is not None),
        parts.column("first", "First price", minWidth=112),
        parts.column("last", "Last price", minWidth=112),
        "coverage",
    )
    return [
        parts.section(
            "banks", parts.note_box("banks"), table, toolbar=html.Div(steps, className="steps")
        )
    ]


def task(view: View) -> Task:
    return Task(coverage, view.data)


def draw(view: View, result: Coverage) -> dict[str, Any]:
    rows = parts.rows(result.firms, view.data.firms)
    for row in rows:
        row["path"] = sparkline(result.paths[row["firm"]])
        row["colour"] = view.palette.segment_colour(row["segment"])
    return {
        "banks-finding.children": sentences.selection(result),
        "banks-notes.children": parts.notes(result.warnings),
        "banks-table.rowData": rows,
    }


def connect(app: Dash) -> None:
    app.clientside_callback(
        "(view, context) => sysrisk.firmsOutsideSegments(context)",
        Output({"firm-box": ALL}, "hidden"),
        Input("view", "data"),
        Input({"context": "firms"}, "data"),
    )


page = Page(
    path="banks",
    title="Banks",
    question="Whom am I looking at?",
    order=10,
    tabs=(
        Tab(
            layout,
            (
                Section(
                    "banks",
                    task,
                    draw,
                    ("banks-finding.children", "banks-notes.children", "banks-table.rowData"),
                ),
            ),
            connect,
        ),
    ),
    tables={"firms": "Selected firms"},
    export=lambda view, compute: compute(task(view)),
    guide=GUIDE,
)
