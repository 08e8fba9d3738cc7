from dataclasses import dataclass, replace

from sysrisk.analyses.covar.settings import UNIT, SampleSettings
from sysrisk.core.settings import SEED, STATES, STEP, Choice, Names

METHODS = {
    "none": "None",
    "given": "Your list",
    "adrian-brunnermeier": "Adrian\u2013Brunnermeier",
    "lasso": "Lasso",
    "pca": "Principal components",
    "random-5": "Random 5",
    "random-7": "Random 7",
    "random-9": "Random 9",
}


@dataclass(frozen=True, kw_only=True)
class StatesSettings(SampleSettings):
    states: tuple[str, ...] | None = replace(
        STATES, label="Your list", help="Your own choice, to compare. Default: that of covar."
    ).field()
    candidates: tuple[str, ...] | None = Names(
        label="Candidates",
        help="What Lasso, principal components and the random sets choose from. Default: every "
        "state and macro variable.",
    ).field()
    screen: str = Choice(
        label="Candidates that fail screening",
        help="Those that repeat another, or are not stationary, are flagged, and can be dropped.",
        default="keep",
        options={"keep": "Keep", "drop-repeats": "Drop repeats", "drop": "Drop all"},
    ).field()
    rank_in: str = replace(UNIT, help="What ranks and comparisons use. " + UNIT.help).field()
    step: int | None = replace(
        STEP, help="Periods between the backtest's fits. Default: one at each year's end."
    ).field()
    seed: int = SEED.field()
