from dataclasses import dataclass, replace

from sysrisk.network.settings import KIND, NetworkSettings
from sysrisk.settings import Choice

COMPROMISE = Choice(
    label="Measure of weakness",
    help="Das's compromise vector C. Default: the first of these that the data have.",
    options={
        "scores": "Given scores",
        "ratings": "Credit ratings",
        "cds": "CDS spreads",
        "default-probability": "Default probability",
        "var": "Value at risk",
        "expected-loss": "Expected loss",
    },
)


@dataclass(frozen=True, kw_only=True)
class ScoreSettings(NetworkSettings):
    kind: str | None = replace(
        KIND, help="Where the links come from. Default: the given network, or else Granger."
    ).field()
    compromise: str | None = COMPROMISE.field()
    tail_links: str = Choice(
        label="Tail links count",
        help="Tail network: each link as 1, or as its weight over the window's largest.",
        default="equally",
        options={"equally": "Equally", "by-weight": "By weight"},
    ).field()
