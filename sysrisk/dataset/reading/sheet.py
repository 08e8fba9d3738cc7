"""A table with its header found, and its cells as numbers, dates and names.

Every cell keeps its row number and column name, so that every error can say where it is.
"""

import re
from calendar import SUNDAY
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

import numpy as np
import pandas as pd
import pyarrow as pa

from sysrisk.core.arrays import Booleans, Days, Floats, Integers
from sysrisk.core.errors import InputError
from sysrisk.core.words import listing
from sysrisk.dataset.reading import dates as calendar
from sysrisk.dataset.reading.grid import Column, Grid, cell_text
from sysrisk.dataset.reading.numbers import MARKS, Numerals, is_missing, is_number
from sysrisk.dataset.reading.vocabulary import COLUMN_WORDS, as_key

SAMPLE = 40
# The cells needed to settle a decimal mark. Fewer may be typing mistakes.
LEAST_VOTES = 3
LATE_UTC = re.compile(r"[ T](1[2-9]|2\d):[\d:.]+ ?(Z|UTC|\+00:?00)$")
BOUNDS = np.array([f"{calendar.YEARS[0]}-01-01", f"{calendar.YEARS[-1]}-12-31"], "datetime64[D]")


class NoTable(InputError):
    """Nothing here looks like data. Among other files or sheets, that is only worth a warning."""


@dataclass
class SheetNotes:
    """`remarks` say how a sheet was read. `warnings` could make a result wrong, and go with it,
    as do `guesses` at roles."""

    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    order: str = ""  # of day and month, where the dates settled it


@dataclass(frozen=True)
class Sheet:
    """`top` holds every row above the body, and `titles` the one that names the columns.
    `header` is `titles` with the user's word for a column in place of the file's."""

    body: Grid
    header: list[str]
    titles: list[str]
    header_row: int
    top: list[list[str]]
    date_columns: tuple[int, ...]
    positions: list[int]  # of the columns in the file, from 1
    notes: SheetNotes
    order: str = ""
    decimal: str = ""
    _memo: dict[Any, Any] = field(default_factory=dict, init=False, compare=False)

    @property
    def source(self) -> str:
        return self.body.source

    def __len__(self) -> int:
        return len(self.body)

    def rows(self, which: Booleans) -> "Sheet":
        return replace(self, body=self.body.take(np.flatnonzero(which)))

    def keeping(self, columns: list[int]) -> "Sheet":
        return replace(
            self,
            body=replace(self.body, columns=[self.body.columns[column] for column in columns]),
            header=[self.header[column] for column in columns],
            titles=[self.titles[column] for column in columns],
            top=[[row[column] for column in columns] for row in self.top],
            date_columns=tuple(columns.index(c) for c in self.date_columns if c in columns),
            positions=[self.positions[column] for column in columns],
        )

    def with_cells(self, column: int, cells: Column) -> "Sheet":
        columns = list(self.body.columns)
        columns[column] = cells
        return replace(self, body=replace(self.body, columns=columns))

    def label(self, column: int) -> str:
        return self.titles[column] or str(self.positions[column])

    def place(self, row_number: int, column: int) -> str:
        across, down = ("column", "row") if self.body.transposed else ("row", "column")
        return f"{self.source}, {across} {row_number}, {down} {self.label(column)}"

    def fail(self, row: int, column: int, problem: str) -> NoReturn:
        shown = cell_text(self.body.columns[column].cells(slice(row, row + 1))[0])[:60]
        raise InputError(f'{self.place(self.body.row_numbers[row], column)}: "{shown}" {problem}')

    def refuse(self, wrong: Booleans, column: int, problem: str) -> None:
        """Fail on the first row marked `wrong`."""
        if wrong.any():
            self.fail(int(wrong.argmax()), column, problem)

    def find(self, name: str, besides: Sequence[int | None] = ()) -> int | None:
        """The column headed by `name` or by another word for it."""
        keys = ["" if c in besides else as_key(title) for c, title in enumerate(self.header)]
        word = next((word for word in COLUMN_WORDS.get(name, (name,)) if word in keys), None)
        if word is not None and keys.count(word) > 1 and name != "date":
            place = self.place(self.header_row, keys.index(word))
            raise InputError(f"{place}: the name is used {keys.count(word)} times.")
        return None if word is None else keys.index(word)

    def require(self, name: str) -> int:
        column = self.find(name)
        if column is None:
            raise InputError(
                f'{self.source}, header row: there is no column "{name}". Found '
                f'{listing(filter(None, self.header))}. Assign one, as in --column "NAME={name}".'
            )
        return column

    def sample(self, column: int) -> list[Any]:
        """The column's first cells that are not missing."""
        whole = self.body.columns[column]
        cells = [
            c for c in whole.cells(slice(SAMPLE)) if not (isinstance(c, str) and is_missing(c))
        ]
        if cells or len(self) <= SAMPLE:
            return cells
        return [label for label in whole.distinct()[0][: 2 * SAMPLE] if not is_missing(label)]

    def is_text(self, column: int) -> bool:
        """Words rather than numbers, even mistyped ones."""
        if ("text", column) not in self._memo:
            cells = self.sample(column)
            worded = bool(cells) and not any(map(is_number, cells))
            worded = worded and any(cell[0].isalpha() for cell in cells)
            if worded and len(self) > SAMPLE:
                labels, codes = self.body.columns[column].distinct()
                worded = np.array([is_number(label) for label in labels])[codes].mean() < 0.05
            self._memo["text", column] = worded
        return bool(self._memo["text", column])

    def names(self, column: int, required: bool = True) -> tuple[list[str], Integers]:
        """The different texts, and each row's place among them."""
        labels, codes = self.body.columns[column].distinct()
        if required and "" in labels:
            self.refuse(codes == labels.index(""), column, "is empty, and a name is needed here.")
        return labels, codes

    def texts(self, column: int, required: bool = True) -> list[str]:
        labels, codes = self.names(column, required)
        return [labels[code] for code in codes]

    def numbers(self, column: int, percent: float | None = 1.0) -> Floats:
        """`percent` multiplies the cells that carry a percent sign. With None they are refused."""
        cells = self.body.columns[column]
        numerals = Numerals.of(cells)
        if numerals.plain is not None and self.decimal == "comma" and numerals.shows_point:
            self.refuse(numerals.plain % 1 > 0, column, "is not a number with a decimal comma.")
        if numerals.plain is not None:
            values = numerals.plain
        else:
            mark = self.decimal or self._decimal_mark(column, numerals)
            example = f"Write it like 1234{MARKS[mark][0]}5."
            self.refuse(numerals.unreadable(mark), column, f"is not a number. {example}")
            values = numerals.values(mark)
        if numerals.percent is not None:
            if percent is None:
                self.fail(int(numerals.percent.argmax()), column, "is a percentage, not an amount.")
            if cells.typed is not None and percent != 0.01 and not np.isnan(cells.typed).all():
                self.fail(
                    int(numerals.percent.argmax()),
                    column,
                    "is text among numbers that may be in another unit. Retype it.",
                )
            values = np.where(numerals.percent, values * percent, values)
        if cells.typed is not None:
            values = np.where(np.isnan(cells.typed), values, cells.typed)
        self.refuse(np.isinf(values), column, "is not a finite number.")
        return values

    def _decimal_mark(self, column: int, numerals: Numerals) -> str:
        """Judged from the column, or else the whole table. An ambiguous one warns or raises."""
        votes = numerals.votes()
        points, commas = numerals.ambiguous_cells("."), numerals.ambiguous_cells(",")
        doubtful = int(points.sum() + commas.sum())
        if not doubtful or max(votes.values()) >= min(LEAST_VOTES, doubtful):
            return self._noted(max(votes, key=votes.__getitem__))
        if "votes" not in self._memo:
            total: Counter[str] = Counter()
            for other, cells in enumerate(self.body.columns):
                if other not in self.date_columns and not self.is_text(other):
                    total.update(Numerals.of(cells.take(slice(5000))).votes())
            self._memo["votes"] = +total
        total = self._memo["votes"] | Counter(votes)
        if len(total) == 1:
            ((mark, count),) = total.items()
            as_decimals = not (commas if mark == "point" else points).any()
            if as_decimals or count >= min(LEAST_VOTES, doubtful):
                return self._noted(mark)
        if not total and points.any() != commas.any():
            if commas.any() and numerals.has_bare_hundreds():
                return "point"
            if commas.any() and self.body.separator == ",":
                # Where the decimal mark is a comma, spreadsheets separate by semicolons.
                self.notes.warnings.append(
                    "every comma is followed by three digits, and is read as grouping thousands. "
                    "If it is a decimal mark, say so (--decimal comma)"
                )
                return "point"
            if points.any() and not numerals.has_bare_hundreds():
                self.notes.warnings.append(
                    "every point is followed by three digits, and is read as a decimal point. If "
                    "it groups thousands, give the decimal mark (--decimal comma)"
                )
                return "point"
        self.fail(
            int((points | commas).argmax()),
            column,
            "may have a decimal mark or grouped thousands. Give the decimal mark (--decimal point "
            "or --decimal comma).",
        )

    def _noted(self, mark: str) -> str:
        if mark == "comma":
            self.notes.remarks.append("the decimal mark is a comma")
        return mark

    def days(self, column: int, required: bool = True, starts: bool = False) -> Days:
        """A month, quarter or year is its last day; with `starts`, its first."""
        if (column, starts) not in self._memo:
            self._memo[column, starts] = self._days(column, starts)
        days: Days = self._memo[column, starts]
        if required:
            self.refuse(np.isnat(days), column, "is not a date. Write it like 2019-01-31.")
        return days

    def dates(self, column: int, required: bool = True, starts: bool = False) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(self.days(column, required, starts), name="date").as_unit("ns")

    def _days(self, column: int, starts: bool) -> Days:
        cells = self.body.columns[column]
        if cells.typed is None and not cells.text.null_count:
            try:
                days = np.asarray(cells.text.cast(pa.date32()), dtype="datetime64[D]")
                if BOUNDS[0] <= days.min() and days.max() <= BOUNDS[1]:
                    return days
            except pa.ArrowInvalid:
                pass
        labels, codes = cells.distinct()
        written = [calendar.read_date(label) for label in labels]
        order = self._order(column, written, codes)
        parsed = [
            item and (item.first if starts and item.first else item.days[order]) for item in written
        ]
        years = [day.year for day in parsed if day]
        if years and min(years) < 1960 and max(years) >= 2040:
            # Two-digit years that run from 48 through 59 are one century's.
            parsed = [d and d.replace(year=d.year - 100 * (d.year >= 2040)) for d in parsed]
        wrong = [day is None and not is_missing(t) for day, t in zip(parsed, labels, strict=True)]
        rest = f" read {calendar.ORDERS[order].replace('-', ' ')}, as the others are"
        if any(wrong):
            how = rest if written[wrong.index(True)] else ""
            self.refuse(
                np.array(wrong)[codes], column, f"is not a date{how}. Write it like 2019-01-31."
            )
        self._check_numeric_dates(column, written, codes)
        in_utc = [
            day for day, text in zip(parsed, labels, strict=True) if day and LATE_UTC.search(text)
        ]
        if any(day.weekday() == SUNDAY for day in in_utc):
            self.notes.warnings.append(
                "its times are late in the day in UTC, some on Sundays, so each date may be one "
                "day before the local one"
            )
        return np.array(parsed, dtype="datetime64[D]")[codes]

    def _check_numeric_dates(
        self, column: int, written: list[calendar.DateText | None], codes: Integers
    ) -> None:
        forms = {item.numeric for item in written if item}
        if "year" in forms and len(forms) > 1:
            years = np.array([bool(item and item.numeric == "year") for item in written])
            self.refuse(years[codes], column, "is not a date like the others in its column.")
        if "seconds" in forms:
            self.notes.warnings.append("its dates are Unix times, and are read in UTC")
        early = [
            i.days[0] for i in written if i and i.numeric in ("serial", "digits") and i.days[0]
        ]
        if early and (first := min(early)).year < 1970 and "serial" in forms:
            self.notes.warnings.append(f"its dates are read as Excel's day numbers, from {first}")
        elif early and min(early).year < 1920:
            self.notes.warnings.append(f"its dates are read as years and months, from {min(early)}")
        if "serial" in forms:
            self.notes.remarks.append("dates are Excel's day numbers")
        if "year" in forms:
            self.notes.remarks.append(f"{self.label(column)} holds years alone")

    def _order(self, column: int, written: list[calendar.DateText | None], codes: Integers) -> int:
        known = [item for item in written if item]
        if all(len(set(item.days)) == 1 for item in known):
            return 0
        order = calendar.settle_order(known)
        if order is None:
            others = (self.body.columns[c].distinct()[0] for c in self.date_columns if c != column)
            beside = (calendar.read_date(label) for labels in others for label in labels)
            order = calendar.settle_order([*known, *filter(None, beside)])
        if self.order:
            # One --dates option covers all files, so a file that contradicts it overrides it.
            given = calendar.ORDERS.index(self.order)
            short_years = calendar.ORDERS.index("year-first") in (order, given)
            if order is None or (short_years and all(item.days[given] for item in known)):
                order = given
            elif order != given:
                self.notes.warnings.append(
                    f"its dates cannot be {self.order}, and are read {calendar.ORDERS[order]}"
                )
        if order is None:
            ambiguous = np.array([bool(item and item.days[0] != item.days[1]) for item in written])
            fitting = [
                name for at, name in enumerate(calendar.ORDERS) if all(i.days[at] for i in known)
            ]
            fitting = fitting if len(fitting) > 1 else list(calendar.ORDERS[:2])
            self.fail(
                int(ambiguous[codes].argmax()),
                column,
                f"may be {' or '.join(fitting).replace('-', ' ')}. Give the order of dates "
                f"({' or '.join(f'--dates {name}' for name in fitting)}).",
            )
        self.notes.order = calendar.ORDERS[order]
        self.notes.remarks.append(f"dates are {calendar.ORDERS[order].replace('-', ' ')}")
        return order
