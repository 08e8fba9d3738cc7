"""The stress test's columns and terms."""

from sysrisk.analyses.credit import figures as credit
from sysrisk.analyses.measures import figures as measures
from sysrisk.analyses.score import figures as score
from sysrisk.core.figures import Figure
from sysrisk.present import formats
from sysrisk.present.figures import DEVIATIONS, MONEY

FIGURES = {
    **credit.FIGURES,
    "srisk": measures.FIGURES["srisk"],
    **{name: score.FIGURES[name] for name in ("score", "contribution")},
    "baseline_distance": Figure("Distance before", formats.number, DEVIATIONS, worse="lower"),
    "worst_distance": Figure("At its worst", formats.number, DEVIATIONS, worse="lower"),
    "worst_lower": Figure("Band from", formats.number),
    "worst_upper": Figure("Band to", formats.number),
    "worst_month": Figure("In month", formats.whole),
    "baseline_probability": Figure("PD before", formats.probability, worse="higher"),
    "worst_probability": Figure("PD at worst", formats.probability, worse="higher"),
    "baseline_expected_loss": Figure("Expected loss before", formats.money, MONEY),
    "worst_expected_loss": Figure("Expected loss at worst", formats.money, MONEY),
    "baseline_equity": Figure("Market cap before", formats.whole, MONEY),
    "worst_equity": Figure("Market cap at worst", formats.whole, MONEY),
    "baseline_srisk": Figure("SRISK before", formats.whole, MONEY),
    "worst_srisk": Figure("SRISK at worst", formats.whole, MONEY),
    "baseline_contribution": Figure("Part of the score before", formats.figures),
    "worst_contribution": Figure("Part of the score at worst", formats.figures),
    "month": Figure("Month after the shock", formats.whole),
    "response": Figure("Asset return", formats.percent, worse="lower"),
    "lower": Figure("Band from", formats.number),
    "upper": Figure("Band to", formats.number),
    "loss_lower": Figure("Expected loss, band from", formats.money, MONEY),
    "loss_upper": Figure("Expected loss, band to", formats.money, MONEY),
    "volatility_ratio": Figure("Volatility, as a multiple of before", formats.number),
    "shocked": Figure("Shocked"),
    "move": Figure("Move", formats.figures),
    "unit": Figure("Unit"),
    "standard_deviations": Figure("In standard deviations", formats.number),
    "mahalanobis_distance": Figure("Size, in standard deviations", formats.tenths),
    "normal_probability": Figure("Chance, if moves were normal", formats.probability),
    "months_as_extreme": Figure("Months as extreme", formats.whole),
    "months_this_way": Figure("Months as far this way", formats.whole),
    "transform": Figure("Enters as"),
    "effect": Figure("Effect on the system's assets", formats.figures),
    "communality": Figure("Carried by the factors", formats.rough_percent),
    "adverse": Figure("Adverse move", formats.own_figures),
    "severe": Figure("Severe move", formats.own_figures),
    "component": Figure("Component", formats.whole),
    "eigenvalue": Figure("Eigenvalue", formats.number),
    "kept": Figure("Kept"),
    "factor": Figure("Factor"),
    "variance_explained": Figure("Variance explained", formats.rough_percent),
    "kmo": Figure("KMO", formats.number, worse="lower"),
    "bartlett": Figure("Bartlett's χ²", formats.whole),
    "bartlett_p_value": Figure("Bartlett's p-value", formats.p_value),
    "lag": Figure("Lag", formats.whole),
    "largest_root": Figure("Largest root", formats.number, worse="higher"),
    "sign": Figure("Sign"),
    "impulse": Figure("Impulse"),
}

TERMS = {
    "Reverse stress": "The most plausible shock that would bring a firm to a chosen distance from "
    "default.",
}
