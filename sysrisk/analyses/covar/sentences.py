"""On ΔCoVaR."""

import pandas as pd

from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.analyses.covar.cautions import PARTIAL
from sysrisk.analyses.covar.coefficients import is_beta
from sysrisk.analyses.covar.figures import with_intervals
from sysrisk.analyses.covar.settings import PREFIXES
from sysrisk.core.words import counted
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of
from sysrisk.present.wording import period

LEADS = {
    "contribution": "{} adds most to the system's tail risk",
    "exposure": "{} is most exposed to the system",
    "pairwise": "{} adds most to the others' tail risk",
}


def _name(result: CovarResult, firm: object) -> str:
    return str(firm if result.settings.by == "segment" else names_of(result)[str(firm)])


def _effect(result: CovarResult, source: str, target: str, size: float) -> str:
    settings = result.settings
    span = period(settings.frequency)
    return (
        f"With {source} in distress, the loss of {target} in a bad {span} (1 in "
        f"{1 / settings.quantile:.0f}) is on average {formats.number(100 * abs(size))} percentage "
        f"points {'smaller' if size < 0 else 'larger'}"
        + " than its usual VaR"
        * (settings.baseline == "var")
    )


def _own_effect(result: CovarResult, name: str, row: pd.Series, prefix: str) -> str:
    """With its interval, once there is one."""
    scale, write = (1, formats.whole) if prefix else (100, formats.number)
    if prefix:
        sentence = f"ΔCoVaR times market cap is on average {write(row['money_delta_covar'])}"
    else:
        source, target = {
            "contribution": (name, "the system"),
            "exposure": ("the system", name),
            "pairwise": (name, f"another {result.settings.by}"),
        }[result.settings.direction]
        sentence = _effect(result, source, target, row["delta_covar"])
    if pd.isna(row[f"{prefix}lower"]):
        return sentence
    lower, upper = (write(scale * row[prefix + end]) for end in ("lower", "upper"))
    return f"{sentence} (90% interval {lower} to {upper})"


def covar(result: CovarResult, unit: str = "percent") -> str:
    prefix = PREFIXES[unit]
    column = f"{prefix}delta_covar"
    ranked = result.summary.dropna(subset=column).sort_values(column, ascending=False)
    first = _name(result, ranked.index[0])
    effect = _own_effect(result, first, ranked.iloc[0], prefix)
    if len(ranked) == 1:
        return f"{effect}."
    lead = LEADS[result.settings.direction].format(first) + ", in money" * bool(prefix)
    best = ranked[f"{prefix}best_rank"].iloc[1:]
    if best.isna().all():
        size = ranked[column].iloc[1]
        size = formats.whole(size) if prefix else formats.number(100 * size)
        return f"{lead}. {effect}; next is {_name(result, ranked.index[1])}, at {size}."
    if rivals := int((best == 1).sum()):
        doubt = f"but within estimation error {counted(rivals, 'other')} could be first"
        return f"{lead}, {doubt}. {effect}."
    sure = bool(ranked[f"{prefix}worst_rank"].iloc[0] == 1)
    return f"{lead}{', by more than the estimation error' * sure}. {effect}."


def one_firm(result: CovarResult, firm: str) -> str:
    row = with_intervals(result.summary).loc[[firm]].iloc[0]
    sentence = f"{_own_effect(result, _name(result, firm), row, '')}."
    if len(result.summary) > 1:
        doubt = "" if pd.isna(row["rank_interval"]) else f" (90% interval {row['rank_interval']})"
        sentence += f" That ranks {row['rank']:.0f} of {len(result.summary)}{doubt}."
    return sentence


def pairs(result: CovarResult, unit: str) -> str:
    # A pair with few dates tends to give the wildest figure.
    lasting = result.pairs["observations"] >= PARTIAL * result.pairs["observations"].max()
    row = result.pairs[lasting].nlargest(1, f"{PREFIXES[unit]}delta_covar").iloc[0]
    lead = "The" if lasting.all() else "Among the pairs that cover the range, the"
    source, target = (_name(result, row[side]) for side in ("source", "target"))
    return (
        f"{lead} strongest effect{' in money' * (unit == 'money')} is that of {source} on "
        f"{target}. {_effect(result, source, target, row['delta_covar'])}."
    )


def model(result: CovarResult) -> str:
    betas = result.coefficients[is_beta(result.coefficients)]
    by_bootstrap = bool(betas["bootstrap_std_error"].notna().any())
    errors = betas["bootstrap_std_error" if by_bootstrap else "std_error"]
    which = "last fits" if result.settings.fit == "point-in-time" else "fits"
    return (
        f"β runs from {formats.number(betas['estimate'].min())} to "
        f"{formats.number(betas['estimate'].max())}. It is more than two "
        f"{'bootstrap ' * by_bootstrap}standard errors above zero in "
        f"{(betas['estimate'] > 2 * errors).sum():,} of the {len(betas):,} {which}."
    )
