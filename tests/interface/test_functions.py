"""The public functions explain themselves: to `help`, to a type checker, and when misused."""

import inspect
import pickle
import pydoc
import runpy
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import sysrisk
from sysrisk.analyses import commands
from tests import samples
from tests.examples import run_example

ROOT = Path(__file__).resolve().parents[2]
FUNCTIONS = [name for name in sysrisk.__all__ if name.islower()]
ANALYSES = {command.function: command for command in commands().values()}


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"fetch"}))
def test_its_example_runs_and_gives_what_it_shows(name, home, tmp_path, monkeypatch):
    """That of `fetch` runs with the catalogue's tests, which have a mirror."""
    monkeypatch.chdir(tmp_path)
    run_example(name)


@pytest.mark.parametrize("name", ANALYSES)
def test_each_option_is_in_the_signature_and_the_help(name):
    function, command = getattr(sysrisk, name), ANALYSES[name]
    signature, shown = inspect.signature(function), " ".join(pydoc.render_doc(function).split())
    assert signature.return_annotation is getattr(sysrisk, command.result)
    assert issubclass(signature.return_annotation, sysrisk.Result)
    for option, setting in command.settings.declared().items():
        parameter = signature.parameters[option]
        assert (parameter.kind, parameter.default) == (parameter.KEYWORD_ONLY, setting.default)
        assert parameter.annotation is not parameter.empty
        assert setting.help.split()[0] in shown
    assert all(p.kind is not p.VAR_KEYWORD for p in signature.parameters.values())


@pytest.mark.parametrize(
    ("call", "meant"),
    [
        (lambda data: sysrisk.delta_covar(data, quantil=0.01), "quantile"),
        (lambda data: sysrisk.risk_network(data, histroy=False), "history"),
        (lambda data: sysrisk.stress_test(data, shock="VIX=1"), "shocks"),
        (lambda data: sysrisk.write_briefing(data, "b.html", senario="severe"), "scenario"),
        (lambda data: sysrisk.repair(data, firm="MERI"), "firms"),
        (lambda data: data.select(segment="Insurers"), "segments"),
    ],
)
@pytest.mark.parametrize("caught", [sysrisk.InputError, TypeError])
def test_a_misspelt_option_suggests_the_right_one(demo, call, meant, caught):
    with pytest.raises(caught, match=f'Did you mean "{meant}"'):
        call(demo)


def test_load_suggests_its_options_as_well_as_roles():
    for wrong, meant in (("mappng", "mapping"), ("price", "prices")):
        with pytest.raises(sysrisk.InputError, match=f'Did you mean "{meant}"'):
            sysrisk.load(**{wrong: "prices.csv"})


def test_a_frame_of_prices_is_data():
    prices = samples.prices()
    bare = sysrisk.delta_covar(prices, frequency="daily")
    loaded = sysrisk.delta_covar(data=sysrisk.load(prices=prices), frequency="daily")
    pd.testing.assert_frame_equal(bare.summary, loaded.summary)
    assert [note for note in bare.warnings if note.kind == "guessed" and "as prices" in note]
    assert list(sysrisk.check(prices).firms.index) == list(prices)


def test_a_frame_of_returns_is_not_taken_for_prices():
    returns = samples.returns()
    bare, loaded = map(sysrisk.delta_covar, (returns, sysrisk.load(returns=returns)))
    pd.testing.assert_frame_equal(bare.summary, loaded.summary)


@pytest.mark.parametrize("name", [*ANALYSES, "check", "repair"])
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (samples.prices()["A"], "of type Series"),
        (samples.prices().to_numpy(), "of type ndarray"),
        ("banks.xlsx", r'sysrisk.load\("banks.xlsx"\)'),
        (samples.prices().reset_index(drop=True), "is not a date"),
    ],
)
def test_anything_else_is_refused_in_words(name, data, message):
    with pytest.raises(sysrisk.InputError, match=message):
        getattr(sysrisk, name)(data)


def test_functions_can_be_sent_to_another_process():
    for name in FUNCTIONS:
        assert pickle.loads(pickle.dumps(getattr(sysrisk, name))) is getattr(sysrisk, name)


def test_the_reference_and_the_stub_are_current():
    for path, content in runpy.run_path(ROOT / "docs" / "make_reference.py")["FILES"].items():
        assert path.read_text("utf-8") == content(), "Run: python run.py reference"


def test_help_imports_nothing_heavy():
    program = "import sys, sysrisk.cli.parser as p; p.build_parser(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split()
    assert "sysrisk.analyses.covar.settings" in loaded
    assert not {"pandas", "numpy", "numba", "plotly", "dash"} & set(loaded)


def test_a_type_checker_sees_the_options_and_the_results():
    """Under `strict`, a line that is marked and is no error fails too."""
    caller = Path(__file__).with_name("typed_caller.py")
    command = [sys.executable, "-m", "mypy", caller]
    checked = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout


def test_a_notebook_shows_results_and_plots():
    nbformat, nbclient = map(pytest.importorskip, ("nbformat", "nbclient"))
    notebook = nbformat.read(ROOT / "docs" / "example.ipynb", 4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": ROOT}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output for output in outputs if output.output_type == "stream"] == []
    assert sum("application/vnd.plotly.v1+json" in output.data for output in outputs) == 4
    assert any("adds most to the system" in o.data.get("text/html", "") for o in outputs)
