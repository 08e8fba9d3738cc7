"""All that a data set holds as read. This is what the store keeps."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from sysrisk.core.notes import Note
from sysrisk.dataset.reading.mapping import Rules


@dataclass(frozen=True)
class Finding:
    """Something doubtful in the data, from `date` to `until`, and the repair on offer if any.

    `action` is "remove" (the values), "scale" (them, by `value`), "scale_before" (all earlier
    ones), "set" (to `value`) or "fold" (a false return into the next).
    """

    kind: str
    role: str
    firm: str
    date: pd.Timestamp
    until: pd.Timestamp
    message: str
    action: str = ""
    value: float = 0.0

    @property
    def key(self) -> str:
        return f"{self.kind}|{self.role}|{self.firm}|{self.date:%Y-%m-%d}"


@dataclass(frozen=True)
class Assignment:
    """What became of one column. `role` is empty if it is not used."""

    column: str
    role: str
    name: str = ""
    kind: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Reading:
    """What was understood of one file or sheet."""

    source: str
    sha256: str = ""
    layout: str = ""
    rows: int = 0
    columns: tuple[Assignment, ...] = ()
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Contents:
    """`frames` are never repaired. `flaws` are the findings that only the files could show."""

    frames: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    kinds: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    origins: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[Note, ...] = ()
    flaws: tuple[Finding, ...] = ()
    repairs: tuple[Finding, ...] = ()
    readings: tuple[Reading, ...] = ()
    rules: Rules = field(default_factory=Rules)
    simulated: bool = False
    credit: str = ""
