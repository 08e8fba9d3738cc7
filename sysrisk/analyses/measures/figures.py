"""The columns of SRISK and the other measures."""

from sysrisk.analyses.covar import figures as covar
from sysrisk.analyses.measures.settings import RANKED
from sysrisk.core.figures import Figure
from sysrisk.present import formats
from sysrisk.present.figures import MONEY

FIGURES = {
    **covar.FIGURES,
    "mes": Figure(
        "MES",
        formats.percent,
        "% loss in a period",
        worse="higher",
        meaning="Marginal expected shortfall: the share of its value that the firm lost, on "
        "average, on the system's worst days.",
    ),
    "lrmes": Figure(
        "LRMES",
        formats.fine_percent,
        "% of equity lost in the crisis",
        worse="higher",
        meaning="Long-run marginal expected shortfall: the share of its value that the firm "
        "would lose in a crisis, by default a fall of 40% in the system.",
    ),
    "srisk": Figure(
        "SRISK",
        formats.whole,
        MONEY,
        worse="higher",
        meaning="The capital that the firm would lack in a crisis, by default a fall of 40% in "
        "the system. It grows with size, debt and sensitivity to the market; below zero, "
        "it is a surplus.",
    ),
    "srisk_share": Figure("Share of SRISK", formats.fine_percent, worse="higher"),
    "srisk_to_cap": Figure(
        "SRISK over market cap", formats.number, "Times market cap", worse="higher"
    ),
    "leverage": Figure(
        "Market leverage",
        formats.tenths,
        "Assets at market value over market cap",
        worse="higher",
        meaning="Debts plus the shares' market value, over that value. It rises as the share "
        "price falls; at 20, a loss of 5% on assets wipes out the shareholders.",
    ),
    "liabilities": Figure("Liabilities", formats.whole, MONEY),
    "variance_share": Figure(
        "Share of system variance", formats.fine_percent, "% of variance", worse="higher"
    ),
    "absorption_ratio": Figure(
        "Absorption ratio",
        formats.fine_percent,
        worse="higher",
        meaning="How much of the firms' price moves comes from a few common causes. When it is "
        "high, they move as one, and a shock spreads easily.",
    ),
    "credit_absorption_ratio": Figure(
        "Credit absorption ratio", formats.fine_percent, worse="higher"
    ),
    "components": Figure("Components needed", formats.whole, worse="lower"),
    "firms_short": Figure("Firms short", formats.whole, worse="higher"),
    "firms_with_srisk": Figure("Firms with SRISK", formats.whole),
    "measured": Figure("Measured on", formats.day),
    "end": Figure("Losses to", formats.day),
    "loss": Figure("Share of price lost", formats.rough_percent, worse="higher"),
}
MEASURES = {name: FIGURES[name].label for name in RANKED}
FIGURES["measure"] = Figure("Measure", formats.named(MEASURES))
FIGURES["against"] = Figure("Against", formats.named(MEASURES))
