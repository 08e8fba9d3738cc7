"""Loops that report progress, can be stopped, and spread over threads."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Output = TypeVar("Output")
Watcher = Callable[[str, int, int], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher | None) -> Iterator[None]:
    """Call `watcher(label, done, total)` as loops advance. It stops the work by raising."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def each(
    label: str, function: Callable[[Item], Output], items: Sequence[Item], workers: int | None = 1
) -> list[Output]:
    """`function` of every item, in order. `workers=None` uses every core."""
    report = _watcher.get() or (lambda *_: None)
    threads = min(workers or os.cpu_count() or 1, len(items))
    pool = ThreadPoolExecutor(threads) if threads > 1 else None
    outputs: list[Output] = []
    try:
        report(label, 0, len(items))
        # Only the outermost loop reports, so that a progress bar never runs backwards.
        with watched_by(None):
            for output in pool.map(function, items) if pool else map(function, items):
                outputs.append(output)
                report(label, len(outputs), len(items))
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
    return outputs
