import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.tsa.api import VAR

from sysrisk.analyses.stress import var
from sysrisk.analyses.stress.factors import extract_factors
from sysrisk.analyses.stress.stepwise import backward_stepwise


def indicators():
    t = np.arange(80.0)
    first, second = np.sin(0.7 * t), np.cos(1.9 * t)
    mixes = [(1, 0.1), (0.9, 0.3), (-0.7, 0.2), (0.2, 1), (0.1, -0.8)]
    return pd.DataFrame(
        {
            f"x{n}": a * first + b * second + 0.5 * np.sin(t * t * (n + 1))
            for n, (a, b) in enumerate(mixes)
        }
    )


def simulated(months=300, seed=0):
    random = np.random.default_rng(seed)
    first = np.array([[0.4, 0, 0], [0.1, 0.2, 0], [0.3, -0.2, 0.1]])
    shocks = random.normal(size=(months, 3)) @ np.array([[1, 0.2, 0.5], [0, 1, -0.3], [0, 0, 0.5]])
    y = np.zeros((months, 3))
    for t in range(2, months):
        y[t] = first @ y[t - 1] - 0.35 * y[t - 2] + shocks[t]
    return y


def test_factors_agree_with_r_psych():
    """The values are from psych.R."""
    factors = extract_factors(indicators(), most=5)
    expected = [
        [0.9490266, 0.0175519],
        [0.8882037, 0.2851361],
        [-0.8185458, 0.3590085],
        [0.2278146, 0.9090519],
        [0.2068793, -0.9013642],
    ]
    assert np.allclose(factors.loadings, expected, atol=1e-6)
    assert (factors.kmo, factors.bartlett) == pytest.approx((0.6386877554, 231.8086123795))
    assert np.allclose(factors.scores.cov(), np.eye(2))
    assert np.allclose(
        indicators().corrwith(factors.scores.iloc[:, 0]), factors.loadings.iloc[:, 0]
    )


def test_the_var_agrees_with_statsmodels():
    y = simulated()
    assert var.orders_by_bic(y)[0] == VAR(y).select_order(4).bic == 2
    ours, theirs = var.fit_var(y, 2), VAR(y).fit(2)
    assert np.allclose(ours.coefficients, theirs.params)
    assert np.allclose(ours.covariance, theirs.sigma_u)
    assert np.allclose(var.plain_responses(ours), theirs.ma_rep(12)[:, -1])
    assert np.allclose(var.asset_p_values(ours), theirs.pvalues[:, -1], atol=2e-3)
    assert var.largest_root(ours) == pytest.approx(1 / np.abs(theirs.roots).min())
    same_month = np.linalg.lstsq(theirs.resid[:, :2], theirs.resid[:, 2])[0]
    impact = np.vstack([np.eye(2), same_month])
    assert np.allclose(var.factor_responses(ours), theirs.ma_rep(12)[:, -1] @ impact)


def test_bootstrap_draws_spread_as_fresh_samples_do():
    picks = np.random.default_rng(1).random((400, 300))
    draws = var.factor_responses(var.bootstrap(var.fit_var(simulated(), 2), picks))
    fresh = [var.factor_responses(var.fit_var(simulated(seed=seed), 2)) for seed in range(200)]
    assert np.allclose(draws.std(axis=0)[:4], np.std(fresh, axis=0)[:4], rtol=0.25)


def test_stepwise_agrees_with_elimination_in_statsmodels():
    random = np.random.default_rng(3)
    x = pd.DataFrame(random.normal(size=(90, 8)) * np.logspace(-2, 2, 8), columns=list("abcdefgh"))
    y = (x["b"] / x["b"].std() - x["g"] / x["g"].std()).to_numpy() + random.normal(size=90)
    kept = x
    while (p := (fit := sm.OLS(y, sm.add_constant(kept)).fit()).pvalues.iloc[1:]).max() > 0.1:
        kept = kept.drop(columns=p.idxmax())
    found = backward_stepwise(x, y).set_index("variable")
    assert list(found.index) == list(kept.columns)
    assert {"b", "g"} <= set(found.index)
    assert np.allclose(found, np.column_stack([fit.params, fit.bse, fit.pvalues])[1:])
