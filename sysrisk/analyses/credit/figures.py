"""The columns and terms of default risk."""

from sysrisk.core.figures import Figure
from sysrisk.present import formats
from sysrisk.present.figures import COMMON, DEVIATIONS, MONEY

FIGURES = {
    **COMMON,
    "equity": COMMON["cap"],
    "equity_volatility": Figure("Equity volatility", formats.percent, worse="higher"),
    "barrier": Figure(
        "Barrier",
        formats.whole,
        MONEY,
        meaning="The debts that the firm's assets must cover for it to stay out of default.",
    ),
    "assets": Figure("Assets", formats.whole, MONEY),
    "asset_volatility": Figure("Asset volatility", formats.percent, worse="higher"),
    "rate": Figure("Risk-free rate", formats.percent),
    "parent": Figure("Valued through"),
    "distance_to_default": Figure(
        "Distance to default",
        formats.number,
        DEVIATIONS,
        worse="lower",
        meaning="How many typical yearly moves the firm's assets can fall before they no longer "
        "cover its debts. Lower is worse; near zero, default is about as likely as not.",
    ),
    "default_probability": Figure(
        "Default probability",
        formats.probability,
        "Risk-neutral, %",
        worse="higher",
        meaning="The chance, implied by the share price, that assets fall short of debts, by "
        "default in a year. Use it to rank firms: it is no forecast of how many will "
        "fail.",
    ),
    "weighted_probability": Figure(
        "Default probability, mean by assets", formats.probability, worse="higher"
    ),
    "expected_loss": Figure(
        "Expected loss",
        formats.money,
        MONEY,
        worse="higher",
        meaning="What the firm's creditors stand to lose, weighted by how likely that is.",
    ),
    "model_spread": Figure("Model spread, bp", formats.tenths, "Basis points", worse="higher"),
    "cds": Figure("CDS, bp", formats.tenths, "Basis points", worse="higher"),
    "model": Figure("Volatility model"),
    "omega": Figure("GARCH ω", formats.figures),
    "alpha": Figure("GARCH α", formats.thousandths),
    "beta": Figure("GARCH β", formats.thousandths),
    "log_likelihood": Figure("Log-likelihood", formats.tenths),
    "volatility": Figure("Volatility over one period", formats.percent),
}

TERMS = {
    "PD": "Probability of default, as the share price implies it. Use it to rank firms: it is no "
    "forecast of how many will fail.",
    "CDS": "Credit default swap: the market's yearly price for insuring the firm's debt. A higher "
    "price means more fear of default.",
}
