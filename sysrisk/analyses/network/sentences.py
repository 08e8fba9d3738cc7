"""On a network at one date, over time, and between periods."""

import pandas as pd

from sysrisk.analyses.network.analysis import NetworkResult
from sysrisk.analyses.network.granger import is_inflated
from sysrisk.analyses.network.history import History
from sysrisk.analyses.network.periods import LEAST_OVERLAP, PeriodsResult
from sysrisk.core.words import counted, listing
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of
from sysrisk.present.wording import leaders, on

SIGNIFICANT = 0.05


def network(result: NetworkResult) -> str:
    nodes, count, totals = result.nodes, len(result.edges), result.history.iloc[-1]
    if result.settings.kind == "loans" and count:
        central, several = leaders(result, nodes["cm1"])
        return (
            f"Among these {len(nodes)} lenders, {counted(count // 2, 'pair')} shared a loan in the "
            f"quarter to {formats.day(result.as_of)}. {central} {'are' if several else 'is'} the "
            "most central."
        )
    links = counted(count, "link") if count else "no links"
    sentence = f"The {len(nodes)} firms have {links}{on(result.as_of)}"
    if "total_spillover" in totals:
        share = formats.fine_percent(totals["total_spillover"])
        sentence = f"{share} of the {len(nodes)} firms' variance comes from one another"
        sentence += on(result.as_of)
    elif result.settings.kind == "granger":
        sentence += _chance(totals, corrected=result.settings.correction != "none")
        if 0 < count <= totals["edges_by_chance_adjusted"]:
            return f"{sentence}. They may all be chance."
    elif "financial_risk_meter" in totals:
        sentence += (
            f", and the Financial Risk Meter is {formats.figures(totals['financial_risk_meter'])}"
        )
    if not count:
        return f"{sentence}."
    sender, senders = leaders(result, nodes["out_strength"])
    receiver, receivers = leaders(result, nodes["in_strength"])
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


def _chance(totals: pd.Series, corrected: bool) -> str:
    usual, adjusted = totals["edges_by_chance"], totals["edges_by_chance_adjusted"]
    clause = f", where chance alone would give about {usual:,.0f}"
    if corrected:
        clause = f", of which at most about {usual:,.0f} should be chance" * bool(totals["edges"])
    if is_inflated(usual, adjusted):
        clause += f", or {adjusted:,.0f} with volatility this uneven"
    return clause


def ranking(result: NetworkResult) -> str:
    nodes, names = result.nodes, names_of(result)
    if result.edges.empty:
        return f"The {len(nodes)} firms have no links{on(result.as_of)}, so none leads."
    sent = nodes["out_strength"][nodes["out_strength"] > 0].sort_values(ascending=False)
    # Firms that tie are named together or not at all.
    places = sent.rank(method="max", ascending=False)
    sent = sent[places <= max(min(3, len(nodes) - 1), places.min())]
    share = formats.rough_percent(sent.sum() / nodes["out_strength"].sum())
    sentence = f"{listing(names[sent.index], 3)} {'send' if len(sent) > 1 else 'sends'} {share} of "
    sentence += f"all the risk{on(result.as_of)}."
    if nodes["betweenness"].any():
        bridge, several = leaders(result, nodes["betweenness"])
        sentence += f" {bridge} {'lie' if several else 'lies'} on the most paths between others."
    return sentence


def history(past: History, noun: str, column: str) -> str:
    values = past.totals[column]
    if values.max() == values.min():
        return f"{noun} is the same on each of the {counted(len(values), 'date')}."
    peak, last = values.index[int(values.argmax())], values.index[-1]
    sentence = f"{noun} peaked{on(peak)}"
    if values.median() > 0:
        sentence += f", at {formats.number(values.max() / values.median())} times its median"
    if peak == last:
        return f"{sentence}. That is the as-of date."
    below = int((values < values.iloc[-1]).sum())
    return (
        f"{sentence}. On {formats.day(last)} it is higher than on {below} of the "
        f"{counted(len(values) - 1, 'earlier date')}."
    )


def firm_tail(result: NetworkResult, firm: str) -> str:
    own, node = result.series[result.series["firm"] == firm].dropna(), result.nodes.loc[firm]
    # The fit runs through a few returns exactly, and rounding must not make breaches of those.
    breaches = int((own["return"] < -own["var"] - 1e-12).sum())
    name = names_of(result)[firm]
    return (
        f"{name}'s VaR averages {formats.percent(node['var'])} over the window, and its "
        f"loss was larger on {breaches} of the {len(own):,} dates fitted. With every other firm "
        f"at its own VaR, the figure would be {formats.percent(node['network_covar'])}."
    )


def changes(result: PeriodsResult) -> str:
    counts, pair = result.changes["change"].value_counts(), result.correlations.iloc[-1]
    gained, lost, kept = (counts.get(name, 0) for name in ("gained", "lost", "kept"))
    sentence = (
        f"From {formats.day(pair['first'])} to {formats.day(pair['second'])}, the network gained "
        f"{counted(gained, 'link')}, lost {lost:,} and kept {kept:,}."
    )
    if others := counts.get("entered", 0) + counts.get("exited", 0):
        sentence += f" Another {others:,} came or went with a firm."
    if pd.isna(pair["correlation"]):
        return sentence
    verdict = "more than" if pair["p_value"] < SIGNIFICANT else "no more than"
    verdict = f"{verdict} chance (QAP p = {formats.p_value(pair['p_value'])})"
    if pair["overlap"] > LEAST_OVERLAP:
        verdict = f"but share {formats.rough_percent(pair['overlap'])} of their data"
    return f"{sentence} The two graphs correlate {formats.number(pair['correlation'])}, {verdict}."


def periods(result: PeriodsResult) -> str:
    if len(result.periods) == 1:
        return "There is only one period, so there is nothing to compare."
    if len(result.periods) == 2:
        return changes(result)
    pairs = result.correlations.dropna()
    if pairs.empty:
        return "No two periods have enough varied links in common to be correlated."
    overlapping = pairs["overlap"] > LEAST_OVERLAP
    if overlapping.all():
        return "Every two periods rest in part on the same data, so their likeness proves nothing."
    pairs, which = pairs[~overlapping], "separate " * bool(overlapping.any())
    alike = int((pairs["p_value"] < SIGNIFICANT).sum())
    return (
        f"{alike} of the {counted(len(pairs), 'pair')} of {which}periods are more alike than "
        f"chance at 5%. The median correlation is {formats.number(pairs['correlation'].median())}."
    )
