import threading

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from sysrisk.core import work
from sysrisk.core.time_left import TimeLeft
from sysrisk.core.words import time_left


def test_the_time_left_follows_the_pace_and_starts_again_with_each_loop():
    now = [0.0]
    estimate = TimeLeft(lambda: now[0])

    def at(seconds, *progress):
        now[0] = seconds
        return estimate.seconds_left(*progress)

    # The first one compiles.
    assert [at(0, "A", 0, 100), at(20, "A", 1, 100), at(22, "A", 2, 100)] == [None] * 3
    assert at(26, "A", 4, 100) == at(27, "A", 4, 100) == 192
    assert [at(50, "B", 0, 10), at(62, "B", 1, 10), at(74, "B", 2, 10)] == [None, None, 96]
    said = [time_left(seconds) for seconds in (1, 27, 58, 196, 9000)]
    assert [text.removeprefix("about ").removesuffix(" left") for text in said] == [
        "5 seconds",
        "25 seconds",
        "1 minute",
        "3 minutes",
        "2.5 hours",
    ]


@pytest.mark.parametrize("workers", [1, 2])
def test_stopping_reaches_the_inner_loops_of_running_items(workers):
    steps, never = [], threading.Event()

    def inner(_):
        steps.append(never.wait(0.001))

    def watch(label, *_):
        assert label == "Outer"
        if len(steps) > 5:
            raise KeyboardInterrupt

    with work.watched_by(watch), pytest.raises(KeyboardInterrupt):
        work.each("Outer", lambda _: work.each("Inner", inner, range(5000)), range(4), workers)
    assert len(steps) < 100


def test_a_loop_has_the_cores_to_itself_and_gives_them_back():
    def threads(_=None):
        return min(pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas")

    work.each("", threads, [0])
    with threadpool_limits(2):
        assert work.each("", threads, [0, 1], 2) == [1, 1]
        assert threads() == 2
