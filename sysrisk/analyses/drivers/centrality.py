"""Each firm's centrality by quarter, from loans or from another network."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.analyses.drivers.settings import DriverSettings
from sysrisk.analyses.loans.analysis import loan_centrality
from sysrisk.analyses.loans.settings import CENTRALITIES, LoanSettings
from sysrisk.analyses.network.centrality import eigenvector_centrality
from sysrisk.analyses.network.kinds import ESTIMATED, build_network
from sysrisk.analyses.network.market import window_reuse
from sysrisk.analyses.network.memory import require_memory
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core import work
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import counted
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import absences_of, own_warnings

SAME_PRICES = Note(
    Kind.CAVEAT,
    "Centrality comes from a market network, so it rests on the same share prices as ΔCoVaR. That "
    "alone can relate them.",
)


@dataclass(frozen=True)
class Centralities:
    """Each table is quarters by firms. NaN where the firm, or the whole network, is absent."""

    chosen: str
    tables: dict[str, pd.DataFrame]
    left_out: dict[str, str]
    warnings: list[Note]


def centralities(data: Dataset, settings: DriverSettings) -> Centralities:
    name = settings.centrality or ("tail" if data.table("loans") is None else "cm1")
    return (_of_loans if name in CENTRALITIES else _of_network)(data, settings, name)


def _of_loans(data: Dataset, settings: DriverSettings, name: str) -> Centralities:
    result = loan_centrality(data, LoanSettings.taken_from(settings))
    lenders = data.firms.index.difference(result.left_out.index, sort=False)
    if lenders.empty:
        raise InputError(
            "No loan names a selected firm. Map the lenders to firms in mergers.csv (lender, "
            "parent), or choose another centrality."
        )
    tables = {}
    for column in CENTRALITIES:
        if result.series[column].notna().any():
            table = result.series.pivot(index="date", columns="lender", values=column)
            table = table.reindex(index=result.history.index, columns=lenders).fillna(0.0)
            # With no network at all, a zero would say nothing about the firm.
            table[~table.any(axis=1)] = np.nan
            tables[column] = table.to_period("Q")
    if name not in tables:
        raise InputError("CM6 needs loans with a role column that names the lead arrangers.")
    warnings = Notes(own_warnings(result))
    if blank := int(tables[name].isna().all(axis=1).sum()):
        warnings.add(
            Kind.CAVEAT,
            f"{name.upper()} is zero for every firm in {counted(blank, 'quarter')}, which the "
            "regressions leave out.",
        )
    return Centralities(name, tables, absences_of(result), warnings)


def _of_network(data: Dataset, settings: DriverSettings, kind: str) -> Centralities:
    links = LinkSettings(kind=kind, returns=settings.returns, states=settings.states)
    network = build_network(data, links)
    dates = network.dates()
    dates = dates[~dates.to_period("Q").duplicated(keep="last")]
    require_memory(data, network, None, windows=len(dates))

    def at(date: pd.Timestamp) -> pd.Series:
        graph = network.at(date)
        # Tail links count as 1, since their weights hold VaR and size, which are regressors too.
        weights = graph.linked.astype(float) if kind == "tail" else graph.weights
        values = pd.Series(eigenvector_centrality(weights), graph.firms, dtype=float)
        return values if values.any() else values * np.nan

    rows = work.spread("Estimating networks", at, list(dates), None, window_reuse(network))
    table = pd.DataFrame(rows, dates.to_period("Q"), dtype=float)
    warnings = [*[SAME_PRICES] * (kind in ESTIMATED), *network.warnings(True)]
    return Centralities(kind, {kind: table}, {}, warnings)
