from dataclasses import dataclass, replace
from typing import Any

from sysrisk.analyses.covar.settings import SampleSettings
from sysrisk.analyses.credit.settings import REPORTING_LAG
from sysrisk.analyses.loans.settings import CENTRALITIES, MATURITY
from sysrisk.analyses.network.settings import KIND
from sysrisk.core.settings import QUANTILE, Choice, Names
from sysrisk.core.words import listing

FACTORS = {
    "var": "VaR",
    "size": "Size",
    "leverage": "Leverage",
    "bad_loans": "Bad loans",
    "non_interest_income": "Non-interest income",
}
FORMS = {
    "all": "All factors together",
    **{name.replace("_", "-"): f"{label} alone" for name, label in FACTORS.items()},
    "crisis": "Crises and normal times",
    "years": "By year",
    "by-size": "Size as the moderator",
    "both": "Size and centrality",
    "three-way": "Three-way",
}


@dataclass(frozen=True, kw_only=True)
class Factors(Names):
    def parse(self, value: Any) -> tuple[str, ...]:
        names = {name.lower().replace("-", "_") for name in super().parse(value)}
        if names - FACTORS.keys():
            raise ValueError(f"is not a list of {listing(FACTORS)}")
        return tuple(name for name in FACTORS if name in names or name == "var")


@dataclass(frozen=True, kw_only=True)
class DriverSettings(SampleSettings):
    quantile: float = replace(QUANTILE, default=0.01).field()
    centrality: str | None = Choice(
        label="Centrality",
        help="One of the loan network's six, or eigenvector centrality in another network. "
        "Default: cm1, or without loans, tail.",
        options=CENTRALITIES | {k: f"{v} network" for k, v in KIND.options.items() if k != "loans"},
    ).field()
    factors: tuple[str, ...] | None = Factors(
        label="Factors",
        help=f"Of {listing(FACTORS)}; var is always one. Default: all that the data have.",
    ).field()
    form: str = Choice(
        label="Form",
        help="The regression that `coefficients` and `panel` show. `models` has them all.",
        default="all",
        options=FORMS,
    ).field()
    maturity: float = MATURITY.field()
    reporting_lag: int = REPORTING_LAG.field()
