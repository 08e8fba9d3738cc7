"""What the Data page shows of a data set, or of files that may become one."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from sysrisk.analyses.data.analysis import main_series
from sysrisk.analyses.data.coverage import shares_with_value
from sysrisk.core.errors import InputError
from sysrisk.core.settings import Settings
from sysrisk.core.words import without_flags
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.checks.findings import findings
from sysrisk.dataset.contents import Finding, Reading
from sysrisk.dataset.dataset import Dataset, contents_of
from sysrisk.dataset.loading import combine, read_paths
from sysrisk.dataset.reading.intake import Outcome
from sysrisk.dataset.reading.mapping import Rules
from sysrisk.dataset.roles import UNDATED

SAMPLE_ROWS, SAMPLE_SERIES = 5, 6


@dataclass(frozen=True)
class File:
    """A file or sheet. One that is `dropped` can still be corrected, and has rows to show."""

    reading: Reading
    dropped: bool = False
    error: str = ""
    warnings: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()
    raw: list[list[str]] = field(default_factory=list)
    read: list[list[str]] = field(default_factory=list)


@dataclass(frozen=True)
class Review:
    """`data` is None while `error` stands in the way. `coverage` is, by period and firm, the
    share of the data set's dates on which the firm has a value."""

    files: list[File]
    data: Dataset | None = None
    error: str = ""
    findings: list[Finding] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    coverage: pd.DataFrame = field(default_factory=pd.DataFrame)


@dataclass(frozen=True)
class Reviewer:
    """Reads and checks a draft's files. Accepting a repair or naming a firm does not rerun it."""

    is_new: bool
    files: tuple[Path, ...]
    rules: Rules

    def __call__(self, data: Dataset, _: Settings) -> Review:
        base = None if self.is_new else contents_of(data)
        files = [File(reading) for reading in (base.readings if base else ())]
        changes: list[str] = []
        if self.files:
            try:
                outcomes = read_paths([("", path) for path in self.files], self.rules, base)
                files = [*map(_file, outcomes), *files]
                contents, changes = combine(outcomes, self.rules, base)
                data = assemble(contents, "The dropped files" if self.is_new else data.name)
            except InputError as error:
                return Review(files, error=without_flags(str(error)))
        return Review(files, data, "", findings(data), changes, _coverage(data))


def _file(outcome: Outcome) -> File:
    file = File(outcome.reading, True, without_flags(str(outcome.error or "")), raw=outcome.preview)
    guesses = (f"a guess to check: {guess}" for guess in outcome.notes.guesses)
    warnings = tuple(dict.fromkeys([*guesses, *map(without_flags, outcome.notes.warnings)]))
    return replace(file, warnings=warnings, headings=tuple(outcome.headings), read=_read(outcome))


def _read(outcome: Outcome) -> list[list[str]]:
    """The first rows as they were understood, in the file's own order."""
    columns = {}
    for piece in outcome.found.pieces[:SAMPLE_SERIES]:
        for number, name in list(enumerate(piece.names))[:SAMPLE_SERIES]:
            own = ~np.isnan(piece.values) & (True if piece.codes is None else piece.codes == number)
            rows = np.flatnonzero(own)[:SAMPLE_ROWS]
            series = pd.Series(piece.values[rows], pd.DatetimeIndex(piece.days[rows]))
            columns[f"{name} ({piece.role.replace('_', ' ')})"] = series[~series.index.duplicated()]
    if columns:
        frame = pd.concat(columns, axis=1, sort=False).iloc[:SAMPLE_ROWS, :SAMPLE_SERIES]
        frame = frame.rename_axis("date").reset_index()
    elif outcome.found.records:
        frame = outcome.found.records[0].frame.head(SAMPLE_ROWS)
        frame = frame.reset_index(drop=frame.index.name is None)
    else:
        return []
    return [list(frame.columns), *([_text(cell) for cell in row] for row in frame.to_numpy(object))]


def _text(cell: object) -> str:
    if cell is pd.NaT or cell != cell:
        return ""
    if isinstance(cell, pd.Timestamp):
        return "any" if cell == UNDATED else f"{cell.day} {cell:%b %Y}"
    return f"{cell:.10g}" if isinstance(cell, float) else str(cell)


def _coverage(data: Dataset) -> pd.DataFrame:
    role, table = main_series(data)
    present = (table > 0 if role == "prices" else table.notna()).loc[
        data.dates if role else slice(None)
    ]
    return shares_with_value(present)
