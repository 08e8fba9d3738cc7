from dataclasses import dataclass

from sysrisk.settings import FREQUENCY, QUANTILE, RETURNS, STATES, SYSTEM, Choice, Settings


@dataclass(frozen=True, kw_only=True)
class CovarSettings(Settings):
    direction: str = Choice(
        label="Direction",
        help="Contribution: the system's loss when the firm is in distress. Exposure: the firm's "
        "loss when the system is.",
        default="contribution",
        options={"contribution": "Contribution", "exposure": "Exposure"},
    ).field()
    quantile: float = QUANTILE.field()
    frequency: str | None = FREQUENCY.field()
    states: tuple[str, ...] | None = STATES.field()
    system: str | None = SYSTEM.field()
    returns: str = RETURNS.field()
