"""A program written against a release keeps working, and keeps its numbers.

Each record here was made by that release, on the invented data beside it.
"""

import io
import json

import pandas as pd
import pytest

import sysrisk
from sysrisk.cli.main import main
from tests.release import surface

RECORDS = {path.stem: json.loads(path.read_text("utf-8")) for path in surface.HERE.glob("*.json")}
# Its tables and columns stay, and its values may improve.
JUDGEMENTS = {"overview"}
# (call, table, column) whose values a correction in docs/upgrading.md has moved.
CORRECTED = set()
# The optimisers stop at slightly different points on different processors.
TOLERANCE = 1e-6
COMMANDS = {
    "check": [],
    "overview": [],
    "covar": [],
    "states": [],
    "measures": ["--since", "2016-01-29"],
    "periods": [],
    "score": ["--compare", "2015-09-30", "--what-if", "merge MERI TALL"],
    "simulations": [],
    "credit": [],
    "stress": ["--scenario", "severe", "--shock", "OIL=30%", "--draws", "20"],
    "contagion": ["--fails", "MERI", "--recovery", "0.4"],
    "loans": [],
    "drivers": [],
    "tail network": ["--draws", "10"],
}


@pytest.fixture(params=sorted(RECORDS))
def released(request):
    return RECORDS[request.param]


def assert_holds(found, promised, place=""):
    """All that was promised is there. More may have been added."""
    if isinstance(promised, dict):
        for key, value in promised.items():
            assert key in found, f"{place}: {key} is gone"
            assert_holds(found[key], value, f"{place}/{key}")
    else:
        assert set(promised) <= set(found), place


def test_python_names_and_parameters_stay(released):
    promised, found = released["python"], surface.python_names()
    assert_holds(found, {key: promised[key] for key in ("names", "dataset")})
    for function, parameters in promised["parameters"].items():
        now = found["parameters"][function]
        assert {name: now.get(name) for name in parameters} == parameters, function
        placed = [name for name, (kind, _) in parameters.items() if kind != "KEYWORD_ONLY"]
        assert list(now)[: len(placed)] == placed, function
    assert issubclass(sysrisk.InputError, ValueError)


def test_commands_and_flags_stay(released):
    assert_holds(surface.flags(), released["flags"])


def test_routes_tabs_downloads_and_names_in_the_address_stay(released):
    assert_holds(surface.addresses(), {key: released[key] for key in ("routes", "pages")})


def test_the_briefings_sheets_and_headings_stay(released, tmp_path):
    assert_holds(surface.briefing(tmp_path), released["briefing"])


def assert_same_values(found, promised, place):
    if isinstance(promised, list):
        count, size, *sums = promised
        assert found[0] == count, place
        assert found[1:] == pytest.approx([size, *sums], abs=TOLERANCE * size + 1e-12), place
    elif promised is not None:
        assert found == promised, place


@pytest.mark.parametrize("call", surface.CALLS)
def test_tables_columns_and_numbers_stay(released, call):
    found = surface.tables(call)
    for name, table in released["tables"].get(call, {}).items():
        assert found[name]["index"] == table["index"], name
        assert found[name]["columns"].keys() >= table["columns"].keys(), name
        for column, values in table["columns"].items():
            if call not in JUDGEMENTS and (call, name, column) not in CORRECTED:
                assert found[name]["rows"] == table["rows"], name
                assert_same_values(found[name]["columns"][column], values, f"{name}.{column}")


@pytest.mark.parametrize("call", surface.CALLS)
def test_options_and_their_defaults_stay(released, call):
    promised, found = released["settings"].get(call, {}), surface.settings(call)
    if call in JUDGEMENTS:
        assert found.keys() >= promised.keys()
    else:
        assert {name: found[name] for name in promised} == promised
    result = surface.result_of(call)
    assert (result.start, result.source, result.simulated) == (None, "data", False)
    assert result.as_of == pd.Timestamp(surface.END)
    assert isinstance(result.warnings, tuple)
    assert all(isinstance(warning, str) for warning in result.warnings)


@pytest.mark.parametrize("call", COMMANDS)
def test_commands_write_the_same_tables(released, call, tmp_path, capsys):
    words = [call.split()[-1], str(surface.DATA), "--end", surface.END, *COMMANDS[call]]
    assert main([*words, "--out", str(tmp_path)]) == 0
    about = pd.read_csv(tmp_path / "about.csv").set_index("item")["value"]
    assert (about["format_version"], about["as_of"]) == ("1", surface.END)
    for name, table in released["tables"][call].items():
        written = pd.read_csv(tmp_path / f"{name}.csv")
        assert set(written) >= table["columns"].keys(), name
        for column, values in table["columns"].items():
            moved = call in JUDGEMENTS or (call, name, column) in CORRECTED
            if isinstance(values, list) and len(written) and not moved:
                assert_same_values(surface.digest(written[column]), values, f"{name}.{column}")
    first, table = next(iter(released["tables"][call].items()))
    capsys.readouterr()
    assert main([*words, "--table", first]) == 0
    assert set(pd.read_csv(io.StringIO(capsys.readouterr().out))) >= table["columns"].keys()


def test_a_moved_number_is_noticed():
    column = surface.result_of("covar").series["delta_covar"]
    for moved in (column * 1.0001, column.iloc[::-1], column.shift()):
        with pytest.raises(AssertionError):
            assert_same_values(surface.digest(moved), surface.digest(column), "")
