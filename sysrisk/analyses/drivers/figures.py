"""The columns and terms of the Drivers regressions."""

from dataclasses import replace

from sysrisk.analyses.network import figures as network
from sysrisk.core.figures import Figure
from sysrisk.present import formats
from sysrisk.present.figures import DEVIATIONS

FIGURES = {
    **network.FIGURES,
    "centrality": replace(network.FIGURES["centrality"], write=formats.figures, unit=""),
    "size": Figure("Size", formats.number, "Log of market cap"),
    "leverage": Figure(
        "Leverage",
        formats.tenths,
        "Assets over book equity",
        worse="higher",
        meaning="What the firm owns for each unit of its shareholders' money. At 20, a loss of "
        "5% on its assets wipes them out.",
    ),
    "bad_loans": Figure("Bad loans", formats.percent, "% of assets", worse="higher"),
    "non_interest_income": Figure("Non-interest income", formats.number, "Over interest income"),
    "model": Figure("Form"),
    "factor": Figure("Factor"),
    "effect": Figure("Marginal effect", formats.number, DEVIATIONS),
    "jackknife_std_error": Figure("Jackknife standard error", formats.own_figures),
    "jackknife_p_value": Figure("Jackknife p-value", formats.p_value),
    "clusters": Figure("Firms", formats.whole),
    "r_squared": Figure("R²", formats.number),
    "adjusted_r_squared": Figure("Adjusted R²", formats.number),
    "skewness": Figure("Skewness", formats.number),
    "excess_kurtosis": Figure("Excess kurtosis", formats.number),
    "in_top_tenth": Figure("Quarters in the top tenth", formats.rough_percent),
    "top_firms": Figure("Firms in the top tenth", formats.whole),
    "stayed": Figure("Also there a quarter before", formats.rough_percent),
    "stayed_throughout": Figure("There since the start", formats.rough_percent),
}

TERMS = {
    "Jackknife": "Repeating an estimate with one firm left out at a time, to see how much it "
    "could vary.",
}
