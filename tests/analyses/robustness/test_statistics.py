import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.outliers_influence import variance_inflation_factor
from statsmodels.tsa.stattools import adfuller, kpss

from sysrisk.analyses.robustness import screening
from sysrisk.analyses.robustness.backtest import christoffersen, kupiec
from sysrisk.core.ranking import agreement


@pytest.fixture(scope="module")
def candidates():
    random = np.random.default_rng(3)
    a, b, c, noise = random.normal(size=(4, 600))
    walk = random.normal(size=600).cumsum()
    return pd.DataFrame({"A": a, "B": b, "C": c, "WALK": walk, "SUM": a + b + c + 0.2 * noise})


@pytest.mark.filterwarnings("ignore:The test statistic is outside")
def test_screening_equals_statsmodels(candidates):
    table, design = screening.screen(candidates), candidates.assign(one=1).to_numpy()
    for position, (name, values) in enumerate(candidates.items()):
        row = table.loc[name]
        assert row["adf_p_value"] == pytest.approx(adfuller(values, result_object=True).pvalue)
        assert row["kpss_statistic"] == pytest.approx(kpss(values, result_object=True).statistic)
        assert row["vif"] == pytest.approx(variance_inflation_factor(design, position))
    assert table["flags"][["WALK", "SUM"]].tolist() == ["not stationary", "VIF above 10"]


@pytest.mark.parametrize(
    ("statistic", "level"), [(0.347, 0.10), (0.463, 0.05), (0.574, 0.025), (0.739, 0.01)]
)
def test_kpss_p_values_match_the_published_table(statistic, level):
    """Kwiatkowski, Phillips, Schmidt and Shin (1992), table 1, which is itself simulated."""
    assert screening.kpss_p_value(statistic) == pytest.approx(level, rel=0.05)


def test_dropping_keeps_the_earlier_of_two_and_goes_on_until_all_pass(candidates):
    candidates = candidates.assign(ECHO=candidates["A"] + 0.5 * candidates["B"])
    assert screening.passing(candidates, "drop-repeats") == ["A", "B", "C", "WALK"]
    assert screening.passing(candidates, "drop") == ["A", "B", "C"]


def test_kupiec_and_christoffersen_match_jorions_example():
    """Value at Risk, chapter 6: 20 breaches in 252 days at 5%, six of them after another."""
    assert kupiec(np.arange(252) < 20, 0.05) == pytest.approx(3.91, abs=0.005)
    breaches = np.array([0, 1, 1] * 6 + [0, 1] * 8 + [0] * 219, dtype=bool)
    assert christoffersen(breaches) == pytest.approx(9.53, abs=0.005)


def test_no_breach_at_all_has_its_closed_form():
    assert kupiec(np.zeros(100, bool), 0.05) == pytest.approx(-200 * np.log(0.95))
    assert christoffersen(np.zeros(100, bool)) == christoffersen(np.ones(100, bool)) == 0


@given(st.lists(st.booleans(), min_size=10, max_size=80))
def test_christoffersen_is_the_g_test_of_the_transitions(breaches):
    table = pd.crosstab(np.array(breaches[:-1]), np.array(breaches[1:]))
    expected = stats.chi2_contingency(table, correction=False, lambda_="log-likelihood").statistic
    assert christoffersen(np.array(breaches)) == pytest.approx(expected, abs=1e-9)


@given(st.integers(0, 1000), st.integers(9, 30))
def test_agreement_is_scipys_spearman_with_ties_and_gaps(seed, count):
    first, second = np.random.default_rng(seed).normal(size=(2, count)).round(1)
    first[0] = np.nan
    found, expected = agreement(first, second, 0), stats.spearmanr(first[1:], second[1:])
    assert (found.spearman, found.p_value) == pytest.approx(tuple(expected), abs=1e-7)
    assert found.firms == count - 1
    assert -1 <= found.lower <= found.upper <= 1


def test_five_firms_in_the_same_order_are_no_certainty():
    found = agreement(np.arange(5.0), np.arange(5.0), 0)
    assert found.p_value == pytest.approx(2 / 120)
    assert found.lower < 0.5 < found.upper == 1
