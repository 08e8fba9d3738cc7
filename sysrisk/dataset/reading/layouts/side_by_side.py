"""Vendors' tables, in which a heading names a field such as Close, and not just a series."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pandas as pd

from sysrisk.core.errors import InputError
from sysrisk.dataset.reading.header import DATE_WORDS, KIND_WORDS
from sysrisk.dataset.reading.layouts.long import main_date, shares_only
from sysrisk.dataset.reading.layouts.wide import with_dates
from sysrisk.dataset.reading.parts import Context, Found, ValueColumn
from sysrisk.dataset.reading.sheet import Sheet
from sysrisk.dataset.reading.vocabulary import (
    ADJUSTED,
    CLOSE,
    COLUMN_WORDS,
    UNUSED,
    VALUE,
    as_key,
    field_of,
)
from sysrisk.dataset.roles import BY_VARIABLE

NAME_ROWS = ("ticker", "tickers", "symbol", "symbols", "security", "name", "firm")
DATASTREAM = re.compile(r"(?P<name>.+?) +- +(?P<field>[A-Z][A-Z. /]+)(~\S+)?")
DATASTREAM_CODES = {"P": "Close", "RI": "Total return index", "MV": "Market value", "VO": "Volume"}


def _values(sheet: Sheet) -> list[int]:
    return [column for column in range(len(sheet.header)) if column not in sheet.date_columns]


def _field_row(sheet: Sheet) -> list[str] | None:
    """The lowest row above the body that names fields, such as PX_LAST."""
    values = _values(sheet)
    for row in reversed(sheet.top):
        if as_key(row[main_date(sheet)]) in KIND_WORDS:
            continue
        fields = [field_of(row[column]) for column in values]
        if set(fields) - {None, UNUSED} and 2 * fields.count(None) <= len(fields):
            return row
    return None


def blocks(sheet: Sheet, context: Context) -> Found | None:
    """Bloomberg's: each security beside the last, with dates of its own."""
    spans = list(pairwise([*sheet.date_columns, len(sheet.header)]))
    if len(spans) < 2 or spans[0][0] or any(stop - start < 2 for start, stop in spans):
        return None
    if sheet.find("firm") in _values(sheet):
        return None
    fields, columns = _field_row(sheet), []
    for start, stop in spans:
        for column in range(start + 1, stop):
            own = sheet.header[column]
            if fields is None and own and sheet.header.count(own) < len(spans):
                columns.append(ValueColumn(sheet, column, start, own, own))
                continue
            name = _block_name(sheet, start, stop, fields, context)
            if fields is None and stop - start > 2:
                raise InputError(
                    f"{sheet.place(sheet.header_row, column)}: the column has no name."
                )
            heading = name if fields is None else fields[column]
            field = None if fields is None else field_of(heading) or UNUSED
            columns.append(ValueColumn(sheet, column, start, heading, name, field=field))
    return with_dates("Blocks with their own dates (Bloomberg)", sheet, columns, context)


def _block_name(
    sheet: Sheet, start: int, stop: int, fields: list[str] | None, context: Context
) -> str:
    rows = [[cell for cell in row[start:stop] if cell] for row in sheet.top if row is not fields]
    labelled = [row[1] for row in rows if len(row) > 1 and as_key(row[0]) in NAME_ROWS]
    alone = [row[0] for row in reversed(rows) if len(set(row)) == 1]
    names = [n for n in (*labelled, *alone) if not field_of(n) and as_key(n) not in DATE_WORDS]
    if names:
        return names[0]
    values = _values(sheet)
    if not context.name or (fields and len({fields[c] for c in values}) < len(values)):
        raise InputError(f"{sheet.place(sheet.header_row, start)}: no security is named above it.")
    return context.name


def stacked_headings(sheet: Sheet, context: Context) -> Found | None:
    """One row of headings for the fields, and one for the securities, as yfinance writes them."""
    if (fields := _field_row(sheet)) is None:
        return None
    date, values = main_date(sheet), _values(sheet)
    if values[0] < date or any(as_key(fields[c]) in COLUMN_WORDS["firm"] for c in values):
        return None
    several = len({fields[column] for column in values}) < len(values)
    rows = [
        row
        for row in sheet.top
        if row[values[0]] and not any(field_of(row[column]) for column in values if row[column])
    ]
    labelled = [row for row in rows if as_key(row[date]) in NAME_ROWS]
    at = sheet.top.index(fields)
    bare = [
        row
        for row in reversed(rows)
        if (not row[date] or as_key(row[date]) in DATE_WORDS)
        if (len({row[c] for c in values}) > 1 if several else sheet.top.index(row) < at)
        # Unlike a title, a lone name stands over every column or over Bloomberg's fields.
        if several
        or row[values[0]].endswith((" Equity", " Index"))
        or all(row[c] for c in values[1:] or [date])
    ]
    if not labelled and not bare:
        return None
    # Merged cells leave a name over the first of its columns only.
    names = pd.Series([(labelled or bare)[0][column] or None for column in values]).ffill()
    headings = pd.Series([fields[column] or None for column in values]).ffill().fillna("")
    columns = [
        ValueColumn(sheet, column, date, heading, name, field=field_of(heading) or UNUSED)
        for column, name, heading in zip(values, names, headings, strict=True)
    ]
    return with_dates("Two rows of headings (yfinance, Bloomberg)", sheet, columns, context)


def one_series(sheet: Sheet, context: Context) -> Found | None:
    """One security's quotes, or one firm's figures, in a file named after it."""
    date, values = main_date(sheet), _values(sheet)
    fields = [field_of(sheet.header[column]) for column in values]
    assigned = [context.rules.on(sheet.label(column)).role for column in values]
    plain = fields.count(UNUSED) >= 2 or (UNUSED in fields and None not in fields)
    quotes = plain and bool({ADJUSTED, CLOSE} & set(fields))
    known = len(fields) - fields.count(None)
    mostly = 2 * known > len(fields) and bool(set(fields) - {None, UNUSED})
    if context.role in BY_VARIABLE and len(values) > 1:
        mostly = False
    unnamed = len(values) == 1 and not sheet.header[values[0]]
    # Files in a role's folder that share one heading of their own, such as "spread".
    generic = len(values) == 1 and context.by_folder and context.role not in BY_VARIABLE
    generic = generic and sheet.header[values[0]].islower()
    figures = context.role == "balance_sheets" and (known > 0 or any(assigned))
    if not (quotes or (context.name and (mostly or unnamed or generic or figures))):
        if figures or (context.role == "balance_sheets" and not context.hint):
            sheet.require("firm")
        return None
    if not context.name and context.role in BY_VARIABLE:
        context = replace(context, name=context.role.capitalize())
    if not context.name:
        raise InputError(
            f"{sheet.source}, header row: these are one security's quotes, not firms. Name the "
            "file after the security, or add a column that names it."
        )
    sheet = shares_only(sheet, date, None)
    if fields in ([None], [UNUSED]):
        fields = [VALUE]
    columns = [
        ValueColumn(sheet, column, date, sheet.label(column), context.name, field=field or UNUSED)
        for column, field in zip(values, fields, strict=True)
    ]
    return with_dates("One security's quotes" if quotes else "One series", sheet, columns, context)


def datastream(sheet: Sheet, context: Context) -> Found | None:
    """Headings such as "HSBC HOLDINGS - TOT RETURN IND", beside dates headed "Name"."""
    date = main_date(sheet)
    if as_key(sheet.header[date]) != "name":
        return None
    values = [column for column in _values(sheet) if sheet.header[column] != "#ERROR"]
    matches = [DATASTREAM.fullmatch(sheet.header[column]) for column in values]
    if not any(matches):
        return None
    if failed := len(_values(sheet)) - len(values):
        sheet.notes.warnings.append(f"Datastream returned #ERROR for {failed} of its columns")
    repeated = Counter(match["name"] for match in matches if match and not field_of(match["field"]))
    columns = []
    for column, match in zip(values, matches, strict=True):
        title = sheet.header[column]
        if match and (field := field_of(match["field"])):
            columns.append(
                ValueColumn(sheet, column, date, match["field"], match["name"], field=field)
            )
        else:
            name = match["name"] if match and repeated[match["name"]] == 1 else title
            columns.append(
                ValueColumn(sheet, column, date, title, name, usual_role="states" * bool(match))
            )
    return with_dates("Datastream", sheet, columns, context)


def compound_headings(sheet: Sheet, context: Context) -> Found | None:
    """A security and a field in each: JPM.Open from R, A_Close, or Datastream's HSBA(MV)."""
    values = _values(sheet)
    parts = [_split_heading(sheet.header[column]) for column in values]
    if (
        not all(parts)
        or len({part[1] for part in parts if part}) < 2
        or context.role in BY_VARIABLE
    ):
        return None
    date = main_date(sheet)
    columns = [
        ValueColumn(sheet, column, date, part[1], part[0], field=field_of(part[1]))
        for column, part in zip(values, parts, strict=True)
        if part
    ]
    return with_dates("A security and a field in each heading", sheet, columns, context)


def _split_heading(heading: str) -> tuple[str, str] | None:
    if coded := re.fullmatch(r"(.+)\((P|RI|MV|VO)\)(~\S+)?", heading):
        return coded[1], DATASTREAM_CODES[coded[2]]
    cuts = [match.span() for match in re.finditer(r"[._ ]+", heading)]
    return next(((heading[:a], heading[b:]) for a, b in cuts if a and field_of(heading[b:])), None)
