"""CSV files and workbooks as sheets of cells."""

import codecs
import csv
import io
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from sysrisk.dataset.sheet import Sheet
from sysrisk.errors import InputError

WORKBOOK_SUFFIXES = frozenset({".xlsx", ".xlsm", ".xls", ".ods"})
TEXT_SUFFIXES = frozenset({".csv", ".tsv"})
Rows = list[tuple[int, list[Any]]]


def read_text(path: Path) -> Sheet:
    raw = _read_bytes(path)
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        lines = error.object[: error.start].split(b"\n")
        raise InputError(
            f"{path.name}, row {len(lines)}, column {lines[-1].count(b',') + 1}: the text is not "
            "UTF-8. Save the file as CSV UTF-8."
        ) from None
    if "\0" in text:
        raise InputError(f"{path.name}: this is not a text file. Save it as CSV UTF-8.")
    header = text.lstrip().partition("\n")[0]
    separator = max(",;\t", key=header.count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    try:
        return Sheet.from_rows(path.name, [(reader.line_num, row) for row in reader])
    except csv.Error as error:
        raise InputError(
            f"{path.name}, row {reader.line_num}: {error}. Check its quotation marks."
        ) from None


def read_workbook(path: Path) -> dict[str, Rows]:
    """Numbered rows by sheet name."""
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(_read_bytes(path)))
        return {
            name: list(enumerate(book.get_sheet_by_name(name).to_python(skip_empty_area=False), 1))
            for name in book.sheet_names
        }
    except CalamineError as error:
        raise InputError(f"{path.name}: this is not a readable workbook ({error}).") from None


def workbook_sheet(path: Path, name: str, rows: Rows) -> Sheet:
    return Sheet.from_rows(f"{path.name}, sheet {name}", rows)


def _read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
