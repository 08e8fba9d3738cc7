"""On the risk score, its change, what-ifs and simulations."""

import numpy as np
import pandas as pd

from sysrisk.analyses.score.analysis import ScoreResult
from sysrisk.analyses.score.change import CAUSES
from sysrisk.analyses.score.edits import Edit
from sysrisk.analyses.score.simulations import OWN_DRAWS, SimulationResult
from sysrisk.core.words import counted, listing
from sysrisk.present import decimals, formats
from sysrisk.present.backdrop import names_of
from sysrisk.present.wording import leaders, on

CAUSE_NAMES = {"scores": "weakness", "links": "links", "entry_and_exit": "entry and exit"}


def history(result: ScoreResult) -> str:
    scores = result.comparable_history["score"]
    below, earlier = int((scores < scores.iloc[-1]).sum()), len(scores) - 1
    if below == earlier:
        return "The score is at its highest in the range."
    return (
        f"The score is higher than on {below} of the {counted(earlier, 'earlier date')}. Its peak "
        f"was {formats.figures(scores.max())},{on(scores.index[int(scores.argmax())])}."
    )


def score(result: ScoreResult) -> str:
    value = result.system["score"].iloc[0]
    sentence = f"The risk score is {formats.figures(value)}{on(result.as_of)}"
    if result.settings.what_if:
        sentence += f", after {counted(len(result.settings.what_if), 'what-if')}"
    if value == 0:
        return f"{sentence}."
    parts = result.firms["contribution"]
    leader, several = leaders(result, parts)
    share = formats.rough_percent(parts.max() / value)
    verb = "each contribute" if several else "contributes"
    return f"{sentence}. {leader} {verb} most, {share} of it."


def edit(text: str, names: pd.Series) -> str:
    """A what-if, as an order."""
    try:
        made = Edit.read(text)
    except ValueError:
        return text
    firms = [str(names.get(firm, firm)) for firm in made.firms]
    value = "" if made.value is None else f"{made.value:,g}"
    first, link = "".join(firms[:1]), " \u2192 ".join(firms)
    return {
        ("score", 1): f"Set {first}'s weakness to {value}",
        ("link", 2): f"Set {link} to {value or 1}",
        ("cut", 1): f"Cut all of {first}'s links",
        ("cut", 2): f"Cut {link}",
        ("cap", 0): f"Cap every link at {value}",
        ("cap", 2): f"Cap {link} at {value}",
        ("remove", 1): f"Remove {first}",
        ("merge", 2): f"Merge {listing(firms)}" + (f", with weakness {value}" if value else ""),
        ("split", 1): f"Split {first} in {value or 2}",
    }[made.verb, len(firms)]


def what_if(result: ScoreResult) -> str:
    before, after = result.what_if["score"].iloc[[0, -1]]
    start, made = f"{formats.figures(before)}{on(result.as_of)}", len(result.what_if) - 1
    opening = f"With {counted(made, 'what-if')}, the score{on(result.as_of)}"
    if made and after == before:
        return f"{opening} stays at {formats.figures(before)}."
    if made:
        share = f" by {formats.fine_percent(abs(after / before - 1))}," if before else ""
        return (
            f"{opening} {'falls' if after < before else 'rises'}{share} from "
            f"{formats.figures(before)} to {formats.figures(after)}."
        )
    if result.actions.empty:
        return f"The score is {start}, and nothing can lower it."
    best = result.actions.iloc[0]
    order = edit(best["action"], names_of(result))
    return (
        f"The score is {start}. The single action that lowers it most, to "
        f"{formats.figures(best['score'])}, is to {order[0].lower()}{order[1:]}."
    )


def change(result: ScoreResult) -> str:
    row = result.change.iloc[0]
    dates = f"From {formats.day(row['from'])} to {formats.day(row['to'])}, the score"
    before, after = formats.figures(row["before"]), formats.figures(row["after"])
    parts = sorted(CAUSES, key=lambda cause: -abs(row[cause]))
    parts = [cause for cause in parts if abs(row[cause]) > 1e-12 * row["after"]]
    if not parts:
        return f"{dates} stayed at {after}."
    signed = decimals.shared_by(row[parts], signed=True)
    added = listing(f"{signed(row[cause])} from {CAUSE_NAMES[cause]}" for cause in parts)
    verb = "rose" if row["after"] > row["before"] else "fell"
    return f"{dates} {verb} from {before} to {after}: {added}."


def cross_risk(result: ScoreResult) -> str:
    names = names_of(result)
    firms = result.cross_risk.index
    pairs = result.cross_risk.to_numpy() * (1 - np.eye(len(firms)))
    if pairs.max() <= 0:
        return "No firm's contribution would rise with another's weakness."
    affected, source = firms[list(divmod(int(pairs.argmax()), len(firms)))]
    return (
        f"The largest cross risk{on(result.as_of)} is from {names[source]} to {names[affected]}: "
        f"a unit more weakness in the first adds about {formats.figures(pairs.max())} to the "
        "second's contribution."
    )


def simulations(result: SimulationResult) -> str:
    row = result.system.iloc[0]
    start = f"The score is {formats.figures(row['score'])}{on(result.as_of)}"
    if row["shuffled_upper"] - row["shuffled_lower"] <= 1e-9 * row["score"]:
        return f"{start}, and hardly depends on where the links lie."
    verdict = "Where the links lie matters no more than chance."
    if row["score"] > row["shuffled_upper"]:
        verdict = "So the real links join weak firms more than chance would."
    elif row["score"] < row["shuffled_lower"]:
        verdict = "So the real links join weak firms less than chance would."
    return (
        f"{start}. With the same links placed at random it averages "
        f"{formats.figures(row['shuffled_score'])}, and is lower in "
        f"{formats.rough_percent(row['share_lower'])} of {OWN_DRAWS} draws. {verdict}"
    )
