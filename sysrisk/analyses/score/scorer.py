"""From the data to E and C, at the as-of date or an earlier one."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.network.given import GivenNetwork
from sysrisk.analyses.network.graph import Graph
from sysrisk.analyses.network.kinds import available_kinds, build_network
from sysrisk.analyses.network.lending import LoanNetwork
from sysrisk.analyses.network.market import window_reuse
from sysrisk.analyses.score.compromise import (
    FROM_MERTON,
    NOUNS,
    Compromise,
    available_sources,
    compromise_from,
)
from sysrisk.analyses.score.settings import SystemSettings
from sysrisk.analyses.score.system import System
from sysrisk.core import work
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.dataset.dataset import Dataset, known_until, rows_after_prices


class Scorer:
    """`graph` and `system` are the as-of date's, and `warnings` concern them. `known` is the
    chosen source of C, for a caller that has computed it already."""

    def __init__(
        self, data: Dataset, settings: SystemSettings, known: Compromise | None = None
    ) -> None:
        settings = replace(settings, kind=settings.kind or default_kind(data))
        self.network = build_network(data, settings)
        graph = self.network.at().require_firms()
        self.source, self._compromise, (values, warnings) = _first_source(
            data, settings, graph, known
        )
        self.settings = replace(
            SystemSettings.taken_from(self.network.settings), compromise=self.source
        )
        self._data, self._segments = data, data.firms["segment"].to_dict()
        self.graph, self.system = self._joined(graph, values)
        self.graph.require_firms()

        self.warnings = Notes([*graph.warnings, *warnings, *self.network.warnings(False)])
        if not settings.compromise or self.source in ("scores", "ratings"):
            self.warnings += rows_after_prices(data, "scores", "ratings")
        if self.system.parts.score == 0:
            self.warnings.add(
                Kind.CAVEAT,
                f"Every firm's {NOUNS[self.source]} is zero in the data, which gives no "
                "normalised score.",
            )

    def at(self, date: pd.Timestamp | None) -> tuple[Graph, System]:
        """The graph of the firms that have a C, and their system."""
        return self._joined(self.network.at(date), self._compromise(date)[0])

    def inputs(self, date: pd.Timestamp | None) -> list[Any]:
        """What the system at `date` rests on, besides a market network's own window."""
        weighted = self.settings.kind == "tail" and self.settings.tail_links == "by-weight"
        found: list[Any] = [self._largest_tail_links.loc[:date].max() if weighted else None]
        if self.source in FROM_MERTON:
            return [*found, *known_until(self._data, date)]
        return found if self.source == "var" else [*found, self._compromise(date)[0]]

    @cached_property
    def _largest_tail_links(self) -> pd.Series:
        """At each month's end since the data began, whatever the history's start and step."""
        data = self._data if self.settings.window == "all" else replace(self._data, start=None)
        network = build_network(data, replace(self.settings, step=None))
        dates = network.dates()[:-1]
        largest = work.spread(
            "Finding the largest link",
            lambda d: network.at(d).weights.max(initial=0.0),
            list(dates),
            1,
            window_reuse(network),
        )
        return pd.Series(largest, dates, dtype=float)

    def _joined(self, graph: Graph, values: pd.Series) -> tuple[Graph, System]:
        by_firm = values.to_dict()
        scored = np.array([firm in by_firm for firm in graph.firms], dtype=bool)
        graph = graph.keeping(scored, f"it has no {NOUNS[self.source]}")
        kind, weights, divisor = self.settings.kind, graph.weights, 1.0
        if isinstance(self.network, GivenNetwork | LoanNetwork):
            largest = self.network.largest(graph.date)
            divisor = max(largest, 1.0) if kind == "links" else largest or 1.0
        elif kind == "tail" and self.settings.tail_links == "by-weight":
            known = self._largest_tail_links.loc[: graph.date].to_numpy()
            divisor = float(max(known.max(initial=0.0), weights.max(initial=0.0))) or 1.0
        elif kind != "spillover":
            weights = graph.linked.astype(float)
        links = weights / divisor
        np.fill_diagonal(links, 1.0)
        return graph, System(
            graph.firms,
            [self._segments[firm] for firm in graph.firms],
            np.array([by_firm[firm] for firm in graph.firms], dtype=float),
            links,
            divisor,
            graph.floor,
            amounts=kind == "exposures",
        )


def default_kind(data: Dataset) -> str:
    """The given network, if one is known by the as-of date; else Granger."""
    kinds = available_kinds(data)
    given = [kind for kind in ("links", "exposures") if data.table(kind) is not None]
    return given[0] if given else "granger" if "granger" in kinds else kinds[0]


def _first_source(
    data: Dataset, settings: SystemSettings, graph: Graph, known: Compromise | None
) -> tuple[str, Compromise, tuple[pd.Series, list[Note]]]:
    """The chosen source of C, or the first that covers two of the network's firms."""
    problem = (
        "The risk score needs a measure of each firm's weakness up to the as-of date. Add "
        "scores.csv (firm, score), ratings.csv, cds.csv or prices.csv."
    )
    for source in [settings.compromise] if settings.compromise else available_sources(data):
        try:
            compromise = known or compromise_from(source, data, settings)
            values, warnings = compromise(data.as_of)
        except InputError as error:
            problem = str(error)
            continue
        if settings.compromise or values.index.isin(graph.firms).sum() >= 2:
            return source, compromise, (values, warnings)
    raise InputError(problem)
