"""A table as it stands in a file, and its cells as numbers, dates and text.

Every cell keeps its row number and column name, so that every error can say where it is.
"""

import datetime as dt
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sysrisk.arrays import Booleans, Floats
from sysrisk.errors import InputError
from sysrisk.words import listing

MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "."})
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
ISO_DATE = re.compile(r"(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[ T]\d\d?:\d\d\S*)?")
SLASHED_DATE = re.compile(r"(\d\d?)([/.-])(\d\d?)\2(\d{4})")
QUARTER = re.compile(r"Q(?P<q>[1-4])[ -]?(?P<y>\d{4})|(?P<y2>\d{4})[ -]?Q(?P<q2>[1-4])", re.I)


def is_blank(cell: Any) -> bool:
    return not cell.strip() if isinstance(cell, str) else bool(pd.isna(cell))


def as_key(name: str) -> str:
    """A role's or column's name as typed, such as "Balance sheets", in its standard spelling."""
    return re.sub(r"[\s-]+", "_", name.strip().lower())


def cell_text(cell: Any) -> str:
    if is_blank(cell):
        return ""
    # Spreadsheets hand back the code 1001 as 1001.0.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell).strip()


@dataclass(frozen=True)
class Sheet:
    source: str
    header: list[str]
    cells: NDArray[np.object_]
    row_numbers: NDArray[np.int64]

    @classmethod
    def from_rows(cls, source: str, rows: Sequence[tuple[int, Sequence[Any]]]) -> "Sheet":
        """From (row number, cells). Empty rows and empty unnamed columns carry nothing."""
        filled = [(number, row) for number, row in rows if not all(map(is_blank, row))]
        if len(filled) < 2:
            raise InputError(f"{source}: there is no data. Give a header row, then the values.")
        header = [cell_text(cell) for cell in filled[0][1]]
        named = max(column for column, name in enumerate(header) if name) + 1
        cells = np.full((len(filled) - 1, len(header)), "", dtype=object)
        for position, (number, row) in enumerate(filled[1:]):
            if len(row) < named or not all(map(is_blank, row[len(header) :])):
                raise InputError(
                    f"{source}, row {number}, column {min(len(row), len(header)) + 1}: the row has "
                    f"{len(row)} cells and the header has {len(header)}. Check its separators."
                )
            cells[position, : len(row)] = row[: len(header)]
        used = [c for c, name in enumerate(header) if name or not all(map(is_blank, cells[:, c]))]
        for column in used[1:]:
            if not header[column]:
                raise InputError(
                    f"{source}, row {filled[0][0]}, column {column + 1}: the column has no name."
                )
        for name, count in Counter(header[column] for column in used).items():
            if count > 1:
                raise InputError(
                    f"{source}, row {filled[0][0]}, column {name}: the name is used {count} times."
                )
        numbers = np.array([number for number, _ in filled[1:]])
        return cls(source, [header[column] for column in used], cells[:, used], numbers)

    @classmethod
    def from_frame(cls, source: str, frame: pd.DataFrame) -> "Sheet":
        """Rows are numbered as they would be in a file, the header being row 1."""
        if frame.index.name is not None or not pd.api.types.is_integer_dtype(frame.index):
            frame = frame.reset_index(names=[name or "" for name in frame.index.names])
        rows = [list(frame.columns), *frame.to_numpy(dtype=object).tolist()]
        return cls.from_rows(source, list(enumerate(rows, start=1)))

    def __len__(self) -> int:
        return len(self.cells)

    def rows(self, which: slice | Booleans) -> "Sheet":
        return replace(self, cells=self.cells[which], row_numbers=self.row_numbers[which])

    def fail(self, row: int, column: int, problem: str) -> NoReturn:
        place = f"row {self.row_numbers[row]}, column {self.header[column] or column + 1}"
        raise InputError(f'{self.source}, {place}: "{self._shown(row, column)}" {problem}')

    def _shown(self, row: int, column: int) -> str:
        return cell_text(self.cells[row, column]).removesuffix(" 00:00:00")[:60]

    def refuse(self, wrong: Booleans, column: int, problem: str) -> None:
        """Fail on the first row marked `wrong`."""
        if wrong.any():
            self.fail(int(wrong.argmax()), column, problem)

    def find(self, name: str) -> int | None:
        keys = [as_key(title) for title in self.header]
        return keys.index(name) if name in keys else None

    def require(self, name: str) -> int:
        column = self.find(name)
        if column is None:
            raise InputError(
                f'{self.source}, header row: there is no column "{name}". '
                f"Found {listing(self.header)}."
            )
        return column

    def texts(self, column: int, required: bool = True) -> list[str]:
        texts = [cell_text(cell) for cell in self.cells[:, column]]
        if required and "" in texts:
            self.fail(texts.index(""), column, "is empty, and a name is needed here.")
        return texts

    def numbers(self, column: int) -> Floats:
        values = np.empty(len(self))
        for row, cell in enumerate(self.cells[:, column]):
            if isinstance(cell, str):
                if NUMBER.fullmatch(cell := cell.strip()):
                    values[row] = float(cell)
                elif cell.lower() in MISSING:
                    values[row] = np.nan
                else:
                    self.fail(row, column, "is not a number. Write it like 1234.5.")
            elif isinstance(cell, float | int | np.number) and not isinstance(cell, bool):
                values[row] = cell
            elif is_blank(cell):
                values[row] = np.nan
            else:
                self.fail(row, column, "is not a number.")
        self.refuse(np.isinf(values), column, "is not a finite number.")
        return values

    def dates(self, column: int, required: bool = True) -> pd.DatetimeIndex:
        cells = self.cells[:, column]
        day_first = self._is_day_first(column)
        parsed: dict[Any, dt.date | None] = {}
        for row, cell in enumerate(cells):
            if cell not in parsed:
                try:
                    parsed[cell] = (
                        None if is_blank(cell) and not required else _date(cell, day_first)
                    )
                except ValueError:
                    self.fail(row, column, "is not a date. Write it like 2019-01-31.")
        days = np.array([parsed[cell] for cell in cells], dtype="datetime64[D]")
        return pd.DatetimeIndex(days, name="date").as_unit("ns")

    def _is_day_first(self, column: int) -> bool:
        """Settled from the whole column; never guessed."""
        slashed = [
            (row, int(match[1]), int(match[3]))
            for row, cell in enumerate(self.cells[:, column])
            if isinstance(cell, str) and (match := SLASHED_DATE.fullmatch(cell.strip()))
        ]
        for _, first, second in slashed:
            if max(first, second) > 12:
                return first > 12
        # FRED-MD writes the first of each month as 1/1/1959, 2/1/1959 and so on. Twelve days of
        # one January after another is no calendar, so across years the constant part is the day.
        if len(slashed) > 24 and len({first for _, first, _ in slashed}) == 12:
            if {second for _, _, second in slashed} == {1}:
                return False
        elif len(slashed) > 24 and {first for _, first, _ in slashed} == {1}:
            return True
        for row, first, second in slashed:
            if first != second:
                self.fail(row, column, "may be day first or month first. Write it like 2019-01-31.")
        return True

    def refuse_repeats(self, keys: Sequence[Any], column: int) -> None:
        """Fail on the first row whose key, one part per item of `keys`, was seen before."""
        index = pd.MultiIndex.from_arrays(keys)
        repeated = index.duplicated()
        if repeated.any():
            first = list(index).index(index[int(repeated.argmax())])
            self.refuse(repeated, column, f"repeats row {self.row_numbers[first]}. Keep one.")


def _date(cell: Any, day_first: bool) -> dt.date:
    text = cell_text(cell)
    if isinstance(cell, dt.date) and text:
        date = dt.date(cell.year, cell.month, cell.day)
    elif match := ISO_DATE.fullmatch(text):
        date = dt.date(*map(int, match.groups()))
    elif match := SLASHED_DATE.fullmatch(text):
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        date = dt.date(int(match[4]), int(month), int(day))
    elif match := QUARTER.fullmatch(text):
        quarter = pd.Period(f"{match['y'] or match['y2']}Q{match['q'] or match['q2']}")
        date = quarter.end_time.date()
    else:
        raise ValueError(text)
    if not 1800 <= date.year <= 2200:
        raise ValueError(text)
    return date
