import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import OptimizeResult
from scipy.stats import norm

import sysrisk
from sysrisk.analyses.credit import merton, volatility
from tests import samples

QUARTERS = pd.date_range("2014-09-30", periods=8, freq="QE")


def bank(unit=1.0, **fields):
    prices = samples.prices(400, "AB")
    sheets = pd.DataFrame([(d, f) for d in QUARTERS for f in "AB"], columns=["date", "firm"])
    fields = fields or {"assets": 1000, "equity": 100}
    sheets = sheets.assign(**{name: unit * value for name, value in fields.items()})
    return sysrisk.load(prices=prices, caps=unit * prices, balance_sheets=sheets)


def test_the_check_values():
    solved = merton.solve_merton([45.6336, 1], [0.730645, 3], [100, 1000], 0.05, 1)
    assert solved.assets[0] == pytest.approx(140, abs=1e-3)
    assert solved.asset_volatility[0] == pytest.approx(0.25, abs=1e-6)
    assert solved.distance_to_default[1] == pytest.approx(-2.354184, abs=1e-6)


@given(
    leverage=st.floats(-2, 4).map(lambda power: 10**power),
    sigma=st.floats(0.02, 8),
    rate=st.floats(-0.02, 0.2),
    horizon=st.floats(0.1, 5),
)
def test_the_solution_satisfies_both_equations(leverage, sigma, rate, horizon):
    solved = merton.solve_merton(1.0, sigma, leverage, rate, horizon)
    assets, spread = float(solved.assets), float(solved.asset_volatility) * horizon**0.5
    debt = leverage * np.exp(-rate * horizon)
    d1 = np.log(assets / debt) / spread + spread / 2
    assert assets * norm.cdf(d1) - debt * norm.cdf(d1 - spread) == pytest.approx(1, rel=1e-7)
    assert norm.cdf(d1) * solved.asset_volatility * assets == pytest.approx(sigma, rel=1e-7)
    assert solved.distance_to_default == pytest.approx(d1 - spread, rel=1e-6, abs=1e-6)
    # Put-call parity.
    put = merton.expected_loss(solved.assets, spread, solved.distance_to_default)
    assert put == pytest.approx(1 + debt - assets, abs=1e-8 * (1 + debt))


@pytest.mark.parametrize("firm", ["MERI", "TALL", "EVER"])
def test_garch_agrees_with_arch(demo, firm):
    returns = np.log(demo.table("prices")[firm]).diff().dropna()
    expected = arch_model(100 * returns).fit(disp="off").conditional_volatility / 100
    assert np.allclose(volatility.garch_volatility(returns).values, expected, rtol=2e-3)
    found = sysrisk.default_risk(demo.select(firms=[firm])).firms.at[firm, "equity_volatility"]
    assert found == pytest.approx(expected["2024-12"].mean() * 252**0.5, rel=2e-3)


def test_garch_converges_for_every_real_firm(us):
    result = sysrisk.default_risk(us)
    assert list(result.left_out.index) == ["LEH"]
    assert not any("converge" in warning for warning in result.warnings)
    assert result.series.query("firm == 'LEH'")["date"].max() == pd.Timestamp("2008-08-29")


def test_a_failed_garch_falls_back_and_says_so(monkeypatch):
    monkeypatch.setattr("scipy.optimize.minimize", lambda *_, **__: OptimizeResult(success=False))
    result = sysrisk.default_risk(bank())
    assert "GARCH did not converge for A and B" in result.warnings[0]
    assert result.firms["equity_volatility"].between(0.12, 0.28).all()


@pytest.mark.parametrize(
    ("fields", "options", "barrier"),
    [
        ({"assets": 1000, "equity": 100}, {}, 900),
        ({"assets": 1000, "equity": -50}, {}, 1050),
        ({"liabilities": 800}, {"barrier_share": 0.5}, 400),
        (
            {"liabilities": 800, "short_term_debt": 500, "long_term_debt": 200},
            {"barrier_share": 0.5},
            600,
        ),
    ],
)
def test_the_barrier(fields, options, barrier):
    assert (
        sysrisk.default_risk(bank(**fields), **options).firms["barrier"].tolist() == [barrier] * 2
    )


def test_the_unit_of_money_changes_no_distance():
    small, large = (sysrisk.default_risk(bank(unit)).series for unit in (1, 1e6))
    assert np.allclose(large["distance_to_default"], small["distance_to_default"], rtol=1e-9)
    assert np.allclose(large["assets"], 1e6 * small["assets"], rtol=1e-9)


def test_the_weakest_before_lehman_failed_are_those_that_failed(us):
    firms = sysrisk.default_risk(us.select(end="2008-09-12"), rate="RF").firms
    assert set(firms["distance_to_default"].nsmallest(4).index) == {"FNMA", "FMCC", "LEH", "AIG"}
    # The second quarter's assets less equity, and that day's rate.
    assert firms.loc["LEH", ["barrier", "rate"]].tolist() == [639432 - 26276, 0.0146]


def test_missing_inputs_and_mixed_units_are_named():
    with pytest.raises(
        sysrisk.InputError, match=r"needs market caps and balance sheets\. Add caps"
    ):
        sysrisk.default_risk(sysrisk.load(prices=samples.prices()))
    assert "same unit" in sysrisk.default_risk(bank(liabilities=9e8)).warnings[0]


def test_garch_parameters_and_likelihood_agree_with_arch(demo):
    result = sysrisk.default_risk(demo.select(firms=["MERI"]))
    peer = arch_model(100 * result.volatility["return"]).fit(disp="off")
    fit = result.garch.loc["MERI"]
    assert [1e4 * fit["omega"], fit["alpha"], fit["beta"]] == pytest.approx(
        list(peer.params[1:]), abs=2e-3
    )
    expected = peer.loglikelihood + fit["observations"] * np.log(100)
    assert fit["log_likelihood"] == pytest.approx(expected, abs=0.05)


def test_the_spread_is_the_yield_of_what_is_not_equity_and_stands_beside_cds(us):
    firms = sysrisk.default_risk(us.select(end="2008-09-12"), horizon=2).firms
    debt = firms["assets"] - firms["equity"]
    expected = 1e4 * (np.log(firms["barrier"] / debt) / 2 - 0.05)
    assert np.allclose(firms["model_spread"], expected, rtol=1e-6, atol=1e-6)
    assert firms["cds"].equals(us.table("cds").loc["2008-09-12", firms.index])


def test_a_system_of_twins_has_their_distance_and_twice_their_loss():
    prices = samples.prices(400, "A").assign(B=lambda table: table["A"])
    sheets = pd.DataFrame(
        [(d, f, 3000) for d in QUARTERS for f in "AB"], columns=["date", "firm", "liabilities"]
    )
    result = sysrisk.default_risk(sysrisk.load(prices=prices, caps=prices, balance_sheets=sheets))
    one = result.series.query("firm == 'A'")
    assert np.allclose(result.history["distance_to_default"], one["distance_to_default"], rtol=1e-5)
    assert np.allclose(result.history["expected_loss"], 2 * one["expected_loss"], atol=0)


def test_a_firm_past_saving_keeps_its_weight_and_is_flagged(us):
    result = sysrisk.default_risk(us.select(end="2008-09-12"))
    firms = result.firms
    sizes = firms["equity"] + firms["barrier"] * np.exp(-0.05)
    expected = np.average(firms["default_probability"], weights=sizes)
    assert result.system.at[0, "weighted_probability"] == pytest.approx(expected)
    assert result.warnings[0].startswith("For FMCC and FNMA, the model reads extreme volatility")


def group(own_equity=25, parent="a"):
    prices = samples.prices(1100, "AB")
    books = {"A": (1000, 100), "B": (3000, 200), "SUB": (300, own_equity)}
    sheets = pd.DataFrame(
        [
            (d, f, *books[f])
            for d in pd.date_range("2014-09-30", periods=20, freq="QE")
            for f in books
        ],
        columns=["date", "firm", "assets", "equity"],
    )
    firms = pd.DataFrame({"firm": list(books), "parent": ["", "", parent]})
    return sysrisk.load(prices=prices, caps=prices, balance_sheets=sheets, firms=firms)


def test_an_unlisted_subsidiary_is_valued_through_its_parent_and_counted_once():
    result = sysrisk.default_risk(group())
    caps, sigma = result.firms["equity"], result.firms["equity_volatility"]
    assert caps["SUB"] == pytest.approx(caps["A"] * 25 / 100)
    assert sigma["SUB"] == pytest.approx((sigma["A"] + (sigma["A"] + 3 * sigma["B"]) / 4) / 2)
    assert result.system.at[0, "equity"] == pytest.approx(caps["A"] + caps["B"])

    abroad = sysrisk.default_risk(group().select(firms=["B", "SUB"]))
    assert abroad.firms.at["SUB", "equity_volatility"] == pytest.approx(sigma[["A", "B"]].mean())
    assert abroad.system.at[0, "equity"] == pytest.approx(caps["SUB"] + caps["B"])
    stressed = sysrisk.stress_test(group(), scenario="severe", draws=20).summary
    lost = 1 - stressed["worst_equity"] / stressed["baseline_equity"]
    assert lost["SUB"] == pytest.approx(lost["A"], rel=0.05)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"own_equity": -5}, "not between zero and"),
        ({"parent": "Z"}, "its parent, Z, has no share"),
    ],
)
def test_a_subsidiary_that_cannot_be_valued_says_why(options, reason):
    assert reason in sysrisk.default_risk(group(**options)).left_out.at["SUB", "reason"]
