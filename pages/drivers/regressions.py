"""The regressions, laid out as in a journal."""

from dash import html

from sysrisk.analyses.drivers import journal, sentences
from sysrisk.analyses.drivers.analysis import DriversResult
from sysrisk.analyses.drivers.settings import FORMS
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, of_kind
from sysrisk.web import cards, controls, parts
from sysrisk.web.cards import Screen
from sysrisk.web.page import Tab

from . import shared

TABLE = controls.Menu("table", "Table", {**journal.TITLES, "variables": "The variables"})


def _journal(table: journal.Table, note: str = "") -> html.Div:
    foot = table.foot.to_numpy().tolist()
    whole = parts.plain_table(table.body.columns, table.body.to_numpy().tolist(), foot)
    kind = "journal paired" if foot else "journal"
    return parts.card(
        html.H2(table.title), html.Div(whole, className="scrolls"), html.P(note), kind=kind
    )


def _tables(screen: Screen[DriversResult]) -> list[html.Div]:
    result, name = screen.result, TABLE.chosen(screen.view)
    if name == "variables":
        return [_journal(table) for table in journal.descriptions(result).values()]
    if name not in (found := journal.tables(result)):
        skipped = of_kind(result.warnings, Kind.SKIPPED)
        raise InputError(" ".join(note for note in skipped if note.about in FORMS))
    return [_journal(found[name], journal.note(result))]


tab = Tab(
    cards.section(
        "tables",
        shared.task,
        Screen[DriversResult],
        cards.box("tables-shown", _tables, "stack"),
        cards.notes("tables"),
        finding=lambda s: sentences.drivers(s.result),
        toolbar=shared.toolbar("tables", TABLE),
    ),
    "tables",
    "Regressions",
)
