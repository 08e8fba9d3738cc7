"""On whether centrality amplifies risk."""

from sysrisk.analyses.drivers.analysis import MAIN_TERM, WITHOUT_EXTREMES, DriversResult
from sysrisk.analyses.drivers.regression import LEVEL
from sysrisk.analyses.network.kinds import ESTIMATED
from sysrisk.core.words import listing
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of


def drivers(result: DriversResult) -> str:
    """It is evidence only if the jackknife agrees, and no outlier carries it."""
    main = result.models.query("model == 'all'").set_index("term")
    row = main.loc[[MAIN_TERM]].iloc[0]
    change = (
        f"a standard deviation more centrality changes the effect of VaR on ΔCoVaR, "
        f"{formats.number(main['estimate']['var'])}, by {'+' * bool(row['estimate'] > 0.005)}"
        f"{formats.number(row['estimate'])} (95% interval {formats.number(row['lower'])} to "
        f"{formats.number(row['upper'])})"
    )
    if not row["p_value"] < LEVEL:
        return f"There is no evidence that own risk matters more in a central firm: {change}."
    way = "more" if row["estimate"] > 0 else "less"
    rest = result.models[
        result.models[["model", "term"]].eq([WITHOUT_EXTREMES, MAIN_TERM]).all(axis=1)
    ]
    if not ((rest["p_value"] < LEVEL) & (rest["estimate"] * row["estimate"] > 0)).all():
        return (
            f"There is no solid evidence that own risk matters {way} in a central firm. It shows "
            f"only if firms of extreme VaR are included: {change}."
        )
    if row["jackknife_p_value"] < LEVEL and result.settings.centrality in ESTIMATED:
        return f"Judged by share prices alone, own risk matters {way} in a central firm: {change}."
    if row["jackknife_p_value"] < LEVEL:
        return f"A firm's own risk matters {way} to the system when it is central: {change}."
    return (
        f"There is no solid evidence. Own risk seems to matter {way} in central firms, but that "
        f"rests on a few of them: {change}."
    )


def central_and_risky(result: DriversResult) -> str:
    firms = result.firms[["centrality", "var"]].sort_values("centrality", ascending=False)
    both = names_of(result)[firms.index[(firms > firms.mean()).all(axis=1)]]
    stayed = result.persistence["stayed"]
    sentence = "No firm is above average in both centrality and VaR."
    if len(both):
        verb = "is" if len(both) == 1 else "are"
        sentence = f"{listing(both, 4)} {verb} above average in both centrality and VaR."
    if stayed.isna().all():
        return sentence
    return (
        f"{sentence} Of the most central tenth, {formats.rough_percent(stayed.mean())} are still "
        "there a quarter later."
    )
