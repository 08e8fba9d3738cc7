"""What the Data page shows of a data set, or of a draft of one."""

from functools import cached_property
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from dash import html

from sysrisk.analyses.data import charts, sentences
from sysrisk.analyses.data.analysis import roles_table
from sysrisk.analyses.data.review import File, Review
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note
from sysrisk.core.words import counted
from sysrisk.dataset import store
from sysrisk.dataset.catalogue import known_labels
from sysrisk.dataset.contents import Finding
from sysrisk.dataset.dataset import Dataset, contents_of
from sysrisk.web import parts
from sysrisk.web.cards import Keyed, Screen
from sysrisk.web.controls import data_attributes
from sysrisk.web.view import View

from . import cells, panels
from .actions import draft_of, edited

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


class Intake(Screen[Review]):
    """`pane` is the one that is open. Only its cards are drawn."""

    def __init__(self, view: View, review: Review) -> None:
        super().__init__(view, review)
        self.draft = draft = draft_of(view)
        self.readable = None if review.data is None else edited(draft, review)
        self.offered = [name for name in TABS if name != "stored" or view.library.with_store]
        if self.readable is None:
            self.offered = ["files", "stored"]
        usual = "files" if draft.files else "findings" if review.findings else "coverage"
        self.pane = name if (name := view.get("tab") or "") in self.offered else usual
        self.state = ("new" if draft.base is None else "edited") if view.get("draft") else "saved"
        self.editable = view.library.may_change()

    @property
    def data(self) -> Dataset:
        if self.readable is None:
            raise InputError(self.result.error)
        return self.readable

    @cached_property
    def accepted(self) -> set[str]:
        return {repair.key for repair in contents_of(self.data).repairs}

    def finding(self) -> str:
        review = self.result
        if self.readable is not None:
            return f"{sentences.held(self.data)} {sentences.trust(review.findings, self.accepted)}"
        failed = sum(bool(file.error) for file in review.files)
        return f"{counted(failed, 'file')} cannot be read. " * (failed > 1) + review.error

    def notes(self) -> list[Note]:
        changes = (Note(Kind.UPDATE, change) for change in self.result.changes)
        return [*changes, *(self.readable.warnings if self.readable else ())]

    def buttons(self) -> list[html.Button]:
        counts = {
            "files": len(self.result.files),
            "findings": len(self.result.findings),
            "firms": self.readable and len(self.data.firms),
        }
        return [
            html.Button(
                [TABS[name], html.Small(f"{counts[name]:,}") if counts.get(name) else None],
                className="chosen" if name == self.pane else "",
                **data_attributes(set="tab", to=name),
            )
            for name in self.offered
        ]

    def classes(self) -> str:
        return f"on-{self.pane} {self.state} {'blocked' * (self.readable is None)}"

    def name(self) -> Keyed:
        name = self.draft.name
        return Keyed(f"{name}|{self.state}", lambda: name or store.unused_name())

    @cached_property
    def files(self) -> list[File]:
        return sorted(self.result.files, key=lambda file: not file.error)

    @cached_property
    def file(self) -> File | None:
        named = (file for file in self.files if file.reading.source == self.view.get("file"))
        return next(named, self.files[0] if self.files else None)

    @cached_property
    def kind(self) -> str:
        kinds = [finding.kind for finding in self.result.findings]
        return name if (name := self.view.get("kind") or "") in kinds else kinds[0]

    @cached_property
    def of_kind(self) -> list[Finding]:
        found = (finding for finding in self.result.findings if finding.kind == self.kind)
        return sorted(found, key=lambda finding: finding.date, reverse=True)

    @cached_property
    def chosen(self) -> Finding:
        return next((f for f in self.of_kind if f.key == self.view.get("finding")), self.of_kind[0])

    def kinds(self) -> Any:
        if not self.result.findings:
            return html.P("Nothing doubtful was found.", className="aside clear")
        return panels.kind_list(self.result.findings, self.accepted, self.kind, self.editable)

    def segments(self) -> list[Any]:
        counts = self.data.firms["segment"].value_counts(sort=False)
        side = [
            html.H2("Segments"),
            parts.plain_table((), counts.items()),
            html.Datalist([html.Option(value=str(name)) for name in counts.index], id="segments"),
        ]
        labels, note = known_labels(self.data.firms)
        if self.editable and labels:
            known = counted(len({firm for firm, _ in labels}), "firm")
            side += [
                html.P(
                    f"sysrisk has names and segments for {known} here. {note}", className="aside"
                ),
                cells.button("Use these names and segments", "known-labels"),
            ]
        elif self.editable:
            advice = "Type in the table, or add a file with the columns firm, name and segment."
            side.append(html.P(advice, className="aside"))
        return side

    def roles(self) -> list[Any]:
        roles = roles_table(self.data)
        held = [
            [
                cells.worded(role),
                counted(rows, "row") if pd.isna(series) else f"{series:,} series",
                "" if pd.isna(first) else f"{first:%b %Y} to {last:%b %Y}",
            ]
            for role, series, rows, first, last, _ in roles.itertuples()
        ]
        present = {*roles.index, *(["prices"] if "returns" in roles.index else [])}
        missing = [
            [cells.worded(role), text] for role, text in OPENS.items() if role not in present
        ]
        side = [html.H2("Loaded"), parts.plain_table((), held)]
        if missing:
            side += [html.H2("Missing"), parts.plain_table((), missing)]
        if credit := contents_of(self.data).credit:
            side.append(html.P(credit, className="aside"))
        return side

    def coverage(self) -> go.Figure:
        return charts.coverage(self.result.coverage, self.data.firms["name"], self.data.simulated)

    def stored(self) -> Any:
        library = self.view.library
        return panels.stored_table(library.names(), library.stored_name(self.view.get("data")))
