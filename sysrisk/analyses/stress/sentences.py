"""On the stress test."""

import pandas as pd

from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.core.words import counted, listing
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of

# In standard deviations: a smaller move of a variable left alone is not worth a mention.
NOTABLE = 0.25


def move(value: float, unit: str) -> str:
    """A variable's move in its own units, with its sign."""
    size = (
        f"{100 * value:z.1f}%".replace("-", "\u2212")
        if unit == "fraction"
        else formats.figures(value)
    )
    return f"+{size}" if value > 0 else size


def moves(scenario: pd.DataFrame, most: int = 3) -> str:
    """Lists up to `most` moves: the first row's, then the largest in standard deviations."""
    if len(scenario) > most:
        others = scenario[1:].sort_values("standard_deviations", key=abs, ascending=False)
        scenario = pd.concat([scenario[:1], others])
    written = [f"{name} {move(row['move'], row['unit'])}" for name, row in scenario.iterrows()]
    return listing(written, most)


def stress(result: StressResult) -> str:
    names = names_of(result)
    summary, shocked = result.summary, result.scenario[result.scenario["shocked"]]
    nearest = str(summary["worst_distance"].idxmin())
    before, after = (
        formats.number(summary.at[nearest, f"{n}_distance"]) for n in ("baseline", "worst")
    )
    if not shocked["move"].any():
        return f"With no shock nothing changes. {names[nearest]} is nearest default, at {before}."
    if result.settings.reverse:
        return _reverse(result)
    scenario = f"With {moves(shocked)}" if len(shocked) <= 3 else "In this scenario"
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


def _reverse(result: StressResult) -> str:
    target, settings = str(result.settings.reverse), result.settings
    if target in result.summary.index:
        whom, month = names_of(result)[target], result.summary["worst_month"][target]
    else:
        whom, month = "the system", result.system["distance_to_default"].idxmin()
    size = result.likelihood["mahalanobis_distance"][0]
    return (
        f"The likeliest way for {whom} to reach a distance of {formats.number(settings.distance)} "
        f"is {moves(result.scenario[result.scenario['shocked']])}: a shock of {size:.1f} standard "
        f"deviations, at its worst in month {month}."
    )


def rarity(result: StressResult) -> str:
    row, scenario = result.likelihood.iloc[0], result.scenario
    if row["mahalanobis_distance"] == 0:
        return ""
    this_way, any_way = int(row["months_this_way"]), int(row["months_as_extreme"])
    sentence = (
        f"This is a move of {row['mahalanobis_distance']:.1f} standard deviations. "
        f"{this_way or 'None'} of the {row['months']:.0f} months on record went as far this way."
    )
    # With about as many variables as months, every month is far out in some direction.
    if this_way < any_way < row["months"]:
        sentence += f" In any direction, {any_way} did."
    following = scenario[~scenario["shocked"] & (scenario["standard_deviations"].abs() > NOTABLE)]
    if following.empty:
        return sentence
    largest = following["standard_deviations"].abs().nlargest(2).index
    return f"{sentence} Left alone, {moves(following.loc[largest])} would follow."


def system(result: StressResult) -> str:
    """Each figure at its worst month."""
    before, after = result.system.iloc[0], result.system.iloc[1:]
    changes = [
        f"{label} from {write(before[name])} to {write(after[name].max())}"
        for name, label, write in (
            ("srisk", "total SRISK", formats.whole),
            ("score", "the risk score", formats.figures),
            ("expected_loss", "the expected loss", formats.money),
        )
        if pd.notna(before[name])
    ]
    return f"At its worst, this scenario takes {listing(changes)}."


def comparison(results: dict[str, StressResult]) -> str:
    lowest = pd.Series(
        {name: r.system["distance_to_default"].iloc[1:].min() for name, r in results.items()}
    )
    before = formats.number(next(iter(results.values())).system["distance_to_default"].iloc[0])
    sentence = (
        f"“{lowest.idxmin()}” {'hurts most: it ' * (len(lowest) > 1)}takes the system's distance "
        f"to default from {before} to {formats.number(lowest.min())}."
    )
    if len(lowest) > 1:
        sentence += f" “{lowest.idxmax()}” leaves it at {formats.number(lowest.max())}."
    return sentence


def model(result: StressResult) -> str:
    fit, factors = result.adequacy.iloc[0], result.factors
    sentence = (
        f"Over {fit['months']:.0f} months, {counted(len(factors), 'factor')} "
        f"{'carries' if len(factors) == 1 else 'carry'} "
        f"{formats.rough_percent(factors['variance_explained'].sum())} of the variance of "
        f"{counted(len(result.variables), 'variable')}."
    )
    if pd.isna(fit["kmo"]):
        return f"{sentence} KMO and Bartlett need several variables, and more months than those."
    p_value = formats.p_value(fit["bartlett_p_value"])
    return (
        f"{sentence} KMO is {formats.number(fit['kmo'])}, where 0.5 is the least wanted. "
        f"Bartlett's χ² is {formats.whole(fit['bartlett'])} "
        f"(p {p_value.replace('<', '< ') if '<' in p_value else f'= {p_value}'})."
    )
