from dataclasses import dataclass, replace

from sysrisk.settings import (
    FREQUENCY,
    QUANTILE,
    RETURNS,
    STATES,
    STEP,
    WINDOW,
    Choice,
    Number,
    Settings,
)

KIND = Choice(
    label="Network",
    help="Where the links come from. Default: tail, or the given links if there are no prices.",
    options={
        "tail": "Tail risk",
        "granger": "Granger",
        "links": "Given links",
        "exposures": "Given exposures",
    },
)


@dataclass(frozen=True, kw_only=True)
class NetworkSettings(Settings):
    kind: str | None = KIND.field()
    frequency: str | None = replace(
        FREQUENCY, help="Length of one return. Default: the data's own."
    ).field()
    window: int | str | None = WINDOW.field()
    step: int | None = STEP.field()
    quantile: float = QUANTILE.field()
    states: tuple[str, ...] | None = STATES.field()
    penalty: float | None = Number(
        label="Penalty λ",
        help="Tail network: a larger LASSO penalty keeps fewer links. Default: 0.0005 daily, "
        "times √5 weekly and √21 monthly.",
        low=0,
        high=1,
    ).field()
    cap: str = Choice(
        label="Weight by market cap of",
        help="Tail network: whose share of total market cap scales a link.",
        default="source",
        options={"source": "The source", "target": "The target", "none": "Nobody"},
    ).field()
    level: float = Number(
        label="Significance level",
        help="Granger network: a link needs a p-value below this.",
        default=0.05,
        low=0.0001,
        high=0.5,
    ).field()
    returns: str = RETURNS.field()
