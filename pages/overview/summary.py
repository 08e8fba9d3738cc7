"""The Overview's first tab: all that a reader with five minutes needs."""

from typing import Any
from urllib.parse import quote

import pandas as pd
from dash import html

from sysrisk.analyses.overview import charts, sentences
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.overview.figures import FIGURES, HEADLINES, level
from sysrisk.analyses.overview.settings import TROUBLE
from sysrisk.core.notes import Kind, of_kind
from sysrisk.web import cards, controls, downloads, parts
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from . import shared

MOST_LISTED = 12


def _tile(view: View, result: OverviewResult, name: str, row: pd.Series) -> html.Div:
    headline, history = HEADLINES[name], result.history[name].dropna()
    word, place = level(row["percentile"]), sentences.place(row)
    sparkline = charts.sparkline(history, result.settings.compare)
    return parts.card(
        html.H2(shared.link(view, headline.title, *headline.shown_at)),
        html.P(sentences.described(headline), className="term"),
        html.Div(
            [
                html.Span(FIGURES[name].write(row["value"]), className="value"),
                html.Span(f"Risk {word}", className=f"mark {word}") if word else None,
            ],
            className="reading",
        ),
        html.Img(src=f"data:image/svg+xml,{quote(sparkline)}", alt=f"Its history. {place}."),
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
    gaps = [sentences.Statement(gap, "data") for gap in result.gaps["gap"]]
    cards = {
        sentences.since(result): sentences.changes(result),
        "Where the measures disagree": sentences.disagreements(result),
        "What more data would add": gaps,
    }
    return [
        parts.card(html.H2(title), shared.statements(view, said))
        for title, said in cards.items()
        if said
    ]


def _tiles(screen: shared.OverviewScreen) -> list[html.Div]:
    rows = screen.result.headlines.iterrows()
    return [_tile(screen.view, screen.result, str(name), row) for name, row in rows]


def _finding(screen: shared.OverviewScreen) -> str:
    doubtful = bool(of_kind(screen.result.warnings, Kind.DOUBTFUL))
    doubt = " Some of the data are doubtful: see the notes below."
    return sentences.overview(screen.result) + doubt * doubtful


tab = Tab(
    cards.section(
        "overview",
        shared.task,
        shared.OverviewScreen,
        cards.box("overview-figures", _tiles, "row headlines"),
        cards.row(
            "five-minutes",
            cards.box(
                "overview-watchlist", lambda s: _watchlist(s.view, s.result), "card watchlist"
            ),
            cards.box("overview-changes", lambda s: _changes(s.view, s.result), "stack"),
        ),
        cards.notes("overview"),
        finding=_finding,
        toolbar=shared.toolbar(
            "overview",
            controls.compare("overview"),
            downloads.button("Briefing (PDF)", "briefing.pdf"),
        ),
    ),
    title="Summary",
    tables=shared.TABLES,
)
