"""Cells as they stand in a file, before anything is known about them."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sysrisk.core.arrays import Booleans, Floats, Integers

Cell = str | float


def cell_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip()
    # Spreadsheets hand back the code 1001 as 1001.0.
    return str(int(cell)) if cell.is_integer() else str(cell)


def mask(condition: Any) -> Booleans:
    """An Arrow condition as NumPy's, with null as false."""
    return np.asarray(condition.fill_null(False), dtype=bool)


@dataclass(frozen=True)
class Column:
    """Each cell is text, or a number that the file itself typed and that needs no parsing."""

    text: Any  # an Arrow string array, null where there is no text
    typed: Floats | None = None

    @classmethod
    def of_numbers(cls, values: Floats) -> "Column":
        return cls(pa.nulls(len(values), pa.string()), values)

    @classmethod
    def of_cells(cls, cells: Sequence[Any]) -> "Column":
        if all(type(cell) is float for cell in cells):
            return cls.of_numbers(np.array(cells, dtype=float))
        plain = [cell if type(cell) is float and cell == cell else _plain(cell) for cell in cells]
        typed = np.array([np.nan if isinstance(cell, str) else cell for cell in plain], dtype=float)
        text = pa.array([cell if isinstance(cell, str) else None for cell in plain], pa.string())
        return cls(text, None if np.isnan(typed).all() else typed)

    def __len__(self) -> int:
        return len(self.text)

    def take(self, rows: slice | Integers) -> "Column":
        text = self.text[rows] if isinstance(rows, slice) else self.text.take(rows)
        return Column(text, None if self.typed is None else self.typed[rows])

    def cells(self, rows: slice = slice(None)) -> list[Cell]:
        texts = [(text or "").strip() for text in self.text[rows].to_pylist()]
        if self.typed is None:
            return list(texts)
        numbers = self.typed[rows].tolist()
        return [text if n != n else n for text, n in zip(texts, numbers, strict=True)]

    def filled(self) -> Booleans:
        filled = mask(pc.not_equal(pc.utf8_trim_whitespace(self.text), pa.scalar("")))
        return filled if self.typed is None else filled | ~np.isnan(self.typed)

    def zeros(self) -> Booleans:
        zeros = mask(pc.is_in(self.text, pa.array(["0", "0.0", "0,0", "0.00", "0,00"])))
        return zeros if self.typed is None else zeros | (self.typed == 0)

    def distinct(self) -> tuple[list[str], Integers]:
        """The different texts in order of appearance, and each row's place among them."""
        text = self.text
        if self.typed is not None:
            places, numbers = pd.factorize(self.typed)
            shown = pa.array([*map(cell_text, numbers.tolist()), None], pa.string())
            text = pc.coalesce(shown.take(places % len(shown)), text)
        coded = pc.dictionary_encode(text, null_encoding="encode")
        labels = [(label or "").strip() for label in coded.dictionary.to_pylist()]
        codes = np.asarray(coded.indices)
        if len(order := dict.fromkeys(labels)) < len(labels):
            place = {label: position for position, label in enumerate(order)}
            codes = np.array([place[label] for label in labels], dtype=np.int32)[codes]
        return list(order), codes


def _plain(cell: Any) -> Cell:
    if isinstance(cell, str):
        return cell
    if cell is None or (pd.api.types.is_scalar(cell) and pd.isna(cell)):
        return ""
    if isinstance(cell, np.datetime64):
        return str(cell.astype("datetime64[D]"))
    if isinstance(cell, pd.Period):
        cell = cell.end_time
    if isinstance(cell, dt.date):
        return f"{cell.year:04}-{cell.month:02}-{cell.day:02}"
    if pd.api.types.is_number(cell) and not isinstance(cell, bool | np.bool_ | complex):
        return float(cell)  # type: ignore[arg-type]
    return str(cell)


@dataclass(frozen=True)
class Grid:
    """`lengths` is the number of cells that each line of a ragged text file had."""

    source: str
    columns: list[Column]
    row_numbers: Integers
    lengths: Integers | None = None
    transposed: bool = False
    separator: str = ""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def take(self, rows: slice | Integers) -> "Grid":
        return replace(
            self,
            columns=[column.take(rows) for column in self.columns],
            row_numbers=self.row_numbers[rows],
            lengths=None if self.lengths is None else self.lengths[rows],
        )

    def without(self, rows: Integers) -> "Grid":
        kept = np.delete(np.arange(len(self)), rows)
        if len(kept) and kept[-1] - kept[0] + 1 == len(kept):
            return self.take(slice(int(kept[0]), int(kept[-1]) + 1))
        return self.take(kept)

    def cells(self, rows: slice) -> list[list[Cell]]:
        return [list(row) for row in zip(*(c.cells(rows) for c in self.columns), strict=True)]

    def without_blank_rows(self) -> "Grid":
        if not self.columns:
            return self.take(slice(0))
        blank = np.flatnonzero(~self.columns[0].filled())
        for column in self.columns[1:]:
            if not len(blank):
                break
            blank = blank[~column.take(blank).filled()]
        return self.without(blank) if len(blank) else self

    def turned(self, first_row: int) -> "Grid":
        """Rows as columns, from `first_row` down."""
        columns = [Column.of_cells(row) for row in self.cells(slice(first_row, None))]
        return Grid(self.source, columns, np.arange(1, len(self.columns) + 1), transposed=True)

    def melted(self, first_row: int, labels: int) -> "Grid":
        """One row for each value, with its row's labels and the date over its column."""
        header, *body = self.cells(slice(first_row, None))
        dated = [column for column in range(labels, len(header)) if header[column] != ""]
        rows = [[*header[:labels], "date", "value"]]
        rows += [[*row[:labels], header[column], row[column]] for row in body for column in dated]
        numbers = np.repeat(self.row_numbers[first_row:], [1, *[len(dated)] * len(body)])
        return Grid(self.source, [Column.of_cells(c) for c in zip(*rows, strict=True)], numbers)
