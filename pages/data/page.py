from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import html

from sysrisk.analyses.data import charts, sentences
from sysrisk.analyses.data.analysis import check, roles_table
from sysrisk.analyses.data.review import Review
from sysrisk.core import limits
from sysrisk.core.words import counted
from sysrisk.dataset import store
from sysrisk.dataset.catalogue import known_labels
from sysrisk.dataset.dataset import Dataset, contents_of
from sysrisk.web import parts
from sysrisk.web.controls import data_attributes
from sysrisk.web.drafts import Draft
from sysrisk.web.page import Compute, Keyed, Page, Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import cells, file_panel, panels
from .actions import draft_of, edited, review_task
from .routes import routes

GUIDE = f"""
**Drop files as they are**: CSV, Excel, ODS, Parquet, a zip or a folder, up to
{limits.FILE.text(limits.FILE.most)} a file. *Files* shows what was understood of each. Corrections
made there are saved with the data, and serve again when next month's file is added.

**A finding is a doubt, not a verdict.** A *false price* jumps and reverses at once, by far more
than the moves around it and the market's. A *split* is one step by a round ratio amid calm trading.
A *faulty adjustment* moves the adjusted close when the close did not move. A real crash can look
like a split, so look at the chart before accepting one.

**Nothing is repaired unless you accept it.** The values as read are kept, so a repair can be taken
back later. Results name the repairs, and the unrepaired findings, that they rest on.

**Nothing changes until you save.** Until then, the browser's Back button undoes each step. This
page always shows the whole data set, whatever is selected.
"""
TABS = {
    "files": "Files",
    "findings": "Findings",
    "firms": "Firms",
    "coverage": "Coverage",
    "stored": "Stored",
}
# What each role adds, as said when it is missing.
OPENS = {
    "prices": "Opens ΔCoVaR, Network and Risk score",
    "caps": "With balance sheets, opens Default risk and Stress test",
    "balance_sheets": "With caps, opens Default risk and Stress test",
    "firms": "Adds names and segments to Banks",
    "index": "Gives Stress test its market, and ΔCoVaR a system",
    "states": "Conditions ΔCoVaR and Network on the market",
    "macro": "Adds variables to shock in Stress test",
    "links": "Adds a kind of Network and Risk score",
    "exposures": "Adds contagion, and a kind of Network and Risk score",
    "loans": "Gives Drivers its centrality, and adds a kind of Network",
    "scores": "Adds a measure of weakness to Risk score",
    "ratings": "Adds a measure of weakness to Risk score",
    "cds": "Adds a measure of weakness to Risk score",
    "crises": "Shades the charts",
}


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


def layout(view: View) -> list[Any]:
    def tab(name: str, *children: Any) -> html.Div:
        return html.Div(list(children), className=f"pane {name}")

    findings = cells.grid(
        "data-findings",
        cells.cell("date", "Date", width=104),
        cells.cell("message", "Finding", "Show", flex=1, autoHeight=True),
        cells.cell("repair", "Repair", "Tick", width=210),
    )
    firms = cells.grid(
        "data-firms",
        cells.cell("firm", "Firm", flex=1),
        cells.cell("name", "Name", "Write", flex=2),
        cells.cell("segment", "Segment", "Write", flex=2),
    )
    columns = cells.grid("data-columns", *file_panel.COLUMN_COLUMNS)
    tabs = html.Div(
        [
            html.Div(id="data-tabs", className="tabs"),
            tab(
                "files",
                parts.card(cells.grid("data-files", *file_panel.FILE_COLUMNS), kind="table"),
                parts.card(html.Div(id="data-file"), columns, kind="table file"),
            ),
            tab(
                "findings",
                parts.card(html.Div(id="data-kinds"), kind="kinds"),
                parts.card(findings, kind="table"),
                parts.chart("data-finding-chart"),
            ),
            tab("firms", parts.card(firms, kind="table"), parts.card(html.Div(id="data-segments"))),
            tab("coverage", parts.chart("data-coverage"), parts.card(html.Div(id="data-roles"))),
            tab("stored", parts.card(html.Div(id="data-stored"))),
        ],
        id="data-panels",
    )
    return [parts.section("data", parts.note_box("data"), tabs, toolbar=_dropzone(view))]


def task(view: View) -> Task:
    return review_task(draft_of(view), view.everything)


def draw(view: View, review: Review) -> dict[str, Any]:
    draft = draft_of(view)
    data = None if review.data is None else edited(draft, review)
    accepted = set() if data is None else {repair.key for repair in contents_of(data).repairs}
    offered = [name for name in TABS if name != "stored" or view.library.with_store]
    offered = offered if data is not None else ["files", "stored"]
    usual = "files" if draft.files else "findings" if review.findings else "coverage"
    tab = name if (name := view.get("tab") or "") in offered else usual
    counts = {
        "files": len(review.files),
        "findings": len(review.findings),
        "firms": data and len(data.firms),
    }
    tabs = [
        html.Button(
            [TABS[name], html.Small(f"{counts[name]:,}") if counts.get(name) else None],
            className="chosen" if name == tab else "",
            **data_attributes(set="tab", to=name),
        )
        for name in offered
    ]
    state = ("new" if draft.base is None else "edited") if view.get("draft") else "saved"
    said = [*review.changes, *(() if data is None else data.warnings)]
    drawn = {
        "data-finding.children": _sentence(review, data, accepted),
        "data-tabs.children": tabs,
        "data-panels.className": f"on-{tab} {state} {'blocked' * (data is None)}",
        "data-notes.children": parts.notes(list(dict.fromkeys(said))),
        "data-name.value": Keyed(
            f"{draft.name}|{state}", lambda: draft.name or store.unused_name()
        ),
    }
    if tab == "files":
        return drawn | _files(view, draft, review)
    if tab == "stored" or data is None:
        names, shown = view.library.names(), view.library.stored_name(view.get("data"))
        return drawn | {"data-stored.children": panels.stored_table(names, shown)}
    if tab == "findings":
        return drawn | _findings(view, review, data, accepted)
    return drawn | (_firms(view, data) if tab == "firms" else _coverage(review, data))


def _sentence(review: Review, data: Dataset | None, accepted: set[str]) -> str:
    if data is not None:
        return f"{sentences.held(data)} {sentences.trust(review.findings, accepted)}"
    failed = sum(bool(file.error) for file in review.files)
    return (
        f"{counted(failed, 'file')} cannot be read. {review.error}" if failed > 1 else review.error
    )


def _files(view: View, draft: Draft, review: Review) -> dict[str, Any]:
    files = sorted(review.files, key=lambda file: not file.error)
    named = (file for file in files if file.reading.source == view.get("file"))
    chosen = next(named, files[0] if files else None)
    return {
        "data-files.rowData": file_panel.file_rows(files, chosen, draft.rules),
        "data-file.children": file_panel.file_details(chosen, draft.rules, len(files) > 1),
        "data-columns.rowData": file_panel.column_rows(chosen, draft.rules),
    }


def _findings(view: View, review: Review, data: Dataset, accepted: set[str]) -> dict[str, Any]:
    if not review.findings:
        return {
            "data-kinds.children": html.P("Nothing doubtful was found.", className="aside clear")
        }
    kinds = [finding.kind for finding in review.findings]
    kind = name if (name := view.get("kind") or "") in kinds else kinds[0]
    shown = sorted(
        (f for f in review.findings if f.kind == kind), key=lambda f: f.date, reverse=True
    )
    chosen = next((finding for finding in shown if finding.key == view.get("finding")), shown[0])
    editable = view.library.may_change()
    return {
        "data-kinds.children": panels.kind_list(review.findings, accepted, kind, editable),
        "data-findings.rowData": panels.finding_rows(shown, accepted, chosen, editable),
        "data-finding-chart.figure": charts.finding(contents_of(data), chosen),
    }


def _firms(view: View, data: Dataset) -> dict[str, Any]:
    counts = data.firms["segment"].value_counts(sort=False)
    side = [
        html.H2("Segments"),
        parts.plain_table((), counts.items()),
        html.Datalist([html.Option(value=str(name)) for name in counts.index], id="segments"),
    ]
    labels, note = known_labels(data.firms)
    if view.library.may_change() and labels:
        known = counted(len({firm for firm, _ in labels}), "firm")
        side += [
            html.P(f"sysrisk has names and segments for {known} here. {note}", className="aside"),
            cells.button("Use these names and segments", "known-labels"),
        ]
    elif view.library.may_change():
        advice = "Type in the table, or add a file with the columns firm, name and segment."
        side.append(html.P(advice, className="aside"))
    rows = panels.firm_rows(data.firms, view.library.may_change())
    return {"data-firms.rowData": rows, "data-segments.children": side}


def _coverage(review: Review, data: Dataset) -> dict[str, Any]:
    roles = roles_table(data)
    held = [
        [
            cells.worded(role),
            counted(rows, "row") if pd.isna(series) else f"{series:,} series",
            "" if pd.isna(first) else f"{first:%b %Y} to {last:%b %Y}",
        ]
        for role, series, rows, first, last, _ in roles.itertuples()
    ]
    present = {*roles.index, *(["prices"] if "returns" in roles.index else [])}
    missing = [[cells.worded(role), text] for role, text in OPENS.items() if role not in present]
    side = [html.H2("Loaded"), parts.plain_table((), held)]
    if missing:
        side += [html.H2("Missing"), parts.plain_table((), missing)]
    if credit := contents_of(data).credit:
        side.append(html.P(credit, className="aside"))
    figure = charts.coverage(review.coverage, data.firms["name"], data.simulated)
    return {"data-coverage.figure": figure, "data-roles.children": side}


def export(view: View, compute: Compute) -> Any:
    return check(edited(draft_of(view), compute(task(view))), prices=False)


OUTPUTS = (
    "data-finding.children",
    "data-tabs.children",
    "data-panels.className",
    "data-notes.children",
    "data-files.rowData",
    "data-file.children",
    "data-columns.rowData",
    "data-kinds.children",
    "data-findings.rowData",
    "data-finding-chart.figure",
    "data-firms.rowData",
    "data-segments.children",
    "data-coverage.figure",
    "data-roles.children",
    "data-stored.children",
    "data-name.value",
)
page = Page(
    path="data",
    title="Data",
    question="What is loaded, and can I trust it?",
    order=100,
    tabs=(Tab(layout, (Section("data", task, draw, OUTPUTS),)),),
    tables={"findings": "Findings", "firms": "Coverage by firm", "files": "Files"},
    export=export,
    guide=GUIDE,
    reads_store=True,
    routes={"_data": routes},
)
