from dataclasses import dataclass

from sysrisk.core.settings import Number, Settings

CENTRALITIES = {
    "cm1": "CM1: shared loans",
    "cm2": "CM2: newer loans count more",
    "cm3": "CM3: new loans only",
    "cm4": "CM4: any shared loan",
    "cm5": "CM5: any new shared loan",
    "cm6": "CM6: loans led",
}
MATURITY = Number(
    label="Loan maturity in years",
    help="Loan network: how long a loan with no end date is taken to last.",
    default=5.0,
    low=0.05,
    high=50,
)


@dataclass(frozen=True, kw_only=True)
class LoanSettings(Settings):
    maturity: float = MATURITY.field()
