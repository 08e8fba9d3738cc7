"""What passes between the steps of reading: a sheet's columns become pieces, then tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Booleans, Days, Floats, Integers
from sysrisk.dataset.contents import Assignment, Finding
from sysrisk.dataset.reading.mapping import Rules
from sysrisk.dataset.reading.sheet import Sheet


@dataclass(frozen=True)
class Context:
    """What is known of a sheet from outside it.

    `role` was stated, by the user or by the name of the file, sheet or folder. With `only`, no
    other role is wanted. `hint` is a role that a name merely suggests. `name` is for a series
    whose heading says only "Close". `held` gives the role of each series in the data being updated.
    """

    role: str = ""
    only: bool = False
    by_folder: bool = False
    hint: str = ""
    name: str = ""
    rules: Rules = field(default_factory=Rules)
    held: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class ValueColumn:
    """A sheet's column of values. `index`, `date` and `by` are positions in the sheet.

    The values are all of the series `name`, unless column `by` names each row's series. `field` is
    what the heading says they are; None if the heading is the series' own name.
    """

    sheet: Sheet
    index: int
    date: int | None
    heading: str
    name: str = ""
    by: int | None = None
    field: str | None = None
    kind: str = ""
    usual_role: str = ""


@dataclass(frozen=True, eq=False)
class Piece:
    """One column's parsed values for a role or balance sheet item. `codes` index into `names`.

    A `fallback` piece is used only if no other has its role.
    """

    role: str
    source: str
    names: tuple[str, ...]
    codes: Integers | None
    days: Days
    values: Floats
    rows: Integers
    kind: str = ""
    fallback: bool = False

    def only(self, kept: Booleans) -> "Piece":
        """Only the series whose names are marked in `kept`."""
        assert self.codes is not None
        rows = kept[self.codes]
        return replace(
            self,
            names=tuple(name for name, keep in zip(self.names, kept, strict=True) if keep),
            codes=(np.cumsum(kept) - 1)[self.codes[rows]],
            days=self.days[rows],
            values=self.values[rows],
            rows=self.rows[rows],
        )

    def each(self) -> Iterator[tuple[str, Days, Floats]]:
        """Every series, in order of date."""
        codes = np.zeros(len(self.days), dtype=int) if self.codes is None else self.codes
        order = np.lexsort((self.days, codes))
        bounds = np.searchsorted(codes[order], np.arange(len(self.names) + 1))
        for position, name in enumerate(self.names):
            rows = order[bounds[position] : bounds[position + 1]]
            yield name, self.days[rows], self.values[rows]


@dataclass(frozen=True, eq=False)
class Records:
    role: str
    source: str
    frame: pd.DataFrame


@dataclass
class Found:
    """What a layout makes of a sheet."""

    layout: str
    pieces: list[Piece] = field(default_factory=list)
    records: list[Records] = field(default_factory=list)
    columns: list[Assignment] = field(default_factory=list)
    flaws: list[Finding] = field(default_factory=list)
    simulated: bool = False

    def extend(self, other: "Found") -> "Found":
        self.pieces += other.pieces
        self.records += other.records
        self.columns += other.columns
        self.flaws += other.flaws
        return self
