"""A network's statistics, date by date."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.network.graph import (
    Graph,
    Network,
    WindowWarnings,
    earlier_warnings,
    history_warnings,
)
from sysrisk.analyses.network.kinds import build_network, history_dates
from sysrisk.analyses.network.market import window_reuse
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core import work
from sysrisk.core.arrays import Floats
from sysrisk.core.notes import Note
from sysrisk.core.result import Backdrop
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import backdrop_of

WINDOWS_SAMPLED = 12


@dataclass(frozen=True)
class History:
    """A row for each date; for each date and firm; and for each date and pair of segments.

    `latest_warnings` concern the last window, and `warnings` only earlier ones.
    """

    kind: str
    totals: pd.DataFrame
    nodes: pd.DataFrame
    flows: pd.DataFrame
    warnings: list[Note]
    latest_warnings: list[Note]
    _backdrop: Backdrop

    @property
    def simulated(self) -> bool:
        return self._backdrop.simulated


@dataclass(frozen=True)
class _Summary:
    """What a history keeps of a graph, which is far less than its matrices."""

    window_warnings: WindowWarnings
    firms: list[str]
    totals: dict[str, float]
    statistics: dict[str, Any]
    flows: Floats


class HistoryBuilder:
    def __init__(self, data: Dataset, network: Network) -> None:
        self._network, self._backdrop = network, backdrop_of(data)
        codes, self._segments = pd.factorize(data.firms["segment"])
        self._segment_of = dict(zip(data.firms.index, codes.tolist(), strict=True))
        self._one_hot = np.eye(len(self._segments))

    def all_windows(self, workers: int | None = None) -> History:
        def summarise(date: pd.Timestamp | None) -> _Summary:
            return self._summarise(self._network.at(date))

        dates = history_dates(self._network)
        reuse = window_reuse(self._network, self._segment_of)
        past = self._tabulate(work.spread("Estimating windows", summarise, dates, workers, reuse))
        return replace(
            past,
            warnings=[*earlier_warnings(self._network), *past.warnings],
            latest_warnings=[*past.latest_warnings, *self._network.warnings(False)],
        )

    def of(self, *graphs: Graph) -> History:
        return self._tabulate([self._summarise(graph) for graph in graphs])

    def _summarise(self, graph: Graph) -> _Summary:
        members = self._one_hot.take([self._segment_of[firm] for firm in graph.firms], axis=0)
        statistics = graph.statistics(self._network.settings.centrality)
        flows = members.T @ graph.weights @ members
        return _Summary(graph.window_warnings, graph.firms, graph.totals(), statistics, flows)

    def _tabulate(self, summaries: list[_Summary]) -> History:
        by_window = [summary.window_warnings for summary in summaries]
        warnings = history_warnings(by_window), by_window[-1].warnings
        # If no window has two firms, the first is used only to give the empty tables columns.
        kept = [summary for summary in summaries if len(summary.firms) >= 2]
        summaries = kept or summaries[:1]
        dates = pd.DatetimeIndex([each.window_warnings.date for each in summaries], name="date")
        totals = pd.DataFrame([summary.totals for summary in summaries], dates)
        nodes = pd.DataFrame(
            {
                "date": dates.repeat([len(summary.firms) for summary in summaries]),
                "firm": [firm for summary in summaries for firm in summary.firms],
                **{
                    name: np.concatenate([summary.statistics[name] for summary in summaries])
                    for name in summaries[0].statistics
                },
            }
        )
        sources, targets = np.indices(summaries[0].flows.shape).reshape(2, -1)
        flows = pd.DataFrame(
            {
                "date": dates.repeat(len(sources)),
                "source": self._segments[np.tile(sources, len(dates))],
                "target": self._segments[np.tile(targets, len(dates))],
                "weight": np.concatenate([summary.flows.ravel() for summary in summaries]),
            }
        )
        rows = slice(None if kept else 0)
        tables = totals.iloc[rows], nodes.iloc[rows], flows.iloc[rows]
        return History(str(self._network.settings.kind), *tables, *warnings, self._backdrop)


def mean_weights(data: Dataset, settings: LinkSettings) -> pd.DataFrame:
    """Each pair's mean share of the total weight, over a dozen dates of the history."""
    chosen = isinstance(settings.penalty, str)
    network = build_network(data, replace(settings, penalty=None) if chosen else settings)
    dates, firms = history_dates(network), data.firms.index
    total, present = np.zeros((2, len(firms), len(firms)))
    for date in dates[:: -(1 + len(dates) // WINDOWS_SAMPLED)]:
        graph = network.at(date)
        at = firms.get_indexer(pd.Index(graph.firms))
        total[np.ix_(at, at)] += graph.weights / (graph.weights.sum() or 1.0)
        present[np.ix_(at, at)] += 1
    return pd.DataFrame(total / np.maximum(present, 1), firms, firms)
