"""Links and exposures, as a list or a matrix."""

import re

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Booleans
from sysrisk.core.errors import InputError
from sysrisk.core.words import counted, listing
from sysrisk.dataset.contents import Assignment
from sysrisk.dataset.reading.layouts import records
from sysrisk.dataset.reading.parts import Context, Found, Records
from sysrisk.dataset.reading.sheet import Sheet
from sysrisk.dataset.reading.vocabulary import COLUMN_WORDS, ROW_NUMBER_WORDS, TOTAL_WORDS, as_key
from sysrisk.dataset.roles import PAIRS, UNDATED


def _dates_or_undated(sheet: Sheet, column: int | None) -> pd.DatetimeIndex:
    if column is None:
        return pd.DatetimeIndex([UNDATED] * len(sheet), name="date")
    return sheet.dates(column)


def _are_totals(sheet: Sheet, column: int | None, words: tuple[str, ...]) -> Booleans:
    if column is None:
        return np.zeros(len(sheet), dtype=bool)
    labels, codes = sheet.names(column, required=False)
    return np.array([as_key(label) in words for label in labels])[codes]


def _ends(sheet: Sheet, context: Context, role: str) -> tuple[int | None, int] | None:
    first, second, _ = PAIRS[role]
    if records.is_of(role, sheet, context, first, second) and sheet.find(second) is not None:
        return records.own_column(sheet, first, context), sheet.require(second)
    source, target = sheet.find("source"), sheet.find("target")
    if context.role == role == "exposures" and source is not None and target is not None:
        sheet.notes.warnings.append(f"{sheet.label(source)} is taken to be the lender")
        return source, target
    return None


def listed(sheet: Sheet, context: Context) -> Found | None:
    for role in PAIRS:
        ends = _ends(sheet, context, role)
        if ends and (context.role or not set(ends) & set(sheet.date_columns)):
            return _list(sheet, context, role, *ends)
    return None


def _list(sheet: Sheet, context: Context, role: str, one: int | None, other: int) -> Found:
    first, second, size = PAIRS[role]
    totals = _are_totals(sheet, one, TOTAL_WORDS) | _are_totals(sheet, other, TOTAL_WORDS)
    if totals.any() and not totals.all():
        sheet.notes.warnings.append(f"{counted(int(totals.sum()), 'row')} of totals not used")
        sheet = sheet.rows(~totals)
    date, amount = sheet.find("date"), sheet.find(size)
    rest = [
        c
        for c in range(len(sheet.header))
        if c not in (one, other, date, amount, *sheet.date_columns)
    ]
    numeric = [
        c for c in rest if not sheet.is_text(c) and as_key(sheet.header[c]) not in ROW_NUMBER_WORDS
    ]
    if amount is None and (numeric or role == "exposures"):
        amount = numeric[0] if len(numeric) == 1 else sheet.require(size)
    if amount is None:
        sheet.notes.warnings.append("there are no weights, so every link counts as 1")
        values = np.ones(len(sheet))
    else:
        values = records.amounts(sheet, amount, role, context)
        sheet.refuse(np.isnan(values), amount, "is missing. Write 0 for no link.")
    names = records.firms_of(sheet, one, context) + records.firms_of(sheet, other, context)
    spelt = {name.casefold(): name for name in sorted(set(names), reverse=True)}
    names = [spelt[name.casefold()] for name in names]
    keys = ["date", first, second]
    columns = (_dates_or_undated(sheet, date), names[: len(sheet)], names[len(sheet) :], values)
    frame = pd.DataFrame(dict(zip([*keys, size], columns, strict=True)))
    # A loan and a bond between the same two banks are parts of one exposure.
    parts = [
        c
        for c in (*sheet.date_columns, *rest)
        if c != date and c not in numeric and sheet.header[c]
    ]
    if role == "exposures" and parts and frame.duplicated(keys).any():
        apart = {f"part {c}": sheet.texts(c, required=False) for c in parts}
        frame = records.without_repeats(sheet, frame.assign(**apart), [*keys, *apart], other)
        frame = frame.groupby(keys, sort=False)[[size]].sum().reset_index()
        sheet.notes.warnings.append(f"amounts are summed over {listing(map(sheet.label, parts))}")
    frame = records.without_repeats(sheet, frame, keys, other)
    used = {"date": date, first: one, second: other, size: amount}
    return records.found(f"List of {role}", role, sheet, frame, used)


def matrix(sheet: Sheet, context: Context) -> Found | None:
    """Square and labelled; or, with a column of dates, one such under another."""
    date = next(iter(sheet.date_columns), None)
    labels, *cells = [c for c in range(len(sheet.header)) if c != date] or [0]
    if context.role not in PAIRS:
        named = {str(cell).casefold().removesuffix(".0") for cell in sheet.sample(labels)}
        shared = named & {sheet.header[column].casefold() for column in cells}
        if context.role or len(cells) < 2 or 2 * len(shared) <= len(named):
            return None
    # pandas heads its totals "All", and ALL is Allstate.
    if cells and (as_key(last := sheet.header[cells[-1]]) in TOTAL_WORDS or last == "All"):
        cells.pop()
        sheet = sheet.rows(~_are_totals(sheet, labels, (*TOTAL_WORDS, as_key(last))))
        sheet.notes.remarks.append("its totals are not used")
    role = context.role or (context.hint if context.hint in PAIRS else "")
    rows = _row_labels(sheet, labels, cells, PAIRS[role or "exposures"])
    columns = [sheet.header[column] for column in cells]
    values = np.array([records.amounts(sheet, column, role, context) for column in cells]).T
    _warn_of_unknown(sheet, cells, np.isnan(values) & (np.array(rows)[:, None] != columns))
    values = np.nan_to_num(values)
    role = role or ("links" if values.max() <= 1 else "exposures")
    first, second, size = PAIRS[role]
    if re.split(r"[_\W]", as_key(sheet.header[labels]))[0] in COLUMN_WORDS[second]:
        first, second = second, first
    how = f"{role}, with the {first} in each row"
    (sheet.notes.remarks if context.role else sheet.notes.guesses).append(
        how if context.role else f"{sheet.source} as {how}"
    )
    wide = pd.DataFrame(values).assign(date=_dates_or_undated(sheet, date), label=rows)
    wide = records.without_repeats(sheet, wide, ["date", "label"], labels)
    renamed = {label: context.rules.on(label).name or label for label in columns}
    frame = pd.DataFrame(
        {
            "date": np.repeat(wide["date"].to_numpy(), len(columns)),
            first: np.repeat(wide["label"].map(renamed).to_numpy(dtype=str), len(columns)),
            second: np.tile(list(renamed.values()), len(wide)),
            size: wide.iloc[:, : len(columns)].to_numpy().ravel(),
        }
    )[["date", *PAIRS[role]]]
    assigned = [Assignment(title, role, title) for title in columns]
    return Found("Matrix", records=[Records(role, sheet.source, frame)], columns=assigned)


def _row_labels(sheet: Sheet, labels: int, cells: list[int], names: tuple[str, ...]) -> list[str]:
    """The rows' labels, spelt as the columns' are."""
    advice = f"Give a square matrix with the same labels on both sides, or {listing(names)}."
    titles = {sheet.header[column].casefold(): sheet.header[column] for column in cells}
    if len(titles) < len(cells) or not cells or not len(sheet):
        raise InputError(
            f"{sheet.source}, header row: each column needs a name of its own. {advice}"
        )
    rows = [titles.get(label.casefold(), label) for label in sheet.texts(labels)]
    sheet.refuse(
        ~np.isin(rows, list(titles.values())), labels, f"labels a row but no column. {advice}"
    )
    for label in titles.values():
        if label not in rows:
            raise InputError(f"{sheet.source}, column {label}: no row has this label. {advice}")
    return rows


def _warn_of_unknown(sheet: Sheet, cells: list[int], missing: Booleans) -> None:
    """An empty cell or a dash means nothing is owed. "#REF!" means nobody knows."""
    unknown = [
        f"row {sheet.body.row_numbers[row]}, column {sheet.label(column)}"
        for at, column in enumerate(cells)
        if missing[:, at].any()
        for row, text in enumerate(sheet.texts(column, required=False))
        if missing[row, at] and text.strip("-–—−")
    ]
    if unknown:
        sheet.notes.warnings.append(f"a missing value counts as no link, in {listing(unknown, 2)}")
