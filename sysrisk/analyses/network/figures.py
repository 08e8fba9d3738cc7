"""A network's columns and terms, and the unit in which each kind is shown."""

import pandas as pd

from sysrisk.analyses.covar import figures as covar
from sysrisk.analyses.loans import figures as loans
from sysrisk.core.figures import Figure
from sysrisk.present import formats

FIGURES = {
    **covar.FIGURES,
    **loans.FIGURES,
    "weight": Figure("Weight", formats.figures),
    "coefficient": Figure("Coefficient", formats.number),
    "t_statistic": Figure("t", formats.number),
    "f_statistic": Figure("F", formats.number),
    "adjusted_p_value": Figure("Adjusted p-value", formats.p_value),
    "confidence": Figure("How sure", formats.rough_percent),
    "counted": Figure("Counts as a link"),
    "out_strength": Figure(
        "Risk sent",
        formats.figures,
        worse="higher",
        meaning="The sum of the firm's links to others: how much its trouble weighs on them.",
    ),
    "in_strength": Figure(
        "Risk received",
        formats.figures,
        worse="higher",
        meaning="The sum of others' links to the firm: how much their trouble weighs on it.",
    ),
    "net_strength": Figure(
        "Net sent",
        formats.figures,
        worse="higher",
        meaning="Risk sent less risk received. Above zero, the firm is mainly a source of risk.",
    ),
    "out_degree": Figure("Links out", formats.whole),
    "in_degree": Figure("Links in", formats.whole),
    "own_share": Figure("Own share", formats.fine_percent),
    "centrality": Figure(
        "Centrality",
        formats.number,
        "Eigenvector centrality; the largest is 1",
        worse="higher",
        meaning="How well the firm is linked to other well-linked firms. Trouble at a central "
        "firm has more ways to spread.",
    ),
    "betweenness": Figure(
        "Betweenness",
        formats.figures,
        meaning="How often the firm lies on the shortest route between two others.",
    ),
    "closeness": Figure(
        "Closeness",
        formats.figures,
        meaning="How short the routes are from this firm to all the others.",
    ),
    "pagerank": Figure(
        "PageRank",
        formats.fine_percent,
        meaning="A firm's share of importance, where a link from an important firm counts more.",
    ),
    "network_covar": Figure("Network CoVaR", formats.percent, worse="higher"),
    "network_delta_covar": Figure(
        "Network ΔCoVaR",
        formats.percent,
        worse="higher",
        meaning="How much more this firm stands to lose when all the firms that affect it are in "
        "distress than when they are doing as usual.",
    ),
    "penalty": Figure("Penalty λ", formats.figures),
    "edges": Figure("Links", formats.whole),
    "total_strength": Figure(
        "Total strength",
        formats.figures,
        worse="higher",
        meaning="The sum of all links in the network. The higher it is, the more tightly the "
        "firms are bound together.",
    ),
    "total_spillover": Figure("Total spillover", formats.fine_percent, worse="higher"),
    "hhi": Figure(
        "HHI",
        formats.figures,
        meaning="Herfindahl-Hirschman index: how far the links are concentrated on a few firms. "
        "At 1, all point to one firm.",
    ),
    "density": Figure(
        "Density",
        formats.fine_percent,
        meaning="The links that exist, as a share of all that could.",
    ),
    "financial_risk_meter": Figure("Financial Risk Meter", formats.figures, worse="higher"),
    "edges_by_chance": Figure("Links by chance", formats.tenths),
    "edges_by_chance_adjusted": Figure("Links by chance, at this volatility", formats.tenths),
    "statistic": Figure("Statistic"),
    "value": Figure("Value", formats.own_figures),
    "second": Figure("Against", formats.day),
    "overlap": Figure("Data in common", formats.rough_percent),
    "change": Figure("Change"),
    "before": Figure("Before", formats.figures),
    "after": Figure("After", formats.figures),
}

TERMS = {
    "Tail network": "A map of whose very bad days go with whose, once all other firms are allowed "
    "for. It is estimated from share prices, not from contracts.",
    "Granger": "A link from one firm to another where the first's return helps to predict the "
    "second's next one. Some such links arise by chance.",
    "Spillover": "The share of the surprises in one firm's price that can be traced to another.",
}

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


def in_display_units(table: pd.DataFrame, kind: str) -> pd.DataFrame:
    """A network's table with its weights and strengths in the unit of `STRENGTHS`."""
    names = table.columns.intersection(IN_WEIGHT_UNITS)
    return table.assign(**{name: table[name] * STRENGTHS[kind][0] for name in names})
