import numpy as np
import pandas as pd
import pytest

import sysrisk
from sysrisk.core.resampling import block_samples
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


def test_tail_strength_rises_many_times_over_into_the_crisis(us):
    history = sysrisk.risk_network(us.select(start="2006-01-01", end="2008-12-31")).history
    strength = history["total_strength"]
    assert strength["2008-10":].min() > 8 * strength["2006"].max()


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


def test_network_covar_is_the_fit_with_the_others_at_their_var():
    returns = samples.returns(101, common=2)
    result = sysrisk.risk_network(sysrisk.load(returns=returns), states="none", window=101)
    others = returns[["B", "C", "D"]]
    intercept, slopes = by_highs(others.to_numpy(), returns["A"].to_numpy(), 0.05, 0.0005)
    tail, median = others.quantile([0.05, 0.5], interpolation="lower").to_numpy()
    expected = [-(intercept + slopes @ tail), slopes @ (median - tail)]
    columns = ["network_covar", "network_delta_covar"]
    assert result.nodes.loc["A", columns].tolist() == pytest.approx(expected)
    series = result.series.query("firm == 'A'")
    assert series[columns].to_numpy() == pytest.approx(np.tile(expected, (101, 1)))
    assert series["return"].tolist() == pytest.approx(returns["A"].tolist())


def test_the_financial_risk_meter_is_the_mean_penalty():
    calm, wild = (
        sysrisk.risk_network(sysrisk.load(returns=k * samples.returns(252)), penalty="gacv")
        for k in (1, 3)
    )
    meter = calm.history["financial_risk_meter"].item()
    assert meter == pytest.approx(calm.nodes["penalty"].mean())
    assert wild.history["financial_risk_meter"].item() == pytest.approx(3 * meter)


def test_blocks_have_their_mean_length_and_cover_all_rows_alike():
    rows = block_samples(216, 2000, seed=0)
    continued = (np.diff(rows) % 216 == 1).mean()
    assert 1 / (1 - continued) == pytest.approx(12, rel=0.03)
    assert np.bincount(rows.ravel()) == pytest.approx(2000, rel=0.1)


def test_confidence_is_the_share_of_samples_with_the_link():
    returns = samples.returns(101, common=2)
    data, options = sysrisk.load(returns=returns), {"states": "none", "window": 101}
    edges = sysrisk.risk_network(data, draws=20, seed=3, **options).edges.query("target == 'A'")
    resampled = returns.to_numpy()[block_samples(101, 20, seed=3)]
    found = [np.abs(by_highs(r[:, 1:], r[:, 0], 0.05, 0.0005)[1]) > 1e-9 for r in resampled]
    shares = pd.Series(np.mean(found, axis=0), list("BCD"))[edges["source"]]
    assert 0 < shares.min() < 1
    assert edges["confidence"].tolist() == pytest.approx(shares.tolist())


@pytest.mark.parametrize(("kind", "lag"), [("tail", 0), ("granger", 1), ("spillover", 1)])
def test_a_planted_link_is_sure_and_chance_ones_are_not(kind, lag):
    returns = samples.returns(252, "ABCDEFGH", common=0)
    returns["B"] += returns["A"].shift(lag, fill_value=0)
    result = sysrisk.risk_network(sysrisk.load(returns=returns), kind=kind, draws=100)
    confidence = result.edges.set_index(PAIR)["confidence"]
    assert confidence["A", "B"] == 1
    assert confidence.drop([("A", "B"), ("B", "A")], errors="ignore").median() < 0.8


def test_more_firms_than_dates_give_a_network_or_a_plain_message():
    data = sysrisk.load(returns=samples.returns(40, [f"F{n}" for n in range(50)]))
    tail = sysrisk.risk_network(data, window=40, states="none")
    assert 0 < tail.nodes["in_degree"].max() < 40
    assert any("links are rough" in warning for warning in tail.warnings)
    unpenalised = sysrisk.risk_network(data, window=40, penalty=0)
    assert any("means nothing" in warning for warning in unpenalised.warnings)
    with pytest.raises(sysrisk.InputError, match="of 50 firms needs a window of 62 returns"):
        sysrisk.risk_network(data, window=40, kind="spillover")


@pytest.mark.parametrize(("rows", "columns"), [("AB", "ABC"), ("ABC", "AB"), ("ABC", "ABD")])
def test_a_matrix_whose_labels_disagree_is_refused(rows, columns):
    with pytest.raises(sysrisk.InputError, match=r"\b[CD]\b"):
        sysrisk.load(links=pd.DataFrame(1, list(rows), list(columns)))


def test_a_matrix_is_read_by_its_labels_and_not_their_order():
    matrix = pd.DataFrame([[0, 3, 1], [0, 0, 2], [0, 0, 0]], list("ABC"), list("ABC"))
    result = sysrisk.risk_network(sysrisk.load(links=matrix[list("CAB")]))
    assert weights(result) == {("A", "B"): 3, ("A", "C"): 1, ("B", "C"): 2}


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


@pytest.mark.parametrize(
    "options",
    [{}, {"penalty": "cv"}, {"penalty": "gacv"}, {"kind": "granger"}, {"kind": "spillover"}],
)
def test_the_order_of_the_firms_changes_nothing(options):
    returns = samples.returns(252, "ABCDEFGH")
    one, other = (
        sysrisk.risk_network(sysrisk.load(returns=returns[list(order)]), draws=10, **options)
        for order in ("ABCDEFGH", "FCHADGBE")
    )
    assert list(one.nodes.index) != list(other.nodes.index)
    pd.testing.assert_frame_equal(one.nodes, other.nodes, check_like=True)
    pd.testing.assert_frame_equal(*(r.edges.set_index(PAIR).sort_index() for r in (one, other)))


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
