"""The Bank page: one firm's profile."""

from functools import cached_property
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from dash import html

from sysrisk.analyses.data.analysis import findings_table
from sysrisk.analyses.overview import bank_charts as charts
from sysrisk.analyses.overview import profile, sentences
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.overview.figures import FIGURES
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note
from sysrisk.core.words import counted, suggest, without_flags
from sysrisk.present import formats
from sysrisk.web import cards, controls, parts
from sysrisk.web.cards import Screen
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from ..overview import shared
from ..stress import shared as stress

MOST_FINDINGS = 8


def chosen(view: View) -> str:
    if (name := view.get("focus")) and not view.focus:
        known = view.everything.firms.index
        if name in known:
            raise InputError(f"{name} is not among the selected firms. Choose another above.")
        raise InputError(f'There is no firm "{name}". {suggest(name, known)}')
    return view.focus or profile.deepest_fall(view.data)


class Bank(Screen[OverviewResult]):
    @cached_property
    def firm(self) -> str:
        return chosen(self.view)

    @cached_property
    def peers(self) -> tuple[str, pd.Index]:
        return profile.peers(self.firms["segment"], self.firm)

    def standing(self) -> list[Any]:
        (group, others), rows = self.peers, []
        for name, row in profile.standing(self.result, self.firm, others).iterrows():
            figure = FIGURES[str(name)]
            rank = f"{sentences.ordinal(row['rank'])} of {formats.whole(row['firms'])}"
            rows.append(
                (figure.label, figure.write(row["value"]), rank, figure.write(row["median"]))
            )
        table = parts.plain_table(["Measure", "Value", "Rank by risk", f"Median of {group}"], rows)
        nothing = html.P("It has no figures on this date.")
        title = f"{self.names[self.firm]} on {formats.day(self.result.as_of)}"
        return [html.H2(title), html.Div(table if rows else nothing, className="standing")]

    def against_peers(self, column: str) -> go.Figure:
        return charts.against_peers(self.result, column, self.firm, self.peers)

    def own_risk(self) -> go.Figure:
        history = self.result.firm_history
        valued = history.loc[history["firm"] == self.firm, "distance_to_default"].notna().any()
        return self.against_peers("distance_to_default" if valued else "var")

    def notes(self) -> list[Note]:
        gaps = (Note(Kind.MISSING_INPUT, gap) for gap in self.result.gaps["gap"])
        return [*gaps, *self.result.warnings]


def _findings(view: View, firm: str) -> list[Any]:
    found = findings_table(view.data)
    found = found[found["firm"] == firm].sort_values("date", ascending=False)
    rows = [
        (formats.day(row["date"]), without_flags(row["message"]) + " Repaired." * row["accepted"])
        for _, row in found[:MOST_FINDINGS].iterrows()
    ]
    more = counted(len(found), "finding") if len(found) > MOST_FINDINGS else "Details"
    head = [
        html.H2("Findings on its data"),
        shared.link(view, f"{more} on the Data page", "data", className="link"),
    ]
    body = parts.plain_table(["Date", "Finding"], rows)
    nothing = html.P("The checks found nothing doubtful.", className="calm")
    return [
        html.Div(head, className="card-head"),
        html.Div(body if rows else nothing, className="doubts"),
    ]


class Stressed(stress.StressScreen):
    @cached_property
    def firm(self) -> str:
        if (firm := chosen(self.view)) not in self.outcome.summary.index:
            raise InputError(f"{firm} has no stress path: {self.outcome.left_out['reason'][firm]}.")
        return firm


STRESS_PATH = cards.section(
    "bankstress",
    stress.task,
    Stressed,
    cards.chart("bankstress-path", lambda s: charts.stress_path(s.outcome, s.firm)),
    finding=lambda s: sentences.stressed(s.outcome, s.firm),
)
tab = Tab(
    cards.section(
        "bank",
        shared.task,
        Bank,
        cards.row(
            "halves",
            cards.box("bank-standing", Bank.standing, "card"),
            cards.chart("bank-ranks", lambda s: charts.ranks(s.result, s.firm)),
        ),
        cards.row(
            "halves",
            cards.chart("bank-harm", lambda s: s.against_peers("delta_covar")),
            cards.chart("bank-own", Bank.own_risk),
        ),
        cards.row(
            "halves",
            cards.chart("bank-sent", lambda s: charts.links(s.result, s.firm, True)),
            cards.chart("bank-received", lambda s: charts.links(s.result, s.firm, False)),
        ),
        cards.row(
            "halves top",
            STRESS_PATH,
            cards.box("bank-findings", lambda s: _findings(s.view, s.firm), "card"),
        ),
        cards.notes("bank", Bank.notes),
        finding=lambda s: sentences.bank(s.result, s.firm),
        toolbar=shared.toolbar("bank", controls.focus("Firm", "The deepest fall")),
    ),
    tables={"firms": "All firms", "firm_history": "All firms by month", "edges": "Links"},
)
