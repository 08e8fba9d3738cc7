"""Segments, then firms, then dates; and who is selected."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, dcc, html

from sysrisk.analyses.data import sentences
from sysrisk.analyses.data.coverage import Coverage, coverage
from sysrisk.analyses.data.figures import FIGURES
from sysrisk.present.charts.sparkline import sparkline
from sysrisk.web import cards, controls, parts
from sysrisk.web.cards import Screen
from sysrisk.web.grids import Column, Listing
from sysrisk.web.page import Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View


def _step(number: int, title: str, *children: Any, buttons: str = "") -> html.Div:
    actions = [
        html.Button(label, className="link", **controls.data_attributes(pick=buttons, to=action))
        for label, action in (("Select all", "all"), ("Clear", "none"))
        if buttons
    ]
    heading = html.H2([html.Span(str(number), className="step"), title])
    return parts.card(html.Div([heading, *actions], className="card-head"), *children)


def _steps(view: View) -> html.Div:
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
    return html.Div(steps, className="steps")


def _table(screen: Screen[Coverage]) -> Listing:
    has_caps = screen.view.everything.table("caps") is not None
    dates = Column("first", "First price", minWidth=112), Column("last", "Last price", minWidth=112)
    columns: list[Any] = ["change", *["cap"] * has_caps, *dates, "coverage"]
    # With no share prices, the result has none of these columns.
    table = screen.result.firms.reindex(columns=["first", "last", "coverage", "change", "cap"])
    found = screen.by_firm(table, FIGURES, *columns)
    price = {"field": "path", "headerName": "Price", "cellRenderer": "Sparkline"}
    found.columns.insert(-len(columns), price | {"sortable": False, "width": 150})
    for row in found.rows:
        row["path"] = sparkline(screen.result.paths[row["firm"]])
        row["colour"] = screen.palette.segment_colour(screen.firms["segment"][row["firm"]])
    return found


def connect(app: Dash) -> None:
    app.clientside_callback(
        "(view, context) => sysrisk.firmsOutsideSegments(context)",
        Output({"firm-box": ALL}, "hidden"),
        Input("view", "data"),
        Input({"context": "firms"}, "data"),
    )


tab = Tab(
    cards.section(
        "banks",
        lambda view: Task(coverage, view.data),
        Screen[Coverage],
        cards.notes("banks"),
        cards.grid("banks-table", "Selected firms", _table),
        finding=lambda s: sentences.selection(s.result),
        toolbar=_steps,
    ),
    tables={"firms": "Selected firms"},
    connect=connect,
)
