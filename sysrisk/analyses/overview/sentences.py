"""On the overview: how bad it is, what changed, and why a firm is listed."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from sysrisk.analyses.overview import settings as rule
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.overview.figures import FIGURES, HEADLINES, Headline, level
from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.analyses.stress.sentences import moves
from sysrisk.core.words import counted, listing
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of

NAMED = 5
FIRM_FIGURES = {
    "distance_to_default": "Distance to default",
    "var": "A firm's own risk (VaR)",
    "delta_covar": "Harm to others (ΔCoVaR)",
}
RULE = (
    f"A sign of fragility is a distance to default under {rule.LEAST_DISTANCE}, market leverage "
    f"over {rule.MOST_LEVERAGE}, or shares {rule.LARGEST_FALL:.0%} or more below their high of the "
    f"last year. Without a distance, volatility over {rule.MOST_VOLATILITY:.0%} a year stands in "
    "for it. A firm with two signs is in trouble. A firm with one is watched if it is also in the "
    "top quarter by ΔCoVaR, SRISK or centrality."
)


@dataclass(frozen=True)
class Statement:
    """A sentence, and the view that shows it."""

    text: str
    page: str = "overview"
    tab: str = ""
    firm: str = ""


def overview(result: OverviewResult) -> str:
    places = result.headlines["percentile"].dropna()
    when = f"On {formats.day(result.as_of)}"
    if places.empty:
        state = f"{when} the history is too short to say whether risk is high."
    else:
        state = f"{when} risk in the system is {level(places.median())} by its own history."
    trouble, watched = (
        result.watchlist.index[result.watchlist["status"] == status]
        for status in (rule.TROUBLE, rule.WATCH)
    )
    if len(trouble):
        state += f" {_who(result, trouble)} {_are(trouble)} in trouble"
    else:
        state += " No firm is in trouble"
    if not len(watched):
        return f"{state}." if len(trouble) else f"{state}, and none needs watching."
    return f"{state}; {_who(result, watched)} need{'s' * (len(watched) == 1)} watching."


def _who(result: OverviewResult, firms: Any) -> str:
    return listing(names_of(result)[list(firms)], NAMED)


def _are(firms: Any) -> str:
    return "is" if len(firms) == 1 else "are"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def described(figure: Headline) -> str:
    """A headline's subtitle. Only SRISK has a unit that its value does not show."""
    return capital(figure.term) + ", in the data's money" * (figure is HEADLINES["srisk"])


def place(row: pd.Series) -> str:
    """A headline figure in its own history."""
    if pd.isna(share := row["percentile"]):
        return "Too short a history to place it"
    months = counted(int(row["months"]), "earlier month")
    if share == 1:
        return f"Worse than all {months}"
    if share == 0:
        return f"No worse than any of {months}"
    # One decimal where a whole percent would read 0% or 100%.
    written = formats.rough_percent if 0.005 < share < 0.995 else formats.fine_percent
    return f"Worse than {written(share)} of {months}"


def movement(row: pd.Series) -> str:
    """A headline figure against the comparison date."""
    if pd.isna(row["before"]):
        return "No earlier figure"
    before = FIGURES[str(row.name)].write(row["before"])
    if row["verdict"] in ("worse", "better"):
        return f"{'Up' if row['change'] > 0 else 'Down'} from {before}: {row['verdict']}"
    return f"Was {before}" + (": within the noise" if row["verdict"] == "noise" else "")


def histories(result: OverviewResult) -> str:
    """Which figure stands highest in its own history."""
    places = result.headlines["percentile"].dropna()
    if places.empty:
        return "The history is too short to place these figures in it."
    name = str(places.idxmax())
    figure, row = HEADLINES[name], result.headlines.loc[name]
    assert isinstance(row, pd.Series)
    return (
        f"Of these figures, {figure.term} stands worst against its own past. At "
        f"{FIGURES[name].write(row['value'])}, it is {place(row).lower()}."
    )


def since(result: OverviewResult) -> str:
    compare = result.settings.compare
    return "What changed" + (f" since {formats.day(pd.Timestamp(compare))}" if compare else "")


def changes(result: OverviewResult) -> list[Statement]:
    if result.settings.compare is None:
        return [Statement("There is no earlier date to compare with.", "")]
    found = [*_events(result), *_system_moves(result), *_firm_moves(result)]
    verdicts = result.headlines["verdict"]
    for verdict, words in (
        ("noise", "Within the noise, and so no news: {}."),
        ("", "The history is too short to tell a change from noise in {}."),
    ):
        if terms := [HEADLINES[name].term for name in verdicts.index[verdicts == verdict]]:
            found.append(Statement(words.format(listing(terms)), tab="history"))
    return found


def _events(result: OverviewResult) -> list[Statement]:
    found, names = [], names_of(result)
    for event, words in (
        ("stopped", "stopped trading"),
        ("joined", "joined the watchlist"),
        ("left", "left the watchlist"),
    ):
        rows = result.changes[result.changes["event"] == event]
        if len(rows) == 1:
            firm, date = rows["firm"].item(), rows["date"].item()
            last = f"; its last price was on {formats.day(date)}" * (event == "stopped")
            found.append(Statement(f"{names[firm]} {words}{last}.", "bank", firm=firm))
        elif len(rows):
            page, tab = ("banks", "") if event == "stopped" else ("overview", "firms")
            found.append(Statement(f"{_who(result, rows['firm'])} {words}.", page, tab))
    return found


def _system_moves(result: OverviewResult) -> list[Statement]:
    found = []
    for name, row in result.headlines.iterrows():
        if row["verdict"] in ("worse", "better"):
            figure, write = HEADLINES[str(name)], FIGURES[str(name)].write
            text = (
                f"{capital(figure.term)} {'rose' if row['change'] > 0 else 'fell'} from "
                f"{write(row['before'])} to {write(row['value'])}"
            )
            if row["firms"] != row["firms_before"]:
                text += f", for {counted(int(row['firms']), 'firm')} against "
                text += f"{formats.whole(row['firms_before'])} then"
            found.append(Statement(f"{text}.", *figure.shown_at))
    return found


def _firm_moves(result: OverviewResult) -> list[Statement]:
    found, moved = [], result.changes[result.changes["figure"] != ""]
    for _, rows in moved.groupby(["figure", "event"], sort=False):
        most = rows.iloc[0]
        write = FIGURES[most["figure"]].write
        way = "rose" if most["value"] > most["before"] else "fell"
        where = "at" if len(rows) == 1 else f"beyond the noise at {len(rows)} firms, most at"
        text = (
            f"{FIRM_FIGURES[most['figure']]} {way} {where} {names_of(result)[most['firm']]}, from "
            f"{write(most['before'])} to {write(most['value'])}."
        )
        found.append(Statement(text, "bank", firm=most["firm"]))
    return found


def signs(row: pd.Series) -> list[str]:
    """Why a firm is fragile."""
    phrases = {
        "near_default": f"distance to default {formats.number(row['distance_to_default'])}",
        "highly_leveraged": f"leverage {formats.tenths(row['leverage'])}",
        "fallen": f"shares {_fall(row['fall'])} below their high",
        "volatile": f"volatility {formats.rough_percent(row['volatility'])}",
    }
    return [phrase for sign, phrase in phrases.items() if row[sign]]


def _fall(share: float) -> str:
    return (formats.rough_percent if share < 0.995 else formats.fine_percent)(share)


def ordinal(rank: float) -> str:
    number = int(rank)
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def standing(row: pd.Series) -> list[str]:
    """Why a firm matters to the others."""
    return [
        f"{ordinal(row[rank])} by {name}"
        for leads, rank, name in (
            ("leads_harm", "harm_rank", "ΔCoVaR in money" if row["harm_in_money"] else "ΔCoVaR"),
            ("leads_srisk", "srisk_rank", "SRISK"),
            ("central", "centrality_rank", "centrality"),
        )
        if row[leads]
    ]


def fragility(row: pd.Series) -> str:
    return capital(", ".join(signs(row))) or "No sign of it"


def importance(row: pd.Series) -> str:
    if pd.isna(row["harm_rank"]):
        return ", ".join(standing(row)) or "Not measured"
    return ", ".join(standing(row)) or "Not in the top quarter"


def disagreements(result: OverviewResult) -> list[Statement]:
    wording = {
        rule.IMPORTANT: "High in both harm and centrality, but with no sign of fragility: {}.",
        rule.SPLIT: "Harm is disputed for {}: SRISK and ΔCoVaR give ranks far apart. A falling "
        "share price raises SRISK, but lowers ΔCoVaR in money.",
        rule.PERIPHERAL: "Fragile, but not in the top quarter by harm or centrality: {}.",
    }
    return [
        Statement(words.format(_who(result, firms)), tab="firms")
        for kind, words in wording.items()
        if len(firms := result.firms.index[result.firms["disagreement"] == kind])
    ]


def bank(result: OverviewResult, firm: str) -> str:
    name = names_of(result)[firm]
    if firm not in result.firms.index:
        return f"{name} has no figures now: {result.left_out['reason'][firm]}."
    row = result.firms.loc[firm]
    assert isinstance(row, pd.Series)
    status = {rule.TROUBLE: "is in trouble", rule.WATCH: "needs watching"}.get(
        row["status"], "is not on the watchlist"
    )
    why = f": {listing(signs(row))}" if row["signs"] else ", and shows no sign of fragility"
    matters = f" It is {listing(standing(row))}." if standing(row) else ""
    if not matters and pd.notna(row["harm_rank"]):
        matters = " It is not in the top quarter by harm or centrality."
    return f"{name} {status}{why}.{matters}"


def stressed(result: StressResult, firm: str) -> str:
    before, worst, lower, upper = (
        formats.number(result.summary.at[firm, column])
        for column in ("baseline_distance", "worst_distance", "worst_lower", "worst_upper")
    )
    band = "" if formats.DASH in (lower, upper) else f" (90% interval {lower} to {upper})"
    return (
        f"With {moves(result.scenario[result.scenario['shocked']])}, its distance to default goes "
        f"from {before} to {worst} at its worst{band}."
    )


def details(result: OverviewResult) -> list[str]:
    """All that the Overview page says, as lines of text."""
    names = names_of(result)
    figures = [
        f"  {(figure := HEADLINES[str(name)]).title} ({figure.term}): "
        f"{FIGURES[str(name)].write(row['value'])}."
        f" {place(row)}. {movement(row)}."
        for name, row in result.headlines.iterrows()
    ]
    listed = [
        f"  {names[str(firm)]}, {row['status'].lower()}{' (new)' * row['new']}. {fragility(row)}. "
        f"{importance(row)}."
        for firm, row in result.watchlist.iterrows()
    ]
    parts = {
        "Headline figures": figures,
        since(result): [f"  {said.text}" for said in changes(result)],
        "Watchlist": listed,
        "Where the measures disagree": [f"  {said.text}" for said in disagreements(result)],
        "Not shown": [f"  {gap}" for gap in result.gaps["gap"]],
    }
    return [line for title, lines in parts.items() if lines for line in ("", title, *lines)]
