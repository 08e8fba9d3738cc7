"""Text files of any ordinary encoding and separator, as a grid."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, zip_longest

import charset_normalizer
import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from sysrisk.core import limits
from sysrisk.core.arrays import Integers
from sysrisk.core.errors import InputError
from sysrisk.dataset.reading.grid import Column, Grid

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
LEGACY = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5", "koi8_r"]
# In order of preference: a comma may be a decimal mark, and a semicolon hardly is.
SEPARATORS = "\t;|,"
SAMPLE_LINES = 80
BATCH_CELLS = 500_000


def as_utf8(raw: bytes, source: str, encoding: str) -> tuple[bytes, str]:
    """The text as UTF-8, and its encoding if that had to be guessed."""
    guessed = ""
    encoding = next((name for mark, name in MARKS.items() if raw.startswith(mark)), encoding)
    if not encoding and raw[:200].count(0) > len(raw[:200]) / 4:
        encoding = "utf-16-le" if raw[1:200:2].count(0) > raw[:200:2].count(0) else "utf-16-be"
    if not encoding and b"\0" not in raw and not raw.isascii() and not _is_utf8(raw):
        encoding = guessed = _legacy_encoding(raw)
    if encoding:
        try:
            raw = raw.decode(encoding).encode()
        except UnicodeDecodeError as error:
            row = raw.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{source}, row {row}: the text is not {encoding}. Save it as CSV UTF-8, or give "
                "its encoding (--encoding)."
            ) from None
    if b"\0" in raw:
        raise InputError(f"{source}: this is not a text file. Save it as CSV UTF-8.")
    return raw.removesuffix(b"\x1a"), guessed


def _is_utf8(raw: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(raw), limits.MIB):
            decoder.decode(raw[start : start + limits.MIB], start + limits.MIB >= len(raw))
    except UnicodeDecodeError:
        return False
    return True


def _legacy_encoding(raw: bytes) -> str:
    """Lone non-ASCII bytes are taken as Western accents. The library guesses only for other
    scripts, since its guess is unreliable on a file that is mostly digits."""
    found = re.finditer(rb"[\x80-\xff](?:[\x20\x40-\x7e]?[\x80-\xff])*", raw)
    words = list(dict.fromkeys(match[0] for match in islice(found, 2000)))
    if not any(re.search(rb"[\x80-\xff]{3}", word) for word in words):
        return "cp1252"
    sample = b" ".join(words)
    # A few Russian names score no better than nonsense in another script, but Windows's Cyrillic
    # shows in its bytes.
    if re.fullmatch(rb"[\x20-\x7e\xa0\xa8\xab\xb8\xb9\xbb\xc0-\xff]+", sample) and not re.search(
        rb"[\xe0-\xff][\xc0-\xdf]{2}", sample
    ):
        return "cp1251"
    best = charset_normalizer.from_bytes(sample, cp_isolation=LEGACY).best()
    return "cp1252" if best is None else best.encoding


def read_text(content: bytes, source: str) -> Grid:
    """`content` is UTF-8."""
    lines = content.count(b"\n") or content.count(b"\r")
    lines += not content.endswith((b"\n", b"\r"))
    limits.ROWS.check(lines, source)
    sample = list(islice(_lines(content), SAMPLE_LINES))
    separator, width = _separator(sample)
    limits.COLUMNS.check(width, source)
    limits.CELLS.check(width * lines, source)
    grid = _rectangular(content, source, separator, width, lines)
    grid = replace(grid or _ragged(content, source, separator), separator=separator)
    return _with_corner(grid) if separator in " \t" else grid


def _with_corner(grid: Grid) -> Grid:
    """R writes no heading over its row names."""
    lengths = grid.lengths
    if lengths is None or len(lengths) < 2 or (lengths[1:] != lengths[0] + 1).any():
        return grid
    titles = pa.array(["", *grid.cells(slice(1))[0][:-1]], pa.string())
    columns = [
        Column(pa.concat_arrays([titles[at : at + 1], column.text[1:]]))
        for at, column in enumerate(grid.columns)
    ]
    return replace(grid, columns=columns, lengths=None)


def _lines(content: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")


def _reader(lines: Iterator[str] | list[str], separator: str, strict: bool) -> "csv._reader":  # type: ignore[name-defined]
    if separator == " ":
        lines = (line.strip() for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _separator(sample: list[str]) -> tuple[str, int]:
    """The separator that gives the most rows the same number of cells, and that number."""

    def fit(separator: str) -> tuple[int, int]:
        if not any(separator in line for line in sample):
            return 0, 1
        try:
            widths = Counter(len(row) for row in _reader(sample, separator, False) if len(row) > 1)
        except csv.Error:
            return 0, 1
        return max(((count, width) for width, count in widths.items()), default=(0, 1))

    fits = {separator: fit(separator) for separator in SEPARATORS}
    most = max(count for count, _ in fits.values())
    filled = sum(bool(line.strip()) for line in sample)
    if most <= filled / 4 and (spaced := fit(" "))[0] >= max(2, 0.9 * (filled - 1)):
        return " ", spaced[1]
    # A comma in a title must not outvote the semicolons of a table with decimal commas.
    best = next(s for s, (count, _) in fits.items() if count >= most or count > max(1, 0.6 * most))
    return (best, fits[best][1]) if most else (",", 1)


def _rectangular(
    content: bytes, source: str, separator: str, width: int, lines: int
) -> Grid | None:
    """The fast way, for a file whose every line is one row of `width` cells."""
    if separator == " " or (b'"' in content and f'{separator} "'.encode() in content):
        return None
    names = [str(position) for position in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(content),
            arrow_csv.ReadOptions(
                column_names=names, block_size=16 * limits.MIB, use_threads=False
            ),
            arrow_csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    if len(table) != lines:
        return None
    chunked = table.columns[::-1]
    del table
    # One at a time, so that only one column is ever held twice.
    columns = [Column(chunked.pop().combine_chunks()) for _ in names]
    return Grid(source, columns, np.arange(1, lines + 1, dtype=np.int32))


def _ragged(content: bytes, source: str, separator: str) -> Grid:
    reader = _reader(_lines(content), separator, True)
    batches: list[list[pa.StringArray]] = []
    numbers: list[Integers] = []
    lengths: list[Integers] = []
    count, width = 0, 1
    while True:
        rows, ends, cells = [], [], 0
        try:
            for row in reader:
                rows.append(row or [""])
                ends.append(reader.line_num)
                if (cells := cells + len(row) + 1) > BATCH_CELLS:
                    break
        except csv.Error as error:
            start = 1 + (ends[-1] if ends else numbers[-1][-1] if numbers else 0)
            raise InputError(
                f"{source}, row {start}: {error}. Check its quotation marks."
            ) from None
        if not rows:
            break
        lengths.append(np.fromiter(map(len, rows), np.int32))
        numbers.append(np.array(ends, dtype=np.int32))
        count, width = count + len(rows), max(width, int(lengths[-1].max()))
        limits.COLUMNS.check(width, source)
        limits.CELLS.check(width * count, source)
        batches.append([pa.array(column, pa.string()) for column in zip_longest(*rows)])
    if not batches:
        return Grid(source, [], np.arange(0))
    for batch in batches:
        batch += [pa.nulls(len(batch[0]), pa.string())] * (width - len(batch))
    columns = [Column(pa.concat_arrays([batch.pop(0) for batch in batches])) for _ in range(width)]
    return Grid(source, columns, np.concatenate(numbers), np.concatenate(lengths))
