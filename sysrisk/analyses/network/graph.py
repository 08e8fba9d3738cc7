"""A network at one date, and its statistics. The row of every matrix is the source of risk."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import Protocol

import numpy as np
import pandas as pd

from sysrisk.analyses.network import centrality
from sysrisk.analyses.network.market import MarketNetwork
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.analyses.network.shortest_paths import path_centralities
from sysrisk.core.arrays import Booleans, Days, Floats, Integers
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note
from sysrisk.core.words import counted
from sysrisk.dataset.provenance import absences_in_brief
from sysrisk.dataset.windows import Window
from sysrisk.quantile.regression import fallback_warnings


@dataclass(frozen=True)
class WindowWarnings:
    date: pd.Timestamp | None
    warnings: list[Note]
    fallbacks: int


def history_warnings(windows: list[WindowWarnings]) -> list[Note]:
    """The warnings that only earlier windows have, and one for all the solver's fallbacks."""
    dates = defaultdict(list)
    for window in windows:
        for warning in window.warnings:
            if warning not in windows[-1].warnings:
                dates[warning].append(window.date)
    warnings = [
        note.of_history(
            f"{counted(len(days), 'window')} up to {days[-1]:%Y-%m-%d}: {note}", days[-1]
        )
        for note, days in dates.items()
    ]
    return warnings + fallback_warnings(sum(window.fallbacks for window in windows))


def earlier_warnings(network: "Network | MarketNetwork") -> list[Note]:
    """On data that only the history's earlier windows use."""
    now = network.warnings(False)
    return [w.of_history(w[0].lower() + w[1:]) for w in network.warnings(True) if w not in now]


@dataclass(frozen=True)
class Refit:
    """`linked(sample)` finds the links again on a sample of the regressions' `rows`."""

    rows: int
    linked: Callable[[Integers], Booleans]


@dataclass(frozen=True)
class Graph:
    """`weights[i, j]` is the edge from firm i to firm j; `details` are further such matrices.

    Only a weight above `floor` is counted as a link. `figures` are the kind's own totals.
    `sample` holds the dates of the data behind it; `series` gives tables by those dates and firm.
    """

    date: pd.Timestamp | None
    firms: list[str]
    weights: Floats
    left_out: dict[str, str]
    details: dict[str, Floats] = field(default_factory=dict)
    node_details: dict[str, Floats] = field(default_factory=dict)
    warnings: list[Note] = field(default_factory=list)
    fallbacks: int = 0
    floor: float = 0.0
    figures: dict[str, float] = field(default_factory=dict)
    sample: Days | None = None
    series: Callable[[], dict[str, Floats]] | None = None
    refit: Refit | None = None

    @property
    def linked(self) -> Booleans:
        return self.weights > self.floor

    @property
    def window_warnings(self) -> WindowWarnings:
        return WindowWarnings(self.date, self.warnings, self.fallbacks)

    def keeping(self, kept: Booleans, reason: str) -> "Graph":
        """The weights without the other firms, which are left out for `reason`."""
        return replace(
            self,
            firms=list(compress(self.firms, kept)),
            weights=self.weights[np.ix_(kept, kept)],
            left_out=self.left_out | dict.fromkeys(compress(self.firms, ~kept), reason),
            details={},
            node_details={},
            series=None,
            refit=None,
        )

    def require_firms(self) -> "Graph":
        if len(self.firms) < 2:
            when = "" if self.date is None else f" on {self.date:%Y-%m-%d}"
            reasons = absences_in_brief(self.left_out)
            raise InputError(
                f"A network needs at least 2 firms, and{when} it has {len(self.firms)}. "
                f"Left out: {reasons}."
            )
        return self

    def edges(self) -> pd.DataFrame:
        sources, targets = np.nonzero(self.weights)
        names = np.array(self.firms, dtype=object)
        columns = {"weight": self.weights, **self.details}
        return pd.DataFrame(
            {
                "source": pd.array(names[sources], dtype="str"),
                "target": pd.array(names[targets], dtype="str"),
                **{name: matrix[sources, targets] for name, matrix in columns.items()},
            }
        )

    def statistics(self, form: str) -> dict[str, Floats | Integers]:
        """Of each firm. `form` is that of eigenvector centrality."""
        betweenness, closeness, pagerank = path_centralities(self.weights)
        (out, into), (out_degree, in_degree) = self._sums
        return {
            "out_strength": out,
            "in_strength": into,
            "net_strength": out - into,
            "out_degree": out_degree,
            "in_degree": in_degree,
            "centrality": centrality.eigenvector_centrality(self.weights, form),
            **self.node_details,
            "betweenness": betweenness,
            "closeness": closeness,
            "pagerank": pagerank,
        }

    @cached_property
    def _sums(self) -> tuple[Floats, Integers]:
        return centrality.strengths_and_degrees(self.weights, self.floor)

    def among(self, firms: list[str]) -> Floats:
        """The weights between these of its firms, in their order."""
        positions = pd.Index(self.firms).get_indexer(pd.Index(firms))
        return self.weights[np.ix_(positions, positions)]

    def totals(self) -> dict[str, float]:
        """HHI = Σ (edges into i / all edges)², and 0 for an empty graph."""
        count, into = len(self.firms), self._sums[1][1].tolist()
        edges = sum(into)
        return {
            "firms": count,
            "edges": edges,
            "total_strength": float(self.weights.sum()),
            "hhi": math.fsum(degree**2 for degree in into) / max(edges, 1) ** 2,
            "density": edges / max(count * (count - 1), 1),
            **self.figures,
        }


def empty_graph(window: Window, problem: str = "", is_as_of: bool = False) -> Graph:
    """For a window with too few firms, or with a `problem`. That is an error only at the as-of
    date: a history goes on without the window."""
    if problem and is_as_of:
        raise InputError(f"{problem}. Choose a longer window, or fewer firms or lags.")
    if problem:
        window = window.keeping(np.zeros(len(window.firms), dtype=bool), problem)
    weights = np.zeros((len(window.firms),) * 2)
    warnings = [Note(Kind.SKIPPED, f"{problem}.")] * bool(problem)
    return Graph(window.end, window.firms, weights, window.left_out, warnings=warnings)


class Network(Protocol):
    """One kind of network on one selection, ready to be drawn at any date."""

    settings: LinkSettings  # with the defaults filled in

    def warnings(self, history: bool) -> list[Note]:
        """On the data behind the as-of graph, or behind the whole history."""

    def at(self, date: pd.Timestamp | None = None) -> Graph:
        """The graph on `date`, by default the as-of date."""

    def dates(self) -> pd.DatetimeIndex:
        """The dates of its history."""
