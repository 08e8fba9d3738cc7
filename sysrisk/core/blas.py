"""Holding the linear algebra libraries to one thread."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any


class _Algebra:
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
    with _Algebra.lock:
        if not _Algebra.users:
            _Algebra.limit = _libraries().limit(limits=1, user_api="blas")
        _Algebra.users += 1
    try:
        yield
    finally:
        with _Algebra.lock:
            _Algebra.users -= 1
            if not _Algebra.users:
                _Algebra.limit.restore_original_limits()
