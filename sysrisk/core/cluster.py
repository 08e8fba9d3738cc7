"""Running analyses on a Dask cluster. It needs the `cluster` extra."""

import pickle
import threading
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from typing import Any

from sysrisk.core import work
from sysrisk.core.errors import InputError
from sysrisk.core.fingerprint import code_version

TIMEOUT_SECONDS = 15
POLL_SECONDS = 0.5
MOST_TASKS = 500


@contextmanager
def on_cluster(scheduler: str) -> Iterator[None]:
    """Inside this block, analyses run their long loops on the Dask scheduler at that address.

    The data go to the scheduler and its workers, which need this same version of sysrisk.

    >>> from distributed import LocalCluster
    >>> with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster:
    ...     with sysrisk.on_cluster(cluster.scheduler_address):
    ...         result = sysrisk.delta_covar(data)
    """
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. In sysrisk\'s folder, run: pip install ".[cluster]"'
        ) from None
    # Given no address, Dask would start a cluster of its own.
    if not scheduler.strip():
        raise InputError("The scheduler's address is empty. Write it like tcp://HOST:8786.")
    try:
        client = Client(scheduler, timeout=TIMEOUT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler}: {error}") from None
    with client, work.running_on(partial(_outputs, client, scheduler)):
        yield


class _Payload:
    """A loop's function, data and items, which each worker fetches and unpickles only once."""

    _lock = threading.Lock()

    def __init__(self, version: str, content: bytes) -> None:
        self._version, self._content = version, content
        self._unpickled: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _Payload, (self._version, self._content)

    def __sizeof__(self) -> int:
        return len(self._content)

    def unpickled(self) -> Any:
        if code_version() != self._version:
            raise InputError(
                "A worker has another version of sysrisk, Python or a numerical library, so its "
                "results could differ. Install the same requirements.txt everywhere."
            )
        with self._lock:
            self._unpickled = self._unpickled or pickle.loads(self._content)
        return self._unpickled


def _run(positions: slice, payload: _Payload) -> list[Any]:
    function, items = payload.unpickled()
    return work.each("", function, items[positions])


def _outputs(
    client: Any,
    scheduler: str,
    function: Callable[[Any], Any],
    items: Sequence[Any],
    report: Callable[[], None],
) -> Generator[Any, None, None]:
    import cloudpickle
    from distributed import KilledWorker

    size, tasks = -(-len(items) // MOST_TASKS), []
    try:
        # As a task and not scattered, so that the scheduler can send it again if workers are lost.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            content = cloudpickle.dumps((function, list(items)))
            payload = client.submit(_Payload, code_version(), content, pure=False)
        tasks = [
            client.submit(_run, slice(start, start + size), payload, pure=False, priority=-start)
            for start in range(0, len(items), size)
        ]
        while tasks:
            yield from _result(client, scheduler, tasks[0], report)
            del tasks[0]
    except KilledWorker:
        raise InputError(
            f"Workers of {scheduler} keep ending on one task, most likely for lack of memory."
        ) from None
    except (OSError, CancelledError):
        raise InputError(f"The scheduler at {scheduler} was lost. Run this again.") from None
    finally:
        # The scheduler drops the tasks that nobody holds.
        for task in tasks:
            task.release()


def _result(client: Any, scheduler: str, task: Any, report: Callable[[], None]) -> Any:
    idle = 0.0
    while idle < TIMEOUT_SECONDS:
        try:
            return task.result(timeout=POLL_SECONDS)
        except TimeoutError:
            report()
            idle = 0.0 if client.nthreads() else idle + POLL_SECONDS
    raise InputError(f"The scheduler at {scheduler} has no workers. Start some with dask worker.")
