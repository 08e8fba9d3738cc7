"""What a data set holds and how far it can be trusted, in words."""

from collections import Counter
from collections.abc import Collection

from sysrisk.analyses.data.analysis import CheckResult
from sysrisk.analyses.data.coverage import Coverage
from sysrisk.core.words import counted, listing
from sysrisk.dataset.calendar import offered_frequencies, spacing
from sysrisk.dataset.checks.findings import KINDS
from sysrisk.dataset.contents import Finding
from sysrisk.dataset.dataset import Dataset, contents_of, has_role
from sysrisk.present import formats

NAMED = 3


def held(data: Dataset) -> str:
    dates = data.dates
    firms = counted(len(data.firms), "firm") if len(data.firms) else "No firms"
    if not len(dates):
        roles = listing(role.replace("_", " ") for role in contents_of(data).frames)
        advice = "" if len(data.firms) else " Add prices or returns to open the other pages."
        return f"{firms}, with {roles} but no prices.{advice}"
    frequency = f"{offered_frequencies(dates)[0]} " * (len(dates) > 1 and spacing(dates) <= 45)
    what = "prices" if has_role(data, "prices") else "returns"
    return (
        f"{firms}, with {frequency}{what} from {formats.day(dates[0])} to {formats.day(dates[-1])}."
    )


def trust(findings: list[Finding], accepted: Collection[str]) -> str:
    """`accepted` holds the keys of those that are repaired."""
    if not findings:
        return "The checks find nothing doubtful."
    counts = list(Counter(finding.kind for finding in findings).items())
    parts = [f"{count:,} {KINDS[kind][count > 1]}" for kind, count in counts]
    if len(parts) > NAMED + 1:
        parts[NAMED:] = [f"{sum(count for _, count in counts[NAMED:]):,} lesser faults"]
    if not any(finding.action for finding in findings):
        return f"The checks find {listing(parts)}."
    done = sum(finding.key in accepted for finding in findings)
    state = f"{done:,} {'is' if done == 1 else 'are'}" if done else "nothing is"
    return f"The checks find {listing(parts)}; {state} repaired."


def selection(result: Coverage) -> str:
    firms, dates = result.firms, result.paths.index
    sentence = counted(len(firms), "firm")
    if (segments := firms["segment"].nunique()) > 1:
        sentence += f" in {segments} segments"
    if dates.empty:
        return f"{sentence}, with no share prices."
    sentence += f", from {formats.day(dates[0])} to {formats.day(dates[-1])}."
    late, gone = firms["first"] > dates[0], firms["last"] < dates[-1]
    for which, one, several in (
        (late, "starts later", "start later"),
        (gone, "has no price at the end", "have no price at the end"),
        (firms["first"].isna(), "has no price yet", "have no price yet"),
    ):
        if which.any():
            sentence += (
                f" {listing(firms['name'][which], 2)} {one if which.sum() == 1 else several}."
            )
    return sentence


def counted_findings(result: CheckResult) -> str:
    found, repaired = len(result.findings), int(result.findings["accepted"].sum())
    said = f"{counted(found, 'finding')}, {repaired} repaired" if found else "nothing doubtful"
    return f"In {len(result.firms):,} series, the checks give {said}."
