import numpy as np
import pandas as pd
import pytest
from sklearn.decomposition import PCA

import sysrisk
from sysrisk.analyses.robustness import sentences
from tests import samples
from tests.independent import by_highs

NAMES = [f"S{number:02}" for number in range(12)]


def chosen(result, method):
    return result.selected.query("method == @method")["variable"].tolist()


@pytest.fixture(scope="module")
def planted():
    """Two of twelve variables foretell every firm's return."""
    states = samples.returns(700, NAMES, seed=1, common=0.3)
    signal = (0.8 * states["S03"] - 0.6 * states["S07"]).shift(fill_value=0)
    returns = samples.returns(700, "ABCDEF").add(signal, axis=0)
    data = sysrisk.load(returns=returns, states=states)
    result = sysrisk.compare_states(data, frequency="daily", states="S03,S07")
    return data, returns, states, result


def test_lasso_recovers_planted_variables_among_noise(planted):
    result = planted[-1]
    assert chosen(result, "lasso")[:2] == ["S03", "S07"]
    sizes = result.selected.query("method == 'lasso'")["detail"].str.split().str[-1].astype(float)
    assert (sizes[2:].abs() < 0.06).all()


def test_true_variables_forecast_better_than_none(planted):
    losses = planted[-1].tail_losses.query("equation == 'var'").set_index("method")
    assert losses.at["given", "upper"] < 1
    assert losses.at["lasso", "upper"] < 1


def test_each_method_equals_covar_on_what_it_chose(planted):
    data, *_, result = planted

    def means(states):
        return sysrisk.delta_covar(data, frequency="daily", states=states).summary["delta_covar"]

    found = result.firms.set_index(["method", "firm"])["delta_covar"]
    assert np.allclose(found["lasso"], means(chosen(result, "lasso")))
    draws = result.selected.query("method == 'random-5'").groupby("draw")["variable"].agg(list)
    assert draws.map(len).tolist() == [5] * 5
    assert np.allclose(found["random-5"], np.mean([means(draw) for draw in draws], axis=0))


def test_components_equal_scikit_learns(planted):
    _, returns, states, result = planted
    past = states[:-1]
    scores = PCA(0.95).fit_transform((past - past.mean()) / past.std())
    scores = pd.DataFrame(scores, past.index).add_prefix("PC")
    data = sysrisk.load(returns=returns, states=scores.reindex(states.index, fill_value=0.0))
    expected = sysrisk.delta_covar(data, frequency="daily").summary["delta_covar"]
    assert np.allclose(result.firms.query("method == 'pca'")["delta_covar"], expected)


def test_backtests_equal_yearly_refits_by_another_solver(planted):
    _, returns, states, result = planted
    x, y, errors = states[["S03", "S07"]].shift()[1:], returns["A"][1:], []
    for year in (2016, 2017):
        past, now = x.index.year < year, x.index.year == year
        a, b = by_highs(x[past].to_numpy(), y[past].to_numpy(), 0.05)
        errors += list(y[now] - a - x[now] @ b)
    row = result.backtests.set_index(["method", "firm"]).loc[("given", "A")]
    assert (row["forecasts"], row["breaches"]) == (len(errors), (np.array(errors) < 0).sum())


def test_the_consensus_spans_every_methods_rank(planted):
    result = planted[-1]
    ranks = result.firms.pivot(index="firm", columns="method", values="delta_covar")
    ranks = ranks.rank(ascending=False).loc[result.consensus.index]
    assert result.consensus["best_rank"].tolist() == ranks.min(axis=1).tolist()
    assert result.consensus["worst_rank"].tolist() == ranks.max(axis=1).tolist()
    assert ranks.mean(axis=1).is_monotonic_increasing


def test_useless_candidates_and_sets_too_large_are_named():
    states = samples.returns(300, "XYZ", seed=1).assign(FLAT=1.0, COPY=lambda table: table["X"])
    result = sysrisk.compare_states(sysrisk.load(prices=samples.prices(300), states=states))
    assert list(result.screening.index) == ["X", "Y", "Z"]
    assert {
        "Candidate FLAT is dropped: it is constant.",
        "Candidate COPY is dropped: it repeats X.",
        "Random 5, Random 7 and Random 9 are skipped: there are only 3 candidates.",
        "The range is too short to test the methods out of sample.",
    } <= set(result.warnings)


def test_it_copes_with_fred_md(shared, workbook):
    data = sysrisk.load(workbook, shared / "data" / "us" / "fred_md.csv")
    data = data.select(segments=["Investment Banks"], start="2012-01-01")
    result = sysrisk.compare_states(data, step=200)
    assert len(result.screening) > 100
    assert len(result.summary) == 8
    assert len(chosen(result, "adrian-brunnermeier")) == 7
    assert result.summary["delta_covar"].between(0.02, 0.05).all()
    assert "under all 8 methods" in sentences.states(result)


def test_years_that_one_method_cannot_forecast_are_named(workbook):
    data = sysrisk.load(workbook, macro=workbook.with_name("fred_md.csv"))
    result = sysrisk.compare_states(
        data.select(firms="JPM,C", start="2005-01-01", end="2008-12-31")
    )
    assert any("leave out dates in 2007" in warning for warning in result.warnings)


def test_no_candidate_is_refused():
    with pytest.raises(sysrisk.InputError, match="no candidate"):
        sysrisk.compare_states(sysrisk.load(prices=samples.prices(300)), candidates="none")
