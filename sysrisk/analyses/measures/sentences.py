"""On SRISK, the other measures and their track record."""

import pandas as pd

from sysrisk.analyses.measures.analysis import MeasuresResult
from sysrisk.analyses.measures.figures import FIGURES, MEASURES
from sysrisk.analyses.measures.track import CHOSEN
from sysrisk.core.words import counted
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of
from sysrisk.present.wording import on


def _correlation(row: pd.Series) -> str:
    found, lower, upper = (formats.number(row[name]) for name in ("spearman", "lower", "upper"))
    return f"{found} (90% interval {lower} to {upper})"


def measures(result: MeasuresResult) -> str:
    """SRISK, or MES where the data give none."""
    system, settings = result.system.iloc[0], result.settings
    if pd.isna(system["srisk"]):
        return measure(result, "mes")
    fall = (
        f"If the system fell {100 * settings.crisis_size:g}% from where it stood{on(result.as_of)}"
    )
    ratio = f"{100 * settings.capital_ratio:g}% capital ratio"
    if not system["firms_short"]:
        return f"{fall}, no firm would fall short of the {ratio}."
    first, names = str(result.firms["srisk"].idxmax()), names_of(result)
    among = int(system["firms_with_srisk"])
    return (
        f"{fall}, {system['firms_short']:.0f} of {counted(among, 'firm')} would lack "
        f"{formats.whole(system['srisk'])} in all to keep the {ratio}. {names[first]} lacks most, "
        f"{formats.rough_percent(result.firms.at[first, 'srisk_share'])} of it."
    )


def measure(result: MeasuresResult, name: str) -> str:
    values, names = result.firms[name], names_of(result)
    sentence = (
        f"{names[str(values.idxmax())]} ranks first by {in_sentence(name)}{on(result.as_of)}, at "
        f"{FIGURES[name].write(values.max())}."
    )
    for _, row in result.agreement[result.agreement["measure"] == name].dropna().iterrows():
        sentence += (
            f" The ranking's correlation with that by {MEASURES[row['against']]} is "
            f"{_correlation(row)}."
        )
    return sentence


def in_sentence(name: str) -> str:
    label = MEASURES[name]
    return label.lower() if label == label.capitalize() else label


def absorption(result: MeasuresResult) -> str:
    system = result.system.iloc[0]
    if pd.isna(system["absorption_ratio"]):
        return "The absorption ratio needs two firms."
    return (
        f"The absorption ratio is {formats.rough_percent(system['absorption_ratio'])}, and it "
        f"takes {counted(int(system['components']), 'principal component')} of "
        f"{system['firms']:.0f} to pass {100 * result.settings.variance_share:g}% of the variance."
    )


def main_period(result: MeasuresResult) -> str:
    """The user's own, or else the one in which the median firm lost most."""
    judged = result.track_firms[result.track_firms["period"].isin(result.track_record["period"])]
    losses = judged.groupby("period")["loss"].median()
    return CHOSEN if CHOSEN in losses else str(losses.idxmax())


def record(result: MeasuresResult, period: str | None = None) -> str:
    if result.track_record.empty:
        return "No crisis in the range has a track record."
    table = result.track_record
    rows = table[table["period"] == (period or main_period(result))].set_index("measure")
    best = rows.nlargest(1, "spearman").iloc[0]
    span = f"From {formats.day(best['measured'])} to {formats.day(best['end'])}"
    name = in_sentence(str(best.name))
    if best["lower"] > 0:
        sentence = f"{span}, {name} ranked the firms' losses best, with a correlation of"
    else:
        sentence = f"{span}, no measure clearly foresaw who would lose most. Best was {name}, at"
    sentence += f" {_correlation(best)}."
    if "delta_covar" in rows.index and best.name != "delta_covar":
        sentence += (
            f" ΔCoVaR, which measures harm to others and not own loss, had "
            f"{formats.number(rows.at['delta_covar', 'spearman'])}."
        )
    return sentence
