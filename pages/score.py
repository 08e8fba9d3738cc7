"""Risk score: where Das's score comes from."""

from typing import Any

from dash import html

from sysrisk.charts import score as charts
from sysrisk.errors import InputError
from sysrisk.network.analysis import available_kinds
from sysrisk.network.graph import IN_HISTORY
from sysrisk.report import formats, sentences
from sysrisk.score.analysis import ScoreResult, risk_score
from sysrisk.score.compromise import available_sources
from sysrisk.score.settings import ScoreSettings
from sysrisk.web import controls, network_controls, parts
from sysrisk.web.jobs import Analysis, Task
from sysrisk.web.page import Page, Section
from sysrisk.web.view import View

GUIDE = """
**Meaning.** The score joins how weak each firm is (C) with who passes risk to whom (E). It has no
unit. Read it against its own history, with the same firms, network and measure of weakness.

**Formulas.** The score is S = √(CᵀEC), with ones on the diagonal of E. The *normalised score*
S / ‖C‖ is 1 when there are no links, so it shows what the network adds. A firm's *increment* is
∂S/∂C, and its *contribution* is that times its own C; the contributions add up to S. *Fragility*
is mean(d²) / mean(d), where d counts a firm's outgoing links; above 2, trouble tends to spread.
*Criticality* is weakness times centrality.

**Limits.** A firm's size counts only through its links. The score rises with the number of firms,
so it falls when a weak one fails and leaves. With an estimated network, some links are chance.
Amounts are divided by the largest known, and the history uses the as-of date's divisor throughout.
"""
WEAKNESS = {
    "scores": "the given scores",
    "ratings": "credit ratings, where AAA is 1 and each notch adds 1",
    "cds": "CDS spreads, in percent",
    "default-probability": "Merton default probability, in percent",
    "var": "value at risk over the window, in percent",
    "expected-loss": "Merton expected loss, in money",
}


def layout(view: View) -> list[Any]:
    everything = view.everything
    toolbar = controls.toolbar(
        [
            controls.setting(
                view,
                ScoreSettings,
                "kind",
                only=available_kinds(everything),
                placeholder="Automatic",
            ),
            controls.setting(
                view,
                ScoreSettings,
                "compromise",
                only=available_sources(everything),
                placeholder="Automatic",
            ),
            html.P(id="score-inputs", className="in-use"),
        ],
        [
            *network_controls.estimation(view),
            controls.setting(view, ScoreSettings, "tail_links"),
        ],
        "score",
    )
    return [
        parts.section(
            "score",
            html.Div(id="score-figures", className="row thirds"),
            html.Div(
                [parts.chart("score-contributions"), parts.chart("score-increments")],
                className="row halves",
            ),
            parts.note_box("score"),
            parts.section("score-past", parts.chart("score-history"), parts.note_box("score-past")),
            parts.table(
                view,
                "score-table",
                "The score by firm",
                "compromise",
                "contribution",
                "increment",
                "centrality",
                "criticality",
            ),
            toolbar=toolbar,
        )
    ]


def task(view: View) -> Task:
    return Task(Analysis(risk_score, history=False), view.data, view.settings(ScoreSettings))


def history_task(view: View) -> Task:
    return Task(Analysis(risk_score), view.data, view.settings(ScoreSettings))


def draw(view: View, result: ScoreResult) -> dict[str, Any]:
    system, settings, firms = result.system.iloc[0], result.settings, view.data.firms
    tiles = [
        parts.figure_tile(
            "Risk score", formats.figures(system["score"]), "Weakness and links together"
        ),
        parts.figure_tile(
            "Normalised score",
            formats.number(system["normalised_score"]),
            "It would be 1 with no links",
        ),
        parts.figure_tile(
            "Fragility", formats.number(system["fragility"]), "Above 2, trouble tends to spread"
        ),
    ]
    weakness = WEAKNESS[str(settings.compromise)]
    unweighted = ("cap",) if settings.tail_links == "equally" else ()
    by_var = ("frequency", "window", "quantile") if settings.compromise == "var" else ()
    return {
        "score-finding.children": sentences.score(result, firms["name"]),
        "score-inputs.children": f"{network_controls.describe(settings)}. Weakness: {weakness}.",
        "score-figures.children": tiles,
        "score-contributions.figure": charts.parts(result, view.palette, "contribution"),
        "score-increments.figure": charts.parts(result, view.palette, "increment"),
        "score-notes.children": parts.notes(result.warnings),
        "score-table.rowData": parts.rows(
            result.firms.sort_values("contribution", ascending=False), firms
        ),
        "score-more.data-hide": network_controls.hidden_fields(settings, by_var, unweighted),
    }


def draw_history(view: View, result: ScoreResult) -> dict[str, Any]:
    if len(result.history) < 2:
        raise InputError("There is only one date in the range, so the score has no history.")
    return {
        "score-past-notes.children": parts.notes(
            [warning for warning in result.warnings if warning.startswith(IN_HISTORY)]
        ),
        "score-past-finding.children": sentences.score_history(result),
        "score-history.figure": charts.history(result, view.data.table("crises")),
    }


OUTPUTS = (
    "score-finding.children",
    "score-inputs.children",
    "score-figures.children",
    "score-contributions.figure",
    "score-increments.figure",
    "score-notes.children",
    "score-table.rowData",
    "score-more.data-hide",
)
page = Page(
    path="score",
    title="Risk score",
    question="Where does the score come from?",
    order=40,
    layout=layout,
    sections=(
        Section("score", task, draw, OUTPUTS),
        Section(
            "score-past",
            history_task,
            draw_history,
            ("score-past-notes.children", "score-past-finding.children", "score-history.figure"),
        ),
    ),
    tables={"system": "Headline figures", "firms": "Firms", "comparable_history": "History"},
    export=lambda view, compute: compute(history_task(view)),
    guide=GUIDE,
)
