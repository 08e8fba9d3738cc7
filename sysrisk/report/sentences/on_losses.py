"""On the selection, and on default risk."""

import pandas as pd

from sysrisk.core.words import counted, listing
from sysrisk.credit.analysis import CreditResult
from sysrisk.dataset.coverage import Coverage
from sysrisk.report import formats
from sysrisk.report.sentences.wording import on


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


def amount(value: float, caps: float) -> str:
    """Data do not say their currency, so an amount is also set against the firms' market cap."""
    unit = "In the data's money unit"
    if not (caps > 0 and value > 0):
        return unit
    share = value / caps
    write = formats.rough_percent if share >= 0.1 else formats.percent
    return f"{unit}; {write(share) if share >= 0.0001 else 'under 0.01%'} of market cap"


def credit(result: CreditResult, names: pd.Series) -> str:
    if result.firms.empty:
        return f"No selected firm has a distance to default{on(result.as_of)}."
    row = result.firms.nsmallest(1, "distance_to_default").iloc[0]
    return (
        f"{names[str(row.name)]} is nearest default{on(result.as_of)}: its distance is "
        f"{formats.number(row['distance_to_default'])}, a risk-neutral probability of "
        f"{formats.probability(row['default_probability'])}. That is good for ranking, and is no "
        "forecast of how often firms default."
    )


def credit_firm(result: CreditResult, names: pd.Series, firm: str) -> str:
    own = result.series[result.series["firm"] == firm]
    row, distance = own.iloc[-1], own["distance_to_default"]
    cushion = row["assets"] / row["barrier"] - 1
    lower = int((distance < distance.iloc[-1]).sum())
    place = f"It was lower in {lower} of its {len(own)} months."
    if not lower:
        place = f"That is the lowest of its {len(own)} months."
    return (
        f"On {formats.day(row['date'])}, the implied assets of {names[firm]} stood "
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
