"""Long tables: one row for each date and firm, as in NSE's daily file."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sysrisk.core.errors import InputError
from sysrisk.core.words import counted, listing
from sysrisk.dataset.contents import Assignment
from sysrisk.dataset.reading.assigning import assign
from sysrisk.dataset.reading.guessing import holds_ratings
from sysrisk.dataset.reading.numbers import is_number
from sysrisk.dataset.reading.parts import Context, Found, ValueColumn
from sysrisk.dataset.reading.sheet import NoTable, Sheet
from sysrisk.dataset.reading.vocabulary import ADJUSTED, CLOSE, UNUSED, VALUE, as_key, field_of
from sysrisk.dataset.roles import BY_VARIABLE

# NSE lists a company's bonds and block deals under its symbol too. These series are its shares.
SHARE_SERIES = ("EQ", "BE", "BZ", "SM", "ST")
NUMBERED = ("firm", "permno", "gvkey", "firm_id", "bank_id", "firm_code", "bank_code")


def main_date(sheet: Sheet) -> int:
    named = sheet.find("date", [c for c in range(len(sheet.header)) if c not in sheet.date_columns])
    return sheet.date_columns[0] if named is None else named


def shares_only(sheet: Sheet, date: int, firm: int | None) -> Sheet:
    """Without an NSE file's rows for other instruments."""
    keys = [as_key(title) for title in sheet.header]
    column = next((keys.index(key) for key in ("series", "sctysrs") if key in keys), None)
    if column is None or column == firm:
        return sheet
    labels, codes = sheet.names(column, required=False)
    ranks = np.array([(*SHARE_SERIES, label).index(label) for label in labels])[codes]
    if (ranks == len(SHARE_SERIES)).all():
        return sheet
    groups = [sheet.days(date, required=False), *([] if firm is None else [sheet.names(firm)[1]])]
    best = pd.Series(ranks).groupby(groups, dropna=False).transform("min").to_numpy()
    kept = (ranks == best) & (ranks < len(SHARE_SERIES))
    if kept.all():
        return sheet
    others = listing(dict.fromkeys(labels[code] for code in codes[~kept]), 4)
    sheet.notes.remarks.append(
        f"not shares: {counted(int((~kept).sum()), 'row')} of series {others}"
    )
    return sheet.rows(kept)


def _key_column(sheet: Sheet, date: int, context: Context) -> int | None:
    """The column that names each row's series. A wide table may have a firm called ID or BANK."""

    def repeats() -> bool:
        days = sheet.days(date, required=False)
        return len(np.unique(days[:100_000])) < 0.75 * len(days[:100_000]) or len(days) > 100_000

    passed: list[int | None] = list(sheet.date_columns)
    while (key := sheet.find("firm", passed)) is not None:
        if as_key(sheet.header[key]) in NUMBERED or not any(map(is_number, sheet.sample(key))):
            return key
        # An id that differs on every row only numbers them.
        if repeats() and len(sheet.names(key, required=False)[0]) < len(sheet):
            return key
        passed.append(key)
    quoted = any(field_of(title) in (ADJUSTED, CLOSE) for title in sheet.header)
    key = sheet.find("variable")
    if key is not None and sheet.is_text(key) and not (quoted and context.role not in BY_VARIABLE):
        return key
    if len(sheet.header) > 30:
        return None
    texts = [
        column
        for column, title in enumerate(sheet.header)
        if column not in sheet.date_columns and field_of(title) is None and sheet.is_text(column)
    ]
    named = any(field_of(title) == context.role for title in sheet.header) and not quoted
    if not texts or len(sheet.header) < 3 or not (repeats() or named):
        return None
    # A firm has more different values than its exchange or its currency.
    return max(texts, key=lambda column: len(sheet.names(column, required=False)[0]))


def _value_columns(sheet: Sheet, date: int | None, key: int, context: Context) -> list[ValueColumn]:
    others = [c for c in range(len(sheet.header)) if c not in (key, *sheet.date_columns)]
    columns = [
        ValueColumn(
            sheet, c, date, sheet.label(c), by=key, field=field_of(sheet.header[c]) or UNUSED
        )
        for c in others
    ]
    if any(c.field != UNUSED or context.rules.on(c.heading).role for c in columns):
        return columns
    usable = [c for c in columns if not sheet.is_text(c.index) or holds_ratings(c)] or columns
    if len(usable) != 1 and context.role != "balance_sheets":
        raise InputError(
            f"{sheet.source}, header row: a long table has date, firm and one value column. Found "
            f'{listing(sheet.header)}. Assign the one to use, as in --column "NAME=prices".'
        )
    return [replace(c, field=VALUE) if c is usable[0] else c for c in columns]


def long(sheet: Sheet, context: Context) -> Found | None:
    date = main_date(sheet)
    if (key := _key_column(sheet, date, context)) is None:
        return None
    labels = [Assignment(sheet.label(date), "date"), Assignment(sheet.label(key), "firm")]
    for other in sheet.date_columns:
        if sheet.sample(other) != sheet.sample(date):
            sheet.notes.warnings.append(
                f"its dates are those of {sheet.label(date)}, not of {sheet.label(other)}"
            )
    item, value = sheet.find("item", [key]), sheet.find("amount")
    if item is not None and value is not None and sheet.is_text(item):
        items, codes = sheet.names(item)
        columns = [
            ValueColumn(
                sheet.rows(codes == at), value, date, text, by=key, field=field_of(text) or UNUSED
            )
            for at, text in enumerate(items)
        ]
        return assign("Long, one row per item", columns, context, *labels)
    from_nse = any(as_key(title) in ("series", "sctysrs") for title in sheet.header)
    layout = "NSE daily file" if from_nse and as_key(sheet.header[key]) != "series" else "Long"
    columns = _value_columns(shares_only(sheet, date, key), date, key, context)
    return assign(layout, columns, context, *labels)


def undated(sheet: Sheet, context: Context) -> Found | None:
    """Scores and ratings that hold on every date. Every other series needs dates."""
    if sheet.date_columns:
        return None
    key = sheet.find("firm")
    fields = {field_of(title) or context.rules.on(title).role for title in sheet.header}
    if {context.role or context.hint, *(() if context.role else fields)} & {"scores", "ratings"}:
        columns = [
            c if c.field in ("scores", "ratings", VALUE) else replace(c, field=UNUSED)
            for c in _value_columns(sheet, None, key or 0, context)
        ]
        return assign("Undated", columns, context, Assignment(sheet.label(key or 0), "firm"))
    if key is None and (context.role or not sheet.is_text(0)):
        sheet.days(0)
    problem = InputError if context.role else NoTable
    raise problem(
        f'{sheet.source}, header row: there is no column "date", and it is no list of firms, links '
        f"or loans. Found {listing(filter(None, sheet.header))}."
    )
