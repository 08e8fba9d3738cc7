"""Dates down the side, and one column for each series."""

import re
from dataclasses import replace

import numpy as np

from sysrisk.core.errors import InputError
from sysrisk.core.words import listing
from sysrisk.dataset import calendar
from sysrisk.dataset.contents import Assignment
from sysrisk.dataset.reading.assigning import assign
from sysrisk.dataset.reading.header import KIND_WORDS
from sysrisk.dataset.reading.layouts.long import main_date
from sysrisk.dataset.reading.parts import Context, Found, ValueColumn
from sysrisk.dataset.reading.sheet import Sheet
from sysrisk.dataset.reading.vocabulary import ROW_NUMBER_WORDS, TOTAL_WORDS, UNUSED, as_key
from sysrisk.dataset.roles import BY_VARIABLE, FRED_CODES, KINDS

# A spreadsheet's working columns, which are no firms.
NO_FIRMS = (*TOTAL_WORDS, "average", "mean", "median", "month", "week", "weekday", "day", "quarter")


def with_dates(layout: str, sheet: Sheet, columns: list[ValueColumn], context: Context) -> Found:
    dates = dict.fromkeys(column.date for column in columns)
    labels = [Assignment(sheet.label(date), "date") for date in dates if date is not None]
    return assign(layout, columns, context, *labels)


def wide_columns(sheet: Sheet) -> list[ValueColumn]:
    date, kinds = main_date(sheet), _kinds(sheet)
    if len(sheet.header) < 2:
        raise InputError(
            f"{sheet.source}, header row: there is only one column. Give a date, then one column "
            "per series, separated by commas."
        )
    columns = []
    for column, title in enumerate(sheet.header):
        if column in sheet.date_columns:
            if column != date:
                sheet.notes.warnings.append(f"not used: column {sheet.label(column)}")
        elif column < date and as_key(title) in ROW_NUMBER_WORDS and _counts_rows(sheet, column):
            sheet.notes.remarks.append(f"column {sheet.label(column)} only numbers the rows")
        elif not title:
            raise InputError(f"{sheet.place(sheet.header_row, column)}: the column has no name.")
        else:
            columns.append(ValueColumn(sheet, column, date, title, title, kind=kinds[column]))
    return columns


def wide(sheet: Sheet, context: Context) -> Found:
    columns, layout, usual = wide_columns(sheet), "Wide", ""
    date = main_date(sheet)
    if context.role not in BY_VARIABLE:
        # In capitals, DAY is a ticker.
        columns = [
            replace(c, field=UNUSED) if as_key(c.name) in NO_FIRMS and not c.name.isupper() else c
            for c in columns
        ]
    if any(column.kind in FRED_CODES for column in columns):
        layout, usual = "FRED-MD", "macro"
    elif any(column.kind for column in columns):
        usual = context.hint if context.hint in BY_VARIABLE else "states"
    elif _is_from_fred(sheet, date, columns, context):
        daily = calendar.spacing(sheet.dates(date, required=False).dropna().sort_values()) < 25
        layout, usual = "FRED", "states" if daily else "macro"
    return with_dates(layout, sheet, [replace(c, usual_role=usual) for c in columns], context)


def _is_from_fred(sheet: Sheet, date: int, columns: list[ValueColumn], context: Context) -> bool:
    if sheet.header[date] == "observation_date":
        return True
    coded = len(columns) == 1 and re.fullmatch(r"[A-Z0-9]+", columns[0].name)
    named = coded and (columns[0].name in context.name or "fred" in context.name.lower())
    return sheet.header[date] == "DATE" and bool(named)


def _counts_rows(sheet: Sheet, column: int) -> bool:
    if sheet.is_text(column):
        return False
    numbers = sheet.numbers(column)
    steps = np.diff(np.sort(numbers))
    # R's unnamed row numbers have gaps after a filter. A named column with gaps may be prices.
    even = (steps == 1).all() or (not sheet.header[column] and (steps >= 1).all())
    return bool(
        (numbers % 1 == 0).all() and even and (numbers.min() <= 1 or not sheet.header[column])
    )


def _kinds(sheet: Sheet) -> list[str]:
    """From a row of kinds or FRED-MD codes under the header."""
    date = main_date(sheet)
    for offset, row in enumerate(sheet.top[sheet.top.index(sheet.header) :]):
        if offset and as_key(row[date]) in KIND_WORDS:
            kinds = [
                "" if c == date else cell.lower().removesuffix(".0") for c, cell in enumerate(row)
            ]
            for column, kind in enumerate(kinds):
                if kind not in (*KINDS, *FRED_CODES, ""):
                    raise InputError(
                        f'{sheet.place(sheet.header_row + offset, column)}: "{row[column]}" is not '
                        f"a kind. Use {listing(KINDS)}, or a FRED-MD code."
                    )
            return kinds
    return [""] * len(sheet.header)
