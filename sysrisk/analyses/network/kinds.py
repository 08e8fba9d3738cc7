"""The kinds of network, and which of them the data allow."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from sysrisk.analyses.network.given import GivenNetwork
from sysrisk.analyses.network.granger import GrangerNetwork
from sysrisk.analyses.network.graph import Network
from sysrisk.analyses.network.lending import LoanNetwork
from sysrisk.analyses.network.memory import require_memory
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.analyses.network.spillover import SpilloverNetwork
from sysrisk.analyses.network.tail import TailNetwork
from sysrisk.dataset.dataset import Dataset, has_market, has_role
from sysrisk.dataset.panel import require_firms

ESTIMATED = ("tail", "granger", "spillover")
KINDS: dict[str, Callable[[Dataset, LinkSettings], Network]] = {
    "tail": TailNetwork,
    "granger": GrangerNetwork,
    "spillover": SpilloverNetwork,
    "links": GivenNetwork,
    "exposures": GivenNetwork,
    "loans": LoanNetwork,
}


def available_kinds(data: Dataset) -> list[str]:
    given = [role for role in ("links", "exposures", "loans") if has_role(data, role)]
    return [*ESTIMATED, *given] if has_market(data) else given


def build_network(data: Dataset, settings: LinkSettings) -> Network:
    require_firms(data, 2, "A network")
    kind = settings.kind or available_kinds(data)[0]
    network = KINDS[kind](data, replace(settings, kind=kind))
    require_memory(data, network)
    return network


def history_dates(network: Network) -> list[pd.Timestamp | None]:
    """An undated network has a history of one row, with no date."""
    return list(network.dates()) or [None]
