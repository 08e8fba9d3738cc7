import errno
import json
import os
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sysrisk
from sysrisk.core import stored
from sysrisk.dataset import store
from sysrisk.dataset.dataset import contents_of, declared_kinds
from sysrisk.dataset.roles import ROLES
from sysrisk.present import data_export
from tests import samples

pytestmark = pytest.mark.usefixtures("home")


def assert_same_tables(found, expected):
    pd.testing.assert_frame_equal(found.firms, expected.firms)
    for role in ROLES:
        if (table := expected.table(role)) is None:
            assert found.table(role) is None
        else:
            pd.testing.assert_frame_equal(found.table(role), table, check_exact=True, obj=role)
        assert declared_kinds(found, role) == declared_kinds(expected, role)


@pytest.mark.parametrize("name", ["demo", "us", "india"])
def test_what_is_stored_comes_back_whole(request, name):
    data = sysrisk.repair(request.getfixturevalue(name), "all")
    sysrisk.save(data, "kept")
    back = sysrisk.load("kept")
    assert_same_tables(back, data)
    assert (back.simulated, back.warnings) == (data.simulated, data.warnings)
    for part in ("repairs", "flaws", "readings", "rules"):
        assert getattr(contents_of(back), part) == getattr(contents_of(data), part)


@pytest.mark.parametrize("target", ["folder", "data.zip"])
def test_an_export_reads_back_and_stays_marked_as_simulated(demo, tmp_path, target):
    data_export.save(demo, tmp_path / target)
    back = sysrisk.load(tmp_path / target)
    assert_same_tables(back, demo)
    assert back.simulated
    with pytest.raises(sysrisk.InputError, match="exists already"):
        data_export.save(demo, tmp_path / target)


def test_a_data_set_stored_in_format_1_opens_whole(home):
    """The sample was written by the first release with a store. Never write it again."""
    shutil.copytree(Path(__file__).parent / "stored" / "format-1", home / "datasets" / "old")
    data = sysrisk.load("old")
    checked = sysrisk.check(data)
    assert set(ROLES) - set(checked.roles.index) == {"returns", "mergers"}
    assert data.firms.loc["GAMMA", ["name", "segment"]].tolist() == [
        "Gamma Home Loans",
        "Housing finance",
    ]
    assert data.table("prices")["ALPHA"].tolist()[:3] == [41.2, 40.7, 40.95]
    assert np.isnan(data.table("prices").at["2024-01-08", "ALPHA"])
    assert sysrisk.repair(data, undo=True).table("prices").at["2024-01-08", "ALPHA"] == 411
    assert checked.findings[["kind", "accepted"]].to_numpy().tolist() == [
        ["spike", True],
        ["duplicate_date", False],
    ]
    assert data.table("caps").at["2024-01-02", "BETA"] == 2710e6
    assert data.table("scores").iloc[0].tolist() == [1, 2, 3.5]
    assert data.table("balance_sheets")["equity"].tolist() == [7300e6, 2900e6, 1150e6]
    assert data.table("exposures").iloc[0, 1:].tolist() == ["BETA", "ALPHA", 420]
    assert data.table("loans")["role"].tolist() == ["lead", "participant"]
    assert declared_kinds(data, "states")["OIL"] == "price"
    assert contents_of(data).rules.on("caps").unit == "millions"
    assert checked.files["sha256"].str.fullmatch("[0-9a-f]{64}").all()


def test_a_newer_format_is_refused_in_words_and_left_alone(home):
    sysrisk.save(data := sysrisk.load(prices=samples.prices(5)), "new")
    path = home / "datasets" / "new" / "manifest.json"
    path.write_text(text := json.dumps({"format_version": 2}))
    for attempt in (lambda: sysrisk.load("new"), lambda: sysrisk.save(data, "new", replace=True)):
        with pytest.raises(sysrisk.InputError, match="newer sysrisk, in format 2"):
            attempt()
    assert path.read_text() == text
    assert "newer sysrisk" in store.overview(store.names())[0]["roles"]


def test_a_damaged_table_is_never_read_as_data(home):
    sysrisk.save(sysrisk.load(prices=samples.prices(50)), "banks")
    (path,) = (home / "datasets" / "banks").glob("*.parquet")
    content = bytearray(path.read_bytes())
    content[600] ^= 1
    path.write_bytes(content)
    with pytest.raises(sysrisk.InputError, match=r"damaged: prices-.* does not match its hash"):
        sysrisk.load("banks")


@pytest.mark.parametrize("failing", range(3))
@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_write_that_stops_anywhere_leaves_the_old_data_whole(home, monkeypatch, failing, error):
    old, new = (
        sysrisk.load(prices=p, caps=p * 9) for p in (samples.prices(9, seed=s) for s in (1, 2))
    )
    sysrisk.save(old, "banks")
    steps, replace = iter(range(9)), os.replace

    def stopping(source, target):
        if next(steps) == failing:
            raise error
        replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(stored.os, "replace", stopping)
        with pytest.raises((sysrisk.InputError, KeyboardInterrupt)):
            sysrisk.save(new, "banks", replace=True)
    assert_same_tables(sysrisk.load("banks"), old)
    sysrisk.save(new, "banks", replace=True)
    assert_same_tables(sysrisk.load("banks"), new)
    assert len(list((home / "datasets" / "banks").iterdir())) == 3


def test_a_change_made_meanwhile_is_not_overwritten():
    sysrisk.save(data := sysrisk.load(prices=samples.prices(5)), "banks")
    revision = store.revision("banks")
    sysrisk.save(data, "banks", replace=True)
    with pytest.raises(sysrisk.InputError, match="changed by someone else"):
        store.write("banks", contents_of(data), revision)


@pytest.mark.parametrize("name", ["", "../up", "a/b", "demo", "CON", ".hidden", "x=y", "BANKS"])
def test_a_name_that_is_unsafe_or_taken_is_refused(name):
    sysrisk.save(data := sysrisk.load(prices=samples.prices(5)), "banks")
    with pytest.raises(sysrisk.InputError, match=r"cannot name|already"):
        sysrisk.save(data, name)
    assert store.names() == ["banks"]


def updated(old, new, repair=False):
    data = sysrisk.load(prices=old)
    sysrisk.save(sysrisk.repair(data, "all") if repair else data, "banks")
    return sysrisk.load("banks", prices=new)


def test_an_update_adds_dates_and_firms_and_says_what_it_revises():
    prices = samples.prices(60)
    new = prices.iloc[40:].rename(columns={"A": "a"})
    new.iloc[5, 1] = prices.iloc[45, 1] = 99.0
    data = updated(samples.prices(60).iloc[:50, :3], new)
    assert np.array_equal(data.table("prices")[["A", "B", "C"]], prices.iloc[:, :3])
    assert data.table("prices")["D"].count() == 20
    assert any("revises the prices of B (1)" in warning for warning in data.warnings)


def test_a_split_since_the_last_download_makes_no_false_crash():
    prices = samples.prices(60)
    adjusted = prices.assign(B=prices["B"] / 5)
    data = updated(prices.iloc[:50], adjusted.iloc[45:])
    assert np.allclose(data.table("prices"), adjusted)
    assert any("prices of B were rescaled" in warning for warning in data.warnings)


def test_a_repair_survives_an_update_unless_the_vendor_mended_the_fault():
    true = samples.prices(120)
    faulty = true.copy()
    faulty.iloc[20, 0] *= 5
    faulty.iloc[:90, 1] *= 2
    data = updated(faulty.iloc[:100], true.assign(A=faulty["A"]).iloc[70:], repair=True)
    assert [repair.kind for repair in contents_of(data).repairs] == ["spike"]
    assert np.allclose(data.table("prices")["B"], true["B"])
