from dataclasses import dataclass, replace

from sysrisk.core.settings import RETURNS, Number, Setting, Settings

REPORTING_LAG = Number(
    label="Reporting lag in days",
    help="How long after its date a balance sheet is known.",
    default=60,
    low=0,
    high=365,
    whole=True,
)


@dataclass(frozen=True, kw_only=True)
class Rate(Setting):
    def accepts(self) -> object:
        return float | str

    def parse(self, value: object) -> str | float:
        """A number, or the name of the series that holds it."""
        try:
            number = float(str(value))
        except ValueError:
            if name := str(value).strip():
                return name
            raise ValueError("is neither a number nor the name of a series") from None
        if not -0.2 <= number <= 1:
            raise ValueError("is not a fraction from -0.2 to 1; write 5% as 0.05")
        return number


@dataclass(frozen=True, kw_only=True)
class CreditSettings(Settings):
    rate: float | str = Rate(
        label="Risk-free rate",
        help="A fraction a year, or the name of a series that holds one, such as RF.",
        default=0.05,
    ).field()
    horizon: float = Number(
        label="Horizon in years", help="When the debt falls due.", default=1.0, low=0.05, high=30
    ).field()
    barrier_share: float = Number(
        label="Barrier share",
        help="The share of total liabilities that is the default barrier, for a firm whose debt is "
        "not split into short and long term.",
        default=1.0,
        low=0.01,
        high=2,
    ).field()
    reporting_lag: int = REPORTING_LAG.field()
    returns: str = replace(
        RETURNS, help="What a returns file holds. The model itself always works in log returns."
    ).field()
