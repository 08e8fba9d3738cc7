"""A real Dask scheduler and two worker processes, on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from distributed import Client

import sysrisk
from sysrisk.cli.main import main
from sysrisk.core import cluster, work
from tests.comparing import assert_identical

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """The scheduler's address, the workers' processes, and a client that watches them."""
    folder = tmp_path_factory.mktemp("dask")
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder))
            stack.callback(process.kill)
            return process

        note = folder / "scheduler.json"
        start("scheduler", "--port", "0", "--scheduler-file", note)
        worker = "worker", "--scheduler-file", note, "--nthreads", "1", "--no-nanny"
        workers = [start(*worker, "--local-directory", folder) for _ in range(2)]
        with Client(scheduler_file=note, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield json.loads(note.read_text())["address"], workers, client


@pytest.fixture
def few(demo):
    return demo.select(firms="MERI,TALL,CIND,NOVA,HARB", end="2018-01-31")


def tasks_run(client):
    return client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)


@pytest.mark.parametrize(
    ("analysis", "options"),
    [
        (sysrisk.delta_covar, {"draws": 5}),
        (sysrisk.delta_covar, {"fit": "point-in-time"}),
        (sysrisk.compare_states, {"candidates": "MARKET,OIL"}),
        (sysrisk.risk_measures, {}),
        (sysrisk.risk_network, {"kind": "granger", "draws": 10}),
        (sysrisk.network_periods, {}),
        (sysrisk.risk_score, {}),
        (sysrisk.default_risk, {}),
        (sysrisk.risk_drivers, {}),
    ],
)
def test_each_analysis_gives_the_local_tables(dask, few, analysis, options):
    address, _, client = dask
    before = tasks_run(client)
    with sysrisk.on_cluster(address):
        found = analysis(few, **options)
    assert tasks_run(client) > before
    assert_identical(found, analysis(few, **options))


def test_the_command_line_uses_it(dask, capsys, monkeypatch):
    address, _, client = dask
    monkeypatch.setenv("SYSRISK_CACHE_MB", "0")
    command = ["network", "demo", "--segments", "Insurers", "--table", "history"]
    before = tasks_run(client)
    assert main([*command, "--scheduler", address]) == 0
    remote = capsys.readouterr().out
    assert main(command) == 0
    assert capsys.readouterr().out == remote
    assert tasks_run(client) - before >= len(remote.splitlines()) - 1


def test_the_data_are_sent_once_and_opened_once_by_each_worker(dask, tmp_path):
    def opened():
        with (tmp_path / "opened").open("a") as log:
            log.write("x")

    class Data:
        sent = 0

        def __reduce__(self):
            Data.sent += 1
            return opened, ()

    data = Data()
    with sysrisk.on_cluster(dask[0]):
        found = work.spread("", lambda n: (time.sleep(0.02), data, n)[2], range(40), None)
    assert found == list(range(40))
    assert Data.sent == 1
    assert (tmp_path / "opened").read_text() in ("x", "xx")


def test_workers_with_other_code_are_refused(dask, few, monkeypatch):
    monkeypatch.setattr(cluster, "code_version", lambda: "edited")
    with sysrisk.on_cluster(dask[0]), pytest.raises(sysrisk.InputError, match="another version"):
        sysrisk.risk_network(few)


def test_a_worker_that_ends_midway_costs_only_time(dask, us):
    address, workers, client = dask
    data, at_the_end = us.select(end="2007-12-31"), []

    def end_one(label, done, total):
        if (label, done) == ("Estimating windows", 5) and not at_the_end:
            at_the_end.append(sum(map(len, client.processing().values())))
            workers[0].kill()

    with sysrisk.on_cluster(address), work.watched_by(end_one):
        found = sysrisk.risk_network(data, penalty="cv")
    assert at_the_end[0] > 0
    assert len(client.nthreads()) == 1
    assert_identical(found, sysrisk.risk_network(data, penalty="cv"))


def test_with_no_worker_left_it_says_so(dask, few, monkeypatch):
    address, workers, _ = dask
    for worker in workers:
        worker.kill()
    monkeypatch.setattr(cluster, "TIMEOUT_SECONDS", 2)
    with sysrisk.on_cluster(address), pytest.raises(sysrisk.InputError, match="has no workers"):
        sysrisk.risk_network(few)


def test_a_missing_scheduler_is_bad_input(capsys, monkeypatch):
    monkeypatch.setattr(cluster, "TIMEOUT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{silent.getsockname()[1]}", " "):
            assert main(["covar", "demo", "--scheduler", address]) == 2
            assert "scheduler" in capsys.readouterr().err
