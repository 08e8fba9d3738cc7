"""The findings and repairs that a result rests on, as its warnings."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import listing
from sysrisk.dataset.checks.findings import KINDS, findings
from sysrisk.dataset.contents import Finding
from sysrisk.dataset.dataset import Dataset, contents_of

UNREPAIRED = {
    "spike": "This rests on spikes, likely false prices, that are not repaired",
    "split": "This rests on likely unadjusted splits that are not repaired",
    "adjustment": "This rests on faulty adjusted closes that are not repaired",
    "unit_break": "This rests on breaks in units that are not repaired",
    "percent": "Returns that look like percentages are read as fractions, so 1.5 means 150%",
    "unit_mismatch": "This rests on values that are likely in a wrong unit, or different units",
    "placeholder": "This rests on codes for missing values that are not repaired",
    "jump": "This rests on very large moves, which may be real or false",
    "duplicate_column": "A column is there twice",
    "duplicate_date": "A date has two different values, so neither is used",
    "stale": "No move for a long time counts as no risk",
    "non_positive": "Prices that are not positive count as missing",
    "gap": "There is a long gap, and a move across too long a one is no return",
}
LIKELY_FALSE = {
    "spike",
    "split",
    "adjustment",
    "unit_break",
    "percent",
    "unit_mismatch",
    "placeholder",
}
SHOWN = 4


def data_warnings(data: Dataset, since: pd.Timestamp | None, roles: Collection[str]) -> list[Note]:
    """For a result that uses these roles from `since` on."""
    accepted = {repair.key for repair in contents_of(data).repairs}
    open_, repaired, market_gaps = defaultdict(list), defaultdict(list), []
    for finding in findings(replace(data, start=since), roles):
        # Only a result that sets caps against balance sheets minds their units.
        if (finding.kind, finding.role) == ("unit_mismatch", "caps") and "assets" not in roles:
            continue
        if finding.key in accepted:
            repaired[finding.kind].append(finding)
        elif not finding.firm:
            market_gaps.append(f"{finding.date:%Y-%m-%d}")
        elif _matters(finding, data):
            open_[finding.kind].append(finding)
    warnings = Notes()
    for name, found in open_.items():
        kind = Kind.DOUBTFUL if name in LIKELY_FALSE else Kind.FINDING
        text, latest = f"{UNREPAIRED[name]}: {_named(found)}.", max(f.date for f in found)
        warnings.add(kind, text, (f.firm for f in found), date=latest, about=name)
    if market_gaps:
        text = f"No firm has a quote for a long time before {listing(market_gaps)}."
        effect = "The dates on either side count as consecutive."
        warnings.add(Kind.FINDING, f"{text} {effect}", about="hole")
    if repaired:
        parts = (f"{len(f)} {KINDS[name][len(f) > 1]}: {_named(f)}" for name, f in repaired.items())
        firms = (finding.firm for found in repaired.values() for finding in found)
        text = f"This rests on accepted repairs of {'; '.join(parts)}."
        warnings.add(Kind.REPAIRED, text, firms, about="repairs")
    return warnings


def _matters(finding: Finding, data: Dataset) -> bool:
    if finding.kind == "duplicate_date":
        return bool(finding.action)
    if finding.kind == "non_positive":
        # Before its first price and after its last, a firm is simply absent.
        positive = contents_of(data).frames["prices"][finding.firm].loc[: data.end] > 0
        return bool(positive[: finding.date].any() and positive[finding.until :].any())
    return True


def _named(found: list[Finding]) -> str:
    """The latest first, since those are the likeliest to matter."""
    latest = sorted(found, key=lambda finding: finding.date, reverse=True)
    return listing((f"{finding.firm} ({finding.date:%Y-%m-%d})" for finding in latest), SHOWN)
