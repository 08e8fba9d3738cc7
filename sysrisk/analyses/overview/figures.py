"""The overview's columns, and its headline figures."""

from dataclasses import dataclass, replace

from sysrisk.analyses.credit import figures as credit
from sysrisk.analyses.measures import figures as measures
from sysrisk.analyses.network import figures as network
from sysrisk.core.figures import Figure
from sysrisk.present import formats

# By the share of earlier months that were calmer.
LEVELS = {0.9: "high", 0.75: "raised", 0.25: "ordinary", 0.0: "low"}

FIGURES = {
    **network.FIGURES,
    **credit.FIGURES,
    **measures.FIGURES,
    # Its network is always the tail network, whose weights are losses.
    "weight": Figure("Tail loss", formats.percent),
    **{
        name: replace(network.FIGURES[name], write=formats.percent)
        for name in ("out_strength", "in_strength")
    },
    "total_strength": replace(
        network.FIGURES["total_strength"], write=formats.basis_points, unit="Basis points"
    ),
    "figure": Figure("Figure"),
    "value": Figure("Now", formats.figures),
    "before": Figure("On the comparison date", formats.figures),
    "change": Figure("Change", formats.figures),
    "percentile": Figure(
        "Share of earlier months that were calmer", formats.rough_percent, worse="higher"
    ),
    "noise_lower": Figure("No news from", formats.figures),
    "noise_upper": Figure("No news to", formats.figures),
    "verdict": Figure("Verdict"),
    "firms_before": Figure("Firms then", formats.whole),
    "event": Figure("What happened"),
    "gap": Figure("Not shown"),
    "status": Figure("Watchlist"),
    "status_before": Figure("Watchlist then"),
    "new": Figure("New"),
    "signs": Figure("Signs of fragility", formats.whole, worse="higher"),
    "fall": Figure("Below the year's high", formats.rough_percent, worse="higher"),
    "volatility": Figure(
        "Volatility",
        formats.rough_percent,
        worse="higher",
        meaning="How widely a value swings, as a typical move over a year.",
    ),
    "near_default": Figure("Sign: near default"),
    "highly_leveraged": Figure("Sign: high leverage"),
    "fallen": Figure("Sign: shares have fallen"),
    "volatile": Figure("Sign: volatile"),
    "harm_rank": Figure("Rank by ΔCoVaR", formats.whole, worse="lower"),
    "srisk_rank": Figure("Rank by SRISK", formats.whole, worse="lower"),
    "centrality_rank": Figure("Rank by centrality", formats.whole, worse="lower"),
    "distance_rank": Figure("Rank by distance", formats.whole, worse="lower"),
    "harm_in_money": Figure("ΔCoVaR is ranked in money"),
    "leads_harm": Figure("Top quarter by ΔCoVaR"),
    "leads_srisk": Figure("Top quarter by SRISK"),
    "central": Figure("Top quarter by centrality"),
    "disagreement": Figure("Disagreement"),
}


@dataclass(frozen=True)
class Headline:
    """`shown_at` is the page, and perhaps the tab, that has the evidence."""

    title: str
    term: str
    shown_at: tuple[str, str]


HEADLINES = {
    "delta_covar": Headline("Harm to others", "mean ΔCoVaR", ("overview", "history")),
    "total_strength": Headline(
        "Links between firms", "the tail network's total strength", ("network", "history")
    ),
    "srisk": Headline("Capital lacking in a crisis", "total SRISK", ("robustness", "srisk")),
    "distance_to_default": Headline(
        "Room before default", "the system's distance to default", ("credit", "")
    ),
    "var": Headline("Firms' own risk", "mean VaR", ("overview", "history")),
    "absorption_ratio": Headline(
        "Moving as one", "the absorption ratio", ("robustness", "measures")
    ),
}


def level(percentile: float) -> str:
    """Nothing where the history is too short to say."""
    return next((word for least, word in LEVELS.items() if percentile >= least), "")


def axis_of(column: str) -> tuple[int, str]:
    """The scale and title of a chart's axis."""
    scale = FIGURES[column].write.scale
    return scale, "Percent" if scale == 100 else FIGURES[column].unit
