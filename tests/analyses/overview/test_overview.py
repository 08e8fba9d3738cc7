import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import sysrisk
from sysrisk.analyses.overview import profile, sentences, watchlist
from sysrisk.analyses.overview.evidence import LINKED, MEASURED, VALUED
from sysrisk.analyses.overview.noise import SYSTEM_BAR, Noise, verdict
from tests import samples

EVE = "2008-09-12"


@pytest.fixture(scope="module")
def eve(us):
    return sysrisk.risk_overview(us.select(end=EVE))


def said(result):
    return [sentences.overview(result), *sentences.details(result)]


def test_before_lehman_it_names_the_four_that_fell_that_month(eve):
    assert eve.watchlist["status"].to_dict() == {
        **dict.fromkeys(["FNMA", "FMCC", "LEH", "AIG"], "In trouble"),
        **dict.fromkeys(["BAC", "C", "MS"], "Watch"),
    }
    assert eve.watchlist["new"].all()
    assert "is high by its own history. FNMA, FMCC, LEH and AIG are in trouble" in said(eve)[0]


def test_in_2005_it_is_calm(us):
    result = sysrisk.risk_overview(us.select(end="2005-06-30"))
    assert said(result)[0].endswith(
        "low by its own history. No firm is in trouble, and none needs watching."
    )
    assert set(result.headlines["verdict"]) == {"noise"}
    assert "worse" not in set(result.changes["event"])


def test_its_figures_are_the_other_analyses_and_the_raw_prices(eve, us):
    data = us.select(end=EVE)
    measures, network = sysrisk.risk_measures(data), sysrisk.risk_network(data, history=False)
    assert eve.headlines["value"].to_dict() == {
        "delta_covar": measures.firms["delta_covar"].mean(),
        "total_strength": pytest.approx(network.edges["weight"].sum()),
        "srisk": pytest.approx(measures.firms["srisk"].clip(lower=0).sum()),
        "distance_to_default": sysrisk.default_risk(data).system["distance_to_default"][0],
    }
    *past, now = measures.history["srisk"]
    place = stats.percentileofscore(past, now, "strict") / 100
    assert eve.headlines["percentile"]["srisk"] == pytest.approx(place)
    prices = data.table("prices")["AIG"]
    assert eve.firms["fall"]["AIG"] == pytest.approx(1 - prices[EVE] / prices["2007-09-12":].max())
    quarter = np.log(prices[data.dates]).diff()[-63:]
    assert eve.firms["volatility"]["AIG"] == pytest.approx(quarter.std() * 252**0.5)


def test_before_is_what_it_said_then_even_outside_the_range(us):
    few = us.select(firms="AIG,C,LEH,MS,FNMA")
    then = sysrisk.risk_overview(few.select(start="2008-01-01", end="2008-07-15"))
    now = sysrisk.risk_overview(
        few.select(start="2008-09-01", end="2008-10-31"), compare="2008-07-15"
    )
    assert list(now.headlines["before"]) == list(then.headlines["value"])
    assert now.firms["status_before"].equals(
        then.firms["status"][now.firms.index].rename("status_before")
    )
    assert "  LEH stopped trading; its last price was on 15 Sep 2008." in said(now)
    assert any("for 4 firms against 5 then" in line for line in said(now)) == any(
        now.headlines["verdict"].isin(["worse", "better"])
    )
    assert "too short" in said(now)[0]


def test_every_number_in_a_sentence_is_in_its_row(eve):
    def check(text, row):
        values = [value for value in row if isinstance(value, int | float | np.number)]
        found = re.findall(r"(\u2212?\d[\d,]*(?:\.(\d+))?)(%| bp)?", text)
        for written, decimals, unit in found:
            number = float(written.replace(",", "").replace("\u2212", "-"))
            scale = {"%": 100, " bp": 10_000}.get(unit, 1)
            assert number in [round(scale * value, len(decimals)) for value in values], text
        return len(found)

    count = 0
    for _, row in eve.headlines.iterrows():
        count += check(f"{sentences.place(row)} {sentences.movement(row)}", row)
    for firm, row in eve.firms.iterrows():
        count += check(sentences.bank(eve, firm), row)
    joined, *moves, _ = sentences.changes(eve)
    assert joined.text == "FNMA, FMCC, LEH, AIG, BAC and 2 more joined the watchlist."
    news = eve.headlines[eve.headlines["verdict"] != "noise"]
    for statement, (_, row) in zip(moves, news.iterrows(), strict=False):
        count += check(statement.text, row[["before", "value"]])
    groups = eve.changes[eve.changes["figure"] != ""].groupby(["figure", "event"], sort=False)
    for statement, (_, rows) in zip(moves[len(news) :], groups, strict=True):
        most = rows.loc[(rows["value"] - rows["before"]).abs().idxmax()]
        assert statement.firm == most["firm"]
        count += check(statement.text, [most["before"], most["value"], len(rows)])
    assert count > 50


@pytest.mark.parametrize("months", [3, 12, 36])
def test_noise_alone_is_news_about_once_in_twenty(months):
    dates, random = pd.date_range("2000-01-31", periods=160, freq="ME"), np.random.default_rng(1)
    noise, alarms = Noise(dates[-1 - months], dates[-1], 12), []
    for _ in range(300):
        rolling = pd.Series(random.normal(size=171)).rolling(12).mean()[11:].set_axis(dates)
        band = noise.band("var", rolling, rolling[noise.compare], SYSTEM_BAR)
        alarms.append(verdict("var", rolling.iloc[-1], *band) != "noise")
    assert 0.02 < np.mean(alarms) < 0.09


def test_on_prices_alone_a_planted_crisis_and_failure_are_found_and_calm_is_not_news():
    returns = samples.returns(1400, "ABCDEF", seed=2)
    calm = sysrisk.risk_overview(sysrisk.load(returns=returns))
    assert list(calm.headlines.index) == [
        "delta_covar",
        "total_strength",
        "var",
        "absorption_ratio",
    ]
    assert set(calm.headlines["verdict"]) == {"noise"}
    assert calm.changes.empty
    assert calm.watchlist.empty
    assert "caps.csv" in calm.gaps["gap"].item()

    returns.iloc[-200:] *= 2
    returns.iloc[-40:, 2] = 3 * returns.iloc[-40:, 2] - 0.05
    crisis = sysrisk.risk_overview(sysrisk.load(returns=returns))
    assert list(crisis.headlines["verdict"][["delta_covar", "var"]]) == ["worse", "worse"]
    assert crisis.watchlist.index[crisis.watchlist["status"] == "In trouble"].tolist() == ["C"]


@pytest.mark.parametrize(
    ("days", "firms", "why"),
    [(60, "ABC", "too short"), (3, "AB", "too short"), (300, "A", "only A")],
)
def test_where_nothing_can_be_measured_it_gives_no_all_clear(days, firms, why):
    with pytest.raises(sysrisk.InputError, match=why):
        sysrisk.risk_overview(sysrisk.load(prices=samples.prices(days, firms)))


def test_a_crash_after_a_short_history_is_not_called_noise():
    returns = samples.returns(700, "ABCD")
    returns.iloc[-40:] = 5 * returns.iloc[-40:] - 0.05
    data = sysrisk.load(returns=returns)
    result = sysrisk.risk_overview(data)
    assert result.headlines.at["delta_covar", "value"] > 3 * result.headlines["before"].iloc[0]
    assert set(result.headlines["verdict"]) == {""}
    assert "too short to tell a change from noise" in " ".join(said(result))


@pytest.mark.parametrize(("days", "freq"), [(260, "B"), (90, "ME")])
def test_little_data_give_what_they_can(days, freq):
    data = sysrisk.load(prices=samples.prices(days, "ABC", freq=freq))
    result = sysrisk.risk_overview(data)
    assert sorted(result.firms.index) == list("ABC")
    assert result.firms["fall"].notna().all()
    assert "nan" not in " ".join([*said(result), sentences.bank(result, "A")])


@pytest.mark.parametrize(
    ("compare", "message"), [("2030-01-01", "not before the as-of"), ("1990-01-01", "first price")]
)
def test_a_comparison_date_outside_the_data_is_refused(compare, message):
    with pytest.raises(sysrisk.InputError, match=message):
        sysrisk.risk_overview(sysrisk.load(prices=samples.prices(260)), compare=compare)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.sampled_from(["leverage", "fall", "centrality", "srisk"]))
def test_a_firm_that_worsens_never_moves_down_the_list(seed, column):
    columns = [*MEASURED, *LINKED, *VALUED, "fall", "volatility"]
    firms = pd.DataFrame(np.random.default_rng(seed).random((9, len(columns))), columns=columns)
    firms = firms.assign(leverage=40 * firms["leverage"], distance_to_default=5 * firms["var"])
    worse = firms.copy()
    worse.loc[0, column] *= 2
    order = ["", "Watch", "In trouble"]
    before, after = (watchlist.classify(table)["status"] for table in (firms, worse))
    assert order.index(after[0]) >= order.index(before[0])
    assert list(before) == sorted(before, key=order.index, reverse=True)


def test_a_profile_sets_the_firm_against_the_others_of_its_segment(eve, us):
    group, others = profile.peers(us.firms["segment"], "AIG")
    assert (group, list(others)) == ("Insurance Companies", ["ALL", "BRK", "MET", "PRU"])
    row = profile.standing(eve, "AIG", others).loc["distance_to_default"]
    distances = eve.firms["distance_to_default"]
    assert list(row) == [distances["AIG"], 4, 20, np.median(distances[others])]
    assert (
        profile.against(eve, "distance_to_default", "AIG", others)["median"][EVE] == row["median"]
    )
    assert profile.links(eve, "AIG", True).sum() == pytest.approx(eve.firms["out_strength"]["AIG"])
    assert profile.links(eve, "AIG", False).sum() == pytest.approx(eve.firms["in_strength"]["AIG"])
