"""Which institutions endanger the financial system, through which links, and what a shock would do.

    data = sysrisk.load("banks.xlsx").select(segments=["Banks"], end="2008-09-12")
    result = sysrisk.delta_covar(data, quantile=0.01)

The names in `__all__` are the public interface. The subpackages are not. Type checkers read
`__init__.pyi`, which is generated from the same declarations.
"""

from importlib import import_module
from typing import Any

from sysrisk.analyses import commands as _commands
from sysrisk.version import __version__ as __version__

# Imported on first use, so that the command line starts without pandas and Numba.
_HOMES = {
    "Dataset": "sysrisk.dataset.dataset",
    "InputError": "sysrisk.core.errors",
    "Note": "sysrisk.core.notes",
    "Result": "sysrisk.core.result",
    "load": "sysrisk.dataset.loading",
    "fetch": "sysrisk.dataset.catalogue",
    "check": "sysrisk.analyses.data.analysis",
    "CheckResult": "sysrisk.analyses.data.analysis",
    "repair": "sysrisk.dataset.checks.repairing",
    "save": "sysrisk.dataset.saving",
    **{name: each.home for each in _commands().values() for name in (each.function, each.result)},
    "write_briefing": "sysrisk.briefing.writing",
    "on_cluster": "sysrisk.core.cluster",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sysrisk' has no attribute {name!r}")
    found = getattr(import_module(_HOMES[name]), name)
    if not isinstance(found, type):
        found = import_module("sysrisk.interface").published(found)
    return globals().setdefault(name, found)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
