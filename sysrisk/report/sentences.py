"""The one sentence that says what a result shows."""

import pandas as pd

from sysrisk.covar.analysis import CovarResult
from sysrisk.credit.analysis import CreditResult
from sysrisk.dataset.calendar import FREQUENCIES
from sysrisk.dataset.coverage import Coverage
from sysrisk.network.analysis import NetworkResult
from sysrisk.network.granger import edges_by_chance
from sysrisk.report import formats
from sysrisk.score.analysis import ScoreResult
from sysrisk.stress.analysis import StressResult
from sysrisk.words import counted, listing


def _on(date: pd.Timestamp | None) -> str:
    return "" if date is None else f" on {formats.day(date)}"


def _leaders(values: pd.Series, names: pd.Series) -> tuple[str, bool]:
    """Who has the largest value, and whether several tie for it."""
    top = values.index[values >= values.max() - 1e-12 * abs(values.max())]
    return listing(names[top], 2), len(top) > 1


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


def covar(result: CovarResult, names: pd.Series) -> str:
    ranked = result.summary["delta_covar"].sort_values(ascending=False)
    settings, first = result.settings, names[ranked.index[0]]
    unit = FREQUENCIES[str(settings.frequency)].unit
    loss = f"loss in a bad {unit} (1 in {1 / settings.quantile:.0f})"
    size = f"{formats.number(100 * ranked.iloc[0])} percentage points"
    if settings.direction == "contribution":
        lead = f"{first} adds most to the system's tail risk. "
        sentence = f"When {first} is in distress, the system's {loss}"
    else:
        lead = f"{first} is most exposed to the system. "
        sentence = f"When the system is in distress, {first}'s {loss}"
    if len(ranked) > 1:
        sentence = lead + sentence
    sentence += f" is on average {size} larger"
    if len(ranked) == 1:
        return f"{sentence}."
    return (
        f"{sentence}; next is {names[ranked.index[1]]}, at {formats.number(100 * ranked.iloc[1])}."
    )


def network(result: NetworkResult, names: pd.Series) -> str:
    nodes, count = result.nodes, len(result.edges)
    links = counted(count, "link") if count else "no links"
    sentence = f"The {len(nodes)} firms have {links}{_on(result.as_of)}"
    if result.settings.kind == "granger":
        chance = edges_by_chance(len(nodes), result.settings.level)
        sentence += f", where chance alone would give about {chance:.0f}"
    if not count:
        return f"{sentence}."
    sender, senders = _leaders(nodes["out_strength"], names)
    receiver, receivers = _leaders(nodes["in_strength"], names)
    share = formats.rough_percent(nodes["out_strength"].max() / nodes["out_strength"].sum())
    if sender == receiver and not senders:
        return (
            f"{sentence}. {sender} sends the most risk, {share} of the total, and also "
            "receives the most."
        )
    return (
        f"{sentence}. {sender} {'each send' if senders else 'sends'} the most risk, {share} of the "
        f"total, and {receiver} {'receive' if receivers else 'receives'} the most."
    )


def score_history(result: ScoreResult) -> str:
    scores = result.comparable_history["score"]
    below, earlier = int((scores < scores.iloc[-1]).sum()), len(scores) - 1
    if below == earlier:
        return "The score is at its highest in the range."
    return (
        f"The score is higher than on {below} of the {counted(earlier, 'earlier date')}. Its peak "
        f"was {formats.figures(scores.max())},{_on(scores.index[int(scores.argmax())])}."
    )


def score(result: ScoreResult, names: pd.Series) -> str:
    value = result.system["score"].iloc[0]
    sentence = f"The risk score is {formats.figures(value)}{_on(result.as_of)}"
    if value == 0:
        return f"{sentence}."
    parts = result.firms["contribution"]
    leader, several = _leaders(parts, names)
    share = formats.rough_percent(parts.max() / value)
    verb = "each contribute" if several else "contributes"
    return f"{sentence}. {leader} {verb} most, {share} of it."


def credit(result: CreditResult, names: pd.Series) -> str:
    if result.firms.empty:
        return f"No selected firm has a distance to default{_on(result.as_of)}."
    row = result.firms.nsmallest(1, "distance_to_default").iloc[0]
    return (
        f"{names[str(row.name)]} is nearest default{_on(result.as_of)}: its distance is "
        f"{formats.number(row['distance_to_default'])}, a risk-neutral probability of "
        f"{formats.probability(row['default_probability'])}. That is good for ranking, and is no "
        "forecast of how often firms default."
    )


def move(value: float, unit: str) -> str:
    """A variable's move in its own units, with its sign."""
    size = (
        f"{100 * value:z.1f}%".replace("-", "\u2212")
        if unit == "fraction"
        else formats.figures(value)
    )
    return f"+{size}" if value > 0 else size


def stress(result: StressResult, names: pd.Series) -> str:
    summary, shocked = result.summary, result.scenario[result.scenario["shocked"]]
    nearest = str(summary["worst_distance"].idxmin())
    before, after = (
        formats.number(summary.at[nearest, f"{n}_distance"]) for n in ("baseline", "worst")
    )
    if not shocked["move"].any():
        return f"With no shock nothing changes. {names[nearest]} is nearest default, at {before}."
    moves = [f"{name} {move(row['move'], row['unit'])}" for name, row in shocked.iterrows()]
    scenario = f"With {listing(moves)}" if len(moves) <= 3 else "In this scenario"
    change = (summary["worst_distance"] - summary["baseline_distance"]).median()
    size = formats.number(abs(change))
    effect = f"falls by {size} at its worst" if change < 0 else f"rises by at least {size}"
    fate = "comes nearest default"
    if summary["baseline_distance"][nearest] < 0:
        fate = "is already past its barrier"
    elif summary["worst_distance"][nearest] >= summary["baseline_distance"][nearest]:
        fate = "gains, but is still nearest default"
    if len(summary) == 1:
        return f"{scenario}, the firm's distance to default {effect}, from {before} to {after}."
    return (
        f"{scenario}, the median firm's distance to default {effect}. {names[nearest]} {fate}, "
        f"going from {before} to {after}."
    )


def rarity(result: StressResult) -> str:
    row = result.likelihood.iloc[0]
    if row["mahalanobis_distance"] == 0:
        return ""
    count = int(row["months_as_extreme"])
    several = result.scenario["shocked"].sum() > 1
    return (
        f"This is a move of {row['mahalanobis_distance']:.1f} standard deviations. "
        f"{count or 'None'} of the {row['months']:.0f} months on record "
        f"saw {'these move as far, in any direction' if several else 'as large a move this way'}."
    )
