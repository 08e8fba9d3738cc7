import os

import numpy as np
import pandas as pd
import pytest
from sysrisk.pages.network.shared import run_history

import sysrisk
from sysrisk import cache
from sysrisk.analyses import commands
from sysrisk.analyses.covar.settings import CovarSettings
from sysrisk.analyses.data.coverage import coverage
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.analyses.stress.model import fit_model
from sysrisk.analyses.stress.settings import ModelSettings
from sysrisk.cache import codec
from sysrisk.core.settings import Settings
from tests import samples
from tests.comparing import assert_identical

ANALYSES = [
    *(getattr(sysrisk, command.function) for command in commands().values()),
    lambda data: sysrisk.delta_covar(data, draws=5),
    lambda data: sysrisk.risk_network(data, kind="spillover", draws=5),
    lambda data: run_history(data, LinkSettings()),
    lambda data: sysrisk.risk_score(data, compare="2016-06-30", what_if="split MERI"),
    lambda data: sysrisk.interbank_contagion(data, fails="MERI"),
    lambda data: fit_model(data, ModelSettings(draws=20)),
    lambda data: coverage(data, Settings()),
]


@pytest.mark.parametrize("analysis", ANALYSES)
def test_every_result_comes_back_identical(demo, analysis):
    result = analysis(demo.select(firms="MERI,TALL,CIND,NOVA,HARB", end="2018-01-31"))
    assert_identical(codec.decode(memoryview(b"".join(codec.encode(result)))), result)


def test_an_entry_cannot_name_foreign_code():
    outline = b'[["record", "os", "system", ["dict", "command", "exit"]], []]'
    with pytest.raises(ValueError, match="not a cached form"):
        codec.decode(memoryview(len(outline).to_bytes(8) + outline))


class Counted:
    calls = 0

    def __call__(self, data, settings=None, what="x", size=1):
        def compute():
            self.calls += 1
            return np.full(size, self.calls)

        return cache.remembered(what, data, settings or CovarSettings(), compute)[0]


def test_the_key_is_data_selection_settings_and_code(home, monkeypatch):
    prices, run = samples.prices(), Counted()
    prices.iloc[50, 0] *= 4
    data = sysrisk.load(prices=prices)
    assert run(data) == run(sysrisk.load(prices=prices)) == 1
    nudged = prices.copy()
    nudged.iloc[7, 1] = np.nextafter(nudged.iloc[7, 1], 0)
    others = [
        sysrisk.load(prices=nudged),
        sysrisk.load(prices=prices, firms=pd.DataFrame({"firm": ["A"], "segment": ["S"]})),
        sysrisk.repair(data),
        data.select(firms="A,B"),
        data.select(end="2016-01-04"),
        data.select(start="2016-01-04"),
    ]
    assert [run(other) for other in others] == [2, 3, 4, 5, 6, 7]
    assert (run(data, CovarSettings(quantile=0.01)), run(data, what="y"), run(data)) == (8, 9, 1)
    monkeypatch.setattr(cache, "code_version", lambda: "edited")
    assert run(data) == 10


@pytest.mark.parametrize("damage", [lambda c: c[:-1] + b"\x07", lambda c: c[:20], lambda _: b""])
def test_a_damaged_entry_is_computed_again(home, demo, damage):
    run = Counted()
    run(demo)
    (path,) = (home / "cache" / "results").iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert (run(demo), run(demo)) == (2, 2)


def test_it_keeps_to_its_size_and_drops_what_was_used_longest_ago(home, demo, monkeypatch):
    monkeypatch.setenv("SYSRISK_CACHE_MB", "1")
    run, folder = Counted(), home / "cache" / "results"
    for what in "abacd":
        run(demo, what=what, size=40_000)
        for path in folder.iterdir():
            os.utime(path, (0, path.stat().st_mtime - 10))
    assert sum(path.stat().st_size for path in folder.iterdir()) <= 2**20
    assert (run(demo, what="a"), run(demo, what="b")) == (1, 5)


def test_a_cache_that_cannot_be_written_costs_only_time(home, demo):
    home.write_text("a file where the folder should be")
    run = Counted()
    assert (run(demo), run(demo)) == (1, 2)
