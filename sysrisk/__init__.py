"""Which institutions endanger the financial system, through which links, and what a shock would do.

    data = sysrisk.load("banks.xlsx").select(segments=["Banks"], end="2008-09-12")
    result = sysrisk.delta_covar(data, quantile=0.01)

The names in `__all__` are the public interface. The subpackages are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sysrisk.core.errors import InputError
from sysrisk.version import __version__ as __version__

if TYPE_CHECKING:
    from sysrisk.analyses.contagion.analysis import interbank_contagion
    from sysrisk.analyses.covar.analysis import delta_covar
    from sysrisk.analyses.credit.analysis import default_risk
    from sysrisk.analyses.data.analysis import check
    from sysrisk.analyses.drivers.analysis import risk_drivers
    from sysrisk.analyses.loans.analysis import loan_centrality
    from sysrisk.analyses.measures.analysis import risk_measures
    from sysrisk.analyses.network.analysis import risk_network
    from sysrisk.analyses.network.periods import network_periods
    from sysrisk.analyses.overview.analysis import risk_overview
    from sysrisk.analyses.robustness.analysis import compare_states
    from sysrisk.analyses.score.analysis import risk_score
    from sysrisk.analyses.score.simulations import score_simulations
    from sysrisk.analyses.stress.analysis import stress_test
    from sysrisk.briefing.writing import write_briefing
    from sysrisk.core.cluster import on_cluster
    from sysrisk.dataset.catalogue import fetch
    from sysrisk.dataset.checks.repairing import repair
    from sysrisk.dataset.dataset import Dataset
    from sysrisk.dataset.loading import load
    from sysrisk.dataset.saving import save

__all__ = [
    "Dataset",
    "InputError",
    "check",
    "compare_states",
    "default_risk",
    "delta_covar",
    "fetch",
    "interbank_contagion",
    "load",
    "loan_centrality",
    "network_periods",
    "on_cluster",
    "repair",
    "risk_drivers",
    "risk_measures",
    "risk_network",
    "risk_overview",
    "risk_score",
    "save",
    "score_simulations",
    "stress_test",
    "write_briefing",
]

# Imported on first use, so that the command line starts without pandas and Numba.
_HOMES = {
    "Dataset": "dataset.dataset",
    "on_cluster": "core.cluster",
    "write_briefing": "briefing.writing",
    "load": "dataset.loading",
    "check": "analyses.data.analysis",
    "repair": "dataset.checks.repairing",
    "save": "dataset.saving",
    "fetch": "dataset.catalogue",
    "risk_overview": "analyses.overview.analysis",
    "delta_covar": "analyses.covar.analysis",
    "compare_states": "analyses.robustness.analysis",
    "risk_measures": "analyses.measures.analysis",
    "risk_network": "analyses.network.analysis",
    "network_periods": "analyses.network.periods",
    "risk_score": "analyses.score.analysis",
    "score_simulations": "analyses.score.simulations",
    "default_risk": "analyses.credit.analysis",
    "loan_centrality": "analyses.loans.analysis",
    "risk_drivers": "analyses.drivers.analysis",
    "stress_test": "analyses.stress.analysis",
    "interbank_contagion": "analyses.contagion.analysis",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sysrisk' has no attribute {name!r}")
    return getattr(import_module(f"sysrisk.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
