"""Every result declares its columns, types its notes, shows itself and plots."""

import copy
import io
import json
import pickle
from dataclasses import fields

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import sysrisk
from sysrisk.analyses import commands
from sysrisk.analyses.covar.figures import FIGURES
from sysrisk.core.result import display_of
from sysrisk.web.grids import listing
from tests import samples
from tests.release import surface

# A new analysis is covered by its defaults.
PINNED = {function for function, _ in surface.CALLS.values()}
CALLS = [*surface.CALLS, *sorted({c.function for c in commands().values()} - PINNED)]


def result_of(call):
    if call in surface.CALLS:
        return surface.result_of(call)
    return getattr(sysrisk, call)(surface.data())


@pytest.mark.parametrize("call", CALLS)
def test_every_column_is_declared_and_can_be_written(call):
    result = result_of(call)
    display = display_of(type(result))
    for name, table in result.tables.items():
        if name not in display.wide:
            columns = [*filter(None, table.index.names), *table.columns]
            assert [column for column in columns if column not in display.figures] == [], name
            assert len(listing(table[:5], display.figures, *columns).rows) == len(table[:5])


def test_a_grid_refuses_an_undeclared_column():
    with pytest.raises(KeyError, match="novel"):
        listing(pd.DataFrame({"var": [0.1], "novel": [1]}), FIGURES, "var", "novel")


@pytest.mark.parametrize("command", commands().values(), ids=commands())
def test_a_command_lists_its_results_tables(command):
    tables = [f.name for f in fields(getattr(sysrisk, command.result)) if f.type is pd.DataFrame]
    assert sorted(tables) == sorted([*command.tables.split(), "left_out"])
    assert display_of(getattr(sysrisk, command.result)).files.keys() == command.files.keys()


@pytest.mark.parametrize("call", CALLS)
def test_every_warning_is_a_typed_note(call):
    result = result_of(call)
    for note in result.warnings:
        assert type(note) is sysrisk.Note
        assert set(note.firms) <= set(surface.data().firms.index)
    named = {firm for note in result.warnings if note.kind == "left-out" for firm in note.firms}
    assert named == set(result.left_out.index)


@pytest.mark.parametrize("call", CALLS)
def test_each_plot_that_it_offers_is_a_figure(call):
    result = result_of(call)
    plots = {name: result.plot(name) for name in result.plots}
    assert result.plot().to_json() == next(iter(plots.values())).to_json()
    for name, figure in plots.items():
        assert isinstance(figure, go.Figure)
        assert figure.layout.title.text, name
        assert figure.data or figure.layout.annotations, name


@pytest.mark.parametrize("call", CALLS)
def test_it_shows_itself_in_a_notebook(call):
    result = result_of(call)
    shown = result._repr_html_()
    assert f"{type(result).__name__} of data on 30 Sep 2016" in shown
    assert shown.count("<li>") == len(result.warnings)
    assert ("<table" in shown) == bool(len(result.tables[display_of(type(result)).table]))


def test_the_main_plot_draws_the_results_own_figures():
    result = surface.result_of("covar")
    lines = {trace.name: trace for trace in result.plot(firms="TALL").data}
    own = result.series.loc[result.series["firm"] == "TALL", "delta_covar"]
    np.testing.assert_allclose(lines["Tallowmere Bank"].y, 100 * own)
    assert result.plot().layout.shapes, "the crisis is shaded"


def test_a_wrong_plot_or_firm_is_named():
    result = surface.result_of("covar")
    with pytest.raises(sysrisk.InputError, match='Did you mean "ranking"'):
        result.plot("rankng")
    with pytest.raises(sysrisk.InputError, match='Did you mean "TALL"'):
        result.plot(firms=["TAL"])
    with pytest.raises(sysrisk.InputError, match="highlights no firm"):
        result.plot("against_var", firms="TALL")
    assert "pairs" not in result.plots
    assert "pairs" in surface.result_of("covar of pairs").plots
    with pytest.raises(sysrisk.InputError, match="pairwise"):
        result.plot("pairs")


def test_a_name_stays_text_in_a_notebook():
    prices = samples.prices().rename(columns={"A": "<b>A&B</b>"})
    prices.iloc[:380, 0] = np.nan
    for result in (sysrisk.delta_covar(prices), sysrisk.check(prices[::-1])):
        assert "<b>A" not in result._repr_html_()
    assert "&lt;b&gt;A&amp;B" in sysrisk.delta_covar(prices)._repr_html_()


def test_a_note_is_still_a_string():
    prices = samples.prices()
    prices.iloc[200, 1] *= 5
    result = sysrisk.delta_covar(prices, frequency="daily")
    [spike] = [note for note in result.warnings if note.kind == "doubtful"]
    assert (spike.firms, spike.date, spike.about) == (("B",), prices.index[200], "spike")
    assert spike.weight > max(note.weight for note in result.warnings if note is not spike)

    text = spike.text
    assert type(text) is str
    assert (spike, hash(spike), repr(spike), f"{spike}") == (text, hash(text), repr(text), text)
    assert json.loads(json.dumps(result.warnings)) == list(result.warnings)
    assert text in pd.read_csv(io.StringIO(pd.Series(result.warnings).to_csv())).to_numpy()
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert list(map(vars, twin.warnings)) == list(map(vars, result.warnings))


def test_a_stored_note_keeps_its_kind(home):
    prices = samples.prices().rename(columns={"A": "SBIN", "B": "SBIN.NS"})
    sysrisk.save(sysrisk.load(prices), "kept")
    revised = prices[-5:] + np.eye(5, 4) * 0.5
    updated = sysrisk.load("kept", prices=revised)
    sysrisk.save(updated, "kept", replace=True)
    kinds = [note.kind for note in updated.warnings]
    assert {"guessed", "doubtful", "update"} <= set(kinds)
    assert [note.kind for note in sysrisk.load("kept").warnings] == kinds


def test_a_plot_says_what_the_pages_controls_would():
    def title(call, *name, **firms):
        return surface.result_of(call).plot(*name, **firms).layout.title.text

    assert title("covar of exposure").startswith("Exposure")
    assert title("contagion", "clearing_losses").startswith("Eisenberg")
    assert title("credit", "distribution", firms="TALL").startswith("Tallowmere Bank, 30 Sep 2016")


def test_a_blank_plot_is_not_offered():
    assert "total_srisk" in surface.result_of("measures").plots
    assert "total_srisk" not in sysrisk.risk_measures(samples.prices()).plots
    assert "total_srisk" not in sysrisk.risk_measures(surface.data(), history=False).plots
    assert "firms" not in sysrisk.risk_overview(surface.data().select(firms="MERI")).plots


def test_a_negative_variable_is_not_a_gap_in_the_coverage():
    shares = sysrisk.check(sysrisk.load(states=samples.returns())).plot().data[0].z
    assert np.ptp(shares) == 0
