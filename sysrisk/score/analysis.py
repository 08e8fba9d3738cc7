"""Das's risk score at the as-of date, its parts, and its history."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from sysrisk import work
from sysrisk.arrays import Floats
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import provenance
from sysrisk.errors import InputError
from sysrisk.network.analysis import available_kinds, build_network, history_dates
from sysrisk.network.given import GivenNetwork
from sysrisk.network.graph import Graph, Network, eigenvector_centrality
from sysrisk.quantile.regression import fallback_warnings
from sysrisk.result import Result
from sysrisk.score import das
from sysrisk.score.compromise import NOUNS, Compromise, available_sources, compromise_from
from sysrisk.score.settings import ScoreSettings
from sysrisk.words import counted


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ScoreResult(Result[ScoreSettings]):
    """`system`, `firms` and `cross_risk` are at the as-of date; `history` has a row per window.

    In `cross_risk`, the row's contribution moves with the column's compromise.
    """

    system: pd.DataFrame
    firms: pd.DataFrame
    history: pd.DataFrame
    cross_risk: pd.DataFrame


def risk_score(
    data: Dataset, *, history: bool = True, workers: int | None = None, **options: Any
) -> ScoreResult:
    """The score S = √(CᵀEC) and who makes it up. `history=False` computes the as-of date only.

    Options: compromise, tail_links, and those of `risk_network`.
    """
    settings = ScoreSettings.from_options(options)
    settings = replace(settings, kind=settings.kind or default_kind(data))
    network = build_network(data, settings)
    graph = network.at().require_firms()
    source, compromise, (values, warnings) = _first_source(data, settings, graph)
    graph, links, weakness = _inputs(network, graph, values, source, settings)
    graph.require_firms()

    parts = das.das_score(links, weakness)
    centrality = eigenvector_centrality(links)
    names = pd.Index(graph.firms, name="firm")
    firms = pd.DataFrame(
        {
            "compromise": weakness,
            "contribution": parts.contributions,
            "increment": parts.increments,
            "centrality": centrality,
            "criticality": weakness * centrality,
        },
        index=names,
    )

    def row_at(date: pd.Timestamp | None) -> dict[str, Any] | None:
        try:
            values, _ = compromise(date)
        except InputError:
            # It could be computed at the as-of date, so this date is just too early.
            return None
        return _row(*_inputs(network, network.at(date), values, source, settings))

    earlier = history_dates(network)[:-1] if history else []
    # GARCH fits hold the interpreter's lock, so threads would only get in each other's way.
    threads = workers if settings.kind == "tail" else 1
    rows = [*work.each("Scoring windows", row_at, earlier, threads), _row(graph, links, weakness)]
    past = pd.DataFrame([row for row in rows if row and row["firms"] >= 2])
    past = past.set_index(pd.DatetimeIndex(past.pop("date")))
    warnings = [*graph.warnings, *warnings, *network.warnings]
    warnings += fallback_warnings(int(past.pop("fallbacks").sum()))
    if parts.score == 0:
        warnings.append(f"Every firm's {NOUNS[source]} is zero, so there is no normalised score.")
    if (skipped := len(rows) - len(past)) and len(past) > 1:
        warnings.append(
            f"The history skips {counted(skipped, 'date')} on which fewer than 2 firms had a "
            f"{NOUNS[source]} and a place in the network."
        )
    return ScoreResult(
        system=past.iloc[-1:].reset_index(drop=True),
        firms=firms,
        history=past,
        cross_risk=pd.DataFrame(das.cross_risk(links, weakness), names, graph.firms),
        settings=ScoreSettings.from_options(network.settings.options() | {"compromise": source}),
        **provenance(data, graph.date, graph.left_out, warnings),
    )


def default_kind(data: Dataset) -> str:
    """The given network, if one is known by the as-of date; else Granger."""
    kinds = available_kinds(data)
    given = [kind for kind in kinds if data.table(kind) is not None]
    return given[0] if given else "granger" if "granger" in kinds else kinds[0]


def _first_source(
    data: Dataset, settings: ScoreSettings, graph: Graph
) -> tuple[str, Compromise, tuple[pd.Series, list[str]]]:
    """The chosen source of C, or the first that covers two of the network's firms."""
    problem = (
        "The risk score needs a measure of each firm's weakness up to the as-of date. Add "
        "scores.csv (firm, score), ratings.csv, cds.csv or prices.csv."
    )
    for source in [settings.compromise] if settings.compromise else available_sources(data):
        try:
            compromise = compromise_from(source, data, settings)
            values, warnings = compromise(graph.date)
        except InputError as error:
            problem = str(error)
            continue
        if settings.compromise or values.index.isin(graph.firms).sum() >= 2:
            return source, compromise, (values, warnings)
    raise InputError(problem)


def _inputs(
    network: Network, graph: Graph, values: pd.Series, source: str, settings: ScoreSettings
) -> tuple[Graph, Floats, Floats]:
    """The graph of the firms that have a C, its matrix E, and C."""
    scored = np.array([firm in values.index for firm in graph.firms], dtype=bool)
    graph = graph.keeping(scored, f"it has no {NOUNS[source]}")
    if isinstance(network, GivenNetwork):
        largest = network.largest(graph.date)
        as_they_are = settings.kind == "links" and largest <= 1
        links = graph.weights / (1.0 if as_they_are else largest or 1.0)
    elif settings.tail_links == "by-weight":
        links = graph.weights / (graph.weights.max(initial=0.0) or 1.0)
    else:
        links = graph.linked.astype(float)
    np.fill_diagonal(links, 1.0)
    return graph, links, values[graph.firms].to_numpy(dtype=float)


def _row(graph: Graph, links: Floats, weakness: Floats) -> dict[str, Any]:
    parts = das.das_score(links, weakness)
    return {
        "date": graph.date,
        "score": parts.score,
        "normalised_score": parts.normalised_score,
        "fragility": parts.fragility,
        "firms": len(graph.firms),
        "edges": int(graph.linked.sum()),
        "fallbacks": graph.fallbacks,
    }
