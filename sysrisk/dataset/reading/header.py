"""Finding the table in a grid: its header, and the titles and footnotes around it."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sysrisk.core.errors import InputError
from sysrisk.dataset.reading.dated import fiscal_end
from sysrisk.dataset.reading.dates import month_number, read_date
from sysrisk.dataset.reading.grid import Cell, Grid, cell_text, mask
from sysrisk.dataset.reading.numbers import is_currency, is_missing, is_number
from sysrisk.dataset.reading.sheet import NoTable, Sheet, SheetNotes
from sysrisk.dataset.reading.vocabulary import COLUMN_WORDS, KEY_WORDS, as_key

HEAD = 60
TAIL = 30
MOST_LABELS = 4
MOST_TURNED = 5_000_000
DATE_WORDS = frozenset(COLUMN_WORDS["date"])
# "from" and "to" also head the two ends of a link.
_SPAN_WORDS = {*COLUMN_WORDS["start"], *COLUMN_WORDS["end"]} - {"from", "to"}
DATED_WORDS = DATE_WORDS | _SPAN_WORDS | {"merger_date"}
KIND_WORDS = ("kind", "transform")
NOTE = re.compile(r"[*#©†]|(sources?|notes?|quelle|disclaimer)\s*:|copyright|total$", re.I)
PLAIN_NUMBER = re.compile(r"-?[0-9]*[.,]?[0-9]+")
Rows = list[list[Cell]]


def find_table(grid: Grid, notes: SheetNotes, assigned: dict[str, str]) -> Sheet:
    """`assigned` gives the user's label for a column, by the key of its heading."""
    grid = grid.without_blank_rows()
    if len(grid) < 2:
        raise NoTable(f"{grid.source}: there is no data. Give a header row, then the values.")
    head = grid.cells(slice(HEAD))
    dated = _date_columns(head, assigned)
    if not dated and not grid.transposed and (across := _row_of_dates(head)) is not None:
        row, labels = across
        if len(grid) * len(grid.columns) > MOST_TURNED:
            raise InputError(f"{grid.source}: its dates run across. Give them down a column.")
        notes.remarks.append("its dates run across, one row for each series")
        _refuse_ragged(grid.take(slice(row + 1, None)), [cell_text(cell) for cell in head[row]])
        turned = grid.turned(row) if labels == 1 else grid.melted(row, labels)
        return find_table(turned, notes, assigned)
    header_at = _header_row(grid, head, dated)
    header = [cell_text(cell) for cell in head[header_at]]
    start = header_at + 1
    # In a table of parents, a row of words with no date is an alias, and no annotation.
    has_series = bool(dated) and "parent" not in map(as_key, header)
    if has_series and (as_key(header[dated[0]]) in DATE_WORDS or not any(header[: dated[0]])):
        while start < len(head) - 1 and _is_annotation(head[start], dated):
            start += 1
    stop = _end_of_body(grid, start, dated, len(list(filter(None, header))), notes)
    if stop <= start:
        raise NoTable(f"{grid.source}: there is no data. Give a header row, then the values.")
    body = _without_repeated_headers(grid.take(slice(start, stop)), header, notes)
    _refuse_ragged(body, header)
    top = [[cell_text(cell) for cell in row] for row in head[:start]]
    used = [c for c, column in enumerate(body.columns) if header[c] or column.filled().any()]
    if header_at:
        notes.remarks.append(f"the header is in row {grid.row_numbers[header_at]}")
    return Sheet(
        replace(body, columns=[body.columns[c] for c in used], lengths=None),
        [header[c] for c in used],
        [header[c] for c in used],
        int(grid.row_numbers[header_at]),
        [[row[c] for c in used] for row in top],
        tuple(used.index(c) for c in dated if c in used),
        [c + 1 for c in used],
        notes,
    )


def _is_date(cell: Cell, numeric: bool = False) -> bool:
    """`numeric` lets a number count, such as 20190102."""
    if not numeric and (not isinstance(cell, str) or PLAIN_NUMBER.fullmatch(cell)):
        return False
    text = cell_text(cell)
    return read_date(text) is not None or bool(fiscal_end(text))


def _date_columns(head: Rows, assigned: dict[str, str]) -> list[int]:
    columns = [[cell for cell in column if cell != ""] for column in zip(*head, strict=True)]

    def keys(cells: list[Cell]) -> list[str]:
        found = [as_key(c) if isinstance(c, str) and not c[-1].isdigit() else "" for c in cells]
        return [assigned.get(key, key) for key in found]

    def holds_dates(cells: list[Cell], numeric: bool) -> bool:
        marks = [_is_date(cell, numeric) for cell in cells]
        return any(marks) and 2 * sum(marks) > len(marks) - marks.index(True)

    def below_date_word(cells: list[Cell]) -> bool:
        words = [at for at, key in enumerate(keys(cells)) if key in DATED_WORDS]
        return bool(words) and holds_dates(cells[words[0] + 1 :], True)

    found = [
        position
        for position, cells in enumerate(columns)
        if holds_dates(cells, False) or below_date_word(cells)
    ]
    if found:
        # Bloomberg leaves the block of a security it cannot find empty, under the same heading.
        titles = {c for at in found for c in columns[at] if str(c).lower() in ("date", "dates")}
        return [
            position
            for position, cells in enumerate(columns)
            if position in found
            or (titles & set(cells) and (cells[-1] in titles or is_missing(str(cells[-1]))))
        ]
    for position, cells in enumerate(columns):
        if "date" in keys(cells[:3]):
            return [position]
    first = next(position for position, cells in enumerate(columns) if cells)
    words = set(keys(columns[first])) - {"name"}
    # A matrix of numbered banks has its row labels across the top too.
    mirrored = any(set(columns[first][1:]) <= set(row) for row in head[:3])
    return (
        [first] if not (words & KEY_WORDS or mirrored) and holds_dates(columns[first], True) else []
    )


def _row_of_dates(head: Rows) -> tuple[int, int] | None:
    """The position of a row of dates, and how many columns of labels come before them."""
    for position, row in enumerate(head[:-1]):
        for labels in range(1, MOST_LABELS + 1):
            cells = [cell for cell in row[labels:] if cell != ""]
            years = all(re.fullmatch(r"(19|20)\d\d", cell_text(cell)) for cell in cells)
            if len(cells) > 1 and all(_is_date(cell, years and position == 0) for cell in cells):
                return position, labels
    return None


def _filled(row: list[Cell]) -> int:
    return sum(cell != "" for cell in row)


def _header_row(grid: Grid, head: Rows, dated: list[int]) -> int:
    def has_date(row: list[Cell]) -> bool:
        return any(_is_date(row[column], True) for column in dated)

    first = next((at for at, row in enumerate(head) if has_date(row) and _filled(row) > 1), None)
    if first is None:
        widest = sorted(map(_filled, head))[len(head) // 2]
        full = [at for at, row in enumerate(head[:-1]) if _filled(row) >= max(2, widest - 1)]
        named = [at for at in full if any(as_key(cell_text(c)) in KEY_WORDS for c in head[at])]
        titles = [at for at in full if NOTE.match(cell_text(head[at][0]))]
        return next((at for at in [*named[:1], *full] if at not in titles), 0)
    while first and has_date(head[first - 1]):
        first -= 1
    if not first:
        raise InputError(
            f"{grid.source}, row {grid.row_numbers[0]}: there is no header. Add a first row that "
            "names the columns."
        )
    widest = max(map(_filled, head[:first]))

    def merit(at: int) -> tuple[int, ...]:
        """Signs that a row is the header, the strongest first."""
        texts = [cell_text(cell) for cell in head[at]]
        corner, rest = as_key(texts[dated[0]]), list(filter(None, texts))
        return (
            len(rest) >= min(widest - 1, 0.75 * widest)
            and len(rest) > (widest > 1 and bool(corner)),
            corner not in KIND_WORDS,
            len(dated) > 1
            or not _only_describes([t for c, t in enumerate(texts) if c not in dated]),
            corner in DATED_WORDS or corner == "name",
            sum(as_key(text) in KEY_WORDS for text in rest) * (dated[0] > 0),
            not any(character.isdigit() for character in corner),
            len(set(rest)) == len(rest),
            not any(map(is_number, rest)),
            bool(corner) or len(rest) >= widest - 1,
        )

    return max(reversed(range(first)), key=merit)


def _only_describes(texts: list[str]) -> bool:
    """Whether a row only repeats one field or lists currencies, and so cannot name the series."""
    return len(texts) > 1 and all(texts) and (len(set(texts)) == 1 or all(map(is_currency, texts)))


def _is_annotation(row: list[Cell], dated: list[int]) -> bool:
    """A row under the header that describes the columns: their kinds, units or codes."""
    corner = cell_text(row[dated[0]])
    if as_key(corner) in (*KIND_WORDS, "factors", "code", "ticker"):
        return True
    return not re.search(r"\d", corner) and not any(is_number(c) or _is_date(c) for c in row)


def _end_of_body(grid: Grid, start: int, dated: list[int], width: int, notes: SheetNotes) -> int:
    stop = len(grid)
    last = grid.cells(slice(stop - 1, stop))[0]
    if any(_is_date(last[column], True) for column in dated):
        return stop
    first = max(start, stop - TAIL)
    tail = grid.cells(slice(first, None))
    apart = np.diff(grid.row_numbers[first - 1 :]) > 1
    while stop > first:
        row = tail[stop - 1 - first]
        if not _is_footnote(row, dated, width, bool(apart[1 : stop - first].any())):
            break
        stop -= 1
    for at, row in enumerate(tail[stop - first :], start=stop):
        text = " ".join(filter(None, map(cell_text, row)))[:40]
        said = notes.warnings if any(map(is_number, row)) else notes.remarks
        said.append(f'row {grid.row_numbers[at]}, "{text}", is a footnote and is not read')
    return stop


def _is_footnote(row: list[Cell], dated: list[int], width: int, after_blank: bool) -> bool:
    texts = list(filter(None, map(cell_text, row)))
    if any(_is_date(row[column], True) for column in dated):
        return False
    if NOTE.match(texts[0]) and not is_missing(texts[0]):
        return True
    if len(texts) == 1 and width > 1 and not is_number(texts[0]):
        return bool(dated) or (after_blank and " " in texts[0]) or texts[0].count(" ") > 5
    if not dated or any(cell != "" for cell in row[: dated[0]]):
        return False
    words = re.findall(r"[^\W\d_]{3,}", cell_text(row[dated[0]]).lower())
    return any(month_number(word) is None and not is_missing(word) for word in words)


def _without_repeated_headers(body: Grid, header: list[str], notes: SheetNotes) -> Grid:
    """Files that were pasted together keep a header each."""
    column = next(position for position, title in enumerate(header) if title)
    alike = np.flatnonzero(mask(pc.equal(body.columns[column].text, pa.scalar(header[column]))))
    if not 0 < len(alike) < len(body):
        return body
    rows = body.take(alike).cells(slice(None))
    repeats = alike[[[cell_text(cell) for cell in row] == header for row in rows]]
    if len(repeats):
        notes.remarks.append(f"the header is repeated in row {body.row_numbers[repeats[0]]}")
    return body.without(repeats)


def _refuse_ragged(body: Grid, header: list[str]) -> None:
    """A row with a cell too few or too many may have its values under the wrong names."""
    if body.lengths is None:
        return
    named = max(position for position, title in enumerate(header) if title) + 1
    usual = max(named, int(np.median(body.lengths))) if _has_blocks(body, named) else named
    wrong = body.lengths < named
    for column in body.columns[usual:]:
        wrong |= column.filled()
    if wrong.any():
        row = int(wrong.argmax())
        length = int(body.lengths[row])
        raise InputError(
            f"{body.source}, row {body.row_numbers[row]}, column {min(length, named) + 1}: the row "
            f"has {length} cells and the header has {named}. Check its separators."
        )


def _has_blocks(body: Grid, named: int) -> bool:
    """Whether the last name stands over a column of dates, with its values to the right."""
    return named > 1 and _is_date(body.columns[named - 1].cells(slice(1))[0])
