"""Holding the linear algebra libraries to one thread."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any


class _ThreadLimit:
    lock, users = threading.Lock(), 0
    limit: Any = None


@cache
def _libraries() -> Any:
    import numpy  # noqa: F401
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def single_threaded_algebra() -> Iterator[None]:
    """BLAS's own threads would fight ours for the cores, and change last digits with their count.

    The limit holds for the whole process, so the last loop to end lifts it.
    """
    with _ThreadLimit.lock:
        if not _ThreadLimit.users:
            _ThreadLimit.limit = _libraries().limit(limits=1, user_api="blas")
        _ThreadLimit.users += 1
    try:
        yield
    finally:
        with _ThreadLimit.lock:
            _ThreadLimit.users -= 1
            if not _ThreadLimit.users:
                _ThreadLimit.limit.restore_original_limits()
