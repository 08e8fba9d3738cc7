"""Dates that are spread over several columns, or that only a whole column explains."""

import re
from dataclasses import replace

import pyarrow as pa

from sysrisk.dataset.reading.dates import month_number
from sysrisk.dataset.reading.grid import Column
from sysrisk.dataset.reading.sheet import Sheet
from sysrisk.dataset.reading.vocabulary import as_key

PARTS = {
    "year": ("year", "yr", "fyearq"),
    "quarter": ("quarter", "qtr", "q", "fqtr"),
    "month": ("month", "mon"),
    "day": ("day",),
}
FISCAL = re.compile(
    r"(?:FY ?)?(?P<start>(?:19|20)\d\d)[-/–](?P<end>(?:\d\d)?\d\d)|FY ?(?P<only>(?:\d\d)?\d\d)"
)


def with_whole_dates(sheet: Sheet) -> Sheet:
    return _with_fiscal_years(_with_parts_joined(sheet))


def _with_texts(sheet: Sheet, column: int, texts: list[str]) -> Sheet:
    return sheet.with_cells(column, Column(pa.array(texts, pa.string())))


def _with_parts_joined(sheet: Sheet) -> Sheet:
    keys = [as_key(title) for title in sheet.header]
    at = {part: keys.index(word) for part, words in PARTS.items() for word in words if word in keys}
    at = {part: c for part, c in at.items() if part == "year" or c not in sheet.date_columns}
    if (
        "year" not in at
        or not at.keys() & {"quarter", "month"}
        or set(sheet.date_columns) - {at["year"]}
    ):
        return sheet
    years = sheet.texts(at["year"], required=False)
    if "month" in at:
        at.pop("quarter", None)
        months = [month_number(text.lower()) or text for text in sheet.texts(at["month"], False)]
        days = (
            [f"-{day}" for day in sheet.texts(at["day"], False)]
            if "day" in at
            else [""] * len(sheet)
        )
        texts = [f"{y}-{m}{d}" for y, m, d in zip(years, months, days, strict=True)]
    else:
        at.pop("day", None)
        quarters = [text.upper().removeprefix("Q") for text in sheet.texts(at["quarter"], False)]
        texts = [f"{year}Q{quarter}" for year, quarter in zip(years, quarters, strict=True)]
    sheet.notes.remarks.append(f"dates are joined from {', '.join(at)}")
    joined = replace(_with_texts(sheet, at["year"], texts), date_columns=(at["year"],))
    others = set(at.values()) - {at["year"]}
    return joined.keeping([column for column in range(len(keys)) if column not in others])


def _with_fiscal_years(sheet: Sheet) -> Sheet:
    """2008-09 alone is September 2008, but above 2009-10 and 2010-11 it is a fiscal year."""
    for column in sheet.date_columns:
        if not all(FISCAL.fullmatch(str(cell)) for cell in sheet.sample(column)[:3]):
            continue
        labels, codes = sheet.names(column, required=False)
        ends = [fiscal_end(label) for label in labels]
        if all(ends) and (len(labels) > 1 or not re.fullmatch(r"\d{4}-(0\d|1[012])", labels[0])):
            sheet.notes.warnings.append("its fiscal years are taken to end on 31 March")
            sheet = _with_texts(sheet, column, [ends[code] for code in codes])
    return sheet


def fiscal_end(text: str) -> str:
    if not (match := FISCAL.fullmatch(text)):
        return ""
    if match["only"]:
        return f"{match['only'].rjust(3, '0').rjust(4, '2')}-03-31"
    year = int(match["start"]) + 1
    return f"{year}-03-31" if str(year).endswith(match["end"]) else ""
