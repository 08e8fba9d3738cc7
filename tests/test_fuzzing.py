"""The first seeds of each fuzzer, and each kind of fault that later seeds have found."""

import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr

import sysrisk
from sysrisk.analyses.credit.merton import solve_merton
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.analyses.stress import saved
from tests import fuzzing, samples

SEEDS = {"date": 1000, "number": 300, "setting": 500, "what_if": 25, "whole_page": 12}


@pytest.mark.parametrize("name", fuzzing.FUZZERS)
def test_an_input_gives_a_result_or_a_clear_error(name, home, tmp_path):
    accepted = [fuzzing.attempt(name, seed, tmp_path) for seed in range(SEEDS.get(name, 80))]
    assert any(accepted)


def test_a_zip_member_without_a_name_is_refused(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "prices.zip", "w") as archive:
        archive.writestr("x", "date,A")
    path.write_bytes(path.read_bytes().replace(b"xdate", b"\0date").replace(b"xPK", b"\0PK"))
    with pytest.raises(sysrisk.InputError, match=r"prices\.zip: .* has no name"):
        sysrisk.load(path)


def test_a_workbook_whose_directory_points_before_its_start_is_refused(tmp_path):
    with pd.ExcelWriter(book := io.BytesIO(), engine="xlsxwriter") as writer:
        samples.prices(6).to_excel(writer)
    content = bytearray(book.getvalue())
    content[-4] = 1
    (path := tmp_path / "prices.xlsx").write_bytes(content)
    with pytest.raises(sysrisk.InputError, match=r"prices\.xlsx: this is not a readable workbook"):
        sysrisk.load(path)


def test_a_blank_rate_is_refused():
    with pytest.raises(sysrisk.InputError, match="neither a number nor the name"):
        CreditSettings(rate="\r\n")


@pytest.mark.parametrize(
    ("shocks", "ending"),
    [
        ({"\ud800": 1}, "this is not JSON."),
        ({"VIX": "x" * 140_000}, "or VIX=10."),
        ({"VIX": "x " * 70_000}, "or VIX=10."),
    ],
)
def test_a_scenario_s_error_stays_readable(tmp_path, shocks, ending):
    (path := tmp_path / "s.json").write_text(json.dumps({"format_version": 1, "shocks": shocks}))
    with pytest.raises(sysrisk.InputError) as raised:
        saved.read_file(path)
    assert str(raised.value).startswith(str(path))
    assert str(raised.value).endswith(ending)
    assert len(str(raised.value)) < 2000


def test_a_root_that_rounding_oversteps_is_found_without_a_warning():
    equity, barrier, rate, horizon = 75314.2, 704667.5, 0.05, 30.0
    found = solve_merton(equity, 0.2652730341828028, barrier, rate, horizon)
    d2 = found.distance_to_default
    d1 = d2 + found.asset_volatility * horizon**0.5
    call = found.assets * ndtr(d1) - barrier * np.exp(-rate * horizon) * ndtr(d2)
    assert call == pytest.approx(equity, rel=1e-12)
