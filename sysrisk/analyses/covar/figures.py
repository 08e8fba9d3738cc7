"""ΔCoVaR's columns and terms."""

import pandas as pd

from sysrisk.core.figures import Figure
from sysrisk.present import formats
from sysrisk.present.figures import COMMON, MONEY

FIGURES = {
    **COMMON,
    "var": Figure(
        "VaR",
        formats.percent,
        "% loss in a period",
        worse="higher",
        meaning="Value at risk: a loss so large that it is exceeded only rarely, by default in "
        "one day or week out of twenty. It looks at one firm alone.",
    ),
    "covar": Figure(
        "CoVaR",
        formats.percent,
        "% loss in a period",
        worse="higher",
        meaning="The loss that the whole system risks at a time when this firm is in distress.",
    ),
    "delta_covar": Figure(
        "ΔCoVaR",
        formats.percent,
        "% loss in a period",
        worse="higher",
        meaning="How much more the system stands to lose when this firm is in distress than when "
        "it is doing as usual. It shows that they fall together, not that one causes "
        "the other.",
    ),
    "money_delta_covar": Figure(
        "ΔCoVaR in money",
        formats.whole,
        MONEY,
        worse="higher",
        meaning="ΔCoVaR times the firm's market value, so that a large firm counts for more than "
        "a small one.",
    ),
    "median_var": Figure("VaR at the median", formats.percent),
    "beta": Figure("β", formats.number),
    "system_return": Figure("The system's return", formats.percent),
    "best_rank": Figure("Best rank", formats.whole),
    "worst_rank": Figure("Worst rank", formats.whole),
    "rank_interval": Figure("90% interval of rank"),
    "money_lower": Figure("In money, from", formats.whole, MONEY),
    "money_upper": Figure("In money, to", formats.whole, MONEY),
    "money_rank": Figure("Rank in money", formats.whole),
    "money_best_rank": Figure("Best rank in money", formats.whole),
    "money_worst_rank": Figure("Worst rank in money", formats.whole),
    "equation": Figure("Equation"),
    "formula": Figure("Formula"),
    "fitted_to": Figure("Fitted to", formats.day),
    "bootstrap_std_error": Figure("Bootstrap standard error", formats.own_figures),
}

TERMS = {
    "Quantile": "How rare a loss must be to count as distress. At 0.05, it is the worst one day "
    "or week in twenty.",
    "Tail loss": "A loss on the rare, very bad days.",
    "State variable": "A figure for conditions at large, such as interest rates or market "
    "volatility. It lets estimated risk rise and fall with them.",
}


def with_intervals(summary: pd.DataFrame, prefix: str = "") -> pd.DataFrame:
    """ΔCoVaR's summary with its rank and intervals in one unit, ready to read."""
    lower, upper, rank, best, worst = (
        summary[prefix + name] for name in ("lower", "upper", "rank", "best_rank", "worst_rank")
    )
    return summary.assign(
        rank=rank,
        interval=formats.intervals(lower, upper, FIGURES[f"{prefix}delta_covar"].write),
        rank_interval=formats.intervals(best, worst, formats.whole),
    )
