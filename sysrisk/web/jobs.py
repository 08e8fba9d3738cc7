"""Computations that run beside the requests which wait for them.

A browser keeps a job alive by asking for it. So cancelling, changing the view and closing the tab
all stop the work in the same way, and nobody can stop a job that someone else still wants.
"""

import threading
import time
from collections import Counter, OrderedDict
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

import flask

from sysrisk import cache
from sysrisk.core import limits, work
from sysrisk.core.errors import InputError
from sysrisk.core.time_left import TimeLeft
from sysrisk.dataset.dataset import contents_of
from sysrisk.web.fair_queue import MOST_RUNNING, FairQueue, QueueFull
from sysrisk.web.sizes import bytes_held
from sysrisk.web.tasks import Task

RESULTS_KEPT, BYTES_KEPT = 400, 256 * limits.MIB
# A result keeps its data set in memory, also one that has since been replaced.
DATA_SETS_KEPT = 6
RENDERED_KEPT = 12
# How long a job outlives the last request for it.
GRACE_SECONDS, MOST_GRACE_SECONDS = 2.0, 30.0
# A request that waits takes one of the server's threads, and some must stay free to answer.
MOST_OPEN_REQUESTS, MOST_DOWNLOADS_EACH = 6, 2
QUEUED = "Waiting for other work to finish"


class Abandoned(Exception):
    """Nobody has asked for the job lately."""


class Job:
    def __init__(self, grace: float) -> None:
        self.future: Future[Any] = Future()
        self.progress = (QUEUED, 0, 0)
        self.seconds_left: float | None = None
        self.grace, self._time_left = grace, TimeLeft()
        self._bytes = 0
        # Both are replaced rather than changed, since other threads read them.
        self._wanted_until: dict[str, float] = {}
        self.rendered: dict[tuple[str, str], str] = {}

    def want(self, requester: str, seconds: float) -> None:
        now = time.monotonic()
        others = {who: until for who, until in self._wanted_until.items() if until > now}
        until = max(others.get(requester, now), now + seconds + self.grace)
        self._wanted_until = others | {requester: until}

    def requesters(self) -> list[str]:
        now = time.monotonic()
        return [who for who, until in self._wanted_until.items() if until > now]

    def stop(self) -> None:
        self._wanted_until = {}

    def run(self, task: Task) -> None:
        try:
            self._report("Working", 0, 0)
            with work.watched_by(self._report):
                self.finish(task.run())
        except (InputError, Abandoned) as error:
            # Stored without its traceback, which would keep the work's arrays in memory.
            self.future.set_exception(type(error)(*error.args))
        except Exception as error:
            self.future.set_exception(error)

    def finish(self, result: Any) -> None:
        self._bytes = bytes_held(result)
        self.future.set_result(result)

    def result(self) -> Any:
        if isinstance(error := self.future.exception(), InputError):
            # A copy, since a re-raised error would collect every caller's frames.
            raise type(error)(*error.args)
        return self.future.result()

    def keep_rendered(self, key: tuple[str, str], drawing: str) -> None:
        """Cache a section's rendered JSON, by section and address."""
        self.rendered = dict([*self.rendered.items(), (key, drawing)][-RENDERED_KEPT:])

    def _report(self, label: str, done: int, total: int) -> None:
        if not self.requesters():
            raise Abandoned
        self.progress = (label, done, total)
        self.seconds_left = self._time_left.seconds_left(label, done, total)

    @property
    def bytes_held(self) -> int:
        return self._bytes + sum(map(len, self.rendered.values()))

    @property
    def was_abandoned(self) -> bool:
        return self.future.done() and isinstance(self.future.exception(), Abandoned)

    @property
    def worth_keeping(self) -> bool:
        """Bad input would only fail again; anything else that failed deserves another try."""
        return not self.future.done() or isinstance(self.future.exception(), InputError | None)


class Jobs:
    def __init__(self, grace: float = GRACE_SECONDS, most_bytes: int = BYTES_KEPT) -> None:
        self._patience, self._most_bytes = grace, most_bytes
        self._pool = ThreadPoolExecutor(max(MOST_RUNNING), thread_name_prefix="job")
        self._jobs: OrderedDict[Task, Job] = OrderedDict()
        self._queued: dict[Job, Task] = {}
        self._queue: FairQueue[Job] = FairQueue()
        self._open_requests = 0
        self._downloads: Counter[str] = Counter()
        self._lock = threading.Lock()

    def request(self, task: Task, seconds: float) -> Job:
        """The task's job, queued if need be, after waiting up to `seconds` for it.

        A busy server does not wait. Raises QueueFull.
        """
        return self._request(task, seconds, MOST_OPEN_REQUESTS)

    def has(self, task: Task) -> bool:
        """Whether its result is in memory or on disk, and so can be had at once."""
        with self._lock:
            job = self._jobs.get(task)
        if job is not None and job.future.done() and not job.was_abandoned:
            return True
        return task.label is not None and cache.holds(task.label, task.data, task.settings)

    def result(self, task: Task) -> Any:
        """Wait for the result however long it takes, unless the browser disconnects."""
        if (job := self._request(task, 0)).future.done():
            return job.result()
        requester = _requester()
        with self._lock:
            if requester and self._downloads[requester] >= MOST_DOWNLOADS_EACH:
                raise QueueFull("Your earlier requests are still being prepared. Wait for those.")
            self._downloads += Counter([requester])
        try:
            while not (job := self._request(task, 1.0)).future.done():
                if _browser_has_gone():
                    raise InputError("Cancelled.")
        finally:
            with self._lock:
                self._downloads -= Counter([requester])
        return job.result()

    def close(self) -> None:
        with self._lock:
            for job in self._jobs.values():
                job.stop()
            self._dispatch()
        self._pool.shutdown(wait=False)

    def _request(self, task: Task, seconds: float, most_open: float = float("inf")) -> Job:
        job = self._find_or_queue(task, seconds)
        if not job.future.done():
            with self._lock:
                self._open_requests += 1
                seconds *= self._open_requests <= most_open
            wait([job.future], seconds)
            with self._lock:
                self._open_requests -= 1
        if job.was_abandoned:
            return self._request(task, seconds, most_open)
        if not job.worth_keeping:
            with self._lock:
                if self._jobs.get(task) is job:
                    del self._jobs[task]
        return job

    def _find_or_queue(self, task: Task, seconds: float) -> Job:
        requester, recalled = _requester(), self._finished_job(task)
        with self._lock:
            self._dispatch()
            job = self._jobs.get(task)
            if job is None or job.was_abandoned:
                # A slow browser may have been mistaken for one that left, so it gets longer.
                grace = min(2 * job.grace, MOST_GRACE_SECONDS) if job else self._patience
                job = recalled or Job(grace)
                if not recalled:
                    self._queue.add(job, requester)
                    self._queued[job] = task
                self._jobs[task] = job
            job.want(requester, seconds)
            self._jobs.move_to_end(task)
            self._dispatch()
            self._evict()
        return job

    def _finished_job(self, task: Task) -> Job | None:
        """The finished job, from memory or the disk cache, so that it skips the queue."""
        with self._lock:
            if (known := self._jobs.get(task)) and not known.was_abandoned:
                return known if known.future.done() else None
        job = Job(self._patience)
        try:
            job.finish(task.recall())
        except KeyError:
            return None
        return job

    def _dispatch(self) -> None:
        for dropped in self._queue.drop_unwanted():
            del self._queued[dropped]
            dropped.future.set_exception(Abandoned())
        while job := self._queue.start_next():
            job.progress = ("Working", 0, 0)
            self._pool.submit(self._run, job, self._queued.pop(job))

    def _run(self, job: Job, task: Task) -> None:
        try:
            job.run(task)
        finally:
            with self._lock:
                self._queue.finish(job)
                self._dispatch()

    def _evict(self) -> None:
        """Those used longest ago go first. The latest stays whatever its size, and so does any
        that a browser is about to collect."""
        size, data_sets = 0, set()
        for place, (task, job) in enumerate(reversed(list(self._jobs.items()))):
            size += job.bytes_held
            data_sets.add(id(contents_of(task.data)))
            over_limit = place >= RESULTS_KEPT or size > self._most_bytes
            over_limit = over_limit or len(data_sets) > DATA_SETS_KEPT
            if place and over_limit and job.future.done() and not job.requesters():
                del self._jobs[task]


def _requester() -> str:
    """The account, or without accounts the machine that asks."""
    if not flask.has_request_context():
        return ""
    return str(flask.g.get("requester", "") or flask.request.remote_addr or "")


def _browser_has_gone() -> bool:
    environ = flask.request.environ if flask.has_request_context() else {}
    return bool(environ.get("waitress.client_disconnected", bool)())
