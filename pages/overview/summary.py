"""The Overview's first tab: all that a reader with five minutes needs."""

from typing import Any
from urllib.parse import quote

import pandas as pd
from dash import html

from sysrisk.analyses.overview import charts, sentences
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.overview.figures import HEADLINES, level
from sysrisk.analyses.overview.settings import TROUBLE
from sysrisk.dataset.checks.warnings import is_grave
from sysrisk.web import downloads, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

MOST_LISTED = 12


def layout(view: View) -> list[Any]:
    main = [shared.compare(view, "overview"), downloads.button("Briefing (PDF)", "briefing.pdf")]
    return [
        parts.section(
            "overview",
            html.Div(id="overview-figures", className="row headlines"),
            parts.row(
                "five-minutes",
                html.Div(id="overview-watchlist", className="card watchlist"),
                html.Div(id="overview-changes", className="stack"),
            ),
            parts.note_box("overview"),
            toolbar=shared.toolbar(view, "overview", *main),
        )
    ]


def _tile(view: View, result: OverviewResult, name: str, row: pd.Series) -> html.Div:
    headline, history = HEADLINES[name], result.history[name].dropna()
    word, place = level(row["percentile"]), sentences.place(row)
    sketch = charts.sketch(history, result.settings.compare)
    return parts.card(
        html.H2(shared.link(view, headline.title, *headline.shown_at)),
        html.P(sentences.described(headline), className="term"),
        html.Div(
            [
                html.Span(headline.write(row["value"]), className="value"),
                html.Span(f"Risk {word}", className=f"mark {word}") if word else None,
            ],
            className="reading",
        ),
        html.Img(src=f"data:image/svg+xml,{quote(sketch)}", alt=f"Its history. {place}."),
        html.Div([html.Span(f"{date:%b %Y}") for date in history.index[[0, -1]]], className="span"),
        html.P(place),
        html.P(sentences.movement(row), className=row["verdict"]),
        kind="headline",
    )


def _watchlist(view: View, result: OverviewResult) -> list[Any]:
    names, listed = view.data.firms["name"], result.watchlist
    rows = [
        (
            parts.firm_link(str(firm), names[str(firm)]),
            [
                html.Span(
                    row["status"],
                    className=f"mark {'high' if row['status'] == TROUBLE else 'raised'}",
                ),
                html.Span(" new", className="new") if row["new"] else None,
            ],
            sentences.fragility(row),
            sentences.importance(row),
        )
        for firm, row in listed[:MOST_LISTED].iterrows()
    ]
    table = parts.plain_table(["Firm", "Status", "Why it is fragile", "Why it matters"], rows)
    rest = f"All {len(listed)} listed firms" if len(listed) > MOST_LISTED else "All firms"
    head = [html.H2("Watchlist"), shared.link(view, rest, "overview", "firms", className="link")]
    return [
        html.Div(head, className="card-head"),
        table if rows else html.P("No firm meets the rule on this date.", className="calm"),
        html.P(sentences.RULE, className="rule"),
    ]


def _changes(view: View, result: OverviewResult) -> list[html.Div]:
    names = view.data.firms["name"]
    gaps = [sentences.Statement(gap, "data") for gap in result.gaps["gap"]]
    cards = {
        sentences.since(result): sentences.changes(result, names),
        "Where the measures disagree": sentences.disagreements(result, names),
        "What more data would add": gaps,
    }
    return [
        parts.card(html.H2(title), shared.statements(view, said))
        for title, said in cards.items()
        if said
    ]


def draw(view: View, result: OverviewResult) -> dict[str, Any]:
    finding = sentences.overview(result, view.data.firms["name"])
    if any(map(is_grave, result.warnings)):
        finding += " Some of the data are doubtful: see the notes below."
    values = (
        finding,
        parts.notes(result.warnings),
        [_tile(view, result, str(name), row) for name, row in result.headlines.iterrows()],
        _watchlist(view, result),
        _changes(view, result),
    )
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs("overview", "figures.children", "watchlist.children", "changes.children")
tab = Tab(layout, (Section("overview", shared.task, draw, OUTPUTS),), title="Summary")
