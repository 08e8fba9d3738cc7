"""What the overview's figures are called, and how each is written."""

from dataclasses import dataclass

import pandas as pd

from sysrisk.present import formats

# By the share of earlier months that were calmer.
LEVELS = {0.9: "high", 0.75: "raised", 0.25: "ordinary", 0.0: "low"}


@dataclass(frozen=True)
class Headline:
    """Charts show `scale` times the value, in `unit`. `shown_at` is a page, and perhaps a tab."""

    title: str
    term: str
    unit: str
    scale: float
    write: formats.Format
    shown_at: tuple[str, str]


def basis_points(value: float) -> str:
    return formats.DASH if pd.isna(value) else f"{formats.figures(10_000 * value)} bp"


HEADLINES = {
    "delta_covar": Headline(
        "Harm to others", "mean ΔCoVaR", "Percent", 100, formats.percent, ("overview", "history")
    ),
    "total_strength": Headline(
        "Links between firms",
        "the tail network's total strength",
        "Basis points",
        10_000,
        basis_points,
        ("network", "history"),
    ),
    "srisk": Headline(
        "Capital lacking in a crisis",
        "total SRISK",
        "In the data's money unit",
        1,
        formats.whole,
        ("robustness", "srisk"),
    ),
    "distance_to_default": Headline(
        "Room before default",
        "the system's distance to default",
        "Standard deviations",
        1,
        formats.number,
        ("credit", ""),
    ),
    "var": Headline(
        "Firms' own risk", "mean VaR", "Percent", 100, formats.percent, ("overview", "history")
    ),
    "absorption_ratio": Headline(
        "Moving as one",
        "the absorption ratio",
        "Percent",
        100,
        formats.fine_percent,
        ("robustness", "measures"),
    ),
}


def level(percentile: float) -> str:
    """Nothing where the history is too short to say."""
    return next((word for least, word in LEVELS.items() if percentile >= least), "")
