from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.analyses.measures.settings import MeasureSettings
from sysrisk.analyses.stress import saved
from sysrisk.analyses.stress.shocks import SHOCKS, is_preset, merged
from sysrisk.core.errors import InputError
from sysrisk.core.settings import SEED, Choice, Name, Names, Number

SYSTEM = "system"


@dataclass(frozen=True, kw_only=True)
class ModelSettings(CreditSettings):
    """All that a fit depends on. A scenario is applied afterwards, and never refits."""

    states: tuple[str, ...] | None = Names(
        label="Macro variables",
        help="The variables beside the market. Default: the macro table, or else the state "
        "variables.",
    ).field()
    asset_returns: str = Choice(
        label="Asset returns",
        help="Equity returns scaled down to asset volatility; or, as in Kulakova's paper, changes "
        "in implied assets, which are mostly balance-sheet steps.",
        default="scaled",
        options={"scaled": "Scaled equity returns", "implied": "Changes in implied assets"},
    ).field()
    draws: int = Number(
        label="Bootstrap draws",
        help="Resamples behind the 90% bands.",
        default=200,
        low=20,
        high=5000,
        whole=True,
    ).field()
    seed: int = SEED.field()


@dataclass(frozen=True, kw_only=True)
class ScenarioSettings(ModelSettings):
    shocks: tuple[str, ...] | None = SHOCKS.field()
    scenario: str | None = Name(
        label="Scenario",
        help="adverse or severe (the market's 95% or 99% monthly VaR; severe:OIL for another "
        "variable's), worst (the worst month on record), a month to replay such as 2008-10, a "
        "saved scenario or its file. Shocks add to it or override it.",
    ).field()
    transmission: str = Choice(
        label="A shock moves",
        help="Every factor, by its expected amount; or, as in Kulakova's paper, only the "
        "variable's main factor.",
        default="all-factors",
        options={"all-factors": "All factors", "main-factor": "Its main factor"},
    ).field()
    volatility: str = Choice(
        label="Volatility",
        help="Held fixed, as in Kulakova's paper; or rising with a market fall, as in the past.",
        default="fixed",
        options={"fixed": "Fixed", "responding": "Responding"},
    ).field()
    volatility_rise: float | None = Number(
        label="Rise in volatility",
        help="Responding volatility: its lasting rise after a 10% market fall, as a fraction. "
        "Default: the rise and decay found in the data.",
        low=0,
        high=3,
    ).field()
    reverse: str | None = Name(
        label="Reverse stress",
        help='A firm, or "system". In place of a scenario, finds the most likely one that takes it '
        "to the distance.",
    ).field()
    distance: float = Number(
        label="To distance",
        help="Reverse stress: the distance to default to reach. 0 is the barrier.",
        default=0.0,
        low=-20,
        high=100,
    ).field()
    using: tuple[str, ...] | None = Names(
        label="By moving", help="Reverse stress: the variables that may move. Default: all."
    ).field()

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.reverse and (self.scenario or self.shocks):
            raise InputError("A reverse stress finds its own shocks. Give no scenario or shock.")

    def resolved(self, files: bool = True) -> Self:
        """With a saved scenario, or one in a file, spelt out as shocks."""
        if not self.scenario or is_preset(self.scenario):
            return self
        shocks = saved.read(self.scenario)
        if shocks is None and files and (path := Path(self.scenario)).suffix.lower() == ".json":
            shocks = saved.read_file(path)
        if shocks is None:
            return self
        return replace(self, scenario=None, shocks=merged(shocks, self.shocks or ()))


@dataclass(frozen=True, kw_only=True)
class StressSettings(ScenarioSettings):
    crisis_size: float = MeasureSettings.declared()["crisis_size"].field()
    capital_ratio: float = MeasureSettings.declared()["capital_ratio"].field()
