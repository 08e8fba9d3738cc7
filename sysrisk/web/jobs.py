"""Computations that run beside the requests which wait for them.

A browser keeps a job alive by asking for it. So cancelling, changing the view and closing the tab
all stop the work in the same way, and nobody can stop a job that someone else still wants.
"""

import inspect
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from sysrisk import cache, work
from sysrisk.dataset.dataset import Dataset
from sysrisk.errors import InputError
from sysrisk.pace import Pace
from sysrisk.settings import Settings

THREADS = 4
RESULTS_KEPT = 96
PATIENCE_SECONDS = 2.0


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


@dataclass(frozen=True)
class Analysis:
    """A public analysis as a task's function. `history` is for those that can skip theirs."""

    function: Callable[..., Any]
    history: bool | None = None

    def __call__(self, data: Dataset, settings: Settings) -> Any:
        history = {} if self.history is None else {"history": self.history}
        return self.function(data, **history, **settings.options())


class Abandoned(Exception):
    """Nobody has asked for the job lately."""


class Job:
    def __init__(self, patience: float) -> None:
        self.future: Future[Any] = Future()
        self.progress = ("Working", 0, 0)
        self.wanted_at = time.monotonic()
        # What pages have made of the result, by section and address.
        self.drawings: dict[tuple[str, str], dict[str, Any]] = {}
        self.seconds_left: float | None = None
        self._patience, self._pace = patience, Pace()

    def run(self, task: Task) -> None:
        try:
            self._report(*self.progress)
            with work.watched_by(self._report):
                self.future.set_result(task.run())
        except Exception as error:
            self.future.set_exception(error)

    def _report(self, label: str, done: int, total: int) -> None:
        if time.monotonic() - self.wanted_at > self._patience:
            raise Abandoned
        self.progress = (label, done, total)
        self.seconds_left = self._pace.seconds_left(label, done, total)

    @property
    def worth_keeping(self) -> bool:
        """Bad input would only fail again; anything else that failed deserves another try."""
        return not self.future.done() or isinstance(self.future.exception(), InputError | None)


class Jobs:
    def __init__(self, patience: float = PATIENCE_SECONDS) -> None:
        self._patience = patience
        self._pool = ThreadPoolExecutor(THREADS, thread_name_prefix="job")
        self._jobs: OrderedDict[Task, Job] = OrderedDict()
        self._lock = threading.Lock()

    def request(self, task: Task, seconds: float) -> Job:
        """The task's job, started if need be, after waiting up to `seconds` for it."""
        with self._lock:
            job = self._jobs.get(task)
            if job is None or _was_abandoned(job):
                job = self._jobs[task] = Job(self._patience)
                self._pool.submit(job.run, task)
            job.wanted_at = time.monotonic() + seconds
            self._jobs.move_to_end(task)
            while len(self._jobs) > RESULTS_KEPT:
                self._jobs.popitem(last=False)
        wait([job.future], seconds)
        if _was_abandoned(job):
            return self.request(task, seconds)
        if not job.worth_keeping:
            with self._lock:
                self._jobs.pop(task, None)
        return job

    def has(self, task: Task) -> bool:
        """Whether its result is in memory or on disk, and so can be had at once."""
        with self._lock:
            job = self._jobs.get(task)
        if job is not None and job.future.done() and not _was_abandoned(job):
            return True
        return task.label is not None and cache.holds(task.label, task.data, task.settings)

    def result(self, task: Task) -> Any:
        while not (job := self.request(task, 1.0)).future.done():
            pass
        return job.future.result()

    def close(self) -> None:
        with self._lock:
            for job in self._jobs.values():
                job.wanted_at = float("-inf")
        self._pool.shutdown(wait=False)


def _was_abandoned(job: Job) -> bool:
    return job.future.done() and isinstance(job.future.exception(), Abandoned)
