"""Slowing those who guess at passwords."""

import math
import threading
import time
from collections import OrderedDict

# Failures allowed before waits begin. The limit on a name and address together is the strictest, so
# that a few guesses from one machine do not lock out the account's owner at another.
FREE_PER_PAIR, FREE_PER_NAME, FREE_PER_ADDRESS = 5, 20, 50
FIRST_WAIT_SECONDS, LONGEST_WAIT_SECONDS = 5, 15 * 60
EXPIRY_SECONDS = 3600
MOST_KEYS = 50_000

Key = tuple[str | None, str | None]


def _allowances(name: str, address: str) -> dict[Key, int]:
    return {
        (name, address): FREE_PER_PAIR,
        (name, None): FREE_PER_NAME,
        (None, address): FREE_PER_ADDRESS,
    }


class Attempts:
    """An attempt counts as failed until it succeeds, so parallel guesses cannot beat the limit."""

    def __init__(self) -> None:
        self._failed: OrderedDict[Key, tuple[int, float]] = OrderedDict()
        self._lock = threading.Lock()

    def begin(self, name: str, address: str) -> int:
        """0 if it may go ahead, or else the seconds to wait."""
        now, allowances = time.monotonic(), _allowances(name, address)
        with self._lock:
            while self._failed and (
                len(self._failed) > MOST_KEYS
                or now - next(iter(self._failed.values()))[1] > EXPIRY_SECONDS
            ):
                self._failed.popitem(last=False)
            wait = max(self._wait(key, free, now) for key, free in allowances.items())
            if not wait:
                for key in allowances:
                    self._failed[key] = self._failed.pop(key, (0, now))[0] + 1, now
            return wait

    def _wait(self, key: Key, free: int, now: float) -> int:
        count, last = self._failed.get(key, (0, now))
        if count < free:
            return 0
        pause = min(FIRST_WAIT_SECONDS * 2 ** (count - free), LONGEST_WAIT_SECONDS)
        return max(math.ceil(last + pause - now), 0)

    def succeeded(self, name: str, address: str) -> None:
        """Takes back this machine's failures on this name, and nobody else's."""
        with self._lock:
            own, _ = self._failed.get((name, address), (0, 0.0))
            for key in _allowances(name, address).keys() & self._failed.keys():
                count, last = self._failed[key]
                self._failed[key] = max(count - own, 0), last
