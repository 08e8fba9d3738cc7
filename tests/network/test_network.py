import networkx as nx
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

import sysrisk
from sysrisk.network.granger import granger_tests
from sysrisk.network.graph import eigenvector_centrality
from tests import samples
from tests.independent import by_highs

PAIR = ["source", "target"]


def weights(result):
    return result.edges.set_index(PAIR)["weight"].to_dict()


def test_the_tail_network_matches_the_reference(us, shared):
    expected = pd.read_csv(shared / "reference" / "tail_edges_2008-09-12.csv", index_col=PAIR)
    result = sysrisk.risk_network(us.select(end="2008-09-12"), states=samples.REFERENCE_STATES)
    edges = result.edges.set_index(PAIR)[expected.columns]
    pd.testing.assert_frame_equal(edges.sort_index(), expected.sort_index(), rtol=1e-7, atol=0)
    assert result.history["total_strength"].iloc[-1] == pytest.approx(0.03907989, abs=1e-8)


def test_the_granger_network_matches_the_reference(us, shared):
    expected = pd.read_csv(shared / "reference" / "granger_2008-09-12.csv", index_col=PAIR)[
        "p_value"
    ]
    data = us.select(end="2008-09-12")
    returns = np.log(data.table("prices").loc[data.dates]).diff().iloc[-252:]
    p_values = pd.DataFrame(granger_tests(returns.to_numpy())[2], returns.columns, returns.columns)
    assert np.allclose(p_values.stack()[expected.index], expected, rtol=1e-7, atol=0)
    result = sysrisk.risk_network(data, kind="granger", history=False)
    assert set(weights(result)) == set(expected[expected < 0.05].index)


def test_lehman_leaves_the_network_and_keeps_its_history(us):
    assert "LEH" in sysrisk.risk_network(us.select(end="2008-09-12"), history=False).nodes.index
    after = sysrisk.risk_network(us.select(end="2008-12-31"))
    assert "LEH" not in after.nodes.index
    assert "LEH is left out: its last price was on 2008-09-15." in after.warnings
    assert after.history.loc[["2008-08-29", "2008-09-30"], "firms"].tolist() == [20, 19]
    assert after.node_history.query("firm == 'LEH'")["date"].max() == pd.Timestamp("2008-08-29")


@pytest.mark.parametrize(("cap", "share"), [("source", 0.2), ("target", 0.1), ("none", 1.0)])
def test_a_tail_weight_follows_its_formula_across_gaps(cap, share):
    returns = samples.returns(101, common=2)
    returns.iloc[30:33, 0] = returns.iloc[50:52, 1] = np.nan
    caps = samples.dated(returns.index, A=1, B=2, C=3, D=4)
    data = sysrisk.load(returns=returns, caps=caps)
    result = sysrisk.risk_network(data, states="none", window=101, cap=cap, history=False)
    rows = returns.dropna(subset="A").fillna(0)
    slope = by_highs(rows[["B", "C", "D"]].to_numpy(), rows["A"].to_numpy(), 0.05, 0.0005)[1][0]
    tail, median = returns["B"].quantile([0.05, 0.5], interpolation="lower")
    assert slope != 0
    assert weights(result)["B", "A"] == pytest.approx(abs(slope * (median - tail)) * share)


def test_granger_agrees_with_statsmodels_across_gaps():
    returns = samples.returns(120, "ABC")
    returns.iloc[[10, 50, 51], 0] = returns.iloc[70, 1] = np.nan
    coefficient, _, p_value = granger_tests(returns.to_numpy())
    for source, target in [(0, 1), (1, 0), (0, 2), (2, 0)]:
        y = returns.iloc[:, target]
        x = pd.DataFrame(
            {"one": 1.0, "own": y.shift(), "source": returns.iloc[:, source].fillna(0).shift()}
        )
        fit = sm.OLS(y, x, missing="drop").fit()
        assert coefficient[source, target] == pytest.approx(fit.params["source"])
        assert p_value[source, target] == pytest.approx(fit.pvalues["source"])


def test_granger_finds_a_planted_direction_and_one_in_twenty_by_chance():
    returns = samples.returns(253, [f"F{n}" for n in range(60)], common=0)
    returns["F1"] += 0.6 * returns["F0"].shift(fill_value=0)
    result = sysrisk.risk_network(sysrisk.load(returns=returns), kind="granger", history=False)
    assert tuple(result.edges.nsmallest(1, "p_value")[PAIR].iloc[0]) == ("F0", "F1")
    assert result.history["density"].iloc[0] == pytest.approx(0.05, abs=0.012)


def test_identical_firms_have_no_granger_link():
    returns = samples.returns(260, "A").assign(B=lambda r: r["A"])
    result = sysrisk.risk_network(sysrisk.load(returns=returns), kind="granger")
    assert result.edges.empty
    assert result.history[["total_strength", "hhi"]].to_numpy().max() == 0


def test_links_run_from_the_row_and_exposures_from_the_borrower():
    matrix = pd.DataFrame([[9, 3, 1], [0, 0, 2], [0, 0, 0]], list("ABC"), list("ABC"))
    links = sysrisk.risk_network(sysrisk.load(links=matrix))
    assert weights(links) == {("A", "B"): 3, ("A", "C"): 1, ("B", "C"): 2}
    assert links.nodes.loc["B", ["out_strength", "in_strength"]].tolist() == [2, 3]
    assert links.history["hhi"].tolist() == pytest.approx([(1 / 3) ** 2 + (2 / 3) ** 2])
    assert weights(sysrisk.risk_network(sysrisk.load(exposures=matrix.T))) == weights(links)


def test_dated_links_hold_until_the_next_date():
    links = pd.DataFrame(
        {
            "date": ["2020-03-31", "2020-06-30"],
            "source": ["A", "B"],
            "target": ["B", "A"],
            "weight": [1, 2],
        }
    )
    data = sysrisk.load(links=links)
    assert weights(sysrisk.risk_network(data.select(end="2020-06-29"))) == {("A", "B"): 1}
    assert sysrisk.risk_network(data).history["total_strength"].tolist() == [1, 1, 1, 2]


@given(seed=st.integers(0, 10**6), size=st.integers(3, 12))
def test_centrality_agrees_with_networkx(seed, size):
    matrix = np.random.default_rng(seed).random((size, size)) * (1 - np.eye(size))
    found = nx.eigenvector_centrality_numpy(nx.from_numpy_array(matrix + matrix.T), weight="weight")
    expected = np.array(list(found.values()))
    assert eigenvector_centrality(matrix) == pytest.approx(expected / expected.max())


def test_centrality_favours_neither_of_two_equal_islands():
    matrix = np.zeros((5, 5))
    matrix[0, 1] = matrix[3, 2] = 1
    assert eigenvector_centrality(matrix) == pytest.approx([1, 1, 1, 1, 0])


def test_the_number_of_workers_changes_nothing(demo):
    data = demo.select(segments="Insurers", start="2022-01-01")
    one, two = (sysrisk.risk_network(data, workers=n).node_history for n in (1, 2))
    pd.testing.assert_frame_equal(one, two, check_exact=True)


def test_the_window_can_be_the_whole_range(demo):
    data = demo.select(segments="Insurers", start="2023-01-01")
    whole = sysrisk.risk_network(data, window="all", history=False)
    counted = sysrisk.risk_network(
        data, window=len(pd.bdate_range("2023-01-01", "2024-12-31")), history=False
    )
    pd.testing.assert_frame_equal(whole.edges, counted.edges)
