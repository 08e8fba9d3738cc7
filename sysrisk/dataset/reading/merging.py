"""Joining the pieces and records of many sheets into one table for each role."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from sysrisk.core import limits
from sysrisk.core.arrays import Days, Floats, Integers
from sysrisk.core.errors import InputError
from sysrisk.core.words import counted, listing
from sysrisk.dataset.contents import Finding
from sysrisk.dataset.reading.dates import read_date
from sysrisk.dataset.reading.parts import Piece, Records
from sysrisk.dataset.reading.vocabulary import date_in
from sysrisk.dataset.roles import BALANCE_FIELDS, PAIRS, UNDATED

# Values this close are the same one, rounded differently.
AGREEMENT = 1e-6
# Past this many disagreeing dates, and this share of them, two series are mixed up.
MOST_CLASHES, MOST_CLASH_SHARE = 3, 0.1
BATCH = 2_000_000


@dataclass
class Merged:
    frames: dict[str, pd.DataFrame] = field(default_factory=dict)
    kinds: dict[str, dict[str, str]] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    flaws: list[Finding] = field(default_factory=list)


def merge(pieces: list[Piece], records: list[Records]) -> Merged:
    merged = Merged()
    by_role: dict[str, list[Piece]] = defaultdict(list)
    for piece in pieces:
        by_role[piece.role].append(piece)
    for role, given in by_role.items():
        chosen = _deduplicated(
            [piece for piece in given if not piece.fallback] or given, merged.flaws
        )
        merged.frames[role] = _panel(role, chosen, merged.flaws)
        merged.kinds[role] = {name: p.kind for p in chosen for name in p.names if p.kind}
        merged.origins[role] = _origin(piece.source for piece in chosen)
    if items := [role for role in BALANCE_FIELDS if role in merged.frames]:
        stacked = {
            role: merged.frames.pop(role).rename_axis(columns="firm").stack() for role in items
        }
        frame = pd.DataFrame(stacked).dropna(how="all").reset_index()
        merged.frames["balance_sheets"] = frame.sort_values(
            "date", kind="stable", ignore_index=True
        )
        merged.origins["balance_sheets"] = _origin(merged.origins.pop(role) for role in items)
    for role in dict.fromkeys(item.role for item in records):
        parts = [item for item in records if item.role == role]
        merged.frames[role] = _records(role, parts)
        merged.origins[role] = _origin(item.source for item in parts)
    merged.kinds = {role: kinds for role, kinds in merged.kinds.items() if kinds}
    return merged


def _origin(sources: Iterable[str]) -> str:
    return listing(dict.fromkeys(sources), 2)


def _deduplicated(pieces: list[Piece], flaws: list[Finding]) -> list[Piece]:
    """Two columns of one sheet with one name are one series if they agree, and else two."""
    first: dict[tuple[str, str], Piece] = {}
    kept, names = [], {name for piece in pieces for name in piece.names}
    for piece in pieces:
        name = piece.names[0] if piece.names else ""
        twin = piece if piece.codes is not None else first.setdefault((piece.source, name), piece)
        if twin is piece or not np.array_equal(twin.days, piece.days) or not len(piece.days):
            kept.append(piece)
            continue
        date = pd.Timestamp(piece.days.min())
        if np.allclose(twin.values, piece.values, AGREEMENT, 0, equal_nan=True):
            fate = "with the same values, and counts once"
        else:
            other = next(
                f"{name} ({n})" for n in range(2, len(names) + 3) if f"{name} ({n})" not in names
            )
            names.add(other)
            kept.append(replace(piece, names=(other,)))
            fate = f'with different values. The second is kept as "{other}"'
        message = f"{name} heads two columns of {piece.source}, {fate}."
        last = pd.Timestamp(piece.days.max())
        flaws.append(Finding("duplicate_column", piece.role, name, date, last, message))
    return kept


def _panel(role: str, pieces: list[Piece], flaws: list[Finding]) -> pd.DataFrame:
    names = list(dict.fromkeys(name for piece in pieces for name in piece.names))
    numbers = {name: number for number, name in enumerate(names)}
    epoch = UNDATED.to_datetime64().astype("datetime64[D]")
    seen = np.zeros(200_000, dtype=bool)
    for piece in pieces:
        seen[(piece.days - epoch).view(np.int64)] = True
    days: Days = epoch + np.flatnonzero(seen)
    limits.PANEL.check(len(days) * len(names), f"The {role} of {_origin(p.source for p in pieces)}")
    row_of_day = np.cumsum(seen) - 1
    values = np.full(len(names) * len(days), np.nan)
    # Which of all the pieces' values each cell holds, so that a clash can name both rows.
    writers = np.full(len(values), -1, dtype=np.int32)
    starts = np.cumsum([0, *(len(piece.values) for piece in pieces)])
    repeats = []
    for piece, start in zip(pieces, starts, strict=False):
        columns = np.array([numbers[name] for name in piece.names], dtype=int)
        for begin in range(0, len(piece.values), BATCH):
            rows = begin + np.flatnonzero(~np.isnan(piece.values[begin : begin + BATCH]))
            column = columns[0] if piece.codes is None else columns[piece.codes[rows]]
            cells = column * len(days) + row_of_day[(piece.days[rows] - epoch).view(np.int64)]
            fresh = np.flatnonzero(writers[cells] < 0)[::-1]
            writers[cells[fresh]] = start + rows[fresh]
            again = writers[cells] != start + rows
            values[cells[~again]] = piece.values[rows[~again]]
            if again.any():
                rows = rows[again]
                repeats.append((cells[again], start + rows, piece.values[rows]))
    if repeats:
        cells, later, others = map(np.concatenate, zip(*repeats, strict=True))
        judge = _Repeats(role, pieces, starts, names, days)
        flaws += judge.settle(values, cells, writers[cells], later, others)
    index = pd.DatetimeIndex(days, name="date").as_unit("ns")
    return pd.DataFrame(values.reshape(len(names), len(days)).T, index, names, copy=False)


@dataclass(frozen=True)
class _Repeats:
    """Values given for a series and date that already had one."""

    role: str
    pieces: list[Piece]
    starts: Integers
    names: list[str]
    days: Days

    def place(self, writer: int) -> str:
        number = int(np.searchsorted(self.starts, writer, "right")) - 1
        piece = self.pieces[number]
        return f"{piece.source}, row {piece.rows[writer - self.starts[number]]}"

    def settle(
        self, values: Floats, cells: Integers, earlier: Integers, later: Integers, others: Floats
    ) -> list[Finding]:
        """Where two disagree, neither is used until the user chooses."""
        clash = ~np.isclose(values[cells], others, AGREEMENT, 0)
        sheets = [np.searchsorted(self.starts, writers, "right") for writers in (earlier, later)]
        # Files that overlap and agree are ordinary.
        noted = np.flatnonzero(clash | (sheets[0] == sheets[1]))
        findings = []
        for number, rows in pd.Series(noted).groupby(cells[noted] // len(self.days)):
            at, name = rows.to_numpy(), self.names[int(str(number))]
            clashing = at[clash[at]]
            start = int(cells[at[0]]) // len(self.days) * len(self.days)
            held = np.count_nonzero(~np.isnan(values[start : start + len(self.days)]))
            undated = self.days[0] == UNDATED or self.role in BALANCE_FIELDS
            if len(clashing) > (0 if undated else max(MOST_CLASHES, MOST_CLASH_SHARE * held)):
                one = clashing[0]
                raise InputError(
                    f"{self.place(later[one])}: the {self.role} of {name} differ from those in "
                    f"{self.place(earlier[one])}, on {counted(len(clashing), 'date')}. Keep one; "
                    "or, if they are different things, assign each its role or name."
                )
            for one in (*clashing, *at[~clash[at]][:1]):
                date = pd.Timestamp(self.days[cells[one] % len(self.days)])
                where = f"{self.place(earlier[one])} and {self.place(later[one])}"
                finding = Finding("duplicate_date", self.role, name, date, date, "")
                if clash[one]:
                    pair = f"{values[cells[one]]:.10g} and {others[one]:.10g}"
                    message = f"{name} has both {pair} on this date ({where}), so neither is used."
                    finding = replace(finding, action="set", value=float(others[one]))
                else:
                    more = int((~clash[at]).sum()) - 1
                    also = f" So are {counted(more, 'other date')}." if more else ""
                    message = f"{name}'s value is given twice ({where}), and counts once.{also}"
                findings.append(replace(finding, message=message))
        values[cells[clash]] = np.nan
        return list({finding.key: finding for finding in findings[::-1]}.values())[::-1]


def _records(role: str, parts: list[Records]) -> pd.DataFrame:
    if len(parts) == 1:
        return parts[0].frame if role == "firms" else parts[0].frame.reset_index(drop=True)
    if role == "firms":
        return join_firms(*(part.frame for part in parts))
    if role in PAIRS:
        parts = _dated_by_name(parts)
    frame = pd.concat([part.frame for part in parts], keys=[part.source for part in parts])
    frame = frame.drop_duplicates()
    if role in PAIRS:
        keys = ["date", *PAIRS[role][:2]]
        if (clashes := frame.duplicated(keys)).any():
            row = frame[keys][clashes].iloc[0]
            both = frame[(frame[keys] == row).all(axis=1)].index.get_level_values(0)
            raise InputError(
                f"{both[1]}: the {role} from {row.iloc[1]} to {row.iloc[2]} differ from those in "
                f"{both[0]}. Keep one, or give each a date column."
            )
    return frame.reset_index(drop=True)


def _dated_by_name(parts: list[Records]) -> list[Records]:
    """Undated networks in files such as 2019-03-31.csv and 2019-06-30.csv are a history."""
    written = [read_date(date_in(part.source.rpartition("/")[2])) for part in parts]
    days = [item.days[0] for item in written if item]
    undated = all((part.frame["date"] == UNDATED).all() for part in parts)
    if not undated or len(days) < len(parts) or len(set(days)) < 2:
        return parts
    return [
        replace(part, frame=part.frame.assign(date=pd.Timestamp(str(day)).as_unit("ns")))
        for part, day in zip(parts, days, strict=True)
    ]


def join_firms(*frames: pd.DataFrame) -> pd.DataFrame:
    """Where two say something of a firm, the later counts."""
    joined = pd.concat(frames).replace("", None).groupby(level=0, sort=False).last()
    return joined.astype("str").fillna("").rename_axis("firm")
