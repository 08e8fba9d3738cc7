"""Loops that report progress, can be stopped, and spread over threads or a cluster."""

import contextvars
import os
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, closing, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from sysrisk.core.blas import single_threaded_algebra

Item = TypeVar("Item")
Output = TypeVar("Output")
Watcher = Callable[[str, int, int], None]
# Gives a function's outputs in order, and calls its last argument while it waits.
Runner = Callable[
    [Callable[[Any], Any], Sequence[Any], Callable[[], None]], Generator[Any, None, None]
]


class OutputCache(Protocol):
    def key(self, inputs: Any) -> str: ...

    def outputs(self, kind: Any, keys: list[str]) -> AbstractContextManager[dict[str, Any]]:
        """The cached outputs by key. Those of `keys` are saved when the block ends."""


@dataclass(frozen=True)
class Reuse(Generic[Item]):
    """An item's output depends on nothing but `settings` and `inputs(item)`."""

    settings: Any
    inputs: Callable[[Item], Any]


_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)
_cache: ContextVar[OutputCache | None] = ContextVar("memory", default=None)
_cluster: ContextVar[Runner | None] = ContextVar("cluster", default=None)


@contextmanager
def _temporarily_set(variable: ContextVar[Any], value: Any) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def watched_by(watcher: Watcher | None) -> AbstractContextManager[None]:
    """Call `watcher(label, done, total)` as loops advance. It stops the work by raising."""
    return _temporarily_set(_watcher, watcher)


def caching_in(cache: OutputCache) -> AbstractContextManager[None]:
    return _temporarily_set(_cache, cache)


def running_on(cluster: Runner) -> AbstractContextManager[None]:
    return _temporarily_set(_cluster, cluster)


def each(
    label: str, function: Callable[[Item], Output], items: Sequence[Item], workers: int | None = 1
) -> list[Output]:
    """`function` of every item, in order, in this process. `workers=None` uses every core."""
    return list(_outputs(label, function, items, workers, None))


def spread(
    label: str,
    function: Callable[[Item], Output],
    items: Sequence[Item],
    workers: int | None,
    reuse: Reuse[Item] | None = None,
) -> list[Output]:
    """`each` for a function without side effects, which can therefore run on a cluster, or be
    skipped where an earlier run had the same inputs."""
    cache, cluster = _cache.get(), _cluster.get()
    if cache is None or reuse is None or len(items) < 2:
        return list(_outputs(label, function, items, workers, cluster))
    keys = [cache.key(reuse.inputs(item)) for item in items]
    with cache.outputs([label, reuse.settings], keys) as known:
        missing = {key: item for key, item in zip(keys, items, strict=True) if key not in known}
        with closing(_outputs(label, function, list(missing.values()), workers, cluster)) as new:
            for key, output in zip(missing, new, strict=True):
                known[key] = output
        return [known[key] for key in keys]


class _Stopped(Exception):
    """Stops an item that is still running after its loop has ended."""


def _outputs(
    label: str,
    function: Callable[[Item], Output],
    items: Sequence[Item],
    workers: int | None,
    cluster: Runner | None,
) -> Generator[Output, None, None]:
    watcher, done, ended = _watcher.get(), 0, False

    def report(*_: object) -> None:
        if ended:
            raise _Stopped
        if watcher:
            watcher(label, done, len(items))

    def run(item: Item) -> Output:
        # A nested loop reports this loop's progress, so it can be stopped but never resets the bar.
        context = contextvars.Context()
        context.run(_watcher.set, report)
        return context.run(function, item)

    report()
    count = min(workers or cores(), len(items))
    pool = ThreadPoolExecutor(count) if count > 1 and not cluster else None
    remote = cluster(function, items, report) if cluster and items else None
    with single_threaded_algebra():
        try:
            for output in remote or (pool.map(run, items) if pool else map(run, items)):
                done += 1
                yield output
                report()
        finally:
            ended = True
            if pool:
                pool.shutdown(cancel_futures=True)
            if remote:
                remote.close()


def threads(workers: int | None, items: int) -> int:
    """How many of a spread loop's items this process works on at once."""
    return 1 if _cluster.get() else max(1, min(workers or cores(), items))


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
