"""A network at the as-of date, and its history."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sysrisk.analyses.network.graph import Graph, Network, Refit
from sysrisk.analyses.network.history import History, HistoryBuilder
from sysrisk.analyses.network.kinds import build_network
from sysrisk.analyses.network.memory import DRAWS_AT_ONCE, require_memory
from sysrisk.analyses.network.settings import NetworkSettings
from sysrisk.core import work
from sysrisk.core.arrays import Floats
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.resampling import block_samples
from sysrisk.core.result import Result
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import provenance

SERIES = ["date", "firm", "return", "var", "network_covar", "network_delta_covar"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NetworkResult(Result[NetworkSettings]):
    """An edge runs from the source of risk to its target.

    `edges`, `nodes` and `flows` (between segments) are at the as-of date, and the three histories
    have rows for each window. `series` has a tail network's fits on each date of the last window.
    """

    edges: pd.DataFrame
    nodes: pd.DataFrame
    history: pd.DataFrame
    node_history: pd.DataFrame
    flows: pd.DataFrame
    flow_history: pd.DataFrame
    series: pd.DataFrame


def risk_network(
    data: Dataset, settings: NetworkSettings, *, history: bool = True, workers: int | None = None
) -> NetworkResult:
    """Who passes risk to whom.

    >>> result = sysrisk.risk_network(data, kind="tail", history=False)
    >>> result.nodes["out_strength"].idxmax()
    'KEST'
    """
    network = build_network(data, settings)
    windows = len(network.dates()) if history else 0
    require_memory(data, network, workers, windows=windows, draws=settings.draws)
    graph = network.at().require_firms()
    warnings = Notes(network.warnings(False))
    if settings.draws and graph.refit:
        shares = confidence(graph.refit, settings.draws, settings.seed, workers)
        graph = replace(graph, details=graph.details | {"confidence": shares})
    elif settings.draws:
        warnings.add(
            Kind.NO_EFFECT, "Given links are not estimated, so they have no bootstrap confidence."
        )
    past = HistoryBuilder(data, network).all_windows(workers) if history else None
    return result_of(data, network, graph, warnings, past)


def result_of(
    data: Dataset, network: Network, graph: Graph, warnings: list[Note], past: History | None = None
) -> NetworkResult:
    now = HistoryBuilder(data, network).of(graph)
    past = past or now
    edges = graph.edges()
    return NetworkResult(
        edges=edges.assign(counted=edges["weight"] > graph.floor) if graph.floor else edges,
        nodes=now.nodes.drop(columns="date").set_index("firm"),
        history=past.totals,
        node_history=past.nodes,
        flows=now.flows.drop(columns="date"),
        flow_history=past.flows,
        series=_series(graph),
        settings=NetworkSettings.taken_from(network.settings),
        **provenance(
            data, graph.date, graph.left_out, [*graph.warnings, *warnings, *past.warnings]
        ),
    )


def confidence(refit: Refit, draws: int, seed: int, workers: int | None) -> Floats:
    """The share of block-bootstrap samples in which each link appears. All firms share a sample's
    dates, and each date keeps its own lags."""
    samples = block_samples(refit.rows, draws, seed)
    batches = [samples[start : start + DRAWS_AT_ONCE] for start in range(0, draws, DRAWS_AT_ONCE)]
    counts = work.spread(
        "Testing how sure the links are",
        lambda batch: np.sum([refit.linked(rows) for rows in batch], axis=0, dtype=np.uint8),
        batches,
        workers,
    )
    shares: Floats = np.sum(counts, axis=0) / draws
    return shares


def _series(graph: Graph) -> pd.DataFrame:
    if graph.sample is None or not graph.series:
        return pd.DataFrame(columns=SERIES)
    labels = {
        "date": graph.sample.repeat(len(graph.firms)),
        "firm": graph.firms * len(graph.sample),
    }
    return pd.DataFrame(labels | {name: values.ravel() for name, values in graph.series().items()})
