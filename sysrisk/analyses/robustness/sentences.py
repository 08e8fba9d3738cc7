"""On the comparison of state variables."""

from sysrisk.analyses.covar.settings import PREFIXES
from sysrisk.analyses.robustness.analysis import StatesResult
from sysrisk.analyses.robustness.comparison import ALL
from sysrisk.analyses.robustness.figures import FIGURES
from sysrisk.analyses.robustness.methods import VARIANCE
from sysrisk.analyses.robustness.screening import LEVEL
from sysrisk.analyses.robustness.settings import METHODS
from sysrisk.core.words import counted, listing
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of


def states(result: StatesResult) -> str:
    """Near the top is the first quarter, and at most the first ten."""
    names = names_of(result)
    table, every = result.consensus, f"all {len(result.summary)} methods"
    if len(table) == 1:
        return methods(result)
    top = min(max(len(table) // 4, 1), 10)
    place, leaders = f"in the top {top}" if top > 1 else "first", table[table["worst_rank"] <= top]
    if len(leaders):
        verb = "is" if len(leaders) == 1 else "are"
        sentence = f"{listing(names[leaders.index], 5)} {verb} {place} under {every}."
    else:
        sentence = (
            f"No firm is {place} under {every}. {names[table.index[0]]} has the best mean rank."
        )
    moves = table["worst_rank"] - table["best_rank"]
    if not moves.any():
        return f"{sentence} They all give the same ranking."
    mover = str(moves.idxmax())
    best, worst = table.loc[[mover], ["best_rank", "worst_rank"]].iloc[0]
    return (
        f"{sentence} The choice matters most for {names[mover]}, which ranks from {best:.0f} to "
        f"{worst:.0f}."
    )


def methods(result: StatesResult) -> str:
    column = f"{PREFIXES[result.settings.rank_in]}delta_covar"
    means, write = result.summary[column], FIGURES[column].write
    lowest, highest = (
        f"{write(means[method])} ({METHODS[method]})"
        for method in (str(means.idxmin()), str(means.idxmax()))
    )
    sentence = f"Mean ΔCoVaR runs from {lowest} to {highest}."
    pairs = result.agreement[result.agreement["among"] == ALL].dropna(subset="spearman")
    if pairs.empty:
        return sentence
    row = pairs.nsmallest(1, "spearman").iloc[0]
    return (
        f"{sentence} The rankings of {METHODS[row['method']]} and {METHODS[row['other']]} agree "
        f"least, with a correlation of {formats.number(row['spearman'])} (90% interval "
        f"{formats.number(row['lower'])} to {formats.number(row['upper'])})."
    )


def choices(result: StatesResult) -> str:
    screening, sizes = result.screening, result.summary["variables"]
    flagged = int((screening["flags"] != "").sum())
    sentence = f"Screening flags {flagged or 'none'} of {counted(len(screening), 'candidate')}."
    if "lasso" in sizes:
        kept = listing(result.selected.query("method == 'lasso'")["variable"], 4)
        sentence += f" Lasso keeps {kept or 'none, as none helps to predict the system loss'}."
    if "pca" in sizes:
        components = counted(sizes["pca"], "principal component")
        sentence += f" It takes {components} to reach {VARIANCE:.0%} of their variance."
    return sentence


def out_of_sample(result: StatesResult) -> str:
    losses = result.tail_losses.query("equation == 'var' and method != 'none'")
    if losses.empty:
        return "The range is too short to test the methods out of sample."
    best = losses.nsmallest(1, "ratio").iloc[0]
    if best["ratio"] >= 1:
        return "Out of sample, no method forecasts VaR better than using no state variable."
    averaged = " It averages five forecasts, which itself helps."
    return (
        f"Out of sample, {METHODS[best['method']]} forecasts VaR best, with "
        f"{formats.rough_percent(1 - best['ratio'])} less forecast error than no state variable"
        f"{', which is within chance' * bool(best['upper'] >= 1)}."
        f"{averaged * best['method'].startswith('random')}"
    )


def breaches(result: StatesResult, method: str) -> str:
    tests = result.backtests[result.backtests["method"] == method]
    wrong, bunched = (
        {0: "none", len(tests): "all"}.get(count, count)
        for count in (tests[["kupiec_p_value", "christoffersen_p_value"]] < LEVEL).sum()
    )
    rate = formats.fine_percent(tests["breaches"].sum() / tests["forecasts"].sum())
    return (
        f'With "{METHODS[method]}", losses passed VaR {rate} of the time, for an aim of '
        f"{100 * result.settings.quantile:g}%. Of {counted(len(tests), 'firm')}, "
        f"{wrong} had too many or too few breaches, and {bunched} had "
        "them in runs."
    )
