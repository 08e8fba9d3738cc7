from dataclasses import dataclass, replace
from typing import Self

from sysrisk.analyses.overview.settings import OverviewSettings
from sysrisk.analyses.stress.settings import StressSettings

SUFFIXES = (".html", ".pdf", ".xlsx")


@dataclass(frozen=True, kw_only=True)
class BriefingSettings(StressSettings, OverviewSettings):
    def with_scenario(self) -> Self:
        """The severe market fall, where no other is given."""
        given = self.scenario or self.reverse or self.shocks is not None
        return self if given else replace(self, scenario="severe")
