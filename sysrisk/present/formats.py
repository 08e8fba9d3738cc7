"""One way to write each kind of number, on pages and in the terminal."""

import math
from collections.abc import Callable
from typing import Any

import pandas as pd

from sysrisk.analyses.contagion.settings import RULES
from sysrisk.analyses.measures.settings import MEASURES
from sysrisk.analyses.robustness.settings import METHODS

Format = Callable[[Any], str]
DASH = "\u2013"


def _known(write: Format) -> Format:
    return lambda value: DASH if pd.isna(value) else write(value).replace("-", "\u2212")


def _figures(value: float) -> str:
    """Three significant figures, or all the digits before the point."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    if abs(value) < 1e-6:
        return f"{value:.1e}"
    return f"{value:,.{max(0, 2 - math.floor(math.log10(abs(value))))}f}"


def _probability(value: float) -> str:
    if value < 0.0001:
        return "<0.01%"
    return ">99.9%" if value > 0.999 else f"{value:.2%}"


number = _known(lambda value: f"{value:z,.2f}")
whole = _known(lambda value: f"{value:z,.0f}")
figures = _known(_figures)
percent = _known(lambda value: f"{value:z,.2%}")
rough_percent = _known(lambda value: f"{value:z,.0%}")
fine_percent = _known(lambda value: f"{value:z,.1%}")
probability = _known(_probability)
p_value = _known(lambda value: "<0.0001" if value < 0.0001 else f"{value:.{3 + (value < 0.001)}f}")
# For a column whose rows are on different scales, and so cannot share their decimals.
own_figures = _known(_figures)
tenths = _known(lambda value: f"{value:z,.1f}")
money = _known(lambda value: "<0.01" if 0 < value < 0.01 else _figures(value))
thousandths = _known(lambda value: f"{value:z,.3f}")
signed = _known(lambda value: "+" * bool(value > 0) + _figures(value))


def cell(value: float, decimals: int) -> str:
    """For a heat map, whose empty cells stay empty."""
    return "" if pd.isna(value) else f"{value:z,.{decimals}f}".replace("-", "\u2212")


def day(date: Any) -> str:
    return DASH if pd.isna(date) else f"{date.day} {date:%b %Y}"


def text(value: Any) -> str:
    return DASH if pd.isna(value) else str(value)


def intervals(lower: pd.Series, upper: pd.Series, write: Format) -> pd.Series:
    """Each as "a to b", or as "a" where both read the same. NaN where there is none."""
    ends = zip(lower.map(write), upper.map(write), strict=True)
    written = [a if a == b else f"{a} to {b}" for a, b in ends]
    return pd.Series(written, lower.index, dtype=object).where(lower.notna())


def with_intervals(summary: pd.DataFrame, prefix: str = "") -> pd.DataFrame:
    """ΔCoVaR's summary with its rank and intervals in one unit, ready to read."""
    lower, upper, rank, best, worst = (
        summary[prefix + name] for name in ("lower", "upper", "rank", "best_rank", "worst_rank")
    )
    return summary.assign(
        rank=rank,
        interval=intervals(lower, upper, whole if prefix else percent),
        rank_interval=intervals(best, worst, whole),
    )


# What a network's weights are multiplied by for display, and the unit that gives.
STRENGTHS = {
    "tail": (10_000, "Tail loss, basis points"),
    "granger": (1, "Number of links"),
    "spillover": (100, "Share of variance, percent"),
    "links": (1, "Sum of weights"),
    "exposures": (1, "Sum of amounts"),
    "loans": (1, "Loans shared"),
}
IN_WEIGHT_UNITS = ["weight", "before", "after", "closeness"]
IN_WEIGHT_UNITS += ["out_strength", "in_strength", "net_strength", "total_strength"]
# Column: (heading, format).
COLUMNS: dict[str, tuple[str, Format]] = {
    "firm": ("Firm", text),
    "name": ("Name", text),
    "segment": ("Segment", text),
    "first": ("From", day),
    "last": ("To", day),
    "coverage": ("Coverage", rough_percent),
    "change": ("Price change", rough_percent),
    "cap": ("Market cap", whole),
    "observations": ("Observations", whole),
    "beta": ("β", number),
    "var": ("VaR", percent),
    "covar": ("CoVaR", percent),
    "delta_covar": ("ΔCoVaR", percent),
    "money_delta_covar": ("ΔCoVaR in money", whole),
    "interval": ("90% interval", text),
    "rank": ("Rank", whole),
    "rank_interval": ("90% interval of rank", text),
    "equation": ("Equation", text),
    "term": ("Term", text),
    "estimate": ("Estimate", own_figures),
    "std_error": ("Standard error", own_figures),
    "bootstrap_std_error": ("Bootstrap standard error", own_figures),
    "method": ("Method", METHODS.__getitem__),
    "other": ("Against", METHODS.__getitem__),
    "variables": ("Variables", whole),
    "mean_rank": ("Mean rank", tenths),
    "best_rank": ("Best rank", whole),
    "worst_rank": ("Worst rank", whole),
    "lowest": ("Lowest", figures),
    "highest": ("Highest", figures),
    "spread": ("Range over mean", rough_percent),
    "std_over_time": ("Standard deviation over time", figures),
    "flag": ("Flag", text),
    "among": ("Among", text),
    "spearman": ("Rank correlation", number),
    "variable": ("Variable", text),
    "group": ("Losses of", text),
    "mean": ("Mean", own_figures),
    "median": ("Median", own_figures),
    "std": ("Standard deviation", own_figures),
    "min": ("Least", own_figures),
    "max": ("Most", own_figures),
    "adf_p_value": ("ADF p-value", p_value),
    "kpss_p_value": ("KPSS p-value", p_value),
    "stationary": ("Stationary", text),
    "vif": ("VIF", tenths),
    "closest": ("Closest to", text),
    "correlation": ("Correlation", number),
    "flags": ("Flags", text),
    "forecasts": ("Forecasts", whole),
    "breaches": ("Breaches", whole),
    "expected": ("Expected", tenths),
    "breach_rate": ("Breach rate", fine_percent),
    "kupiec_p_value": ("Kupiec p-value", p_value),
    "christoffersen_p_value": ("Christoffersen p-value", p_value),
    "joint_p_value": ("Joint p-value", p_value),
    "mes": ("MES", percent),
    "lrmes": ("LRMES", fine_percent),
    "srisk": ("SRISK", whole),
    "srisk_share": ("Share of SRISK", fine_percent),
    "srisk_to_cap": ("SRISK over market cap", number),
    "leverage": ("Market leverage", tenths),
    "liabilities": ("Liabilities", whole),
    "variance_share": ("Share of variance", fine_percent),
    "measure": ("Measure", MEASURES.__getitem__),
    "period": ("Period", text),
    "measured": ("Measured on", day),
    "end": ("Losses to", day),
    "out_strength": ("Risk sent", figures),
    "in_strength": ("Risk received", figures),
    "out_degree": ("Links out", whole),
    "in_degree": ("Links in", whole),
    "net_strength": ("Net sent", figures),
    "own_share": ("Own share", fine_percent),
    "centrality": ("Centrality", number),
    "betweenness": ("Betweenness", figures),
    "closeness": ("Closeness", figures),
    "pagerank": ("PageRank", fine_percent),
    "network_covar": ("Network CoVaR", percent),
    "network_delta_covar": ("Network ΔCoVaR", percent),
    "penalty": ("Penalty λ", figures),
    "source": ("Source", text),
    "target": ("Target", text),
    "weight": ("Weight", figures),
    "coefficient": ("Coefficient", number),
    "t_statistic": ("t", number),
    "f_statistic": ("F", number),
    "p_value": ("p-value", p_value),
    "adjusted_p_value": ("Adjusted p-value", p_value),
    "confidence": ("How sure", rough_percent),
    "date": ("Date", day),
    "firms": ("Firms", whole),
    "edges": ("Links", whole),
    "total_strength": ("Total strength", figures),
    "hhi": ("HHI", figures),
    "density": ("Density", fine_percent),
    "score": ("Score", figures),
    "lower": ("5th percentile", figures),
    "upper": ("95th percentile", figures),
    "compromise": ("Weakness C", figures),
    "contribution": ("Contribution", figures),
    "increment": ("Increment", number),
    "criticality": ("Criticality", figures),
    "equity": ("Market cap", whole),
    "equity_volatility": ("Equity volatility", percent),
    "barrier": ("Barrier", whole),
    "assets": ("Assets", whole),
    "asset_volatility": ("Asset volatility", percent),
    "distance_to_default": ("Distance to default", number),
    "default_probability": ("Default probability", probability),
    "baseline_distance": ("Distance before", number),
    "worst_distance": ("At its worst", number),
    "worst_lower": ("Band from", number),
    "worst_upper": ("Band to", number),
    "worst_month": ("In month", whole),
    "baseline_probability": ("PD before", probability),
    "worst_probability": ("PD at worst", probability),
    "expected_loss": ("Expected loss", money),
    "model_spread": ("Model spread, bp", tenths),
    "cds": ("CDS, bp", tenths),
    "baseline_equity": ("Market cap before", whole),
    "worst_equity": ("Market cap at worst", whole),
    "baseline_srisk": ("SRISK before", whole),
    "worst_srisk": ("SRISK at worst", whole),
    "baseline_contribution": ("Part of the score before", figures),
    "worst_contribution": ("Part of the score at worst", figures),
    "transform": ("Enters as", text),
    "communality": ("Carried by the factors", rough_percent),
    "adverse": ("Adverse move", text),
    "severe": ("Severe move", text),
    "months": ("Months", whole),
    "lags": ("Lags", whole),
    "lag": ("Lag", whole),
    "largest_root": ("Largest root", number),
    "rule": ("Rule", RULES.__getitem__),
    "capital": ("Capital", whole),
    "first_round": ("First-round loss", whole),
    "added": ("Added loss", whole),
    "share_lost": ("Capital lost", fine_percent),
    "fails_in_round": ("Fails in round", whole),
    "first_failures": ("Fail at once", whole),
    "added_failures": ("Further failures", whole),
    "rounds": ("Rounds", whole),
    "share": ("Share of all capital", fine_percent),
    "lender": ("Lender", text),
    "facilities": ("Loans", whole),
    **{f"cm{number}": (f"CM{number}", thousandths) for number in range(1, 6)},
    "cm6": ("CM6", whole),
    "jackknife_p_value": ("Jackknife p-value", p_value),
    "mean_centrality": ("Centrality", figures),
    "status": ("Watchlist", text),
    "signs": ("Signs of fragility", whole),
    "fall": ("Below the year's high", rough_percent),
    "volatility": ("Volatility", rough_percent),
    "harm_rank": ("Rank by ΔCoVaR", whole),
    "srisk_rank": ("Rank by SRISK", whole),
    "centrality_rank": ("Rank by centrality", whole),
    "distance_rank": ("Rank by distance", whole),
    "in_top_tenth": ("Quarters in the top tenth", rough_percent),
}


def column_text(values: pd.Series) -> pd.Series:
    """A named column as text. One with no fixed scale takes the decimals that suit its largest."""
    write = COLUMNS[str(values.name)][1]
    if write is figures and 0 < (largest := values.abs().max()) < math.inf:
        decimals = max(0, 3 - math.floor(math.log10(largest)))
        if not (values % 1).any():
            decimals = 0
        write = _known(lambda value: f"{value:z,.{min(decimals, 8)}f}")
    return values.map(write)


def is_text(column: str) -> bool:
    return COLUMNS[column][1] is text or column in ("method", "other", "measure", "rule")


def in_display_units(table: pd.DataFrame, kind: str) -> pd.DataFrame:
    """A network's table with its weights and strengths in the unit of `STRENGTHS`."""
    names = table.columns.intersection(IN_WEIGHT_UNITS)
    return table.assign(**{name: table[name] * STRENGTHS[kind][0] for name in names})
