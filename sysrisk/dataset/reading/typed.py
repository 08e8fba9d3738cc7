"""Workbooks, Parquet files and pandas frames, whose cells carry their own types, as grids."""

import io
import re
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from python_calamine import CalamineError, CalamineWorkbook

from sysrisk.core import limits
from sysrisk.core.errors import InputError
from sysrisk.dataset.reading.files import ZIP_FAULTS
from sysrisk.dataset.reading.grid import Column, Grid

ZIP_START, OLE_START = b"PK", b"\xd0\xcf\x11\xe0"
EXTENT = re.compile(rb'<(?:\w+:)?dimension ref="(?:\w+:)?([A-Z]+)(\d+)"')


def read_workbook(content: bytes, source: str) -> dict[str, Grid]:
    """By sheet name."""
    grids = {}
    try:
        if content.startswith(ZIP_START):
            _check_size(content, source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in book.sheet_names:
            place = f"{source}, sheet {name}"
            sheet = book.get_sheet_by_name(name)
            height, width = sheet.end or (0, 0)
            limits.COLUMNS.check(width + 1, place)
            limits.SHEET_CELLS.check((height + 1) * (width + 1), place)
            rows = sheet.to_python(skip_empty_area=False)
            columns = [Column.of_cells(cells) for cells in zip(*rows, strict=True)]
            grids[name] = Grid(place, columns, np.arange(1, len(rows) + 1))
    except InputError:
        raise
    except (CalamineError, OSError, ValueError, *ZIP_FAULTS) as error:
        raise InputError(f"{source}: this is not a readable workbook ({error}).") from None
    return grids


def _check_size(content: bytes, source: str) -> None:
    """Checked first, since the reader allocates every cell up to the furthest one."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.WORKBOOK.check(sum(member.file_size for member in archive.infolist()), source)
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                with archive.open(name) as stream:
                    extent = EXTENT.search(stream.read(4096))
                if extent:
                    width = sum((c - 64) * 26**p for p, c in enumerate(reversed(extent[1])))
                    limits.SHEET_CELLS.check(width * int(extent[2]), source)


def read_parquet(content: bytes, source: str) -> Grid:
    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        about = file.metadata
        limits.ROWS.check(about.num_rows, source)
        limits.COLUMNS.check(about.num_columns, source)
        limits.CELLS.check(about.num_rows * about.num_columns, source)
        groups = (about.row_group(number) for number in range(about.num_row_groups))
        limits.UNPACKED.check(sum(group.total_byte_size for group in groups), source)
        frame = file.read().to_pandas(date_as_object=False, self_destruct=True, split_blocks=True)
    except (pa.ArrowException, OSError, KeyError, TypeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{source}: this is not a readable Parquet file ({error}).") from None
    return read_frame(frame, source)


def read_frame(frame: pd.DataFrame, source: str) -> Grid:
    """Rows are numbered as they would be in a file, the header being row 1."""
    limits.ROWS.check(len(frame), source)
    limits.COLUMNS.check(frame.shape[1], source)
    index, levels = frame.index, frame.columns.nlevels
    labelled = index.name is not None or not pd.api.types.is_integer_dtype(index)
    keys = [index.get_level_values(level) for level in range(index.nlevels)] if labelled else []
    headings = [
        [*((level == 0 and key.name) or "" for key in keys), *frame.columns.get_level_values(level)]
        for level in range(levels)
    ]
    series = [*map(pd.Series, keys), *(values for _, values in frame.items())]
    columns = [
        _joined(Column.of_cells(top), _column(values))
        for top, values in zip(zip(*headings, strict=True), series, strict=True)
    ]
    return Grid(source, columns, np.arange(1, levels + len(frame) + 1))


def _joined(*parts: Column) -> Column:
    text = pa.concat_arrays([part.text for part in parts])
    if all(part.typed is None for part in parts):
        return Column(text)
    typed = [np.full(len(part), np.nan) if part.typed is None else part.typed for part in parts]
    return Column(text, np.concatenate(typed))


def _column(values: pd.Series) -> Column:
    if values.dtype.kind in "iuf":
        return Column.of_numbers(values.to_numpy(dtype=float, na_value=np.nan))
    if values.dtype == object:
        return Column.of_cells(values.tolist())
    codes, distinct = pd.factorize(values)
    return Column.of_cells([*distinct, None]).take(codes % (len(distinct) + 1))
