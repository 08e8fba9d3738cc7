from dataclasses import dataclass

from sysrisk.analyses.stress.settings import ScenarioSettings
from sysrisk.core.settings import Choice, Names, Number

RULES = {"debtrank": "DebtRank", "eisenberg-noe": "Eisenberg\u2013Noe"}


@dataclass(frozen=True, kw_only=True)
class ContagionSettings(ScenarioSettings):
    fails: tuple[str, ...] | None = Names(
        label="Firms that fail", help="They lose all their capital, besides any scenario's losses."
    ).field()
    recovery: float = Number(
        label="Recovery",
        help="The share of its interbank debts that a named failure still pays; under DebtRank, "
        "any failure.",
        default=0.0,
        low=0,
        high=1,
    ).field()
    capital: str | None = Choice(
        label="Capital",
        help="What absorbs losses. Default: book equity, or else market cap.",
        options={"book": "Book equity", "market": "Market cap"},
    ).field()
    matrix: str | None = Choice(
        label="Exposures",
        help="As given, or estimated from interbank totals by maximum entropy. Default: the first "
        "of these that the data allow.",
        options={"given": "As given", "estimated": "Estimated from totals"},
    ).field()

    @property
    def has_scenario(self) -> bool:
        return bool(self.scenario or self.shocks or self.reverse)
