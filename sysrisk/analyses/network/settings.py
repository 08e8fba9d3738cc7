from dataclasses import dataclass, replace

from sysrisk.analyses.loans.settings import MATURITY
from sysrisk.core.settings import (
    FREQUENCY,
    QUANTILE,
    RETURNS,
    SEED,
    STATES,
    STEP,
    WINDOW,
    Choice,
    Days,
    Number,
    Settings,
)

KIND = Choice(
    label="Network",
    help="Where the links come from. Default: tail, or the given links if there are no prices.",
    options={
        "tail": "Tail risk",
        "granger": "Granger",
        "spillover": "Spillover",
        "links": "Given links",
        "exposures": "Given exposures",
        "loans": "Shared loans",
    },
)


@dataclass(frozen=True, kw_only=True)
class LinkSettings(Settings):
    """What makes a graph, for every analysis that rests on one."""

    kind: str | None = KIND.field()
    frequency: str | None = replace(
        FREQUENCY, help="Length of one return. Default: the data's own."
    ).field()
    window: int | str | None = WINDOW.field()
    step: int | None = STEP.field()
    quantile: float = QUANTILE.field()
    states: tuple[str, ...] | None = STATES.field()
    penalty: float | str | None = Number(
        label="Penalty λ",
        help="Tail network: a larger LASSO penalty keeps fewer links. Default: 0.0005 daily, "
        'times √5 weekly and √21 monthly. "cv" or "gacv" chooses one for each regression; "gacv" '
        "overfits, and gives the Financial Risk Meter.",
        low=0,
        high=1,
        words=("cv", "gacv"),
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
    lags: int | None = Number(
        label="Lags",
        help="Granger and spillover networks. Default: 1 for Granger; for spillover, as many up "
        "to 4 as leave ten dates for each coefficient.",
        low=1,
        high=20,
        whole=True,
    ).field()
    errors: str = Choice(
        label="Standard errors",
        help="Granger network: robust (HC3) errors allow for volatility that changes.",
        default="classical",
        options={"classical": "Classical", "robust": "Robust"},
    ).field()
    correction: str = Choice(
        label="Correction for many tests",
        help="Granger network: with false-discovery, the level bounds the expected share of links "
        "that are chance (Benjamini and Hochberg).",
        default="none",
        options={"none": "None", "false-discovery": "False discovery rate"},
    ).field()
    forecast_steps: int = Number(
        label="Forecast steps",
        help="Spillover network: how many periods ahead the forecast errors are.",
        default=10,
        low=1,
        high=100,
        whole=True,
    ).field()
    maturity: float = MATURITY.field()
    centrality: str = Choice(
        label="Centrality",
        help="Das's directed form gives zero to a firm that only receives risk.",
        default="both-ways",
        options={"both-ways": "Links in both directions", "directed": "Outgoing links (Das)"},
    ).field()
    returns: str = RETURNS.field()


@dataclass(frozen=True, kw_only=True)
class NetworkSettings(LinkSettings):
    draws: int = Number(
        label="Bootstrap samples",
        help="With some, each estimated link gets a confidence: the share of block-bootstrap "
        "samples of the window in which it appears.",
        default=0,
        low=0,
        high=5000,
        whole=True,
    ).field()
    seed: int = SEED.field()


@dataclass(frozen=True, kw_only=True)
class PeriodSettings(LinkSettings):
    ends: tuple[str, ...] | None = Days(
        label="Periods ending",
        help="The last dates of the periods to compare, besides the as-of date. Default: each "
        "year's end.",
    ).field()
    seed: int = SEED.field()
