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

    function: Callable[[Dataset, Any], Any]
    data: Dataset
    settings: Settings = field(default_factory=Settings)

    @property
    def label(self) -> str | None:
        """Its name in the cache on disk. Only a plain function has one: anything else may hold
        state that its name does not show."""
        function: Any = self.function
        history = None
        if isinstance(function, Analysis):
            function, history = function.function, function.history
        if not inspect.isfunction(function) or "<" in function.__qualname__:
            return None
        return cache.label(function, history)

    def run(self) -> Any:
        compute = partial(self.function, self.data, self.settings)
        if self.label is None:
            return compute()
        return cache.remembered(self.label, self.data, self.settings, compute)

    def recall(self) -> Any:
        """Its result from the disk. Raises KeyError if it is not there."""
        if self.label is None:
            raise KeyError(self)
        return cache.recall(self.label, self.data, self.settings)


@dataclass(frozen=True)
class Analysis:
    """A public analysis as a task's function. `history` is for those that can skip theirs."""

    function: Callable[..., Any]
    history: bool | None = None

    def __call__(self, data: Dataset, settings: Settings) -> Any:
        history = {} if self.history is None else {"history": self.history}
        return self.function(data, **history, **settings.options())
