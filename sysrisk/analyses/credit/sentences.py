"""On default risk."""

import pandas as pd

from sysrisk.analyses.credit.analysis import CreditResult
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of
from sysrisk.present.wording import on


def credit(result: CreditResult) -> str:
    if result.firms.empty:
        return f"No selected firm has a distance to default{on(result.as_of)}."
    row = result.firms.nsmallest(1, "distance_to_default").iloc[0]
    return (
        f"{names_of(result)[str(row.name)]} is nearest default{on(result.as_of)}: its distance is "
        f"{formats.number(row['distance_to_default'])}, a risk-neutral probability of "
        f"{formats.probability(row['default_probability'])}. That is good for ranking, and is no "
        "forecast of how often firms default."
    )


def credit_firm(result: CreditResult, firm: str) -> str:
    own = result.series[result.series["firm"] == firm]
    row, distance = own.iloc[-1], own["distance_to_default"]
    cushion = row["assets"] / row["barrier"] - 1
    lower = int((distance < distance.iloc[-1]).sum())
    place = f"It was lower in {lower} of its {len(own)} months."
    if not lower:
        place = f"That is the lowest of its {len(own)} months."
    return (
        f"On {formats.day(row['date'])}, the implied assets of {names_of(result)[firm]} stood "
        f"{formats.fine_percent(abs(cushion))} {'above' if cushion >= 0 else 'below'} its barrier. "
        f"With growth at the risk-free rate and {formats.fine_percent(row['asset_volatility'])} "
        f"volatility, its distance to default is {formats.number(distance.iloc[-1])}. {place}"
    )


def garch(result: CreditResult, firm: str) -> str:
    if firm not in result.garch.index:
        return "Unlisted: its volatility is the mean of its parent's and the sector's."
    fit = result.garch.loc[[firm]].iloc[0]
    if pd.isna(fit["alpha"]):
        return f"GARCH did not converge, so {fit['model']} stands in."
    return (
        f"GARCH(1,1) on {fit['observations']:,} returns: ω = {formats.figures(fit['omega'])}, "
        f"\u03b1 = {fit['alpha']:.3f}, β = {fit['beta']:.3f}; log-likelihood "
        f"{formats.tenths(fit['log_likelihood'])}."
    )
