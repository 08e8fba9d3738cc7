import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import sysrisk
from sysrisk.analyses.measures import formulas, sentences
from tests import samples


def test_jointly_normal_data_give_the_closed_forms():
    returns = samples.returns(40_000, "ABCDE", freq="D") * [2, 1, 1, 1, 1]
    firms = sysrisk.risk_measures(sysrisk.load(returns=returns), window="all", history=False).firms
    system = returns.mean(axis=1)
    beta = stats.linregress(system, returns["A"]).slope
    shortfall = system.std() * stats.norm.pdf(stats.norm.ppf(0.05)) / 0.05
    assert firms.at["A", "mes"] == pytest.approx(beta * shortfall, rel=0.02)
    assert firms.at["A", "lrmes"] == pytest.approx(1 - 0.6**beta)
    assert firms.at["A", "variance_share"] == pytest.approx(beta / 5)


def test_absorption_of_equal_correlations_has_its_closed_form():
    """One eigenvalue is 1 + 9ρ, and the other nine are 1 − ρ."""
    found = formulas.absorption(
        samples.returns(100_000, "ABCDEFGHIJ", common=1, freq="h").to_numpy(), 0.78
    )
    assert (found.first, found.ratio) == pytest.approx((0.55, 0.60), abs=0.005)
    assert found.components == 6


@given(st.floats(0, 3), st.floats(0.05, 0.9), st.floats(1, 50), st.floats(0.01, 0.2))
def test_srisk_is_what_restores_the_capital_ratio_after_the_fall(beta, fall, debts, ratio):
    left = (1 - fall) ** beta
    found = formulas.srisk(debts, 1.0, formulas.long_run_shortfall(beta, fall), ratio)
    assert left + found == pytest.approx(ratio * (debts + left))


def test_srisk_equals_a_calculation_from_the_workbook(us, workbook):
    def sheet(name):
        table = pd.read_excel(workbook, name, index_col=0, engine="calamine")
        return table.set_axis(pd.to_datetime(table.index, dayfirst=True))

    prices, caps = sheet("Shares")[:"2008-09-12"], sheet("Capitalizations")[:"2008-09-12"]
    returns = np.log(prices[prices.diff().any(axis=1)]).diff()[-252:]
    beta = stats.linregress(returns["SP500"], returns["C"]).slope
    sheets = us.table("balance_sheets").set_index(["firm", "date"]).sort_index()
    assets, equity = sheets.loc[("C", "2008-06-30"), ["assets", "equity"]]
    expected = 0.055 * (assets - equity) - 0.945 * 0.7**beta * caps["C"].iloc[-1]
    result = sysrisk.risk_measures(
        us.select(end="2008-09-12"),
        system="SP500",
        crisis_size=0.3,
        capital_ratio=0.055,
        history=False,
    )
    assert result.firms.at["C", "srisk"] == pytest.approx(expected, rel=1e-4)
    assert result.firms["srisk"].min() < 0
    assert result.system.at[0, "srisk"] == pytest.approx(result.firms["srisk"].clip(lower=0).sum())


def test_the_track_record_comes_near_the_known_figures(us):
    result = sysrisk.risk_measures(us.select(end="2008-12-31"), since="2007-06-29", history=False)
    found = result.track_record.query("period == 'Your period'").set_index("measure")["spearman"]
    assert found[["leverage", "srisk_to_cap", "mes"]].tolist() == pytest.approx(
        [0.68, 0.60, 0.34], abs=0.01
    )
    assert found["delta_covar"] == pytest.approx(0.03, abs=0.12)


@pytest.mark.parametrize("reason", ["failure", "merger"])
def test_a_firm_that_leaves_counts_at_its_last_price_unless_it_failed(reason):
    prices = samples.prices(500, "ABCDEF")
    prices.iloc[400:, 0] = np.nan
    firms = pd.DataFrame({"firm": list("ABCDEF"), "exit_reason": [reason, *[""] * 5]})
    data, since = sysrisk.load(prices=prices, firms=firms), prices.index[300]
    losses = sysrisk.risk_measures(data, since=f"{since:%Y-%m-%d}", history=False).track_firms
    expected = 1 - prices.ffill().iloc[-1] / prices.loc[since]
    expected["A"] = 1 if reason == "failure" else expected["A"]
    assert losses["loss"].tolist() == pytest.approx(expected.tolist())


def test_the_history_is_point_in_time(demo):
    data = demo.select(firms=["MERI", "HARB", "TALL"], start="2016-01-01")
    history = sysrisk.risk_measures(data.select(end="2017-06-30")).history
    then = sysrisk.risk_measures(data.select(end="2016-09-30"), history=False).system
    assert history.loc["2016-09-30"].tolist() == pytest.approx(then.iloc[0].tolist())


def test_prices_alone_give_mes_and_say_what_srisk_needs():
    data = sysrisk.load(prices=samples.prices())
    result = sysrisk.risk_measures(data)
    assert result.firms["srisk"].isna().all()
    assert result.system["srisk"].isna().all()
    assert any("caps.csv" in text and "balance_sheets.csv" in text for text in result.warnings)
    assert "ranks first by MES" in sentences.measures(result)
