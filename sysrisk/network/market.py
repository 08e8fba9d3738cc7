"""What the networks estimated from returns have in common."""

from dataclasses import replace

import pandas as pd

from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.panel import Panel
from sysrisk.dataset.windows import Windows
from sysrisk.network.settings import NetworkSettings


class MarketNetwork:
    def __init__(self, data: Dataset, settings: NetworkSettings) -> None:
        self.panel = Panel.of(data, calendar.DAILY, settings.frequency, settings.returns)
        self.windows = Windows(self.panel, settings.window)
        self.settings = replace(
            settings, frequency=self.panel.frequency.name, window=self.windows.size or "all"
        )
        self.warnings = list(self.panel.warnings)

    def dates(self) -> pd.DatetimeIndex:
        return self.windows.ends(self.settings.step)
