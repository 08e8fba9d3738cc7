from dataclasses import dataclass, replace

from sysrisk.core.settings import (
    FREQUENCY,
    QUANTILE,
    RETURNS,
    SEED,
    STATES,
    STEP,
    SYSTEM,
    Choice,
    Number,
    Settings,
)

LEAST_OBSERVATIONS = 50
UNIT = Choice(
    label="In",
    help="Money multiplies ΔCoVaR by the firm's market cap, so that size counts.",
    default="percent",
    options={"percent": "Percent", "money": "Money"},
)
# What the names of a result's columns begin with, in each unit.
PREFIXES = {"percent": "", "money": "money_"}
NO_CAPS = "ΔCoVaR in money needs market caps. Add caps.csv, or use percent."


@dataclass(frozen=True, kw_only=True)
class SampleSettings(Settings):
    """What every estimate of ΔCoVaR starts from."""

    quantile: float = QUANTILE.field()
    frequency: str | None = FREQUENCY.field()
    states: tuple[str, ...] | None = STATES.field()
    system: str | None = SYSTEM.field()
    returns: str = RETURNS.field()


@dataclass(frozen=True, kw_only=True)
class CovarSettings(SampleSettings):
    direction: str = Choice(
        label="Direction",
        help="Contribution: the system's loss when the firm is in distress. Exposure: the firm's "
        "loss when the system is. Pairwise: each other firm's loss when the firm is.",
        default="contribution",
        options={"contribution": "Contribution", "exposure": "Exposure", "pairwise": "Pairwise"},
    ).field()
    by: str = Choice(
        label="By",
        help="A segment's return is that of its firms, weighted as the system is.",
        default="firm",
        options={"firm": "Firm", "segment": "Segment"},
    ).field()
    baseline: str = Choice(
        label="CoVaR less",
        help="What ΔCoVaR subtracts from CoVaR: the same with the firm at its median, or, as Das "
        "does, the affected side's own VaR.",
        default="median",
        options={"median": "CoVaR at the median", "var": "The system's VaR (Das)"},
    ).field()
    fit: str = Choice(
        label="History",
        help="Fitted: one fit over the range, with hindsight. Point in time: each date from a fit "
        "on earlier dates only.",
        default="fitted",
        options={"fitted": "Fitted", "point-in-time": "Point in time"},
    ).field()
    window: int | str | None = Number(
        label="Window",
        help='Point in time: how many dates each fit looks back. Default: "all".',
        low=20,
        high=100_000,
        whole=True,
        words=("all",),
    ).field()
    step: int | None = replace(
        STEP, help="Point in time: periods between fits. Default: one at each month's end."
    ).field()
    draws: int = Number(
        label="Bootstrap samples",
        help="With some, the series, means and ranks get 90% intervals. 200 is usual.",
        default=0,
        low=0,
        high=5000,
        whole=True,
    ).field()
    seed: int = SEED.field()
