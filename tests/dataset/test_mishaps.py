"""Whatever befalls a writer, the store holds the old state or the new, whole."""

import errno
import itertools
import os
import random
import shutil
import signal
from collections import Counter

import numpy as np
import pytest

import sysrisk
from sysrisk.analyses.stress import saved
from sysrisk.core import stored
from sysrisk.dataset import store
from tests import mishaps, samples

KILLS = {"import": 9, "update": 9, "save": 9, "rename": 4, "delete": 4, "scenario": 7, "cache": 8}
PROCESSES = mishaps.processes()


def finished(*processes):
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    return [process.exitcode for process in processes]


def run(target, *arguments):
    return finished(PROCESSES.Process(target=target, args=arguments))[0]


@pytest.fixture
def files(tmp_path):
    (tmp_path / "new").mkdir()
    prices = samples.prices(30)
    return samples.write(tmp_path / "new", prices=prices, caps=prices * 9)


@pytest.fixture
def reset(home, tmp_path):
    """Puts the store back as it began."""
    prices = samples.prices(30).iloc[:20]
    sysrisk.save(sysrisk.load(prices=prices, caps=prices * 9), "banks")
    saved.save("Fall in gold", ["GOLD=-5%"])
    shutil.copytree(home, tmp_path / "first")

    def reset():
        shutil.rmtree(home)
        shutil.copytree(tmp_path / "first", home)

    return reset


def state():
    """All that can be read back. What the cache gives must be what would be computed."""
    held = {name: store.read(name).frames for name in store.names()}
    tables = {
        (name, role): (*frame.index, *frame.columns, frame.to_numpy().tobytes())
        for name, frames in held.items()
        for role, frame in frames.items()
    }
    results = list((stored.cache_home() / "results").glob("*.result"))
    if results:
        data = sysrisk.load("banks")
        recalled = mishaps.cache.recall("figures", data, mishaps.Settings())
        assert np.array_equal(recalled, mishaps.figures(data))
    return tables, {name: saved.read(name) for name in saved.names()}, len(results)


def litter(home):
    named = {table["file"] for n in store.names() for table in store.describe(n)["tables"].values()}
    tables = [path for path in home.rglob("*.parquet") if path.name not in named]
    return [*tables, *home.rglob(f"{stored.UNFINISHED}*")]


def test_a_writer_killed_at_random_moments_leaves_the_old_state_or_the_new(home, files, reset):
    moments, old, outcomes = random.Random(0), state(), Counter()
    for writer, kills in KILLS.items():
        lines = PROCESSES.RawValue("i", 0)
        reset()
        assert run(mishaps.ended_at, home, writer, files, None, lines) == 0
        new, total = state(), lines.value
        assert new != old
        for last in moments.sample(range(1, total + 1), kills):
            reset()
            lines.value = 0
            assert run(mishaps.ended_at, home, writer, files, last, lines) == -signal.SIGKILL
            found = state()
            assert found in (old, new), (writer, last)
            outcomes[found == new] += 1
            if found == old:
                # No lock or leftover stands in the next writer's way.
                assert mishaps.status_of(writer, files) == 0
                assert state() == new
                assert writer == "cache" or not litter(home)
    assert outcomes.total() == 50
    assert min(outcomes[True], outcomes[False]) >= 5


@pytest.mark.parametrize("fatal", [False, True])
@pytest.mark.parametrize(
    ("writer", "size"),
    [("import", 900), ("update", 0), ("save", 900), ("scenario", 9), ("cache", 99)],
)
def test_a_file_that_cannot_grow_loses_nothing(home, files, reset, writer, size, fatal):
    old = state()
    status = run(mishaps.with_room_for, home, writer, files, size, fatal)
    assert status == (-signal.SIGXFSZ if fatal else 0 if writer == "cache" else mishaps.REFUSED)
    assert state() == old
    assert fatal or not litter(home)


@pytest.mark.parametrize("writer", mishaps.WRITERS)
def test_a_disk_that_fills_at_any_step_is_reported_and_loses_nothing(home, files, reset, writer):
    old = state()
    mishaps.status_of(writer, files)
    new = state()
    for room in itertools.count():
        reset()
        store.read("banks")
        steps = itertools.count()

        def filling(call, makes, steps=steps, room=room):
            def limited(*arguments, **options):
                if makes(*arguments) and next(steps) >= room:
                    raise OSError(errno.ENOSPC, "No space left on device")
                return call(*arguments, **options)

            return limited

        def is_new(path, *_):
            return not os.path.exists(path)

        with pytest.MonkeyPatch.context() as patch:
            for name in ("open", "mkdir"):
                patch.setattr(os, name, filling(getattr(os, name), is_new))
            for name in ("fsync", "replace"):
                patch.setattr(os, name, filling(getattr(os, name), lambda *_: True))
            status = mishaps.status_of(writer, files)
        assert state() in ((old, new) if writer == "cache" else (old,) if status else (new,)), room
        assert status in ((0,) if writer in ("cache", "delete", "rename") else (0, mishaps.REFUSED))
        assert not litter(home)
        if next(steps) <= room:
            break
    assert room
    assert state() == new


def test_writers_at_once_each_add_their_firm(home, tmp_path, reset):
    start, added = PROCESSES.Barrier(4), samples.prices(20, "WXYZ", seed=1)
    writers = []
    for firm in added:
        (tmp_path / firm).mkdir()
        files = samples.write(tmp_path / firm, prices=added[[firm]])
        arguments = home, start, files, firm in "WX"
        writers.append(PROCESSES.Process(target=mishaps.adding, args=arguments))
    assert finished(*writers) == [0] * 4
    prices = sysrisk.load("banks").table("prices")
    assert sorted(prices) == list("ABCDWXYZ")
    assert np.allclose(prices[list("WXYZ")], added)


def test_of_two_scenarios_given_one_name_at_once_one_is_refused(home):
    start = PROCESSES.Barrier(2)
    statuses = finished(
        *(PROCESSES.Process(target=mishaps.naming, args=(home, start, fall)) for fall in (0, 1))
    )
    assert sorted(statuses) == [0, mishaps.REFUSED]
    assert saved.read("Fall") == (f"MARKET=-{statuses.index(0)}%",)
