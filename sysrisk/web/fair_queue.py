"""A queue that shares the job threads among users. Not thread-safe: `Jobs` holds the lock."""

from collections import Counter
from itertools import count
from typing import Generic, Protocol, TypeVar

from sysrisk.core.errors import InputError

# Someone with n jobs running may start another while fewer than MOST_RUNNING[n] run in all. So one
# person can run four, and the other threads are kept for those who have fewer.
MOST_RUNNING = (12, 8, 4, 4)
MOST_WAITING, MOST_WAITING_EACH = 100, 12


class QueueFull(InputError):
    """The work was not taken on. It may be asked for again."""


class Requested(Protocol):
    def requesters(self) -> list[str]:
        """Those who still want it."""


Work = TypeVar("Work", bound=Requested)


class FairQueue(Generic[Work]):
    """Work that several people want starts as soon as any one of them is next."""

    def __init__(self) -> None:
        self._waiting: list[Work] = []
        self._started_for: dict[Work, str] = {}
        self._last_served: dict[str, int] = {}
        self._start_numbers = count(1)

    def add(self, work: Work, requester: str) -> None:
        if sum(requester in each.requesters() for each in self._waiting) >= MOST_WAITING_EACH:
            raise QueueFull(f"Your queue is full: {MOST_WAITING_EACH} computations are waiting.")
        running = self._running_counts()[requester]
        if len(self._waiting) >= MOST_WAITING and not self._may_start(running):
            raise QueueFull("The server's queue is full.")
        self._waiting.append(work)

    def drop_unwanted(self) -> list[Work]:
        dropped = [work for work in self._waiting if not work.requesters()]
        self._waiting = [work for work in self._waiting if work not in dropped]
        return dropped

    def start_next(self) -> Work | None:
        """For whoever has least running, and then for whoever was served longest ago."""
        running = self._running_counts()
        candidates = [
            (running[requester], self._last_served.get(requester, 0), place, requester)
            for place, work in enumerate(self._waiting)
            for requester in work.requesters()
            if self._may_start(running[requester])
        ]
        if not candidates:
            return None
        *_, place, requester = min(candidates)
        work = self._waiting.pop(place)
        self._started_for[work], self._last_served[requester] = requester, next(self._start_numbers)
        return work

    def finish(self, work: Work) -> None:
        del self._started_for[work]
        if not self._started_for and not self._waiting:
            self._last_served.clear()

    def _may_start(self, running: int) -> bool:
        return running < len(MOST_RUNNING) and len(self._started_for) < MOST_RUNNING[running]

    def _running_counts(self) -> Counter[str]:
        """By user. A job that its starter has left counts against someone who still wants it."""
        running: Counter[str] = Counter()
        for work, starter in self._started_for.items():
            wanting = work.requesters() or [starter]
            running[starter if starter in wanting else wanting[0]] += 1
        return running
