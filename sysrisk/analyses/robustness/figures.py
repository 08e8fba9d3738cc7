"""The columns and terms of the comparison of state variables."""

from sysrisk.analyses.covar import figures as covar
from sysrisk.analyses.robustness.settings import METHODS
from sysrisk.core.figures import Figure
from sysrisk.present import formats

FIGURES = {
    **covar.FIGURES,
    "method": Figure("Method", formats.named(METHODS)),
    "other": Figure("Against", formats.named(METHODS)),
    "variables": Figure("Variables", formats.whole),
    "draw": Figure("Draw", formats.whole),
    "detail": Figure("Detail"),
    "mean_rank": Figure("Mean rank", formats.tenths),
    "lowest": Figure("Lowest", formats.figures),
    "highest": Figure("Highest", formats.figures),
    "spread": Figure("Range over mean", formats.rough_percent),
    "std_over_time": Figure("Standard deviation over time", formats.figures),
    "among": Figure("Among"),
    "pearson": Figure("Correlation of the series", formats.number),
    "group": Figure("Losses of"),
    "median": Figure("Median", formats.own_figures),
    "adf_statistic": Figure("ADF statistic", formats.number),
    "kpss_statistic": Figure("KPSS statistic", formats.number),
    "kpss_p_value": Figure("KPSS p-value", formats.p_value),
    "stationary": Figure(
        "Stationary",
        meaning="Tending to return to a usual level. A variable that drifts instead can seem "
        "related to anything.",
    ),
    "vif": Figure(
        "VIF",
        formats.tenths,
        worse="higher",
        meaning="Variance inflation factor: how far a variable repeats what the others say. "
        "Above 10, it adds little of its own.",
    ),
    "closest": Figure("Closest to"),
    "flags": Figure("Flags"),
    "used": Figure("Used"),
    "forecasts": Figure("Forecasts", formats.whole),
    "breaches": Figure("Breaches", formats.whole),
    "expected": Figure("Expected", formats.tenths),
    "breach_rate": Figure("Breach rate", formats.fine_percent),
    "kupiec": Figure("Kupiec statistic", formats.number),
    "kupiec_p_value": Figure(
        "Kupiec p-value",
        formats.p_value,
        worse="lower",
        meaning="Below 0.05, losses passed their forecast too often or too seldom to be put down "
        "to chance.",
    ),
    "christoffersen": Figure("Christoffersen statistic", formats.number),
    "christoffersen_p_value": Figure(
        "Christoffersen p-value",
        formats.p_value,
        worse="lower",
        meaning="Below 0.05, the losses that passed their forecast came in runs, so the forecast "
        "is slow to react.",
    ),
    "joint_p_value": Figure("Joint p-value", formats.p_value, worse="lower"),
    "tail_loss": Figure("Forecast error", formats.figures, worse="higher"),
    "ratio": Figure("Against no state variable", formats.number, worse="higher"),
}

TERMS = {
    "Backtest": "A check of past forecasts against what then happened.",
    "Breach": "A day or week on which the loss was larger than its forecast VaR.",
    "Lasso": "A way of fitting that keeps only the variables that help most.",
}
