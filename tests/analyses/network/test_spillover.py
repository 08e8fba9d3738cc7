import numpy as np
import pytest
from statsmodels.tsa.api import VAR

import sysrisk
from tests import samples


def spillover(returns, **options):
    data = sysrisk.load(returns=returns)
    return sysrisk.risk_network(data, kind="spillover", history=False, **options)


def test_the_total_is_diebold_and_yilmazs(shared):
    result = spillover(shared / "data" / "networks" / "diebold_yilmaz_2012.csv", window="all")
    assert result.history["lags"].item() == 4
    assert result.history["total_spillover"].item() == pytest.approx(0.1259, abs=5e-5)


@pytest.mark.parametrize(("lags", "steps"), [(1, 1), (2, 10), (4, 3)])
def test_shares_agree_with_a_decomposition_from_statsmodels(lags, steps):
    returns = samples.returns(252) * [1, 10, 0.1, 1]
    returns["B"] += 8 * returns["A"].shift(fill_value=0)
    fit = VAR(returns.to_numpy()).fit(lags)
    covariance, moving = fit.sigma_u, fit.ma_rep(steps - 1)
    theta = np.empty((4, 4))
    for target, source in np.ndindex(4, 4):
        explained = sum((a[target] @ covariance[:, source]) ** 2 for a in moving)
        variance = sum(a[target] @ covariance @ a[target] for a in moving)
        theta[target, source] = explained / covariance[source, source] / variance
    theta /= theta.sum(axis=1, keepdims=True)

    result = spillover(returns, lags=lags, forecast_steps=steps)
    assert len(result.edges) == 12
    for edge in result.edges.itertuples():
        expected = theta["ABCD".index(edge.target), "ABCD".index(edge.source)]
        assert (edge.weight, edge.counted) == (pytest.approx(expected), expected > 1 / 4)
    assert result.nodes["own_share"].tolist() == pytest.approx(theta.diagonal())
    assert result.history["edges"].item() == result.edges["counted"].sum()


def test_identical_firms_share_alike_and_have_no_counted_link():
    result = spillover(samples.returns(260, "A").assign(B=lambda r: r["A"], C=lambda r: r["A"]))
    assert result.edges["weight"].tolist() == pytest.approx([1 / 3] * 6)
    assert result.history["edges"].item() == 0
