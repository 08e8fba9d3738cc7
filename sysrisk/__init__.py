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
    from sysrisk.briefing.writing import write_briefing
    from sysrisk.contagion.analysis import interbank_contagion
    from sysrisk.core.cluster import on_cluster
    from sysrisk.covar.analysis import delta_covar
    from sysrisk.credit.analysis import default_risk
    from sysrisk.dataset.catalogue import fetch
    from sysrisk.dataset.checks.analysis import check, repair
    from sysrisk.dataset.dataset import Dataset
    from sysrisk.dataset.loading import load
    from sysrisk.dataset.saving import save
    from sysrisk.drivers.analysis import risk_drivers
    from sysrisk.loans.analysis import loan_centrality
    from sysrisk.measures.analysis import risk_measures
    from sysrisk.network.analysis import risk_network
    from sysrisk.network.periods import network_periods
    from sysrisk.overview.analysis import risk_overview
    from sysrisk.robustness.analysis import compare_states
    from sysrisk.score.analysis import risk_score
    from sysrisk.score.simulations import score_simulations
    from sysrisk.stress.analysis import stress_test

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
    "check": "dataset.checks.analysis",
    "repair": "dataset.checks.analysis",
    "save": "dataset.saving",
    "fetch": "dataset.catalogue",
    "risk_overview": "overview.analysis",
    "delta_covar": "covar.analysis",
    "compare_states": "robustness.analysis",
    "risk_measures": "measures.analysis",
    "risk_network": "network.analysis",
    "network_periods": "network.periods",
    "risk_score": "score.analysis",
    "score_simulations": "score.simulations",
    "default_risk": "credit.analysis",
    "loan_centrality": "loans.analysis",
    "risk_drivers": "drivers.analysis",
    "stress_test": "stress.analysis",
    "interbank_contagion": "contagion.analysis",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sysrisk' has no attribute {name!r}")
    return getattr(import_module(f"sysrisk.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
