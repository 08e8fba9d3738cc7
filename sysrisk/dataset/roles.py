"""The shapes that each role's table may take, and the one shape it is held in."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from sysrisk.arrays import Floats
from sysrisk.dataset import ratings
from sysrisk.dataset.sheet import MISSING, NUMBER, Sheet
from sysrisk.errors import InputError
from sysrisk.words import listing

KINDS = ("level", "flow", "change", "price")
FRED_CODES = tuple("1234567")
LOG_KINDS = ("price", "4", "5", "6")
FIRM_FIELDS = ("name", "segment", "country", "flag", "parent", "exit_reason")
BALANCE_FIELDS = (
    "assets",
    "equity",
    "liabilities",
    "short_term_debt",
    "long_term_debt",
    "bad_loans",
    "non_interest_income",
    "interest_income",
    "interbank_assets",
    "interbank_liabilities",
)
# Undated scores and links hold on every date.
UNDATED = pd.Timestamp("1700-01-01").as_unit("ns")
Values = Callable[[Sheet, int], Floats]


@dataclass(frozen=True)
class Table:
    """One role's data as read, with the declared kinds of its variables and remarks to pass on."""

    source: str
    frame: pd.DataFrame
    kinds: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


def _not_negative(sheet: Sheet, column: int) -> Floats:
    values = sheet.numbers(column)
    sheet.refuse(values < 0, column, "is negative, and this table takes no negative values.")
    return values


def _notches(sheet: Sheet, column: int) -> Floats:
    values = np.full(len(sheet), np.nan)
    for row, text in enumerate(sheet.texts(column, required=False)):
        if text.lower() in ratings.WITHDRAWN:
            values[row] = ratings.NOT_RATED
        elif text.lower() not in MISSING:
            notch = float(text) if NUMBER.fullmatch(text) else ratings.notch(text)
            if notch is None or not ratings.NOT_RATED <= notch <= len(ratings.SCALE):
                sheet.fail(row, column, "is not a long-term rating such as AA- or Baa1.")
            values[row] = notch
    return values


def _unused(sheet: Sheet, used: list[int | None]) -> tuple[str, ...]:
    others = [name for column, name in enumerate(sheet.header) if column not in used and name]
    return (f"{sheet.source}: not used: column {listing(others)}.",) if others else ()


def _dates_or_undated(sheet: Sheet) -> pd.DatetimeIndex:
    column = sheet.find("date")
    if column is None:
        return pd.DatetimeIndex([UNDATED] * len(sheet), name="date")
    return sheet.dates(column)


def wide(sheet: Sheet, values: Values = Sheet.numbers) -> pd.DataFrame:
    """A date and one column per series."""
    if len(sheet.header) < 2:
        raise InputError(
            f"{sheet.source}, header row: there is only one column. Give a date, then one column "
            "per series, separated by commas."
        )
    date = sheet.find("date") or 0
    dates = sheet.dates(date)
    sheet.refuse_repeats([dates], date)
    series = {name: values(sheet, c) for c, name in enumerate(sheet.header) if c != date}
    return pd.DataFrame(series, index=dates).sort_index()


def by_firm(sheet: Sheet, values: Values = Sheet.numbers, undated: bool = False) -> Table:
    """Wide; or long (date, firm, value); or, where `undated` allows, (firm, value)."""
    firm = sheet.find("firm")
    if firm is None:
        if all(sheet.find(name) is not None for name in ("open", "high", "low")):
            raise InputError(
                f"{sheet.source}, header row: these are one security's open, high and low, not "
                "firms. Give a date and one column per firm."
            )
        return Table(sheet.source, wide(sheet, values))
    date = sheet.find("date") if undated else sheet.require("date")
    others = [column for column in range(len(sheet.header)) if column not in (firm, date)]
    if len(others) != 1:
        raise InputError(
            f"{sheet.source}, header row: a long table has date, firm and one value column. "
            f"Found {listing(sheet.header)}."
        )
    dates, firms = _dates_or_undated(sheet), sheet.texts(firm)
    sheet.refuse_repeats([dates, firms], firm)
    long = pd.DataFrame({"date": dates, "firm": firms, "value": values(sheet, others[0])})
    frame = long.pivot(index="date", columns="firm", values="value")
    return Table(sheet.source, frame[list(dict.fromkeys(firms))].rename_axis(columns=None))


def variables(sheet: Sheet) -> Table:
    """Wide, with an optional row under the header that gives kinds or FRED-MD codes."""
    kinds = {}
    top = sheet.rows(slice(1))
    if top.texts(0, required=False)[0].lower().rstrip(":") in ("kind", "transform"):
        for column, name in enumerate(sheet.header[1:], start=1):
            kind = top.texts(column, required=False)[0].lower()
            if kind not in (*KINDS, *FRED_CODES, ""):
                top.fail(0, column, f"is not a kind. Use {listing(KINDS)}, or a FRED-MD code.")
            if kind:
                kinds[name] = kind
        sheet = sheet.rows(slice(1, None))
    frame = wide(sheet)
    for name, kind in kinds.items():
        if kind in LOG_KINDS:
            column = sheet.header.index(name)
            sheet.refuse(sheet.numbers(column) <= 0, column, "is not positive, so it has no log.")
    return Table(sheet.source, frame, kinds)


def firms(sheet: Sheet) -> Table:
    key = sheet.require("firm")
    codes = sheet.texts(key)
    sheet.refuse_repeats([codes], key)
    found = {name: c for name in FIRM_FIELDS if (c := sheet.find(name)) is not None}
    frame = pd.DataFrame(
        {name: sheet.texts(column, required=False) for name, column in found.items()},
        index=pd.Index(codes, name="firm"),
    )
    return Table(sheet.source, frame, notes=_unused(sheet, [key, *found.values()]))


def balance_sheets(sheet: Sheet) -> Table:
    date, firm = sheet.require("date"), sheet.require("firm")
    found = {name: c for name in BALANCE_FIELDS if (c := sheet.find(name)) is not None}
    if not found:
        raise InputError(f"{sheet.source}, header row: give any of {listing(BALANCE_FIELDS, 10)}.")
    frame = pd.DataFrame({"date": sheet.dates(date), "firm": sheet.texts(firm)})
    sheet.refuse_repeats([frame["date"], frame["firm"]], firm)
    for name, column in found.items():
        signed = name == "equity" or name.endswith("income")
        frame[name] = sheet.numbers(column) if signed else _not_negative(sheet, column)
    return Table(sheet.source, frame, notes=_unused(sheet, [date, firm, *found.values()]))


def pairs(sheet: Sheet, names: tuple[str, str, str]) -> Table:
    """Long, dated or not; or a labelled square matrix whose row is the first of `names`."""
    if sheet.find(names[1]) is None:
        return Table(sheet.source, _matrix(sheet, names))
    first, second, amount = map(sheet.require, names)
    keys = [_dates_or_undated(sheet), sheet.texts(first), sheet.texts(second)]
    sheet.refuse_repeats(keys, second)
    values = _not_negative(sheet, amount)
    sheet.refuse(np.isnan(values), amount, "is missing. Write 0 for no link.")
    frame = pd.DataFrame(dict(zip(("date", *names), (*keys, values), strict=True)))
    unused = _unused(sheet, [sheet.find("date"), first, second, amount])
    return Table(sheet.source, frame, notes=unused)


def _matrix(sheet: Sheet, names: tuple[str, str, str]) -> pd.DataFrame:
    rows, columns = sheet.texts(0), sheet.header[1:]
    sheet.refuse_repeats([rows], 0)
    advice = f"Give a square matrix with the same labels on both sides, or {listing(names)}."
    sheet.refuse(~np.isin(rows, columns), 0, f"labels a row but no column. {advice}")
    for label in columns:
        if label not in rows:
            raise InputError(f"{sheet.source}, column {label}: no row has this label. {advice}")
    values = np.column_stack([_not_negative(sheet, c) for c in range(1, len(sheet.header))])
    return pd.DataFrame(
        {
            "date": UNDATED,
            names[0]: np.repeat(rows, len(columns)),
            names[1]: np.tile(columns, len(rows)),
            names[2]: np.nan_to_num(values).ravel(),
        }
    )


def loans(sheet: Sheet) -> Table:
    facility, lender, start = map(sheet.require, ("facility", "lender", "start"))
    end, role, amount = map(sheet.find, ("end", "role", "amount"))
    frame = pd.DataFrame(
        {
            "facility": sheet.texts(facility),
            "lender": sheet.texts(lender),
            "start": sheet.dates(start),
        }
    )
    if end is not None:
        frame["end"] = sheet.dates(end, required=False)
        sheet.refuse((frame["end"] < frame["start"]).to_numpy(), end, "is before the start.")
    if role is not None:
        frame["role"] = sheet.texts(role, required=False)
    if amount is not None:
        frame["amount"] = _not_negative(sheet, amount)
    unused = _unused(sheet, [facility, lender, start, end, role, amount])
    return Table(sheet.source, frame, notes=unused)


def crises(sheet: Sheet, names: tuple[str, str, str] = ("name", "start", "end")) -> Table:
    name, start, end = map(sheet.require, names)
    frame = pd.DataFrame(
        {"name": sheet.texts(name), "start": sheet.dates(start), "end": sheet.dates(end)}
    )
    sheet.refuse((frame["end"] < frame["start"]).to_numpy(), end, "is before the start.")
    return Table(sheet.source, frame, notes=_unused(sheet, [name, start, end]))


READERS: dict[str, Callable[[Sheet], Table]] = {
    "prices": by_firm,
    "returns": by_firm,
    "caps": partial(by_firm, values=_not_negative),
    "cds": partial(by_firm, values=_not_negative),
    "ratings": partial(by_firm, values=_notches, undated=True),
    "scores": partial(by_firm, values=_not_negative, undated=True),
    "index": lambda sheet: Table(sheet.source, wide(sheet)),
    "states": variables,
    "macro": variables,
    "firms": firms,
    "balance_sheets": balance_sheets,
    "links": partial(pairs, names=("source", "target", "weight")),
    "exposures": partial(pairs, names=("lender", "borrower", "amount")),
    "loans": loans,
    "crises": crises,
}
