"""The Data page's parts that change with the data: grids' rows, and small tables."""

from collections import Counter
from collections.abc import Iterable
from typing import Any
from urllib.parse import urlencode

import dash_ag_grid as dag
import pandas as pd
from dash import html

from sysrisk.dataset import repairs, store
from sysrisk.dataset.checks.findings import KINDS
from sysrisk.dataset.contents import Assignment, Finding
from sysrisk.dataset.reading.mapping import CHOICES, IGNORE, Rules
from sysrisk.dataset.roles import BALANCE_FIELDS, NO_SEGMENT, ROLES
from sysrisk.dataset.roles import KINDS as VARIABLE_KINDS
from sysrisk.report import formats
from sysrisk.web.controls import data_attributes
from sysrisk.web.importing.review import File
from sysrisk.web.parts import ROW_HEIGHT, plain_table
from sysrisk.words import counted, listing

Rows = list[dict[str, Any]]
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


def worded(key: str) -> str:
    return "CDS" if key == "cds" else key.replace("_", " ").replace("-", " ").capitalize()


def _options(keys: Iterable[str]) -> list[list[str]]:
    return [[key, worded(key)] for key in keys]


def grid(name: str, *columns: dict[str, Any], **options: Any) -> dag.AgGrid:
    """Its cells hold plain form controls, which Tab reaches since the cells take no focus."""
    return dag.AgGrid(
        id=name,
        columnDefs=list(columns),
        rowData=[],
        getRowId="params.data.id",
        rowClassRules={"chosen": "params.data.chosen", "faulty": "params.data.faulty"},
        defaultColDef={
            "resizable": False,
            "sortable": False,
            "cellDataType": False,
            "suppressKeyboardEvent": {"function": "true"},
        },
        dashGridOptions={
            "rowHeight": ROW_HEIGHT,
            "headerHeight": ROW_HEIGHT,
            "animateRows": False,
            "suppressCellFocus": True,
            "suppressMovableColumns": True,
            "suppressScrollOnNewData": True,
            "suppressNoRowsOverlay": True,
            **options,
        },
        style={"height": None},
        className="sheet",
    )


def cell(field: str, heading: str, renderer: str = "", **options: Any) -> dict[str, Any]:
    """A column. With a renderer from `assets/data.js`, each value describes its own control."""
    shown = {"cellRenderer": renderer} if renderer else {"tooltipField": field}
    return {"field": field, "headerName": heading, **shown, **options}


def pick(options: Iterable[str], field: str, heading: str, **column: Any) -> dict[str, Any]:
    return cell(field, heading, "Pick", cellRendererParams={"options": _options(options)}, **column)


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


def button(label: str, action: str, look: str = "button", **given: str) -> html.Button:
    return html.Button(label, className=look, **data_attributes(act=action, **given))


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


def finding_rows(
    found: list[Finding], accepted: set[str], chosen: Finding | None, editable: bool
) -> Rows:
    return [
        {
            "id": finding.key,
            "repair": {
                "value": finding.key in accepted,
                "text": repairs.described(finding),
                "act": {"action": "accept", "key": finding.key} if editable else None,
            },
            "date": formats.day(finding.date),
            "message": {"text": finding.message, "set": {"finding": finding.key}},
            "chosen": finding is chosen,
        }
        for finding in found
    ]


def kind_list(found: list[Finding], accepted: set[str], shown: str, editable: bool) -> list[Any]:
    counts = Counter(finding.kind for finding in found)
    offered = Counter(finding.kind for finding in found if finding.action)
    done = Counter(finding.kind for finding in found if finding.key in accepted)

    def toggle(kind: str, open_: int) -> html.Button | None:
        label = ("Accept" if open_ else "Undo") + ("" if kind else " all repairs")
        given = {"kind": kind, "value": "true" if open_ else ""}
        return button(label, "accept", "link" if kind else "button", **given) if editable else None

    items = [
        html.Li(
            [
                html.Button(
                    [
                        f"{count:,} {KINDS[kind][count > 1]}",
                        html.Small(
                            f"{done[kind]:,} repaired" if offered[kind] else "no repair on offer"
                        ),
                    ],
                    className="kind",
                    **data_attributes(set="kind", to=kind),
                ),
                toggle(kind, offered[kind] - done[kind]) if offered[kind] else None,
            ],
            className="chosen" if kind == shown else "",
        )
        for kind, count in counts.items()
    ]
    everything = toggle("", offered.total() - done.total()) if offered else None
    return [html.Ul(items), everything]


def firm_rows(firms: pd.DataFrame, editable: bool) -> Rows:
    def control(firm: str, key: str, value: str, unset: str) -> dict[str, Any]:
        if not editable:
            return {"text": value}
        action = {"action": "label", "firm": firm, "key": key}
        label = f"{key.capitalize()} of {firm}"
        shown = "" if value == unset else value
        return {"value": shown, "unset": unset, "act": action, "label": label, "list": f"{key}s"}

    return [
        {
            "id": firm,
            "firm": firm,
            "name": control(firm, "name", name, firm),
            "segment": control(firm, "segment", segment, NO_SEGMENT),
        }
        for firm, name, segment in firms[["name", "segment"]].itertuples()
    ]


def stored_table(names: list[str], shown: str) -> Any:
    def actions(name: str) -> html.Div:
        query = urlencode({"data": name})
        return html.Div(
            [
                html.A("Export", href=f"_data/export.zip?{query}", className="link"),
                html.A("Mapping", href=f"_data/mapping.json?{query}", className="link"),
                button("Rename", "rename", "link", name=name),
                button("Delete", "delete", "link", name=name),
            ],
            className="actions",
        )

    rows = [
        [
            html.B(f"{row['name']} (open)")
            if row["name"] == shown
            else html.Button(
                row["name"], className="link name", **data_attributes(open=row["name"])
            ),
            row["firms"],
            row["first"] and f"{row['first']} to {row['last']}",
            row["roles"],
            row["repairs"],
            row["saved"],
            actions(row["name"]),
        ]
        for row in store.overview(names)
    ]
    if not rows:
        return html.P("Nothing is stored yet. Drop files above, and save them.", className="aside")
    return plain_table(("Name", "Firms", "Dates", "Roles", "Repairs", "Saved", ""), rows)
