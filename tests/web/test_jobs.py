import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field

import flask
import numpy as np
import pytest

import sysrisk
from sysrisk.core import work
from sysrisk.web import fair_queue
from sysrisk.web import jobs as module
from sysrisk.web.fair_queue import QueueFull
from sysrisk.web.jobs import QUEUED, Abandoned, Jobs
from sysrisk.web.sizes import bytes_held
from sysrisk.web.tasks import Task
from tests import samples

APP = flask.Flask(__name__)
LONG = 60


@pytest.fixture
def jobs():
    jobs = Jobs(grace=0.5)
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


@contextmanager
def as_(requester, **environ):
    with APP.test_request_context(environ_base=environ):
        flask.g.requester = requester
        yield


@dataclass(frozen=True, eq=False)
class Gate:
    """Work that lasts until it is opened, or stopped."""

    opened: threading.Event = field(default_factory=threading.Event)
    entered: threading.Event = field(default_factory=threading.Event)

    def __call__(self, *_):
        self.entered.set()
        while not self.opened.is_set():
            work.each("Waiting", self.opened.wait, [0.02])
        return self


@pytest.fixture
def patient():
    jobs = Jobs(grace=LONG)
    yield jobs
    jobs.close()


@pytest.fixture
def ask(patient, demo):
    def ask(requester, gate=None):
        gate = gate or Gate()
        with as_(requester):
            return gate, patient.request(Task(gate, demo), 0)

    return ask


def is_queued(asked):
    return asked[1].progress[0] == QUEUED


def test_one_user_cannot_take_all_threads_or_the_whole_queue(ask):
    greedy = [ask("analyst-a") for _ in range(4 + fair_queue.MOST_WAITING_EACH)]
    assert [is_queued(each) for each in greedy] == [False] * 4 + [
        True
    ] * fair_queue.MOST_WAITING_EACH
    with pytest.raises(QueueFull, match="Your queue is full"):
        ask("analyst-a")
    assert [is_queued(ask("analyst-b")) for _ in range(3)] == [False, False, True]
    # Work that waits behind one user's starts at once when another wants it too.
    assert ask("viewer", greedy[-1][0])[1] is greedy[-1][1]
    assert greedy[-1][0].entered.wait(LONG)


def test_a_free_thread_goes_round_the_users(ask):
    running = [ask(f"user-{number}") for number in range(max(fair_queue.MOST_RUNNING))]
    first, second, other = ask("analyst-a"), ask("analyst-a"), ask("analyst-b")
    running[0][0].opened.set()
    assert first[0].entered.wait(LONG)
    first[0].opened.set()
    assert other[0].entered.wait(LONG)
    assert is_queued(second)


def count_firms(data, _):
    return len(data.firms)


def test_a_full_queue_refuses_new_work_and_still_serves_what_is_known(ask, patient, demo, home):
    assert Task(count_firms, demo).run() == 40
    asked = [
        ask(f"user-{number}")
        for number in range(max(fair_queue.MOST_RUNNING) + fair_queue.MOST_WAITING)
    ]
    with pytest.raises(QueueFull, match="server's queue is full"):
        ask("viewer")
    assert ask("viewer", asked[-1][0])[1] is asked[-1][1]
    assert patient.result(Task(count_firms, demo)) == 40
    asked[0][0].opened.set()
    assert asked[max(fair_queue.MOST_RUNNING)][0].entered.wait(LONG)
    assert is_queued(ask("viewer"))


def test_one_who_leaves_stops_only_the_work_that_nobody_else_wants(demo):
    jobs, gates = Jobs(grace=1), [Gate() for _ in range(6)]
    shared = Task(gates[0], demo)
    with as_("analyst-a"):
        started = [jobs.request(Task(gate, demo), 0) for gate in gates]
    with as_("analyst-b"):
        while not all(job.future.done() for job in started[1:]):
            assert jobs.request(shared, 0.05) is started[0]
        gates[0].opened.set()
        assert jobs.result(shared) is gates[0]
    assert all(job.was_abandoned for job in started[1:])
    jobs.close()


def test_a_slow_browser_gets_its_result_in_the_end(demo):
    jobs, task = Jobs(grace=0.01), Task(Gate(), demo)
    first = jobs.request(task, 0)
    assert isinstance(first.future.exception(LONG), Abandoned)
    assert jobs.request(task, 0).grace > first.grace
    jobs.close()


def test_downloads_that_wait_are_few_and_end_with_their_browser(patient, demo):
    gates, gone = [Gate() for _ in range(3)], threading.Event()
    looked = [threading.Event() for _ in gates]

    def download(number):
        def has_gone():
            looked[number].set()
            return gone.is_set()

        with as_("analyst-a", **{"waitress.client_disconnected": has_gone}):
            return patient.result(Task(gates[number], demo))

    with ThreadPoolExecutor() as pool:
        waiting = [pool.submit(download, number) for number in range(2)]
        try:
            assert all(event.wait(LONG) for event in looked[:2])
            with pytest.raises(QueueFull, match="still being prepared"):
                download(2)
        finally:
            gone.set()
        assert [str(each.exception(LONG)) for each in waiting] == ["Cancelled."] * 2


@dataclass(frozen=True)
class Filler:
    values: int
    number: int = 0

    def __call__(self, *_):
        return np.zeros(self.values)


def alive(references):
    gc.collect()
    return [reference() is not None for reference in references]


def soon(condition):
    return any(condition() or threading.Event().wait(0.2) for _ in range(5 * LONG))


def test_results_are_kept_by_size_and_the_oldest_go_first(demo):
    jobs = Jobs(grace=0.1, most_bytes=3 * 8000)
    tasks = [Task(Filler(1000, number), demo) for number in range(5)]
    results = [weakref.ref(jobs.result(task)) for task in tasks]
    large = Task(Filler(10_000), demo)
    # Each was wanted for as long as its caller said that it would wait.
    assert soon(lambda: jobs.result(tasks[-1]) is not None and not any(alive(results[:2])))
    assert all(alive(results[2:]))
    assert jobs.result(large) is jobs.result(large)
    assert soon(lambda: jobs.result(large) is not None and not any(alive(results)))
    jobs.close()


def test_a_replaced_data_set_is_let_go(monkeypatch):
    monkeypatch.setattr(module, "DATA_SETS_KEPT", 1)
    jobs = Jobs(grace=0.1)
    old, new = (sysrisk.load(prices=samples.prices(5)) for _ in range(2))
    jobs.result(Task(Filler(1), old))
    old = weakref.ref(old)
    assert soon(lambda: jobs.result(Task(Filler(1), new)) is not None and alive([old]) == [False])
    jobs.close()


def test_a_refusal_that_is_kept_holds_nothing_of_the_work_or_its_callers(jobs, demo):
    made = []

    def refuse(*_):
        values = np.zeros(9)
        made.append(weakref.ref(values))
        raise sysrisk.InputError("No.")

    def call():
        values = np.zeros(9)
        made.append(weakref.ref(values))
        with pytest.raises(sysrisk.InputError, match="No"):
            jobs.result(Task(refuse, demo))

    call()
    call()
    assert alive(made) == [False] * 3


def test_a_result_is_weighed_without_its_data(demo):
    result = sysrisk.delta_covar(demo.select(segments="Insurers"))
    numbers = result.series.select_dtypes("number").size * 8
    assert numbers < bytes_held([result, result, demo]) < 2 * numbers
