"""Tables as CSV text, a folder of CSV files, or a workbook."""

import io
import math
from pathlib import Path
from typing import Any

import pandas as pd

from sysrisk.core.errors import InputError
from sysrisk.core.resources import late_import
from sysrisk.core.result import Result, display_of
from sysrisk.core.settings import as_text
from sysrisk.version import __version__

FORMAT_VERSION = 1
SIMULATED = "Simulated data: the firms and figures are invented."
SHEET_ROWS = 1_048_575
INFINITIES = (math.inf, -math.inf)
WORKBOOK_OPTIONS = {
    "strings_to_formulas": False,
    "strings_to_urls": False,
    "default_date_format": "yyyy-mm-dd",
}


def flat(table: pd.DataFrame) -> pd.DataFrame:
    """With a named index as the first column."""
    return table.reset_index(drop=table.index.name is None, allow_duplicates=True)


def csv_text(table: pd.DataFrame) -> str:
    """Full precision and ISO dates."""
    return flat(table).to_csv(index=False, date_format="%Y-%m-%d", lineterminator="\n")


def csv_file(table: pd.DataFrame, simulated: bool) -> bytes:
    """For a spreadsheet: marked as UTF-8, with no text that it would run as a formula."""

    def inert(cell: Any) -> Any:
        return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell

    table = flat(table).rename(columns=inert)
    for position, dtype in enumerate(table.dtypes):
        if pd.api.types.is_string_dtype(dtype):
            table.isetitem(position, table.iloc[:, position].map(inert).to_numpy())
    if simulated:
        table = table.assign(data="simulated")
    return csv_text(table).encode("utf-8-sig")


def about(result: Result[Any]) -> pd.DataFrame:
    """What the tables rest on."""
    rows = [
        ("format_version", str(FORMAT_VERSION)),
        ("sysrisk_version", __version__),
        ("data", result.source),
        *([("simulated", SIMULATED)] if result.simulated else []),
        ("start", "" if result.start is None else f"{result.start:%Y-%m-%d}"),
        ("as_of", "" if result.as_of is None else f"{result.as_of:%Y-%m-%d}"),
        *((name, as_text(value)) for name, value in result.settings.options().items()),
        *(("warning", warning) for warning in result.warnings),
    ]
    return pd.DataFrame(rows, columns=["item", "value"])


def workbook(tables: dict[str, pd.DataFrame]) -> bytes:
    buffer = io.BytesIO()
    with late_import:
        import xlsxwriter

    with xlsxwriter.Workbook(buffer, WORKBOOK_OPTIONS) as book:
        for name, table in tables.items():
            if len(table) > SHEET_ROWS:
                raise InputError(f"{name} has {len(table):,} rows, too many for a sheet. Use CSV.")
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            # Column by column, which takes half the time that pandas does.
            for position, (title, values) in enumerate(flat(table).items()):
                sheet.set_column(position, position, max(14, len(str(title)) + 2))
                sheet.write_column(0, position, [title, *cells(values)])
    return buffer.getvalue()


def cells(values: pd.Series) -> list[Any]:
    known = values.astype(object).where(values.notna(), None)
    return [str(cell) if cell in INFINITIES else cell for cell in known.tolist()]


def all_tables(result: Result[Any]) -> dict[str, pd.DataFrame]:
    return {"about": about(result), **result.tables}


def workbook_of(result: Result[Any]) -> bytes:
    return workbook(all_tables(result) | display_of(type(result)).sheets(result))


def save(result: Result[Any], target: Path) -> None:
    """A workbook, a file of the subject's own kind, or else a folder of CSV files."""
    writers = {".xlsx": workbook_of, **display_of(type(result)).files}
    if write := writers.get(target.suffix.lower()):
        files = {target: write(result)}
    else:
        files = {
            target / f"{name}.csv": csv_file(table, result.simulated)
            for name, table in all_tables(result).items()
        }
    write_files(files, target)


def write_files(files: dict[Path, bytes], target: Path) -> None:
    try:
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{target}: cannot be written ({error.strerror}).") from None
