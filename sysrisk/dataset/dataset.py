"""The data, and the selection that every analysis sees."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note
from sysrisk.core.words import counted, split_names, suggest, suggesting_options
from sysrisk.dataset import calendar
from sysrisk.dataset.contents import Contents
from sysrisk.dataset.roles import RECORDS, UNDATED
from sysrisk.dataset.spelling import Matcher

Date = str | dt.date


@dataclass(frozen=True, eq=False)
class Tables:
    """Everything loaded, with accepted repairs. Selections share it and never change it."""

    register: pd.DataFrame
    frames: Mapping[str, pd.DataFrame]
    notes: tuple[Note, ...]
    contents: Contents


@dataclass(frozen=True, repr=False)
class Dataset:
    """Data with a selection of firms and dates. Make one with `sysrisk.load`.

    Datasets are equal when they are the same selection of the same load, so one can key a cache.
    """

    name: str
    simulated: bool
    _tables: Tables
    _chosen: tuple[str, ...] | None = None
    start: pd.Timestamp | None = field(default=None, kw_only=True)
    end: pd.Timestamp | None = field(default=None, kw_only=True)

    @suggesting_options
    def select(
        self,
        *,
        segments: Iterable[str] | str | None = None,
        firms: Iterable[str] | str | None = None,
        start: Date | None = None,
        end: Date | None = None,
    ) -> "Dataset":
        """Narrow the selection. `end` is the as-of date: nothing after it counts.

        `start` bounds what is fitted over the range and what is reported. A rolling window that
        ends in the range still reaches back before it.
        """
        register = self.firms
        if segments is not None:
            chosen = _known("segment", segments, register["segment"].unique())
            register = register[register["segment"].isin(chosen)]
        if firms is not None:
            chosen = _known("firm", firms, self.firms.index)
            for firm in chosen:
                if firm not in register.index:
                    segment = self.firms["segment"][firm]
                    raise InputError(f'{firm} is in "{segment}", which is not a selected segment.')
            register = register[register.index.isin(chosen)]
        first = max(filter(None, (self.start, _date("start", start))), default=None)
        last = min(filter(None, (self.end, _date("end", end))), default=None)
        if first is not None and last is not None and first > last:
            raise InputError(
                f"The range starts on {first:%Y-%m-%d}, after its end, {last:%Y-%m-%d}."
            )
        everyone = len(register) == len(self._tables.register)
        codes = None if everyone else tuple(register.index)
        return replace(self, _chosen=codes, start=first, end=last)

    @property
    def firms(self) -> pd.DataFrame:
        """The selected firms, with name, segment, country, flag, parent and exit_reason."""
        register = self._tables.register
        return register.copy() if self._chosen is None else register.loc[list(self._chosen)]

    @property
    def warnings(self) -> tuple[Note, ...]:
        """What in the files was guessed, matched or not used."""
        return self._tables.notes

    def table(self, role: str) -> pd.DataFrame | None:
        """One role's table, for all firms, up to the as-of date; None if there is none."""
        return _until(self._tables.frames.get(role), self.end)

    @cached_property
    def dates(self) -> pd.DatetimeIndex:
        """Every trading date up to the as-of date, those before `start` included."""
        return calendar.trading_dates(self.table("prices"), self.table("returns"))

    @cached_property
    def as_of(self) -> pd.Timestamp | None:
        """`end`, or the data's last date if `end` is unset or far beyond it; None if undated."""
        if len(self.dates):
            if self.end is not None and self.end - self.dates[-1] <= calendar.carry(self.dates):
                return self.end
            return self.dates[-1]
        if self.end is not None:
            return self.end
        last = max(_last_date(self, r) for r in ("links", "exposures", "scores", "ratings", "cds"))
        if not (has_role(self, "links") or has_role(self, "exposures")):
            last = max(last, _last_date(self, "loans"))
        return None if last == UNDATED else last

    def __repr__(self) -> str:
        when = "" if self.as_of is None else f", as of {self.as_of:%Y-%m-%d}"
        return f"<Dataset {self.name}: {counted(len(self.firms), 'firm')}{when}>"


def _until(frame: pd.DataFrame | None, end: pd.Timestamp | None) -> pd.DataFrame | None:
    if frame is None:
        return None
    if end is not None and isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.loc[:end]
    elif end is not None and frame.index.name != "firm":
        frame = frame[frame["date" if "date" in frame else "start"] <= end]
    return frame.copy(deep=False) if len(frame) else None


def with_all_firms(data: Dataset) -> Dataset:
    """The same dates, with every firm selected."""
    return replace(data, _chosen=None)


def contents_of(data: Dataset) -> Contents:
    return data._tables.contents


def known_until(data: Dataset, date: pd.Timestamp | None) -> list[object]:
    """All that an analysis as of `date` can see."""
    tables = {role: _until(frame, date) for role, frame in data._tables.frames.items()}
    kinds = {role: dict(declared_kinds(data, role)) for role in tables}
    return [data._tables.register, list(data.firms.index), tables, kinds]


def as_read(data: Dataset, role: str) -> pd.DataFrame | None:
    """As `Dataset.table`, but before any repair."""
    return _until(contents_of(data).frames.get(role), data.end)


def declared_kinds(data: Dataset, role: str) -> Mapping[str, str]:
    return data._tables.contents.kinds.get(role, {})


def has_role(data: Dataset, role: str) -> bool:
    """Whether the role was loaded at all, whatever the as-of date."""
    return role in data._tables.frames


def has_market(data: Dataset) -> bool:
    return has_role(data, "prices") or has_role(data, "returns")


def moved_as_of(data: Dataset) -> list[Note]:
    if data.end is None or data.as_of == data.end:
        return []
    return [
        Note(
            Kind.ASSUMED,
            f"The last price up to {data.end:%Y-%m-%d} is on {data.as_of:%Y-%m-%d}, which is "
            "taken as the as-of date.",
            date=data.as_of,
        )
    ]


def rows_after_prices(data: Dataset, *roles: str) -> list[Note]:
    """A warning for each role whose latest rows go unused only because the prices end sooner."""
    return [
        Note(
            Kind.DROPPED,
            f"The {role} dated up to {last:%Y-%m-%d} are later than the as-of date, "
            f"{data.as_of:%Y-%m-%d}, and are not used.",
            date=last,
        )
        for role in roles
        if data.as_of is not None and (last := _last_date(data, role)) > data.as_of
    ]


def _last_date(data: Dataset, role: str) -> pd.Timestamp:
    frame = data.table(role)
    if frame is None:
        return UNDATED
    column = "start" if role == "loans" else "date"
    return pd.DatetimeIndex(frame[column] if role in RECORDS else frame.index).max()


def with_log_returns(data: Dataset, given: str) -> Dataset:
    """The same selection, with a table of simple returns converted to log returns."""
    if given == "log" or not has_role(data, "returns"):
        return data
    simple = data._tables.frames["returns"]
    # A total loss has no log; the firm is gone from that date.
    frames = {**data._tables.frames, "returns": simple.where(simple > -1).apply(np.log1p)}
    return replace(data, _tables=replace(data._tables, frames=frames))


def _known(what: str, names: Iterable[str] | str, known: Iterable[str]) -> tuple[str, ...]:
    known = list(known)
    if isinstance(names, str):
        names = (names,) if names in known else split_names(names)
    exact, matcher, chosen = set(known), None, []
    for name in names:
        if name not in exact:
            matcher = matcher or Matcher(known)
            if (found := matcher.find(str(name))) is None:
                raise InputError(f'There is no {what} "{name}". {suggest(str(name), known)}')
            name = found
        chosen.append(name)
    return tuple(chosen)


def _date(what: str, value: Date | None) -> pd.Timestamp | None:
    if value is None:
        return None
    try:
        day = dt.date.fromisoformat(value.strip()) if isinstance(value, str) else value
        return pd.Timestamp(day.year, day.month, day.day).as_unit("ns")
    except (ValueError, TypeError, AttributeError, OverflowError):
        raise InputError(f'{what}: "{value}" is not a date. Write it like 2008-09-12.') from None
