import numpy as np
import pandas as pd
import pytest
from scipy import signal
from scipy.stats import norm

import sysrisk
from sysrisk.analyses.stress.analysis import apply_scenario
from sysrisk.analyses.stress.model import fit_model
from sysrisk.analyses.stress.scenario import as_shocks
from sysrisk.analyses.stress.settings import ModelSettings, StressSettings
from sysrisk.analyses.stress.volatility import volatility_response
from tests import samples

LARGE_BANKS = ["BAC", "C", "JPM", "WFC", "GS", "MS"]


@pytest.fixture(scope="module")
def model(demo):
    return fit_model(demo.select(segments="Large banks"), ModelSettings())


def run(model, **options):
    return apply_scenario(model, StressSettings(**options))


def fall(result):
    return result.summary["baseline_distance"] - result.summary["worst_distance"]


def test_a_market_fall_before_the_crisis_is_believable(us):
    data = us.select(end="2007-06-29")
    fitted = fit_model(data, ModelSettings())
    moderate, larger = (
        fall(run(fitted, shocks={"SP500": s}))[LARGE_BANKS] for s in ("-15%", "-30%")
    )
    # Equity falls by about beta times the market, which is that many equity volatilities.
    monthly = np.log(data.table("prices").join(data.table("index")).resample("ME").last()).diff()
    beta = monthly.cov()["SP500"] / monthly["SP500"].var()
    direct = (-np.log(0.85) * beta / fitted.baseline["equity_volatility"])[LARGE_BANKS]
    assert (moderate / direct).between(0.65, 1.35).all()
    assert (larger > moderate).all()
    assert (fall(run(fitted)) == 0).all()


@pytest.mark.parametrize("shocks", [None, "MARKET=0%"])
def test_no_shock_changes_nothing(model, shocks):
    result = run(model, shocks=shocks)
    baseline = result.summary.loc[result.paths["firm"]]
    assert (result.responses[["response", "lower", "upper"]] == 0).all(axis=None)
    assert np.array_equal(result.paths["distance_to_default"], baseline["baseline_distance"])
    assert np.array_equal(result.paths["expected_loss"], baseline["baseline_expected_loss"])


def test_a_planted_response_is_recovered():
    market = samples.returns(1500, "M", freq="ME", common=0)["M"] * 4
    noise = samples.returns(1500, "AB", seed=1, freq="ME", common=0)
    returns = noise.assign(A=noise["A"] + 1.2 * market + 0.5 * market.shift(fill_value=0))
    data = sysrisk.load(
        returns=returns,
        index=np.exp(market.cumsum()).to_frame(),
        caps=returns * 0 + 100,
        balance_sheets=pd.DataFrame({"date": returns.index, "firm": "A", "liabilities": 900}),
    )
    result, credit = (
        sysrisk.stress_test(data, shocks="M=-10%"),
        sysrisk.default_risk(data).firms.loc["A"],
    )
    in_equity = (
        result.responses["response"] * credit["equity_volatility"] / credit["asset_volatility"]
    )
    assert (in_equity / np.log(0.9)).iloc[:4].tolist() == pytest.approx([1.2, 0.5, 0, 0], abs=0.08)
    # The path's end, from Merton's formula with the assets moved.
    assets, sigma = (
        credit["assets"] * np.exp(result.responses["response"].sum()),
        credit["asset_volatility"],
    )
    distance = (np.log(assets / 900) + 0.05 - sigma**2 / 2) / sigma
    put = 900 * np.exp(-0.05) * norm.cdf(-distance) - assets * norm.cdf(-distance - sigma)
    assert result.paths[["distance_to_default", "expected_loss"]].iloc[
        -1
    ].tolist() == pytest.approx([distance, put])


def test_factors_move_as_their_regression_on_the_shocked_variables(model):
    result = run(model, shocks={"MARKET": -0.1, "POLICY_RATE": 0.2})
    x = model.macro.values[["MARKET", "POLICY_RATE"]]
    slopes = np.linalg.lstsq(x - x.mean(), model.factors.scores)[0]
    expected = model.responses[0] @ ([np.log(0.9), 0.2] @ slopes)
    assert np.allclose(result.responses["response"].iloc[:13], expected)


def test_the_papers_rule_moves_only_the_main_factor(model):
    result = run(model, shocks="MARKET=-10%", transmission="main-factor")
    loadings = result.loadings.loc["MARKET"].to_numpy()
    main = np.abs(loadings).argmax()
    size = np.log(0.9) / result.variables.at["MARKET", "std"] * loadings[main]
    assert np.allclose(result.responses["response"].iloc[:13], size * model.responses[0][:, main])


def test_bands_have_width_and_repeat_exactly(demo, model):
    responses = run(model, scenario="severe").responses
    early = responses[responses["month"] <= 1]
    assert ((early["lower"] < early["response"]) & (early["response"] < early["upper"])).all()
    again = sysrisk.stress_test(demo.select(segments="Large banks"), scenario="severe").responses
    pd.testing.assert_frame_equal(again, responses, check_exact=True)


def test_presets_are_normal_var_and_replays_are_the_months_own_factors(demo, model):
    index = np.log(demo.table("index")["MARKET"])
    for name, level in (("adverse", 0.95), ("severe", 0.99)):
        move = run(model, scenario=name).scenario.at["MARKET", "move"]
        assert np.log1p(move) == pytest.approx(-norm.ppf(level) * index.diff().std() * 21**0.5)
    month = f"{index.resample('ME').last().diff().idxmin():%Y-%m}"
    replay = run(model, scenario="worst")
    scores = model.factors.scores.loc[month].iloc[0].to_numpy()
    assert np.allclose(replay.responses["response"].iloc[:13], model.responses[0] @ scores)
    assert replay.likelihood.at[0, "months_as_extreme"] >= 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shocks": "MARKET=-100%"}, "zero or below"),
        ({"shocks": "MARKET=-15"}, "Write MARKET=-15%"),
        ({"shocks": "POLICY_RATE=1%"}, "own units"),
        ({"shocks": "MARKT=-5%"}, 'Did you mean "MARKET"'),
        ({"scenario": "1999-01"}, "outside the months fitted"),
        ({"scenario": "awful"}, "not adverse"),
        ({"scenario": "severe:OILL"}, 'Did you mean "OIL"'),
        ({"shocks": "POLICY_RATE=5000"}, "Check its unit"),
        ({"reverse": "MERI", "distance": 50}, "already at a distance"),
        ({"reverse": "MERI", "distance": -20, "using": "POLICY_RATE"}, "No move of these"),
        ({"reverse": "MERRI"}, 'Did you mean "MERI"'),
        ({"reverse": "MERI", "scenario": "severe"}, "finds its own shocks"),
    ],
)
def test_a_wrong_scenario_is_explained(model, options, message):
    with pytest.raises(sysrisk.InputError, match=message):
        run(model, **options)


def test_a_running_month_is_not_fitted_and_too_few_get_a_message(demo):
    one = demo.select(firms=["MERI"])
    months = [
        sysrisk.stress_test(one.select(end=end)).adequacy.at[0, "months"]
        for end in ("2020-02-28", "2020-03-31", "2020-04-15")
    ]
    # February's macro figures are not public until Saturday the 29th.
    assert months == [84, 86, 86]
    with pytest.raises(sysrisk.InputError, match="needs 36 whole months"):
        sysrisk.stress_test(one.select(start="2023-01-01"))


def test_fred_md_with_more_variables_than_months(workbook):
    data = sysrisk.load(workbook, macro=workbook.with_name("fred_md.csv"))
    result = sysrisk.stress_test(data.select(firms=["JPM"], end="2007-06-29"), shocks="SP500=-15%")
    assert "S&P 500" not in result.variables.index
    assert result.variables.at["INDPRO", "transform"] == "log change"
    assert 0.5 < fall(result)["JPM"] < 2.5
    assert any("support only the first" in warning for warning in result.warnings)
    level = sysrisk.stress_test(data.select(firms=["JPM"]), states="HOUST", shocks="HOUST=-20%")
    assert any(
        warning.startswith("For HOUST, the model takes the level") for warning in level.warnings
    )


def test_the_severe_move_of_another_variable_hurts(model):
    for name in ("CREDIT_SPREAD", "HOUSE_PRICES"):
        result = run(model, scenario=f"severe:{name}")
        assert abs(result.scenario.at[name, "standard_deviations"]) == pytest.approx(norm.ppf(0.99))
        assert result.system["equity"].iloc[-1] < result.system["equity"].iloc[0]


def test_the_reverse_stress_of_one_firm_has_its_closed_form(model):
    """Its ln A is linear in factors of unit variance, so the nearest point is a projection."""
    firm = model.baseline.iloc[0]
    needed = (firm["distance_to_default"] - 1) * firm["asset_volatility"]
    steepest = np.linalg.norm(model.responses[0].cumsum(axis=0), axis=1).max()
    result = run(model, reverse=firm.name, distance=1)
    assert result.likelihood.at[0, "mahalanobis_distance"] == pytest.approx(needed / steepest)


@pytest.mark.parametrize("target", ["HARB", "system"])
@pytest.mark.parametrize(
    "options",
    [{}, {"volatility": "responding", "volatility_rise": 0.2}, {"transmission": "main-factor"}],
)
def test_the_reverse_scenario_run_forward_reaches_the_distance_and_none_is_likelier(
    model, target, options
):
    def lowest(shocks):
        result = run(model, shocks=shocks, **options)
        own = result.system if target == "system" else result.paths.query("firm == @target")
        return own["distance_to_default"].min()

    found = run(model, reverse=target, distance=1.5, using="MARKET,CREDIT_SPREAD", **options)
    assert lowest(as_shocks(found.scenario)) == pytest.approx(1.5, abs=1e-6)
    x = model.macro.values[["MARKET", "CREDIT_SPREAD"]]
    root = np.linalg.cholesky(x.cov()) * found.likelihood.at[0, "mahalanobis_distance"]
    for angle in np.linspace(0, 2 * np.pi, 12, endpoint=False):
        market, spread = root @ [np.cos(angle), np.sin(angle)]
        assert lowest({"MARKET": f"{100 * np.expm1(market)}%", "CREDIT_SPREAD": spread}) > 1.4999


def test_a_planted_response_of_volatility_is_recovered():
    market = samples.returns(600, "M", freq="ME", common=0)["M"] * 4
    fall = (-market).clip(lower=0)
    level = signal.lfilter([1.0, 2.0], [1.0, -0.5], fall)
    series = pd.DataFrame({"date": market.index, "firm": "A", "asset_volatility": np.exp(level)})
    assert volatility_response(series, market)[:4] == pytest.approx([1, 2.5, 1.25, 0.625])


def test_responding_volatility_enters_mertons_formula(model):
    result = run(model, shocks="MARKET=-10%", volatility="responding", volatility_rise=0.3)
    firm = model.baseline.iloc[0]
    assets = firm["assets"] * np.exp(result.responses["response"][:13].sum())
    sigma = 1.3 * firm["asset_volatility"]
    expected = (np.log(assets / firm["barrier"]) + 0.05 - sigma**2 / 2) / sigma
    assert result.paths["distance_to_default"][12] == pytest.approx(expected)
    rally = run(model, shocks="MARKET=10%", volatility="responding", volatility_rise=0.3)
    assert (rally.system["volatility_ratio"] == 1).all()


def test_srisk_and_the_score_start_from_their_own_analyses(demo, model):
    data, result = (
        demo.select(segments="Large banks"),
        run(model, scenario="severe", capital_ratio=0.1),
    )
    before, after = result.system.iloc[0], result.system.iloc[-1]
    measures = sysrisk.risk_measures(data, history=False, capital_ratio=0.1)
    score = sysrisk.risk_score(data, history=False, compromise="default-probability")
    assert before["srisk"] == pytest.approx(measures.system.at[0, "srisk"])
    assert before["score"] == pytest.approx(score.system.at[0, "score"])

    last, firms = result.paths.query("month == 12").set_index("firm"), measures.firms
    lacking = 0.1 * firms["liabilities"] - 0.9 * (1 - firms["lrmes"]) * last["equity"]
    assert after["srisk"] == pytest.approx(lacking.clip(lower=0).sum())
    edits = [
        f"score {firm} {100 * chance:.17f}" for firm, chance in last["default_probability"].items()
    ]
    edited = sysrisk.risk_score(
        data, history=False, compromise="default-probability", what_if=edits
    )
    assert after["score"] == pytest.approx(edited.system.at[0, "score"], rel=1e-5)


def monthly_banks(returns, equity=100):
    dates = returns.index
    sheets = pd.DataFrame(
        [(d, f, 1000, equity) for d in dates for f in "AB"],
        columns=["date", "firm", "assets", "equity"],
    )
    index = np.exp(returns[["M"]].cumsum())
    return sysrisk.load(
        returns=returns[["A", "B"]],
        index=index,
        caps=returns[["A", "B"]] * 0 + 100,
        balance_sheets=sheets,
    )


def test_an_unstable_var_is_left_out_and_negative_book_equity_is_not():
    returns = samples.returns(80, "ABM", freq="ME")
    returns["B"] = 0.001 * returns["B"] + 1e-4 * (-1.1) ** np.arange(80)
    result = sysrisk.stress_test(monthly_banks(returns, equity=-50), shocks="M=-10%")
    assert "unstable" in result.left_out.at["B", "reason"]
    assert fall(result)["A"] > 0


def test_no_balance_sheets_says_what_to_add():
    prices = samples.prices(1100)
    with pytest.raises(sysrisk.InputError, match=r"Add balance_sheets\.csv"):
        sysrisk.stress_test(sysrisk.load(prices=prices, caps=prices))


def test_a_firm_that_is_left_out_is_not_in_the_system(demo):
    result = sysrisk.stress_test(
        demo.select(firms="KEST,NOVA", end="2020-12-31"), scenario="severe", draws=20
    )
    assert list(result.left_out.index) == ["NOVA"]
    own = list(result.paths["distance_to_default"])
    assert list(result.system["distance_to_default"][1:]) == pytest.approx(own, rel=1e-4)
