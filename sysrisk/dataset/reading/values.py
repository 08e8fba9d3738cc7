"""A column's cells as the values of a role."""

from dataclasses import replace

import numpy as np

from sysrisk.core.arrays import Days, Floats
from sysrisk.dataset import ratings
from sysrisk.dataset.reading.mapping import Rules
from sysrisk.dataset.reading.numbers import is_missing, with_scale
from sysrisk.dataset.reading.parts import Piece, ValueColumn
from sysrisk.dataset.reading.sheet import Sheet
from sysrisk.dataset.roles import BALANCE_FIELDS, CHAINED, LOG_KINDS, UNDATED, unit_factor

SIGNED = ("equity", "non_interest_income", "interest_income")
UNSIGNED = ("caps", "cds", "scores", *(name for name in BALANCE_FIELDS if name not in SIGNED))


def not_negative(sheet: Sheet, column: int, values: Floats) -> Floats:
    sheet.refuse(values < 0, column, "is negative, and this table takes no negative values.")
    return values


def notches(sheet: Sheet, column: int) -> Floats:
    labels, codes = sheet.names(column, required=False)
    values = np.full(len(labels), np.nan)
    for position, text in enumerate(labels):
        if text.lower() in ratings.WITHDRAWN:
            values[position] = ratings.NOT_RATED
        elif not is_missing(text):
            notch = float(text) if text.replace(".", "", 1).isdecimal() else ratings.notch(text)
            if notch is None or notch > len(ratings.SCALE):
                sheet.refuse(
                    codes == position, column, "is not a long-term rating such as AA- or Baa1."
                )
            values[position] = notch
    return values[codes]


def read_values(column: ValueColumn, role: str, kind: str = "", unit: str = "") -> Floats:
    sheet, index = column.sheet, column.index
    if role == "ratings":
        return notches(sheet, index)
    factor = unit_factor(unit, role)
    # A rate of 7.5% stays 7.5, as its users speak of it. Only returns and CDS have a set unit.
    percent = unit_factor("percent", role) / factor if role in ("returns", "cds") else 1.0
    values = sheet.numbers(index, None if role in ("caps", *BALANCE_FIELDS) else percent)
    if factor != 1:
        scaled = with_scale(sheet.body.columns[index])
        sheet.refuse(scaled, index, f"has a unit of its own, so it cannot also be in {unit}.")
    if role in UNSIGNED:
        not_negative(sheet, index, values)
    if kind in LOG_KINDS:
        sheet.refuse(values <= 0, index, "is not positive, so it has no log.")
    return values if factor == 1 else values * factor


def piece_of(column: ValueColumn, role: str, values: Floats, rules: Rules) -> Piece:
    """Rows that hold nothing for this column need no date and no name."""
    sheet, absent = column.sheet, np.isnan(values)
    days: Days = np.broadcast_to(UNDATED.to_datetime64().astype("datetime64[D]"), len(sheet))
    idle = np.zeros(len(sheet), dtype=bool)
    if column.date is not None:
        days = sheet.days(column.date, required=False)
        idle = np.isnat(days)
        sheet.refuse(idle & ~absent, column.date, "is not a date. Write it like 2019-01-31.")
    names, codes = [column.name], None
    if column.by is not None:
        names, codes = sheet.names(column.by, required=False)
        if "" in names:
            nameless = (codes == names.index("")) & ~absent
            sheet.refuse(nameless, column.by, "is empty, and a name is needed here.")
        names = [name and (rules.on(name).name or name) for name in names]
    rows = sheet.body.row_numbers
    piece = Piece(role, sheet.source, tuple(names), codes, days, values, rows)
    if idle.any():
        kept = ~idle
        codes = None if codes is None else codes[kept]
        piece = replace(piece, codes=codes, days=days[kept], values=values[kept], rows=rows[kept])
    return piece.only(np.array(names) != "") if codes is not None and "" in names else piece


def as_level(piece: Piece) -> Piece:
    """An index given as log returns, as a level that stood at 100 before the first. Its kind
    tells an update to carry on from the last level."""
    order = np.argsort(piece.days, kind="stable")
    level = np.empty(len(order))
    level[order] = 100 * np.exp(np.nancumsum(piece.values[order]).clip(-600, 600))
    return replace(piece, values=np.where(np.isnan(piece.values), np.nan, level), kind=CHAINED)
