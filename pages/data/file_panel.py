"""The Data page's Files panel: how each file and column was read, and how to change that."""

from typing import Any

from dash import html

from sysrisk.analyses.data.review import File
from sysrisk.core.words import counted, listing
from sysrisk.dataset.contents import Assignment
from sysrisk.dataset.reading.mapping import CHOICES, IGNORE, Rules
from sysrisk.dataset.roles import BALANCE_FIELDS, ROLES
from sysrisk.dataset.roles import KINDS as VARIABLE_KINDS
from sysrisk.web.controls import data_attributes

from .cells import Rows, button, cell, pick, worded

ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
    "mac_roman": "Old Macintosh",
}
FILE_COLUMNS = (
    cell("file", "File", "Show", flex=3, autoHeight=True),
    pick([*ROLES, IGNORE], "role", "Read as", width=160),
)
COLUMN_COLUMNS = (
    cell("column", "Column", flex=1),
    pick(CHOICES["role"], "role", "Used as", width=150),
    cell("name", "Name", "Write", flex=1),
    pick(VARIABLE_KINDS, "kind", "Kind", width=100),
    pick(CHOICES["unit"], "unit", "Unit", width=124),
)


def _rule(file: File, column: str, key: str, value: str, found: str, on: bool = True) -> Any:
    """A control for one entry of the mapping. `found` is what holds while it is unset."""
    if not (file.dropped and on):
        return {"text": (worded(value) if value else found) if on else ""}
    action = {"action": "rule", "file": file.reading.source, "column": column, "key": key}
    label = f"{key.capitalize()} of {column or file.reading.source}"
    return {"value": value, "unset": found, "act": action, "label": label}


def _roles_of(file: File) -> str:
    found = (_group(column.role) for column in file.reading.columns)
    roles = [worded(role) for role in dict.fromkeys(found) if role in ROLES]
    other = file.reading.layout.removeprefix("List of ")
    return listing(roles, 2) or other[:1].upper() + other[1:]


def _group(role: str) -> str:
    return "balance_sheets" if role in BALANCE_FIELDS else role


def _short(source: str, several_books: bool) -> str:
    """A sheet's own name first, and its workbook's only where that tells it apart."""
    book, _, sheet = source.partition(", sheet ")
    return sheet + f" ({book})" * several_books if sheet else source


def file_rows(files: list[File], chosen: File | None, rules: Rules) -> Rows:
    rows, sheets = [], [file.reading.source.partition(", sheet ") for file in files]
    several_books = len({book for book, _, sheet in sheets if sheet}) > 1
    for number, file in enumerate(files):
        source = file.reading.source
        found = "Cannot be read" if file.error else _roles_of(file) or "Not read"
        told = rules.of_file(source).on("").role if rules.rules else ""
        rows.append(
            {
                "id": f"{number}",
                "file": {"text": _short(source, several_books), "set": {"file": source}},
                "role": _rule(file, "", "role", told, found),
                "chosen": file is chosen,
                "faulty": bool(file.error),
            }
        )
    return rows


def column_rows(file: File | None, rules: Rules) -> Rows:
    if file is None:
        return []
    rules = rules.of_file(file.reading.source)
    columns = file.reading.columns or tuple(
        Assignment(title, "") for title in file.headings if title
    )
    rows, unassigned = [], "Not known" if file.error else "Not used"
    for number, column in enumerate(sorted(columns, key=lambda column: not column.role)):
        title, role = column.column, column.role
        # Where many series share a heading, only the name tells their columns apart.
        shared = column.name and any(
            c.column == title and c.name != column.name for c in columns[:200]
        )
        own = column.name if shared else title
        rule, told = rules.on(own), rules.on(title).role
        has_values = _group(role) in ROLES or role in ("amount", "weight")
        rows.append(
            {
                "id": f"{file.reading.source}|{number}",
                "column": title,
                "role": _rule(file, title, "role", told, worded(role) or unassigned),
                "name": _rule(
                    file, own, "name", rule.name, column.name, bool(role and column.name)
                ),
                "kind": _rule(
                    file,
                    own,
                    "kind",
                    rule.kind,
                    worded(column.kind or "level"),
                    role in ("states", "macro"),
                ),
                "unit": _rule(
                    file,
                    title,
                    "unit",
                    rules.on(title).unit,
                    worded(column.unit) or "As written",
                    has_values,
                ),
            }
        )
    return rows


def _preview(title: str, rows: list[list[str]], kind: str) -> html.Div | None:
    body = html.Tbody([html.Tr([html.Td(text) for text in row]) for row in rows])
    table = html.Div(html.Table(body), className=f"preview {kind}", tabIndex=0)
    return html.Div([html.H3(title), table]) if rows else None


def file_details(file: File | None, rules: Rules, several: bool) -> list[Any]:
    if file is None:
        return [html.P("These data were not read from files.", className="aside")]
    reading, whole = file.reading, rules.of_file(file.reading.source).on("")
    how = [reading.layout, counted(reading.rows, "row") * bool(reading.rows), *reading.remarks]
    parts = [
        html.Div(
            [
                html.H2(reading.source),
                button("Leave this file out", "remove", "link", file=reading.source)
                if file.dropped
                else None,
            ],
            className="card-head",
        ),
        html.P(file.error, className="problem") if file.error else None,
        html.P("; ".join(filter(None, how)) + ".", className="aside") if any(how) else None,
        html.Div(
            [html.P(f"{text[0].upper()}{text[1:]}.") for text in file.warnings], className="notes"
        ),
    ]
    if not file.dropped:
        return parts

    def setting(key: str, label: str, options: dict[str, str]) -> html.Label:
        value = getattr(whole, key)
        choices = {"": "From the file", **({value: value} if value else {}), **options}
        select = html.Select(
            [html.Option(text, value=k, selected=k == value) for k, text in choices.items()],
            key=f"{reading.source}|{value}",
            **data_attributes(act="rule", file=reading.source, column="", key=key),
        )
        return html.Label([label, select])

    settings = [
        setting("dates", "Dates", {key: worded(key) for key in CHOICES["dates"]}),
        setting("decimal", "Decimal mark", {key: worded(key) for key in CHOICES["decimal"]}),
        setting("encoding", "Encoding", ENCODINGS),
        button("Use for all files", "spread", "link", file=reading.source)
        if several and (whole.dates or whole.decimal or whole.encoding)
        else None,
    ]
    previews = [
        _preview("In the file", file.raw[:6], "raw"),
        _preview("As read", file.read, "read"),
    ]
    return [
        *parts,
        html.Div(previews, className="previews"),
        html.Div(settings, className="settings"),
    ]
