from dataclasses import dataclass, replace

from sysrisk.analyses.credit.settings import REPORTING_LAG
from sysrisk.core.settings import (
    FREQUENCY,
    QUANTILE,
    RETURNS,
    SEED,
    STEP,
    SYSTEM,
    WINDOW,
    Day,
    Number,
    Settings,
)

# The figures by which firms are ranked.
RANKED = (
    "srisk",
    "srisk_to_cap",
    "leverage",
    "mes",
    "lrmes",
    "variance_share",
    "var",
    "delta_covar",
    "money_delta_covar",
)


@dataclass(frozen=True, kw_only=True)
class MeasureSettings(Settings):
    crisis_size: float = Number(
        label="Crisis size",
        help="LRMES and SRISK: how far the system falls, as a fraction.",
        default=0.4,
        low=0.01,
        high=0.99,
    ).field()
    capital_ratio: float = Number(
        label="Capital ratio",
        help="SRISK: the equity that a firm should keep, as a fraction of its assets.",
        default=0.08,
        low=0,
        high=0.5,
    ).field()
    variance_share: float = Number(
        label="Share of variance",
        help="The result counts how many principal components it takes to pass this.",
        default=0.9,
        low=0.01,
        high=0.999,
    ).field()
    since: str | None = Day(
        label="Also judge from",
        help="Adds to the track record the period from this date to the as-of date.",
    ).field()
    quantile: float = QUANTILE.field()
    frequency: str | None = replace(
        FREQUENCY, help="Length of one return. Default: the data's own."
    ).field()
    window: int | str | None = WINDOW.field()
    step: int | None = STEP.field()
    system: str | None = SYSTEM.field()
    returns: str = RETURNS.field()
    reporting_lag: int = REPORTING_LAG.field()
    seed: int = SEED.field()
