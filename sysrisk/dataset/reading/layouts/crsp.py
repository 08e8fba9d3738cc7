"""CRSP's daily and monthly stock files, under their old and new column names."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.words import counted
from sysrisk.dataset.contents import Assignment
from sysrisk.dataset.reading.grid import Column
from sysrisk.dataset.reading.layouts.long import main_date
from sysrisk.dataset.reading.mapping import IGNORE
from sysrisk.dataset.reading.parts import Context, Found, Piece, Records
from sysrisk.dataset.reading.remarks import NO_ADJUSTED_CLOSE
from sysrisk.dataset.reading.sheet import Sheet
from sysrisk.dataset.reading.vocabulary import ADJUSTED, field_of

COLUMNS = {
    "price": ("prc", "dlyprc", "mthprc"),
    "return": ("ret", "dlyret", "mthret"),
    "factor": ("cfacpr", "dlycumfacpr", "mthcumfacpr"),
    "shares": ("shrout",),
    "ticker": ("ticker",),
    "name": ("comnam", "issuernm"),
    "key": ("permno", "ticker"),
}


def stock_file(sheet: Sheet, context: Context) -> Found | None:
    at = {
        name: next((c for word in words if (c := sheet.find(word)) is not None), None)
        for name, words in COLUMNS.items()
    }
    key, price, given = at["key"], at["price"], at["return"]
    if key is None or (price is None and (given is None or sheet.find("permno") is None)):
        return None
    if any(field_of(title) == ADJUSTED for title in sheet.header):
        return None
    date = main_date(sheet)
    if sheet.find("dlret") is not None:
        sheet.notes.warnings.append("delisting returns (DLRET) are not used")
    numbers, codes = sheet.names(key)
    days = sheet.days(date)
    tickers = _latest(sheet, at["ticker"], codes, date, len(numbers))
    uses = Counter(tickers)
    # A ticker can change and be reused; the PERMNO cannot.
    names = [
        ticker if ticker and uses[ticker] == 1 else f"{ticker} {number}".strip()
        for number, ticker in zip(numbers, tickers, strict=True)
    ]
    names = [context.rules.on(name).name or name for name in names]
    used = {date: "date", key: "firm"}
    found = Found("CRSP")

    def add(role: str, column: int, values: Floats, fallback: bool = False) -> None:
        piece = Piece(role, sheet.source, tuple(names), codes, days, values, sheet.body.row_numbers)
        kept = np.array([context.rules.on(name).role != IGNORE for name in names])
        found.pieces.append(replace(piece if kept.all() else piece.only(kept), fallback=fallback))
        used[column] = role

    wants_returns = given is not None and (
        "returns" in (context.role, context.rules.on(sheet.label(given)).role) or price is None
    )
    if price is not None:
        signed = sheet.numbers(price)
        prices = np.where(signed == 0, np.nan, np.abs(signed))
        if midpoints := int((signed < 0).sum()):
            sheet.notes.remarks.append(
                f"{counted(midpoints, 'negative price')} read as bid-ask midpoints"
            )
        if not wants_returns and context.role != "caps":
            add("prices", price, _adjusted(sheet, prices, at["factor"], given is not None))
        if at["shares"] is not None and (context.role == "caps" or not context.only):
            caps = prices * sheet.numbers(at["shares"]) / 1000
            add("caps", at["shares"], caps, fallback=context.role != "caps")
            sheet.notes.remarks.append("market caps are price times shares, in millions")
    if wants_returns and given is not None:
        add("returns", given, _log_returns(sheet, given))
        sheet.notes.remarks.append("its simple returns are converted to log returns")
    if at["name"] is not None:
        titles = _latest(sheet, at["name"], codes, date, len(numbers))
        frame = pd.DataFrame({"name": titles}, pd.Index(names, name="firm"))
        found.records.append(Records("firms", sheet.source, frame))
        used[at["name"]] = "name"
    found.columns = [Assignment(sheet.label(c), used.get(c, "")) for c in range(len(sheet.header))]
    return found


def _latest(sheet: Sheet, column: int | None, codes: Integers, date: int, count: int) -> list[str]:
    """Each security's last text that is not empty."""
    if column is None:
        return [""] * count
    labels, places = sheet.names(column, required=False)
    filled = np.flatnonzero(np.array([bool(label) for label in labels])[places])
    filled = filled[np.argsort(sheet.days(date)[filled], kind="stable")]
    latest = pd.Series(places[filled]).groupby(codes[filled]).last()
    return [labels[latest[code]] if code in latest else "" for code in range(count)]


def _adjusted(sheet: Sheet, prices: Floats, factor: int | None, has_returns: bool) -> Floats:
    advice = ". To use its RET, give the file as returns" if has_returns else ""
    if factor is None:
        sheet.notes.warnings.append(NO_ADJUSTED_CLOSE + advice)
        return prices
    sheet.notes.warnings.append(f"prices are adjusted for splits, but not for dividends{advice}")
    factors = sheet.numbers(factor)
    return prices / np.where(factors > 0, factors, np.nan)


def _log_returns(sheet: Sheet, column: int) -> Floats:
    """A letter, or a code from -44 to -99, says why a return is missing."""
    cells = sheet.body.columns[column]
    coded = pc.match_substring_regex(cells.text, r"^\s*\.?[A-Z]\s*$")
    text = pc.if_else(coded, pa.scalar(None, pa.string()), cells.text)
    simple = sheet.with_cells(column, Column(text, cells.typed)).numbers(column, 0.01)
    return np.log1p(np.where(simple > -1, simple, np.nan))
