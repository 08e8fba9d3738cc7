"""The network in several periods: who leads in each, how alike they are, and what changed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.network.graph import Graph, Network, earlier_warnings
from sysrisk.analyses.network.history import HistoryBuilder
from sysrisk.analyses.network.kinds import build_network
from sysrisk.analyses.network.memory import require_memory
from sysrisk.analyses.network.qap import qap
from sysrisk.analyses.network.settings import LinkSettings, PeriodSettings
from sysrisk.core import work
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Notes
from sysrisk.core.result import Result
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import provenance

RANKED = ("out_strength", "in_strength", "betweenness", "closeness", "pagerank", "centrality")
LEADERS = 5
LEAST_OVERLAP = 0.1
PAIR_COLUMNS = ["first", "second", "firms", "correlation", "p_value", "overlap"]
CHANGE_COLUMNS = ["source", "target", "change", "before", "after"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PeriodsResult(Result[PeriodSettings]):
    """A period is named by its last date. `leaders` has each one's top five by each statistic.

    `correlations` has a row for each pair of periods, over the firms in both; `overlap` is the
    share of their data that the two have in common. `changes` compares the last two periods: a
    link is gained, lost or kept, or it entered or exited with one of its firms.
    """

    periods: pd.DataFrame
    nodes: pd.DataFrame
    leaders: pd.DataFrame
    correlations: pd.DataFrame
    changes: pd.DataFrame


def network_periods(
    data: Dataset, settings: PeriodSettings, *, workers: int | None = None
) -> PeriodsResult:
    """The network at each year's end, or at `ends`, and at the as-of date.

    >>> sysrisk.network_periods(data, ends=["2015-06-30"]).periods["firms"].tolist()
    [8, 8]
    """
    # With no step, a history has a window at every year's end.
    network = build_network(data, replace(settings, step=None))
    require_memory(data, network, workers, graphs=1 + len(settings.ends or _year_ends(network)))
    latest = network.at().require_firms()
    earlier, warnings = [], Notes([*latest.warnings, *network.warnings(False)])
    for end in settings.ends or ():
        with as_of_earlier(data, end, latest, settings) as then:
            own = build_network(then, settings)
            earlier.append(own.at().require_firms())
            warnings += own.warnings(False)
    if not settings.ends:
        earlier = work.spread(
            "Estimating periods",
            lambda date: replace(network.at(date), series=None, refit=None),
            _year_ends(network),
            workers,
        )
        warnings += earlier_warnings(network)
    by_date = {graph.date: graph for graph in (*earlier, latest)}
    if settings.ends and len(by_date) == 1:
        raise InputError(f"{settings.ends[-1]} is the as-of date's own period. Go further back.")
    graphs = [graph for graph in by_date.values() if len(graph.firms) >= 2]
    past = HistoryBuilder(data, network).of(*graphs)
    pairs = work.each(
        "Comparing periods",
        lambda pair: _correlation(pair[0], pair[1], settings.seed),
        list(combinations(graphs, 2)),
        workers,
    )
    correlations = pd.DataFrame(pairs, columns=PAIR_COLUMNS)
    warnings += past.warnings
    if (correlations["overlap"] > LEAST_OVERLAP).any():
        warnings.add(
            Kind.CAVEAT,
            "Some periods rest in part on the same data, which makes their graphs alike whatever "
            "the test says.",
        )
    return PeriodsResult(
        periods=past.totals,
        nodes=past.nodes,
        leaders=_leaders(past.nodes),
        correlations=correlations,
        changes=_changes(*graphs[-2:]) if len(graphs) > 1 else pd.DataFrame(columns=CHANGE_COLUMNS),
        settings=PeriodSettings.taken_from(network.settings),
        **provenance(data, latest.date, latest.left_out, warnings),
    )


def _year_ends(network: Network) -> list[pd.Timestamp]:
    dates = network.dates()
    return list(dates[~dates.year.duplicated(keep="last")][:-1])


@contextmanager
def as_of_earlier(
    data: Dataset, text: str, latest: Graph, settings: LinkSettings
) -> Iterator[Dataset]:
    """The data as of a date with which to compare `latest`. An error inside names that date."""
    if latest.date is None:
        raise InputError("These data have no dates, so there is nothing to compare.")
    if (date := pd.Timestamp(text).as_unit("ns")) > latest.date:
        raise InputError(
            f"{text} is after the as-of date, {latest.date:%Y-%m-%d}. Choose an earlier date to "
            "compare with, or move the as-of date."
        )
    # The range's start bounds only what is reported, unless the window runs from it.
    start = data.start if settings.window == "all" else None
    if start is not None and date < start:
        raise InputError(f"{text} is before the range's start, from which the window runs.")
    try:
        yield replace(data, start=start, end=date)
    except InputError as error:
        raise InputError(
            f"Cannot compare with {text}. Taken as the as-of date, it gives: {error}"
        ) from None


def _correlation(first: Graph, second: Graph, seed: int) -> tuple[Any, ...]:
    # Sorted, so that the order of the firms in the data cannot change the draws.
    firms = sorted({*first.firms} & {*second.firms})
    overlap = 0.0
    if first.sample is not None and second.sample is not None:
        overlap = float(np.isin(second.sample, first.sample).mean())
    tested = qap(first.among(firms), second.among(firms), seed)
    return first.date, second.date, len(firms), *tested, overlap


def _leaders(nodes: pd.DataFrame) -> pd.DataFrame:
    """Firms that tie share a rank, and are all listed. Zeros are not ranked."""
    long = nodes.melt(["date", "firm"], list(RANKED), "statistic", "value")
    keys = [long["statistic"], long["date"]]
    shares = (long["value"] / long["value"].groupby(keys).transform("max")).round(10)
    long["rank"] = shares.groupby(keys).rank("min", ascending=False)
    long = long[(long["rank"] <= LEADERS) & (long["value"] > 0)].astype({"rank": int})
    long = long.sort_values(["statistic", "date", "rank", "firm"], ignore_index=True)
    return long[["date", "statistic", "rank", "firm", "value"]]


def _changes(before: Graph, after: Graph) -> pd.DataFrame:
    sides = [
        graph.edges()[["source", "target", "weight"]].rename(columns={"weight": name})
        for graph, name in ((before, "before"), (after, "after"))
    ]
    both = sides[0].merge(sides[1], how="outer", on=["source", "target"]).fillna(0.0)
    was, now = both["before"] > before.floor, both["after"] > after.floor
    stayed = both[["source", "target"]].isin({*before.firms} & {*after.firms}).all(axis=1)
    cases = [was & now, stayed & now, stayed & was, now]
    both["change"] = np.select(cases, ["kept", "gained", "lost", "entered"], "exited")
    return both.loc[was | now, CHANGE_COLUMNS].reset_index(drop=True)
