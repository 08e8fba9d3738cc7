"""The Bank page: one firm's profile."""

from typing import Any

from dash import html

from sysrisk.analyses.data.analysis import findings_table
from sysrisk.analyses.overview import bank_charts as charts
from sysrisk.analyses.overview import profile, sentences
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.stress.model import StressModel
from sysrisk.core.errors import InputError
from sysrisk.core.words import counted, suggest, without_flags
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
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


def layout(view: View) -> list[Any]:
    stressed = parts.section("bankstress", parts.chart("bankstress-path"))
    return [
        parts.section(
            "bank",
            parts.row(
                "halves", html.Div(id="bank-standing", className="card"), parts.chart("bank-ranks")
            ),
            parts.row("halves", parts.chart("bank-harm"), parts.chart("bank-own")),
            parts.row("halves", parts.chart("bank-sent"), parts.chart("bank-received")),
            parts.row("halves top", stressed, html.Div(id="bank-findings", className="card")),
            parts.note_box("bank"),
            toolbar=shared.toolbar(view, "bank", controls.focus(view, "Firm", "The deepest fall")),
        )
    ]


def _standing(view: View, result: OverviewResult, firm: str) -> list[Any]:
    group, others = profile.peers(view.data.firms["segment"], firm)
    rows = []
    for name, row in profile.standing(result, firm, others).iterrows():
        heading, write = formats.COLUMNS[str(name)]
        rank = f"{sentences.ordinal(row['rank'])} of {formats.whole(row['firms'])}"
        rows.append((heading, write(row["value"]), rank, write(row["median"])))
    headings = ["Measure", "Value", "Rank by risk", f"Median of {group}"]
    table = parts.plain_table(headings, rows) if rows else html.P("It has no figures on this date.")
    title = f"{view.data.firms['name'][firm]} on {formats.day(result.as_of)}"
    return [html.H2(title), html.Div(table, className="standing")]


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


def draw(view: View, result: OverviewResult) -> dict[str, Any]:
    firm, history, crises = chosen(view), result.firm_history, view.data.table("crises")
    peers = profile.peers(view.data.firms["segment"], firm)
    valued = history.loc[history["firm"] == firm, "distance_to_default"].notna().any()
    values = (
        sentences.bank(result, view.data.firms["name"], firm),
        parts.notes([*result.gaps["gap"], *result.warnings]),
        _standing(view, result, firm),
        charts.ranks(result, firm),
        *(
            charts.against_peers(result, column, firm, peers, view.palette, crises)
            for column in ("delta_covar", "distance_to_default" if valued else "var")
        ),
        *(charts.links(result, firm, sent, view.palette) for sent in (True, False)),
        _findings(view, firm),
    )
    return dict(zip(OUTPUTS, values, strict=True))


def draw_stress(view: View, model: StressModel) -> dict[str, Any]:
    firm, result = chosen(view), stress.outcome(view, model)
    if firm not in result.summary.index:
        raise InputError(f"{firm} has no stress path: {result.left_out['reason'][firm]}.")
    return {
        "bankstress-finding.children": sentences.stressed(result, firm),
        "bankstress-path.figure": charts.stress_path(result, firm, view.palette),
    }


FIGURES = ("ranks", "harm", "own", "sent", "received")
OUTPUTS = parts.outputs(
    "bank", "standing.children", *(f"{name}.figure" for name in FIGURES), "findings.children"
)
STRESS_OUTPUTS = ("bankstress-finding.children", "bankstress-path.figure")
tab = Tab(
    layout,
    (
        Section("bank", shared.task, draw, OUTPUTS),
        Section("bankstress", stress.task, draw_stress, STRESS_OUTPUTS),
    ),
)
