import io
import socket
import subprocess
import sys

import networkx as nx
import pandas as pd
import pytest

import sysrisk
from sysrisk.analyses import commands
from sysrisk.cli.main import main
from sysrisk.present.export import flat
from tests import samples

# What scripts rely on. Columns may be added after these, and none may go.
FIXED = {
    "overview": {"headlines": "figure value percentile", "history": "date delta_covar"},
    "covar": {
        "summary": "firm observations beta var delta_covar",
        "series": "date firm var covar delta_covar",
        "coefficients": "firm equation term estimate",
    },
    "states": {
        "summary": "method delta_covar",
        "selected": "method draw variable",
        "screening": "variable",
        "agreement": "among method other firms spearman",
    },
    "measures": {"firms": "firm mes lrmes srisk", "system": "absorption_ratio"},
    "network": {
        "edges": "source target weight",
        "nodes": "firm out_strength in_strength",
        "history": "date firms edges total_strength hhi",
    },
    "score": {
        "system": "score normalised_score fragility",
        "firms": "firm compromise contribution increment centrality criticality",
        "history": "date score normalised_score fragility",
    },
    "periods": {
        "periods": "date firms edges total_strength hhi",
        "correlations": "first second firms correlation p_value overlap",
        "changes": "source target change before after",
    },
    "simulations": {"system": "score density", "connectivity": "density score lower upper"},
    "credit": {
        "firms": "firm equity equity_volatility barrier assets asset_volatility "
        "distance_to_default default_probability",
        "series": "date firm equity",
    },
    "stress": {
        "summary": "firm baseline_distance worst_distance",
        "paths": "month firm distance_to_default",
        "responses": "month firm response lower upper",
        "loadings": "variable",
    },
    "loans": {"lenders": "lender facilities cm1", "series": "date lender facilities cm1"},
    "drivers": {"coefficients": "term estimate std_error", "panel": "firm quarter year"},
    "contagion": {"summary": "rule capital first_round added", "impact": "rule firm added share"},
}
WINDOWED = ("overview", "measures", "network", "periods", "score", "simulations")
SELECTION = ["demo", "--firms", "MERI,HARB,TALL", "--end", "2017-06-30"]


@pytest.fixture(autouse=True)
def _demo_made_once(monkeypatch, demo):
    load = sysrisk.load
    monkeypatch.setattr(
        sysrisk, "load", lambda *s, **o: demo if s == ("demo",) else load(*s, **o), raising=False
    )


@pytest.mark.parametrize("name", commands())
def test_tables_have_their_columns_and_equal_pythons_exactly(name, demo, capsys):
    options = {"shocks": ["MARKET=-15%", "OIL=20%"]} if name == "stress" else {}
    flags = [f"--shock={shock}" for shock in options.get("shocks", [])]
    data = demo.select(firms=["MERI", "HARB", "TALL"], end="2017-06-30")
    result = getattr(sysrisk, commands()[name].function)(data, **options)
    assert set(result.tables) == {*commands()[name].tables.split(), "left_out"}
    for table, columns in FIXED.get(name, {}).items():
        assert main([name, *SELECTION, *flags, "--table", table]) == 0
        out, err = capsys.readouterr()
        printed = pd.read_csv(io.StringIO(out))
        assert list(printed.columns[: len(columns.split())]) == columns.split()
        expected = flat(result.tables[table]).select_dtypes("number")
        pd.testing.assert_frame_equal(
            printed[expected.columns], expected, check_exact=True, check_dtype=False
        )
        assert "Simulated data" in err
        if "date" in printed:
            assert printed["date"].iloc[-1] == "2017-06-30"


@pytest.mark.parametrize("name", commands())
def test_the_summary_is_readable_and_common_options_are_accepted(name, capsys):
    assert main([name, *SELECTION, "--window", "200", "--quantile", "0.99", "--workers", "1"]) == 0
    out, err = capsys.readouterr()
    opening, row = {
        "overview": ("risk in the system is", "Harm to others"),
        "periods": ("more alike than chance", "30 Dec 2016"),
        "simulations": ("placed at random", "100.0%"),
        "states": ("Bank", "Lasso"),
        "drivers": ("risk", "var:centrality"),
        "contagion": ("Nothing is lost at first", "DebtRank"),
        "measures": ("If the system fell 40%", "TALL"),
    }.get(name, ("Bank", "TALL"))
    assert opening in out.splitlines()[0]
    assert row in out
    assert ("window has no effect" in err) == (name not in WINDOWED)


def test_out_writes_a_folder_or_a_workbook(tmp_path):
    assert main(["score", *SELECTION, "--out", str(tmp_path / "tables")]) == 0
    assert main(["score", *SELECTION, "--out", str(tmp_path / "tables.xlsx")]) == 0
    book = pd.read_excel(tmp_path / "tables.xlsx", sheet_name=None, engine="calamine")
    assert {path.stem for path in (tmp_path / "tables").iterdir()} == set(book)
    history = pd.read_csv(tmp_path / "tables" / "history.csv")
    assert book["history"]["score"].tolist() == pytest.approx(history["score"].tolist())
    assert set(history["data"]) == {"simulated"}
    about = book["about"].set_index("item")["value"]
    assert (about["format_version"], about["as_of"], about["compromise"]) == (
        "1",
        "2017-06-30",
        "scores",
    )


def test_graphml_reads_back_as_the_same_graph(tmp_path, demo):
    assert main(["network", *SELECTION, "--draws", "10", "--out", f"{tmp_path}/n.graphml"]) == 0
    graph = nx.read_graphml(tmp_path / "n.graphml")
    data = demo.select(firms="MERI,HARB,TALL", end="2017-06-30")
    edges = sysrisk.risk_network(data, draws=10, history=False).edges
    assert dict(graph.edges) == edges.set_index(["source", "target"]).to_dict("index")
    assert dict(graph.nodes(data="name")) == data.firms["name"].to_dict()


def test_what_ifs_add_up_and_a_change_is_explained(capsys):
    edits = ["--what-if", "remove TALL", "--what-if", "split MERI 3", "--compare", "2016-06-30"]
    assert main(["score", *SELECTION, *edits]) == 0
    out = capsys.readouterr().out
    assert "MERI/3" in out
    assert "TALL" not in out.partition("Data:")[0]
    assert "From 30 Jun 2016 to 30 Jun 2017" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["covar", "nowhere"], "no such file"),
        (["covar", "demo", "--firms", "MERI"], "at least 2 firms"),
        (["network", "demo", "--firms", ""], "No firm is selected"),
        (["covar", "demo", "--start", "2024-10-01"], "too short"),
        (["covar", "demo", "--states", "VIX"], 'no state variable "VIX"'),
        (["network", "demo", "--workers", "0"], "whole number"),
        (["score", "demo", "--table", "change"], "needs --compare"),
        (["score", "demo", "--compare", "2030-01-01"], "after the as-of date"),
        (["score", "demo", "--out", "score.graphml"], "only the network command"),
        (["serve", "--host", "0.0.0.0"], "no sign-in"),
        (["--port", "70000"], "not a port"),
    ],
)
def test_bad_input_exits_with_2(arguments, message, capsys):
    assert main(arguments) == 2
    out, err = capsys.readouterr()
    assert message in err
    assert out == ""


def test_a_taken_port_is_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 2
    assert "Choose another with --port" in capsys.readouterr().err


def test_a_bad_file_gives_no_traceback(tmp_path):
    samples.write(tmp_path, prices="date,Δ\n2020-01-02,x\n")
    done = subprocess.run(
        [sys.executable, "-m", "sysrisk", "covar", tmp_path], capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 2
    assert done.stderr.startswith('sysrisk: prices.csv, row 2, column Δ: "x" is not a number')


def test_help_imports_nothing_heavy():
    code = "import sys, sysrisk.cli.main; print({'numpy', 'dash'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
