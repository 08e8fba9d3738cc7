from dataclasses import dataclass, replace

from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.core.settings import FREQUENCY, QUANTILE, WINDOW, Day

# The watchlist's signs of fragility.
LEAST_DISTANCE = 1.5
MOST_LEVERAGE = 25
LARGEST_FALL = 0.5
MOST_VOLATILITY = 0.65
# Harm and centrality are high in this share of the firms.
LEADING_SHARE = 0.25
TROUBLE, WATCH = "In trouble", "Watch"
IMPORTANT, PERIPHERAL, SPLIT = "important but not fragile", "fragile but minor", "harm is disputed"


@dataclass(frozen=True, kw_only=True)
class OverviewSettings(CreditSettings):
    compare: str | None = Day(
        label="Compare with",
        help="The earlier date from which changes are counted. Default: a year before the as-of "
        "date.",
    ).field()
    quantile: float = QUANTILE.field()
    frequency: str | None = replace(
        FREQUENCY, help="Length of one return. Default: the data's own."
    ).field()
    window: int | str | None = replace(
        WINDOW,
        help="Returns in each window. Default: 252 daily, 104 weekly, 60 monthly.",
        words=(),
    ).field()
