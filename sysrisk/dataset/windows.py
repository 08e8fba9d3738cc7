"""Rolling windows: their dates, who is in them, and where a history's windows end."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np
import pandas as pd

from sysrisk.arrays import Booleans, Floats
from sysrisk.dataset import calendar
from sysrisk.dataset.panel import Panel
from sysrisk.errors import InputError
from sysrisk.settings import WINDOW
from sysrisk.words import counted

COVERAGE = 0.9


@dataclass(frozen=True)
class Window:
    """`returns` has a column for each of `firms`, with NaN in the gaps that remain."""

    rows: slice
    dates: pd.DatetimeIndex
    firms: list[str]
    returns: Floats
    left_out: dict[str, str]

    def keeping(self, kept: Booleans, reason: str) -> "Window":
        """Without the other firms, which are left out for `reason`."""
        others = dict.fromkeys(compress(self.firms, ~kept), reason)
        firms = list(compress(self.firms, kept))
        return Window(self.rows, self.dates, firms, self.returns[:, kept], self.left_out | others)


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
        stop = len(panel.dates) if date is None else int(panel.dates.searchsorted(date, "right"))
        if stop <= self._first_end:
            have = counted(max(0, stop - self._first_row), f"{panel.frequency.name} return")
            raise InputError(
                f"The range is too short: a window needs {self._first_end - self._first_row + 1} "
                f"returns, and there are only {have} up to {date or panel.dates[-1]:%Y-%m-%d}. "
                "Choose a later as-of date or a shorter window."
            )
        rows = slice(self._first_row if self.size is None else stop - self.size, stop)
        dates, values = panel.dates[rows], self._returns[rows]
        counts = (~np.isnan(values)).sum(axis=0)
        needed = math.ceil(round(COVERAGE * len(dates), 9))
        flat = np.fmax.reduce(values) == np.fmin.reduce(values)
        kept = (counts >= needed) & ~np.isnan(values[-1]) & ~flat
        left_out = panel.absences(dates[-1])
        for column in np.flatnonzero(~kept):
            left_out.setdefault(
                self._firms[column],
                f"it has {counts[column]} of the window's {len(dates)} returns, and needs {needed}"
                if counts[column] < needed
                else "its return never varies in the window",
            )
        return Window(rows, dates, list(compress(self._firms, kept)), values[:, kept], left_out)

    @cached_property
    def _returns(self) -> Floats:
        return np.ascontiguousarray(self.panel.returns.to_numpy(dtype=float))

    @cached_property
    def _firms(self) -> list[str]:
        return list(self.panel.returns.columns)
