"""ΔCoVaR pairwise, by segment, point in time and with bands."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

import sysrisk
from sysrisk.analyses.covar.coefficients import is_beta
from sysrisk.analyses.covar.explanation import explain
from tests import samples
from tests.independent import by_highs


def covar(returns, states=None, **options):
    given = {} if states is None else {"states": states}
    options = {"frequency": "daily", **({} if given else {"states": "none"}), **options}
    return sysrisk.delta_covar(sysrisk.load(returns=returns, **given), **options)


def test_pairs_give_the_closed_form_and_run_from_source_to_target():
    returns = samples.returns(40_000, "ABC", freq="D") * [1, 3, 1]
    pairs = covar(returns, direction="pairwise").pairs.set_index(["source", "target"])
    for (source, target), found in pairs["delta_covar"].items():
        expected = returns[source].corr(returns[target]) * returns[target].std() * norm.ppf(0.95)
        assert found == pytest.approx(expected, rel=0.08)
    assert len(pairs) == 6


def test_das_variant_gives_its_closed_form():
    returns = samples.returns(40_000, "ABC", freq="D")
    system = returns.mean(axis=1)
    rho = returns["A"].corr(system)
    expected = (rho + np.sqrt(1 - rho**2) - 1) * system.std() * norm.ppf(0.95)
    found = covar(returns, baseline="var").summary.at["A", "delta_covar"]
    assert found == pytest.approx(expected, rel=0.04)


def test_a_segment_is_the_portfolio_of_its_firms():
    returns = samples.returns()
    firms = pd.DataFrame({"firm": list("ABCD"), "segment": list("XXYY")})
    data = sysrisk.load(returns=returns, firms=firms)
    found = sysrisk.delta_covar(data, by="segment", frequency="daily", states="none").summary
    merged = pd.DataFrame({"X": (returns.A + returns.B) / 2, "Y": (returns.C + returns.D) / 2})
    pd.testing.assert_frame_equal(found, covar(merged).summary, check_index_type=False)


@pytest.mark.parametrize("window", [None, 260])
def test_point_in_time_uses_the_fit_to_the_previous_months_end(window):
    returns, states = samples.returns(420), samples.returns(420, "X", seed=1)
    series = covar(returns, states, fit="point-in-time", window=window).series
    row = series.set_index(["firm", "date"]).loc[("A", "2016-06-15")]
    lagged = states.shift()[1:]
    past = lagged[:"2016-05-31"][-(window or 999) :]
    (a, b), (a5, b5) = (by_highs(past.to_numpy(), returns.A[past.index], q) for q in (0.05, 0.5))
    both = np.column_stack([returns.A[past.index], past])
    beta = by_highs(both, returns.mean(axis=1)[past.index], 0.05)[1][0]
    now = lagged.loc["2016-06-15"].to_numpy()
    assert row["var"] == pytest.approx(-(a + now @ b))
    assert row["delta_covar"] == pytest.approx(beta * (a5 + now @ b5 - a - now @ b))


def test_later_data_leave_a_point_in_time_history_as_it_was():
    returns, columns = samples.returns(500), ["var", "covar", "delta_covar"]
    before, after = (
        covar(table, fit="point-in-time").series.set_index(["firm", "date"])[columns]
        for table in (returns[:400], returns)
    )
    pd.testing.assert_frame_equal(after.loc[before.index], before)


def test_bands_are_as_wide_as_the_estimates_really_vary():
    def result(seed, draws):
        return covar(samples.returns(500, "ABC", seed), draws=draws).summary.loc["A"]

    spread = np.std([result(seed, 0)["delta_covar"] for seed in range(40)])
    widths = [np.ptp(result(seed, 100)[["lower", "upper"]].to_numpy()) for seed in range(6)]
    assert np.mean(widths) == pytest.approx(2 * norm.ppf(0.95) * spread, rel=0.3)


def test_all_firms_share_each_sample_of_dates():
    """A twin then has the same band, and can never rank apart."""
    returns = samples.returns(500, "AB").assign(TWIN=lambda table: table["A"])
    summary = covar(returns, draws=50).summary
    pd.testing.assert_series_equal(summary.loc["TWIN"], summary.loc["A"], check_names=False)


def test_rank_intervals_separate_only_what_the_data_separate():
    returns = samples.returns(1500, "ABC", common=1.5).assign(
        ALONE=samples.returns(1500, "Z", seed=5, common=0)["Z"] / 10
    )
    ranks = covar(returns, draws=100).summary[["best_rank", "worst_rank"]]
    assert ranks.loc["ALONE"].tolist() == [4, 4]
    assert (ranks["worst_rank"] > ranks["best_rank"])[["A", "B", "C"]].all()


def test_bands_follow_the_seed_and_not_the_workers_and_leave_the_estimate_alone():
    returns = samples.returns()
    one, two, other = (
        covar(returns, draws=30, seed=seed, workers=workers).summary
        for seed, workers in ((1, 1), (1, 2), (2, 2))
    )
    pd.testing.assert_frame_equal(one, two, check_exact=True)
    assert (one["lower"] != other["lower"]).any()
    assert one["delta_covar"].equals(covar(returns).summary["delta_covar"])


@settings(max_examples=8)
@given(st.floats(0.1, 5), st.floats(-50, 50), st.sampled_from(["contribution", "exposure"]))
def test_it_scales_with_returns_and_ignores_the_units_of_states(scale, shift, direction):
    returns, states = samples.returns(200), samples.returns(200, "XY", seed=1)
    plain = covar(returns, states, direction=direction).series["delta_covar"]
    moved = covar(scale * returns, 1000 * states + shift, direction=direction).series["delta_covar"]
    assert np.allclose(moved, scale * plain, atol=1e-9)


@pytest.mark.parametrize("direction", ["contribution", "exposure"])
def test_the_picture_shows_the_ranked_figure_and_a_true_tail_line(us, direction):
    result = sysrisk.delta_covar(us, direction=direction)
    picture, row = explain(result, "JPM"), result.summary.loc["JPM"]
    assert -picture.tail.at(picture.distress) == pytest.approx(row["covar"])
    drop = picture.tail.at(picture.usual) - picture.tail.at(picture.distress)
    assert drop == pytest.approx(row["delta_covar"])
    for line, share in ((picture.tail, 0.05), (picture.median, 0.5)):
        below = picture.affected < line.at(picture.distressed)
        assert below.mean() == pytest.approx(share, abs=0.012)
    betas = result.coefficients[is_beta(result.coefficients)]
    assert betas["estimate"].tolist() == pytest.approx(result.summary["beta"].tolist())
