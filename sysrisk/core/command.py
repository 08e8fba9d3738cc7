"""What a subject tells the registry about each of its analyses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from sysrisk.core.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Command:
    """It names its function and result rather than import them, so that `--help` is instant.

    `files` says, by suffix, what else `--out` can write. `needs` has, for a table that is empty
    without it, the name of a setting.
    """

    name: str
    help: str
    settings: type[Settings]
    function: str
    result: str
    tables: str  # separated by spaces
    module: str = "analysis"
    files: Mapping[str, str] = field(default_factory=dict)
    needs: Mapping[str, str] = field(default_factory=dict)

    @property
    def home(self) -> str:
        """The module of the function and the result, in the same folder as the settings."""
        return f"{self.settings.__module__.rpartition('.')[0]}.{self.module}"

    def analysis(self) -> Callable[..., Any]:
        found: Callable[..., Any] = getattr(import_module(self.home), self.function)
        return found
