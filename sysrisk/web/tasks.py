"""What a page asks to have computed, and its name in the cache."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from sysrisk import cache
from sysrisk.core.settings import Settings
from sysrisk.dataset.dataset import Dataset


@dataclass(frozen=True)
class Task:
    """`function(data, settings)`. Equal tasks share one computation, and its result."""

    function: Callable[..., Any]
    data: Dataset
    settings: Settings = field(default_factory=Settings)
    history: bool | None = None  # for an analysis that can skip its history

    @property
    def label(self) -> str | None:
        """Its name in the cache on disk. Only a plain function has one: anything else may hold
        state that its name does not show."""
        if not inspect.isfunction(self.function) or "<" in self.function.__qualname__:
            return None
        return cache.label(self.function, self.history)

    def run(self) -> Any:
        how = {} if self.history is None else {"history": self.history}
        compute = partial(self.function, self.data, self.settings, **how)
        if self.label is None:
            return compute()
        return cache.remembered(self.label, self.data, self.settings, compute)

    def recall(self) -> Any:
        """Its result from the disk. Raises KeyError if it is not there."""
        if self.label is None:
            raise KeyError(self)
        return cache.recall(self.label, self.data, self.settings)
