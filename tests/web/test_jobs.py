import threading

import pytest

from sysrisk import work
from sysrisk.web.jobs import Abandoned, Jobs, Task


@pytest.fixture
def jobs():
    jobs = Jobs(patience=0.5)
    yield jobs
    jobs.close()


def test_equal_tasks_share_one_computation(jobs, demo):
    calls = []

    def count(data, _):
        calls.append(data)
        return len(data.firms)

    selections = [demo.select(segments="Insurers"), demo.select(segments=["Insurers"]), demo]
    assert [jobs.result(Task(count, data)) for data in selections] == [8, 8, 40]
    assert len(calls) == 2


def test_work_that_nobody_asks_for_stops_and_can_start_again(jobs, demo):
    hurry = threading.Event()
    task = Task(lambda *_: len(work.each("Step", lambda _: hurry.wait(0.01), range(10_000))), demo)
    job = jobs.request(task, 0.05)
    with pytest.raises(Abandoned):
        job.future.result(timeout=60)
    assert job.progress[::2] == ("Step", 10_000)
    hurry.set()
    assert jobs.result(task) == 10_000


def test_a_fault_is_not_remembered(jobs, demo):
    outcomes = iter([0, 1])
    task = Task(lambda *_: 1 / next(outcomes), demo)
    with pytest.raises(ZeroDivisionError):
        jobs.result(task)
    assert jobs.result(task) == 1
