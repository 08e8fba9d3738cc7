"""The workbook of the MATLAB SystemicRisk toolbox, whose sheets must be read together."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from sysrisk.core.errors import InputError
from sysrisk.dataset.contents import Assignment
from sysrisk.dataset.reading.guessing import shape_of
from sysrisk.dataset.reading.layouts import records
from sysrisk.dataset.reading.layouts.wide import wide_columns
from sysrisk.dataset.reading.parts import Context, Found, Records
from sysrisk.dataset.reading.sheet import Sheet
from sysrisk.dataset.reading.values import as_level, piece_of, read_values

LAYOUT = "SystemicRisk toolbox"
# The role of a sheet's first column of values, and of the rest.
SERIES = {
    "Shares": ("index", "prices"),
    "Capitalizations": ("caps", "caps"),
    "CDS": ("rates", "cds"),
    "Assets": ("assets", "assets"),
    "Equity": ("equity", "equity"),
    "State Variables": ("states", "states"),
}
SHEETS = (*SERIES, "Groups", "Crises")
# The toolbox's own sheets that no method here needs.
OTHER_SHEETS = ("Volumes", "Separate Accounts")
FLOWS = ("TBILL_DELTA", "DJ_CA_EXC", "DJ_RESI_EXC")


def read(sheets: dict[str, Sheet], context: Context) -> Iterator[tuple[str, Found]]:
    found = {name: _series(name, s, context) for name, s in sheets.items() if name in SERIES}
    _drop_padding(found)
    for name, sheet in sheets.items():
        if name == "Groups":
            firms = [piece.names[0] for piece in found["Shares"].pieces[1:]]
            found[name] = _groups(sheet, firms)
        elif name == "Crises":
            crises = records.crises(sheet, replace(context, role="crises"))
            found[name] = Found(LAYOUT).extend(crises or Found(""))
        yield name, found[name]


def _series(name: str, sheet: Sheet, context: Context) -> Found:
    columns, found = wide_columns(sheet), Found(LAYOUT)
    first, rest = SERIES[name]
    # The toolbox also allows log returns in place of prices.
    as_returns = name == "Shares" and all(
        shape_of(sheet.numbers(column.index)) == "returns" for column in columns[:2]
    )
    for position, column in enumerate(columns):
        role = first if position == 0 else "returns" if as_returns else rest
        group = "balance_sheets" if name in ("Assets", "Equity") else role
        rule = context.rules.on(group, role, column.name)
        kind = (rule.kind or column.kind or "flow" * (column.name in FLOWS)) * (role == "states")
        values = read_values(column, role, kind, rule.unit)
        if name == "Shares" and not as_returns:
            sheet.refuse(values < 0, column.index, "is negative, so it is no price.")
        column = replace(column, name=context.rules.on(column.name).name or column.name)
        piece = replace(piece_of(column, role, values, context.rules), kind=kind)
        if as_returns and role == "index":
            piece = as_level(piece)
        elif as_returns:
            # A firm that has left is padded with zeros.
            last = piece.days[np.nan_to_num(piece.values) != 0].max(initial=piece.days.min())
            piece = replace(piece, values=np.where(piece.days > last, np.nan, piece.values))
        found.pieces.append(piece)
        found.columns.append(Assignment(column.heading, role, column.name, kind, rule.unit))
    if as_returns:
        sheet.notes.warnings.append("it holds negative values, and is taken as log returns")
    return found


def _drop_padding(found: dict[str, Found]) -> None:
    """A firm that has left has assets of zero, and no balance sheet."""
    assets = found["Assets"].pieces if "Assets" in found else []
    reported = {piece.names: piece.days[piece.values > 0] for piece in assets}
    for name in found.keys() & {"Assets", "Equity"}:
        for at, piece in enumerate(found[name].pieces):
            kept = np.isin(piece.days, reported.get(piece.names, piece.days[:0]))
            found[name].pieces[at] = replace(piece, values=np.where(kept, piece.values, np.nan))


def _groups(sheet: Sheet, firms: list[str]) -> Found:
    column = sheet.require("count")
    counts = sheet.numbers(column)
    sheet.refuse(~((counts >= 0) & (counts % 1 == 0)), column, "is not a count of firms.")
    if counts.sum() != len(firms):
        raise InputError(
            f"{sheet.source}, column Count: the counts add up to {counts.sum():g}, and Shares has "
            f"{len(firms)} firms."
        )
    name = sheet.require("name")
    segments = np.repeat(sheet.texts(name), counts.astype(int))
    frame = pd.DataFrame({"segment": segments}, pd.Index(firms, name="firm"))
    columns = [Assignment(sheet.label(name), "segment")]
    return Found(LAYOUT, records=[Records("firms", sheet.source, frame)], columns=columns)
