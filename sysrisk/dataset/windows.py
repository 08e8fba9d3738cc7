"""Rolling windows: their dates, who is in them, and where a history's windows end."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Booleans, Days, Floats, Integers
from sysrisk.core.errors import InputError
from sysrisk.core.settings import WINDOW
from sysrisk.core.words import counted
from sysrisk.dataset import calendar
from sysrisk.dataset.panel import Panel

COVERAGE = 0.9


@dataclass(frozen=True)
class Window:
    """`rows` and `columns` are its place in the panel. `returns` has a column for each of `firms`,
    with NaN in the gaps that remain."""

    rows: slice
    end: pd.Timestamp
    days: Days
    columns: Integers
    firms: list[str]
    returns: Floats
    left_out: dict[str, str]

    @property
    def dates(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(self.days, name="date")

    def keeping(self, kept: Booleans, reason: str) -> "Window":
        """Without the other firms, which are left out for `reason`."""
        others = dict.fromkeys(compress(self.firms, ~kept), reason)
        firms = list(compress(self.firms, kept))
        return replace(
            self,
            columns=self.columns[kept],
            firms=firms,
            returns=self.returns[:, kept],
            left_out=self.left_out | others,
        )


@dataclass(frozen=True)
class Windows:
    """A panel's windows. `length` is a count of returns, "all", or None for the usual length."""

    panel: Panel
    length: int | str | None

    @cached_property
    def size(self) -> int | None:
        """None when a window runs from the range's start."""
        if self.length == "all":
            return None
        return int(self.length or self.panel.frequency.window)

    @cached_property
    def _first_row(self) -> int:
        dates = self.panel.return_dates
        if self.size is None:
            dates = dates[dates >= self.panel.in_range[0]]
        return len(self.panel.dates) - len(dates)

    @cached_property
    def _first_end(self) -> int:
        return self._first_row + (self.size or int(WINDOW.low)) - 1

    def ends(self, step: int | None) -> pd.DatetimeIndex:
        """Where the windows of a history end: in the range, the as-of date last."""
        dates = self.panel.dates
        rows = np.arange(len(dates))
        if step is not None:
            first_full = len(dates) - len(self.panel.return_dates) + (self.size or step) - 1
            chosen = (rows - first_full) % step == 0
        elif self.panel.frequency is calendar.WEEKLY:
            # By the week's Friday, so that a week still open is never later found to be the last.
            chosen = ~dates.to_period("W-FRI").asfreq("M", how="END").duplicated(keep="last")
        else:
            chosen = ~dates.to_period("M").duplicated(keep="last")
        chosen[-1] = True
        chosen &= (rows >= self._first_end) & (dates >= self.panel.in_range[0])
        return pd.DatetimeIndex(dates[chosen])

    def at(self, date: pd.Timestamp | None = None) -> Window:
        """The window that ends on the last period up to `date`, by default the as-of date."""
        panel = self.panel
        stop = len(self._days)
        if date is not None:
            stop = int(self._days.searchsorted(date.to_datetime64(), "right"))
        if stop <= self._first_end:
            have = counted(max(0, stop - self._first_row), f"{panel.frequency.name} return")
            raise InputError(
                f"The range is too short: a window needs {self._first_end - self._first_row + 1} "
                f"returns, and there are only {have} up to {date or panel.dates[-1]:%Y-%m-%d}. "
                "Choose a later as-of date or a shorter window."
            )
        rows = slice(self._first_row if self.size is None else stop - self.size, stop)
        values = self._returns[rows]
        columns, firms, left_out = self._everyone, self._firms, {}
        # Most windows have every firm, with no gap and many changes.
        present, changes = self._running_counts[stop] - self._running_counts[rows.start]
        if present.min(initial=len(values)) < len(values) or changes.min(initial=2) < 2:
            needed, absent = math.ceil(round(COVERAGE * len(values), 9)), np.isnan(values[-1])
            kept = (present >= needed) & ~absent
            # A firm's first return in the window may count as a change from one before it.
            if changes[kept].min(initial=2) < 2:
                kept &= np.fmax.reduce(values) != np.fmin.reduce(values)
            left_out = panel.absences_among(absent.nonzero()[0], stop - 1)
            for column in (~(kept | absent)).nonzero()[0]:
                left_out[firms[column]] = (
                    f"it has {present[column]} of the window's {len(values)} returns, and needs "
                    f"{needed}"
                    if present[column] < needed
                    else "its return never varies in the window"
                )
            columns, firms = kept.nonzero()[0], list(compress(firms, kept.tolist()))
            values = values.take(columns, axis=1)
        else:
            firms, values = firms.copy(), values.copy()
        days = self._days[rows]
        return Window(rows, pd.Timestamp(days[-1]), days, columns, firms, values, left_out)

    @cached_property
    def _everyone(self) -> Integers:
        return np.arange(len(self._firms))

    @cached_property
    def _days(self) -> Days:
        return self.panel.dates.to_numpy()

    @cached_property
    def _running_counts(self) -> Integers:
        """Before each row: a firm's returns, and those that differ from the day before's."""
        values = self._returns
        counts = np.zeros((len(values) + 1, 2, values.shape[1]), np.int32)
        counts[1:, 0] = ~np.isnan(values)
        counts[2:, 1] = (values[1:] > values[:-1]) | (values[1:] < values[:-1])
        return np.cumsum(counts, axis=0, out=counts)

    @cached_property
    def _returns(self) -> Floats:
        return np.ascontiguousarray(self.panel.returns.to_numpy(dtype=float))

    @cached_property
    def _firms(self) -> list[str]:
        return list(self.panel.returns.columns)
