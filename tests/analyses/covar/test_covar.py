from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import sysrisk
from tests import samples
from tests.independent import by_highs


def test_it_matches_the_reference(us, shared):
    expected = pd.read_csv(shared / "reference" / "covar_weekly.csv", index_col="firm")
    summary = sysrisk.delta_covar(us, states=samples.REFERENCE_STATES).summary
    pd.testing.assert_frame_equal(summary[expected.columns], expected, rtol=1e-7, atol=0)


@pytest.mark.parametrize("direction", ["contribution", "exposure"])
def test_jointly_normal_data_give_the_closed_form(direction):
    """ΔCoVaR is the correlation, times the affected side's deviation, times the normal quantile."""
    returns = samples.returns(40_000, "AB", freq="D")
    summary = sysrisk.delta_covar(
        sysrisk.load(returns=returns), states="none", frequency="daily", direction=direction
    ).summary
    system = returns.mean(axis=1)
    affected = system if direction == "contribution" else returns["A"]
    expected = returns["A"].corr(system) * affected.std() * norm.ppf(0.95)
    assert summary.at["A", "delta_covar"] == pytest.approx(expected, rel=0.03)


def test_the_series_follow_from_three_regressions():
    returns, states = samples.returns(300), samples.returns(300, "XY", seed=1)
    result = sysrisk.delta_covar(sysrisk.load(returns=returns, states=states), frequency="daily")
    m, firm, system = (
        states.to_numpy()[:-1],
        returns["A"].to_numpy()[1:],
        returns.mean(axis=1).to_numpy()[1:],
    )
    (a, b), (a5, b5) = by_highs(m, firm, 0.05), by_highs(m, firm, 0.5)
    c, (beta, *gamma) = by_highs(np.column_stack([firm, m]), system, 0.05)
    series = result.series[result.series["firm"] == "A"]
    assert np.allclose(series["var"], -(a + m @ b))
    assert np.allclose(series["covar"], -(c + beta * (a + m @ b) + m @ gamma))
    assert np.allclose(series["delta_covar"], beta * (a5 + m @ b5 - a - m @ b))
    estimates = result.coefficients.query("firm == 'A' and equation == 'covar'")["estimate"]
    assert np.allclose(estimates, [c, beta, *gamma])


@pytest.mark.parametrize("states", ["none", "X"])
def test_a_late_listing_changes_nobody_elses_var(states):
    prices, given = samples.prices(900, "ABCDE"), samples.returns(900, "X", seed=1)
    prices.iloc[:500, 3] = prices.iloc[:800, 4] = np.nan
    alone, joined = (
        sysrisk.delta_covar(sysrisk.load(prices=table, states=given), states=states)
        for table in (prices[["A", "B", "C"]], prices)
    )
    columns = ["date", "firm", "var"]
    pd.testing.assert_frame_equal(
        joined.series[columns][: len(alone.series)], alone.series[columns]
    )
    assert "needs 50" in joined.left_out.at["E", "reason"]


@pytest.mark.parametrize(
    "analysis",
    [partial(sysrisk.delta_covar, draws=20), sysrisk.compare_states, sysrisk.risk_measures],
)
def test_padding_with_empty_rows_changes_nothing(analysis):
    tables = {"prices": samples.prices(600), "states": samples.returns(600, "XY", seed=1)}
    every_day = pd.date_range("2014-06-01", "2017-09-30", name="date")
    padded = {role: table.reindex(every_day) for role, table in tables.items()}
    plain, found = (analysis(sysrisk.load(**given)) for given in (tables, padded))
    for name, table in plain.tables.items():
        pd.testing.assert_frame_equal(found.tables[name], table, check_exact=True, obj=name)


def test_constant_and_collinear_states_are_dropped_by_name():
    prices, states = samples.prices(600), samples.returns(600, "X", seed=1)
    plain = sysrisk.delta_covar(sysrisk.load(prices=prices, states=states))
    padded = states.assign(FLAT=0.1, TWICE=2 * states["X"] + 1)
    result = sysrisk.delta_covar(sysrisk.load(prices=prices, states=padded))
    pd.testing.assert_frame_equal(result.summary, plain.summary)
    assert "State variable FLAT is dropped for every firm: it is constant." in result.warnings
    assert any("TWICE" in warning and "collinear" in warning for warning in result.warnings)


def test_a_thin_tail_and_crossing_fits_are_warned_of(us):
    warnings = " ".join(sysrisk.delta_covar(us.select(start="2018-01-01"), quantile=0.01).warnings)
    assert "are rough" in warnings
    assert "cross" in warnings


def test_one_firm_needs_an_index_for_a_system(us):
    jpm = us.select(firms=["JPM"])
    with pytest.raises(sysrisk.InputError, match="at least 2 firms"):
        sysrisk.delta_covar(jpm)
    alone, among = (sysrisk.delta_covar(d, system="SP500").summary.loc["JPM"] for d in (jpm, us))
    ranks = ["rank", "money_rank"]
    pd.testing.assert_series_equal(alone.drop(ranks), among.drop(ranks))


def test_money_delta_covar_is_times_the_cap(us):
    row = sysrisk.delta_covar(us).series.set_index(["date", "firm"]).loc[("2008-09-12", "AIG")]
    assert row["money_delta_covar"] == pytest.approx(row["delta_covar"] * 32642.41)


def test_a_default_state_that_starts_late_does_not_cost_the_sample():
    prices, states = samples.prices(400), samples.returns(400, "XY", seed=1)
    states.iloc[:300, 1] = np.nan
    result = sysrisk.delta_covar(sysrisk.load(prices=prices, states=states), frequency="daily")
    assert result.settings.states == ("X",)
    assert (result.summary["observations"] > 390).all()


def test_a_firm_that_is_the_whole_system_for_long_is_named(us):
    result = sysrisk.delta_covar(us.select(firms=["JPM", "LEH"]), states="none")
    assert any(warning.startswith("JPM is the whole system on 5") for warning in result.warnings)
