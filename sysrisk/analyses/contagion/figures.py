"""The columns and terms of contagion."""

from sysrisk.analyses.contagion.settings import RULES
from sysrisk.core.figures import Figure
from sysrisk.present import formats
from sysrisk.present.figures import COMMON, MONEY

FIGURES = {
    **COMMON,
    "rule": Figure("Rule", formats.named(RULES)),
    "capital": Figure("Capital", formats.whole, MONEY),
    "first_round": Figure("First-round loss", formats.whole, MONEY, worse="higher"),
    "added": Figure("Added loss", formats.whole, MONEY, worse="higher"),
    "loss": Figure("Loss", formats.whole, MONEY, worse="higher"),
    "share_lost": Figure("Capital lost", formats.fine_percent, worse="higher"),
    "share": Figure("Share of all capital", formats.fine_percent, worse="higher"),
    "fails_in_round": Figure("Fails in round", formats.whole),
    "first_failures": Figure("Fail at once", formats.whole, worse="higher"),
    "added_failures": Figure("Further failures", formats.whole, worse="higher"),
    "round": Figure("Round", formats.whole),
    "rounds": Figure("Rounds", formats.whole),
    "lender": Figure("Lender"),
    "borrower": Figure("Borrower"),
    "amount": Figure("Amount", formats.whole, MONEY),
}

TERMS = {
    "Contagion": "Losses that pass from borrowers in trouble to the firms that lent to them, and "
    "on to their lenders in turn.",
    "DebtRank": "A rule of contagion in which a lender starts to lose as soon as its borrower "
    "loses capital, before any default.",
    "Eisenberg\u2013Noe": "A rule of contagion in which a lender loses only once its borrower's "
    "capital is gone.",
}
