"""What the networks estimated from returns have in common."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core import work
from sysrisk.core.arrays import Floats
from sysrisk.core.notes import Note
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.panel import Panel
from sysrisk.dataset.windows import Window, Windows


def lagged(returns: Floats, lags: int) -> tuple[Floats, Floats]:
    """Each date's returns, and `past[t, firm, k]`: the firm's return k + 1 periods earlier."""
    past = [returns[lags - lag : len(returns) - lag] for lag in range(1, lags + 1)]
    return returns[lags:], np.stack(past, axis=2)


class MarketNetwork:
    def __init__(self, data: Dataset, settings: LinkSettings) -> None:
        self.panel = Panel.of(data, calendar.DAILY, settings.frequency, settings.returns)
        self.windows = Windows(self.panel, settings.window)
        self.settings = replace(
            settings, frequency=self.panel.frequency.name, window=self.windows.size or "all"
        )

    def warnings(self, history: bool) -> list[Note]:
        """On the data behind the as-of window, or behind all the history's."""
        first = self.windows.at(next(iter(self.dates()), None) if history else None).dates[0]
        weighted = self.settings.kind == "tail" and self.panel.caps is not None
        return self.panel.warnings(first, *["caps"] * weighted)

    def inputs(self, date: pd.Timestamp | None) -> list[Any]:
        """All the data on which the graph at `date` rests."""
        window = self.windows.at(date)
        return [window.days, window.firms, window.returns, *self._further_inputs(window)]

    def _further_inputs(self, window: Window) -> list[Any]:
        return []

    def dates(self) -> pd.DatetimeIndex:
        return self.windows.ends(self.settings.step)


def window_reuse(
    network: object, *shared: Any, besides: Callable[[Any], Any] = lambda _: None
) -> work.Reuse[Any] | None:
    """What lets a loop over dates reuse cached windows. Its outputs must depend only on the
    graph, on `shared` and on `besides(date)`."""
    if not isinstance(network, MarketNetwork):
        return None
    settings = replace(LinkSettings.taken_from(network.settings), step=None)
    return work.Reuse([settings, *shared], lambda date: [network.inputs(date), besides(date)])
