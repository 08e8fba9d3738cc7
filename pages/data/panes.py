"""The Data page's one tab: where files are dropped, and its five panes."""

from collections.abc import Callable
from typing import Any

import dash_mantine_components as dmc
from dash import html

from sysrisk.analyses.data import charts
from sysrisk.analyses.data.analysis import check
from sysrisk.dataset.dataset import contents_of
from sysrisk.web import cards
from sysrisk.web.cards import Card
from sysrisk.web.controls import data_attributes
from sysrisk.web.page import Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import cells, file_panel, panels
from .actions import draft_of, edited, review_task
from .intake import Intake


def _dropzone(view: View) -> html.Div:
    target = html.Select(
        [
            html.Option("as a new data set", value=""),
            html.Option(f"to add to {view.everything.name}", value="update"),
        ],
        id="data-target",
        title="What the dropped files are for",
    )
    zone = [
        html.B("Drop files, a folder or a zip"),
        None if view.everything.simulated else target,
        html.Button("Choose files", className="button", **data_attributes(choose="files")),
        html.Button("Choose a folder", className="button", **data_attributes(choose="folder")),
        html.A("Templates", href="_data/templates.zip", className="link"),
    ]
    saving = [
        dmc.TextInput(
            id="data-name", placeholder="Name this data set", size="xs", **{"aria-label": "Name"}
        ),
        cells.button("Save and open", "save", "button primary"),
        cells.button("Discard", "discard", "link"),
    ]
    return html.Div(
        [
            html.Div(zone, className="dropzone"),
            html.Div(saving, className="saving"),
            html.Div(id="data-said", role="alert"),
        ],
        className="intake",
        hidden=not view.library.with_store,
    )


def task(view: View) -> Task:
    return review_task(draft_of(view), view.everything)


def _grid(name: str, draw: Callable[[Intake], Any], *columns: dict[str, Any]) -> Card[Intake]:
    return Card[Intake](lambda _: cells.grid(name, *columns)).drawing(f"{name}.rowData", draw)


def _pane(name: str, *content: Card[Intake]) -> Card[Intake]:
    return cards.div(f"pane {name}", *content).only_when(lambda s: s.pane == name)


def _has_findings(screen: Intake) -> bool:
    return bool(screen.result.findings)


FILES = _pane(
    "files",
    cards.card(
        _grid(
            "data-files",
            lambda s: file_panel.file_rows(s.files, s.file, s.draft.rules),
            *file_panel.FILE_COLUMNS,
        ),
        kind="table",
    ),
    cards.card(
        cards.box(
            "data-file", lambda s: file_panel.file_details(s.file, s.draft.rules, len(s.files) > 1)
        ),
        _grid(
            "data-columns",
            lambda s: file_panel.column_rows(s.file, s.draft.rules),
            *file_panel.COLUMN_COLUMNS,
        ),
        kind="table file",
    ),
)
FOUND = _grid(
    "data-findings",
    lambda s: panels.finding_rows(s.of_kind, s.accepted, s.chosen, s.editable),
    cells.cell("date", "Date", width=104),
    cells.cell("message", "Finding", "Show", flex=1, autoHeight=True),
    cells.cell("repair", "Repair", "Tick", width=210),
)
AROUND: Card[Intake] = cards.chart(
    "data-finding-chart", lambda s: charts.finding(contents_of(s.data), s.chosen)
)
FINDINGS = _pane(
    "findings",
    cards.card(cards.box("data-kinds", Intake.kinds), kind="kinds"),
    cards.card(FOUND.only_when(_has_findings), kind="table"),
    AROUND.only_when(_has_findings),
)
FIRMS = _grid(
    "data-firms",
    lambda s: panels.firm_rows(s.data.firms, s.editable),
    cells.cell("firm", "Firm", flex=1),
    cells.cell("name", "Name", "Write", flex=2),
    cells.cell("segment", "Segment", "Write", flex=2),
)
PANES: Card[Intake] = cards.div(
    "",
    cards.box("data-tabs", Intake.buttons, "tabs"),
    FILES,
    FINDINGS,
    _pane(
        "firms",
        cards.card(FIRMS, kind="table"),
        cards.card(cards.box("data-segments", Intake.segments)),
    ),
    _pane(
        "coverage",
        cards.chart("data-coverage", Intake.coverage),
        cards.card(cards.box("data-roles", Intake.roles)),
    ),
    _pane("stored", cards.card(cards.box("data-stored", Intake.stored))),
    id="data-panels",
)
tab = Tab(
    cards.section(
        "data",
        task,
        Intake,
        cards.notes("data", Intake.notes),
        PANES.drawing("data-panels.className", Intake.classes),
        finding=Intake.finding,
        toolbar=Card[Intake](_dropzone).drawing("data-name.value", Intake.name),
    ),
    source=lambda view, compute: check(edited(draft_of(view), compute(task(view))), prices=False),
    tables={"findings": "Findings", "firms": "Coverage by firm", "files": "Files"},
)
