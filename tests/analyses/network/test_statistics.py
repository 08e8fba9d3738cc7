"""Centralities, flows and comparisons between periods. `reference.R` made the stored values."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sysrisk
from sysrisk.analyses.network import sentences
from sysrisk.analyses.network.centrality import eigenvector_centrality
from sysrisk.analyses.network.qap import PERMUTATIONS, qap
from sysrisk.analyses.network.shortest_paths import path_centralities
from tests import samples

BY_R = json.loads(Path(__file__).with_name("reference.json").read_text())


def labelled(weights):
    firms = [f"F{n:02}" for n in range(len(weights))]
    return pd.DataFrame(weights, firms, firms)


@pytest.mark.parametrize("name", BY_R["centralities"])
def test_statistics_agree_with_igraph(name):
    expected = dict(BY_R["centralities"][name])
    data = sysrisk.load(links=labelled(expected.pop("weights")))
    result = sysrisk.risk_network(data)
    assert result.history["density"].item() == pytest.approx(expected.pop("density"))
    directed = sysrisk.risk_network(data, centrality="directed").nodes["centrality"]
    found = result.nodes.assign(directed=directed).sort_index()
    for statistic, values in expected.items():
        assert found[statistic].tolist() == pytest.approx(values, abs=1e-9), statistic


@pytest.mark.parametrize("case", BY_R["qap"])
def test_qap_agrees_with_sna(case):
    correlation, p_value = qap(np.array(case["first"]), np.array(case["second"]))
    assert correlation == pytest.approx(case["correlation"], abs=1e-12)
    error = np.sqrt(case["p_value"] * (1 - case["p_value"]) / PERMUTATIONS)
    assert p_value == pytest.approx(case["p_value"], abs=3 * error + 1 / PERMUTATIONS)


@given(seed=st.integers(0, 10**6), size=st.integers(2, 12), unit=st.sampled_from([1e-9, 1, 1e12]))
def test_paths_agree_with_networkx_in_any_unit(seed, size, unit):
    # Lengths are whole numbers, so that NetworkX sees the many ties exactly.
    lengths = np.random.default_rng(seed).choice([0, 0, 0, 1, 2, 3], (size, size))
    np.fill_diagonal(lengths, 0)
    graph = nx.from_numpy_array(lengths, create_using=nx.DiGraph)
    betweenness, closeness, _ = path_centralities(unit * (lengths > 0) / np.maximum(lengths, 1))
    expected = nx.betweenness_centrality(graph, weight="weight", normalized=False)
    assert betweenness == pytest.approx(list(expected.values()))
    expected = nx.closeness_centrality(graph.reverse(), distance="weight")
    assert closeness / unit == pytest.approx(list(expected.values()))


def test_centrality_favours_neither_of_two_equal_islands():
    matrix = np.zeros((5, 5))
    matrix[0, 1] = matrix[3, 2] = 1
    assert eigenvector_centrality(matrix) == pytest.approx([1, 1, 1, 1, 0])
    assert not eigenvector_centrality(matrix, "directed").any()
    assert eigenvector_centrality(matrix + matrix.T, "directed") == pytest.approx([1, 1, 1, 1, 0])


def test_an_empty_graph_has_every_statistic():
    result = sysrisk.risk_network(sysrisk.load(prices=samples.prices()), penalty=1, history=False)
    assert result.edges.empty
    assert result.nodes["pagerank"].tolist() == [0.25] * 4
    zeros = ["out_strength", "centrality", "betweenness", "closeness"]
    assert (result.nodes[zeros] == 0).all(axis=None)
    assert (result.history[["edges", "total_strength", "hhi", "density"]] == 0).all(axis=None)


def test_flows_sum_the_edges_by_segment(demo):
    result = sysrisk.risk_network(demo, history=False)
    ends = [result.edges[end].map(demo.firms["segment"]) for end in ("source", "target")]
    flows = result.flows.set_index(["source", "target"])["weight"]
    expected = result.edges["weight"].groupby(ends).sum()
    assert flows[flows > 0].to_dict() == pytest.approx(expected.to_dict())


def test_periods_name_leaders_and_what_was_gained_and_lost():
    links = {
        "2020-12-31": ["AB3", "AC2", "BC1", "DA1"],
        "2021-12-31": ["AB1", "CB4", "BC1", "EA2"],
    }
    rows = [(date, s, t, int(weight)) for date in links for s, t, weight in links[date]]
    data = sysrisk.load(links=pd.DataFrame(rows, columns=["date", "source", "target", "weight"]))
    result = sysrisk.network_periods(data)
    assert {row.source + row.target: row.change for row in result.changes.itertuples()} == {
        "AB": "kept",
        "BC": "kept",
        "AC": "lost",
        "CB": "gained",
        "DA": "exited",
        "EA": "entered",
    }
    senders = result.leaders.query("statistic == 'out_strength'")
    ranked = senders["rank"].astype(str) + senders["firm"]
    assert ranked.tolist() == ["1A", "2B", "2D", "1C", "2E", "3A", "3B"]
    expected = np.corrcoef([3, 2, 0, 1, 0, 0], [1, 0, 0, 1, 0, 4])[0, 1]
    pair = result.correlations.loc[0, ["firms", "correlation"]]
    assert pair.tolist() == pytest.approx([3, expected])


def test_one_report_carried_forward_is_not_like_itself_by_more_than_chance():
    links = labelled(BY_R["centralities"]["dense"]["weights"])
    data = sysrisk.load(prices=samples.prices(800, links.index), links=links)
    result = sysrisk.network_periods(data, kind="links")
    assert set(result.correlations["overlap"]) == {1}
    assert "proves nothing" in sentences.periods(result)
    assert any("links have no date" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("analysis", "option"), [(sysrisk.network_periods, "ends"), (sysrisk.risk_score, "compare")]
)
def test_a_date_to_compare_with_is_taken_as_an_as_of_date(analysis, option):
    data = sysrisk.load(prices=samples.prices(800))
    result = analysis(data, frequency="weekly", **{option: "2017-06-14"})
    first = result.periods.index[0] if option == "ends" else result.change.at[0, "from"]
    assert first == pd.Timestamp("2017-06-14")
    with pytest.raises(sysrisk.InputError, match="Cannot compare with 2015-02-02"):
        analysis(data, **{option: "2015-02-02"})
    with pytest.raises(sysrisk.InputError, match="before the range's start"):
        analysis(data.select(start="2016-06-01"), window="all", **{option: "2016-02-02"})


def test_a_period_is_the_network_as_of_its_end(demo):
    data = demo.select(segments="Large banks", end="2018-03-30")
    result = sysrisk.network_periods(data, ends="2017-12-31")
    then = sysrisk.risk_network(data.select(end="2017-12-31"), history=False)
    nodes = result.nodes[result.nodes["date"] == then.as_of].drop(columns="date")
    pd.testing.assert_frame_equal(nodes.set_index("firm"), then.nodes)
    assert result.correlations["overlap"].item() == pytest.approx(1 - 65 / 252)
    assert any("same data" in warning for warning in result.warnings)


def test_pagerank_does_not_mind_how_little_a_firm_sends():
    assert path_centralities(np.array([[0, 1e-310], [1, 0]]))[2] == pytest.approx([0.5, 0.5])
