"""Estimating the time that a loop has left."""

import time
from collections.abc import Callable


class TimeLeft:
    """How long a loop will still take. The first item is not counted, since it may have had to
    load or compile."""

    # The time before a first estimate, which is longer while few items are done.
    WAIT_SECONDS, LONG_WAIT_SECONDS, FEW_ITEMS = 1.0, 10.0, 3

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._loop, self._done = ("", 0), 0
        self._first: tuple[float, int] | None = None
        self._left: float | None = None

    def seconds_left(self, label: str, done: int, total: int) -> float | None:
        if (label, total) != self._loop or done < self._done:
            self._loop, self._done, self._first, self._left = (label, total), 0, None, None
        if done > self._done:
            self._done, self._first = done, self._first or (self._clock(), done)
            seconds, count = self._clock() - self._first[0], done - self._first[1]
            needed = self.WAIT_SECONDS if count >= self.FEW_ITEMS else self.LONG_WAIT_SECONDS
            if count and seconds >= needed:
                self._left = seconds / count * (total - done)
        return self._left
