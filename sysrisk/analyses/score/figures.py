"""The risk score's columns and terms."""

from sysrisk.analyses.network import figures as network
from sysrisk.core.figures import Figure
from sysrisk.present import formats

FIGURES = {
    **network.FIGURES,
    "score": Figure(
        "Risk score",
        formats.figures,
        worse="higher",
        meaning="One figure for the whole system, which rises as firms grow weaker and as weak "
        "firms grow more linked. Compare it with its own past.",
    ),
    "normalised_score": Figure(
        "Normalised score",
        formats.number,
        worse="higher",
        meaning="The risk score over what it would be with no links. At 1, the links add nothing.",
    ),
    "fragility": Figure(
        "Fragility",
        formats.number,
        worse="higher",
        meaning="Of a network: how far its links run through a few hubs, which helps trouble to "
        "spread. Of a firm: how little it would take to bring it down.",
    ),
    "divisor": Figure("Divisor of the links", formats.figures),
    "compromise": Figure(
        "Weakness C",
        formats.figures,
        worse="higher",
        meaning="How close a firm is to trouble by itself. C is its letter in the risk score's "
        "formula.",
    ),
    "contribution": Figure(
        "Contribution",
        formats.figures,
        "Points of the score that the firm makes up",
        worse="higher",
    ),
    "increment": Figure(
        "Increment",
        formats.number,
        "Rise in the score if the firm's weakness rose by 1",
        worse="higher",
        meaning="How much the risk score would rise if this firm's weakness rose by one.",
    ),
    "criticality": Figure(
        "Criticality",
        formats.figures,
        "Weakness times centrality",
        worse="higher",
        meaning="Weakness times centrality. It is high for a firm that is both weak and well "
        "linked.",
    ),
    "share": Figure("Share of the score", formats.fine_percent),
    "degree": Figure("Number of links", formats.whole),
    "firms_sending": Figure("Firms that send so many", formats.whole),
    "firms_receiving": Figure("Firms that receive so many", formats.whole),
    "action": Figure("Action"),
    "kind": Figure("Kind"),
    "edit": Figure("What-if"),
    "change": Figure("Change", formats.signed, worse="higher"),
    "from": Figure("From", formats.day),
    "to": Figure("To", formats.day),
    "scores": Figure("By weakness", formats.signed),
    "links": Figure("By links", formats.signed),
    "entry_and_exit": Figure("By entry and exit", formats.signed),
    "fixed": Figure("Held fixed"),
    "lower": Figure("5th percentile", formats.figures),
    "upper": Figure("95th percentile", formats.figures),
    "shuffled_score": Figure("Shuffled, mean", formats.figures),
    "shuffled_lower": Figure("Shuffled, 5th percentile", formats.figures),
    "shuffled_upper": Figure("Shuffled, 95th percentile", formats.figures),
    "share_lower": Figure("Shuffles that score lower", formats.rough_percent),
}

TERMS = {
    "Weakness": "How close a firm is to trouble by itself, from its rating or a market measure. "
    "Higher is weaker.",
    "Cross risk": "How much one firm's part of the risk score rises when another grows weaker.",
}
