"""The columns and terms that mean the same in every subject."""

from sysrisk.core.figures import Figure
from sysrisk.present import formats

MONEY, DEVIATIONS = "In the data's money unit", "Standard deviations"

COMMON = {
    "firm": Figure("Firm"),
    "name": Figure("Name"),
    "segment": Figure("Segment"),
    "flag": Figure("Flag"),
    "reason": Figure("Reason"),
    "source": Figure("Source"),
    "target": Figure("Target"),
    "variable": Figure("Variable"),
    "term": Figure("Term"),
    "period": Figure("Period"),
    "date": Figure("Date", formats.day),
    "first": Figure("From", formats.day),
    "last": Figure("To", formats.day),
    "firms": Figure("Firms", formats.whole),
    "months": Figure("Months", formats.whole),
    "observations": Figure("Observations", formats.whole),
    "lags": Figure("Lags", formats.whole),
    "rank": Figure("Rank", formats.whole),
    "cap": Figure(
        "Market cap",
        formats.whole,
        MONEY,
        meaning="Market capitalisation: what all the firm's shares are worth at their price.",
    ),
    "return": Figure("Return", formats.percent),
    "mean": Figure("Mean", formats.own_figures),
    "std": Figure(
        "Standard deviation",
        formats.own_figures,
        meaning="The size of a typical move away from the average.",
    ),
    "min": Figure("Least", formats.own_figures),
    "max": Figure("Most", formats.own_figures),
    "estimate": Figure("Estimate", formats.own_figures),
    "std_error": Figure(
        "Standard error",
        formats.own_figures,
        meaning="How far an estimate is typically off, because the data are limited.",
    ),
    "p_value": Figure(
        "p-value",
        formats.p_value,
        meaning="How often chance alone would give a result this strong. Below 0.05 is usually "
        "taken as evidence.",
    ),
    "adf_p_value": Figure("ADF p-value", formats.p_value),
    "correlation": Figure("Correlation", formats.number),
    "spearman": Figure(
        "Rank correlation",
        formats.number,
        meaning="How alike two rankings are: 1 for the same order, 0 for unrelated ones, "
        "\u22121 for the reverse.",
    ),
    "interval": Figure(
        "90% interval",
        meaning="A range made so that it holds the true value about nine times in ten. A wide "
        "one means that the data say little.",
    ),
    "lower": Figure("Interval from", formats.figures),
    "upper": Figure("Interval to", formats.figures),
}

TERMS = {
    "Basis point": "A hundredth of one percent.",
    "95% interval": "A range made so that it holds the true value about nineteen times in twenty. "
    "If it includes zero, there may be no effect.",
    "Percentile": "A place among a hundred. At the 95th, a value is above 95% of the others.",
    "Bootstrap": "Repeating an estimate on many resampled copies of the data, to see how much it "
    "could vary.",
    "Principal component": "A blend of many variables that captures what they have in common.",
}
