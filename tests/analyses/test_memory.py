"""Settings that would exhaust the machine are refused first."""

import tracemalloc

import numpy as np
import pytest

import sysrisk
from sysrisk.core import limits, work
from tests import samples


@pytest.fixture(scope="module")
def thousand():
    return sysrisk.load(returns=samples.returns(1100, [f"F{number}" for number in range(1000)]))


def never(label, *_):
    assert label == "Checking firms", f"{label} began"


@pytest.mark.parametrize(
    ("analysis", "options", "advice"),
    [
        ("delta_covar", {"direction": "pairwise"}, "pairs of segments, fewer firms"),
        ("delta_covar", {"frequency": "daily", "fit": "point-in-time", "step": 1}, "a larger step"),
        ("risk_network", {"draws": 5000, "history": False}, "fewer bootstrap samples"),
        ("risk_network", {"kind": "granger", "lags": 20, "window": "all"}, ".*fewer lags"),
        ("risk_network", {"kind": "spillover", "window": "all", "forecast_steps": 100}, ".*steps"),
        ("risk_network", {"workers": 1024, "step": 5}, ".*fewer workers"),
        ("risk_score", {"lags": 20, "window": "all"}, ".*fewer lags"),
        (
            "network_periods",
            {"ends": [f"2018-01-{day:02}" for day in range(1, 30)]},
            "fewer periods",
        ),
        ("compare_states", {"frequency": "daily"}, "fewer firms"),
        ("stress_test", {"draws": 5000}, "fewer bootstrap draws"),
    ],
)
def test_too_much_is_refused_before_any_work(thousand, monkeypatch, analysis, options, advice):
    monkeypatch.setenv("SYSRISK_MEMORY_MB", "1024")
    # They look over the data, which takes most of a second for each case.
    monkeypatch.setattr("sysrisk.dataset.panel.Panel.warnings", lambda *_: [])
    refused = pytest.raises(sysrisk.InputError, match=f"limit here is 1.0 GiB. Choose {advice}")
    with work.watched_by(never), refused:
        getattr(sysrisk, analysis)(thousand, **options)


def test_a_history_of_every_day_is_refused_where_one_of_months_is_not(monkeypatch):
    monkeypatch.setenv("SYSRISK_MEMORY_MB", "1")
    data = sysrisk.load(returns=samples.returns(400))
    assert len(sysrisk.risk_measures(data).history) < 12
    with pytest.raises(sysrisk.InputError, match=r"149 windows .* Choose a larger step"):
        sysrisk.risk_measures(data, step=1)


def test_pairs_take_about_the_memory_that_is_expected(monkeypatch):
    data = sysrisk.load(returns=samples.returns(2000, "ABCDEFGHIJKL"))
    sysrisk.delta_covar(data.select(firms="A,B"), frequency="daily")
    needs = []
    monkeypatch.setattr(limits, "require_memory", lambda _, *given: needs.extend(given))
    tracemalloc.start()
    sysrisk.delta_covar(data, frequency="daily", direction="pairwise", workers=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.isclose(sum(size for size, _ in needs), peak, rtol=0.4)


def test_a_limit_that_is_no_number_is_named(monkeypatch):
    monkeypatch.setenv("SYSRISK_MEMORY_MB", "4G")
    with pytest.raises(sysrisk.InputError, match='SYSRISK_MEMORY_MB: "4G" is not a whole number'):
        limits.require_memory("It", (1, ["less"]))


def test_comparisons_and_edits_without_end_are_refused(demo):
    days = [str(day) for day in np.datetime64("2020-01-01") + np.arange(300)]
    with pytest.raises(sysrisk.InputError, match="has 300 dates"):
        sysrisk.network_periods(demo, ends=days)
    with pytest.raises(sysrisk.InputError, match="fewer splits"):
        sysrisk.risk_score(demo, what_if=["split MERI 20"] * 21)
    with pytest.raises(sysrisk.InputError, match="has 501 edits"):
        sysrisk.risk_score(demo, what_if=["cap 1"] * 501)
