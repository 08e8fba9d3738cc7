import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats
from statsmodels.stats.multitest import multipletests
from statsmodels.tsa.stattools import grangercausalitytests

import sysrisk
from sysrisk.analyses.network.granger import granger_tests
from sysrisk.analyses.network.market import lagged
from sysrisk.analyses.network.student import two_sided_p_values
from tests import samples

PAIR = ["source", "target"]


def granger(returns, **options):
    data = sysrisk.load(returns=returns)
    return sysrisk.risk_network(data, kind="granger", history=False, **options)


def test_it_matches_the_reference(us, shared):
    path = shared / "reference" / "granger_2008-09-12.csv"
    expected = pd.read_csv(path, index_col=PAIR)["p_value"]
    data = us.select(end="2008-09-12")
    returns = np.log(data.table("prices").loc[data.dates]).diff().iloc[-252:]
    found = granger_tests(*lagged(returns.to_numpy(), 1)).p_value
    p_values = pd.DataFrame(found, returns.columns, returns.columns)
    assert np.allclose(p_values.stack()[expected.index], expected, rtol=1e-7, atol=0)
    result = sysrisk.risk_network(data, kind="granger", history=False)
    assert set(result.edges.set_index(PAIR).index) == set(expected[expected < 0.05].index)


@pytest.mark.parametrize("lags", [1, 3])
@pytest.mark.parametrize("errors", ["nonrobust", "HC3"])
def test_it_agrees_with_least_squares_across_gaps(lags, errors):
    returns = samples.returns(120, "ABC")
    returns.iloc[[10, 50, 51], 0] = returns.iloc[70, 1] = np.nan
    tests = granger_tests(*lagged(returns.to_numpy(), lags), robust=errors == "HC3")
    for source, target in [(0, 1), (1, 0), (0, 2), (2, 0)]:
        y, other = returns.iloc[:, target], returns.iloc[:, source].fillna(0)
        x = np.column_stack([s.shift(k + 1) for s in (other, y) for k in range(lags)])
        fit = sm.OLS(y.to_numpy(), np.c_[x, np.ones(120)], missing="drop").fit(cov_type=errors)
        expected = fit.f_test(np.eye(lags, 2 * lags + 1)).pvalue
        assert tests.coefficient[source, target] == pytest.approx(fit.params[:lags].sum())
        assert tests.p_value[source, target] == pytest.approx(expected)
        if errors == "nonrobust":
            null = sm.OLS(fit.model.endog, fit.model.exog[:, lags:]).fit()
            added = fit.get_influence().hat_matrix_diag - null.get_influence().hat_matrix_diag
            inflation = added @ null.resid**2 / np.mean(null.resid**2) / lags
            assert tests.inflation[source, target] == pytest.approx(inflation)


def test_several_lags_agree_with_statsmodels_granger_test():
    returns = samples.returns(252)
    edges = granger(returns, lags=2, level=0.5).edges
    assert len(edges) > 2
    for edge in edges.itertuples():
        tests = grangercausalitytests(returns[[edge.target, edge.source]], [2])[2][0]
        assert (edge.f_statistic, edge.p_value) == pytest.approx(tests["ssr_ftest"][:2])


@pytest.fixture(scope="module")
def planted():
    returns = samples.returns(252, [f"F{n}" for n in range(60)], common=0)
    return returns.assign(F1=returns["F1"] + 0.6 * returns["F0"].shift(fill_value=0))


@pytest.mark.parametrize("options", [{}, {"lags": 3}, {"errors": "robust"}])
def test_it_finds_a_planted_direction_and_one_in_twenty_by_chance(planted, options):
    result = granger(planted, **options)
    assert tuple(result.edges.nsmallest(1, "p_value")[PAIR].iloc[0]) == ("F0", "F1")
    assert result.history["density"].item() == pytest.approx(0.05, abs=0.012)
    assert result.history["edges_by_chance"].item() == pytest.approx(0.05 * 60 * 59)
    assert result.history["edges_by_chance_adjusted"].item() == pytest.approx(177, rel=0.05)
    assert not any("uneven" in warning for warning in result.warnings)


@pytest.mark.parametrize("lags", [1, 2])
def test_the_count_by_chance_allows_for_uneven_volatility(us, lags):
    data = us.select(end="2008-12-31")
    result = sysrisk.risk_network(data, kind="granger", lags=lags, history=False)
    returns = np.log(data.table("prices").loc[data.dates, result.nodes.index]).diff().to_numpy()
    # A random sign for each date keeps volatility and correlation, and leaves nothing to predict.
    signs = np.random.default_rng(0).choice([-1, 1], (100, 252, 1))
    found = [(granger_tests(*lagged(r, lags)).p_value < 0.05).sum() for r in signs * returns[-252:]]
    assert np.mean(found) > 3 * result.history["edges_by_chance"].item()
    expected = pytest.approx(np.mean(found), rel=0.15)
    assert result.history["edges_by_chance_adjusted"].item() == expected
    assert any("uneven" in warning for warning in result.warnings)


def test_false_discovery_control_leaves_the_planted_link(planted):
    edges = granger(planted, correction="false-discovery").edges
    p_values = granger_tests(*lagged(planted.to_numpy(), 1)).p_value[~np.eye(60, dtype=bool)]
    rejected, adjusted, *_ = multipletests(p_values, method="fdr_bh")
    assert edges["adjusted_p_value"].tolist() == pytest.approx(adjusted[rejected], abs=0, rel=1e-9)
    assert edges[PAIR].to_numpy().tolist() == [["F0", "F1"]]


@pytest.mark.parametrize("options", [{}, {"lags": 2}, {"errors": "robust"}])
def test_identical_firms_have_no_link(options):
    result = granger(samples.returns(260, "A").assign(B=lambda r: r["A"]), **options)
    assert result.edges.empty
    assert any("repeats the other" in warning for warning in result.warnings)


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 5, 56, 247, 248, 4999])
def test_p_values_agree_with_scipy(freedom):
    t = np.r_[0.0, np.nan, np.inf, -np.geomspace(1e-6, 1e3, 200)][:, None]
    expected = 2 * stats.t.sf(np.abs(t), freedom)
    found = two_sided_p_values(t, np.array([float(freedom)]))
    np.testing.assert_allclose(found, expected, rtol=1e-9)
