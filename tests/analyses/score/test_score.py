import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sysrisk
from sysrisk.analyses.score import das
from tests import samples

# Exhibit 1 of Das (2016), Matrix Metrics: whom each node passes risk to, and its compromise.
TARGETS = {
    1: range(2, 19),
    3: [1, 2, 4, 8, 15, 16, 17, 18],
    4: [1, 2, 3, 8, 16],
    5: [1, 6, 7, 8, 16],
    6: [1, 5],
    7: [1, 2, 5, 16, 17],
    8: [1, 2, 3, 4, 5, 16, 17],
    9: [1, 10, 11, 12, 13, 14, 16],
    **{node: {1, 2, 9, 10, 11, 12, 13, 16} - {node} for node in (10, 11, 12, 13)},
    14: [1, 2, 9, 16],
    15: [1, 2, 3, 16],
    17: [1, 2, 3, 7, 8, 16],
    18: [1, 2, 3, 16],
}
COMPROMISE = dict(enumerate([0, 0, 1, 2, 2, 2, 2, 2, 1, 0, 2, 2, 2, 2, 1, 0, 1, 1], start=1))


def scored(edges, scores, role="links", **options):
    columns = (
        ["source", "target", "weight"] if role == "links" else ["borrower", "lender", "amount"]
    )
    data = sysrisk.load(
        **{role: pd.DataFrame(edges, columns=columns)},
        scores=pd.DataFrame(scores.items(), columns=["firm", "score"]),
    )
    return sysrisk.risk_score(data, **options)


def exhibit(compromise):
    return scored([(s, t, 1) for s, targets in TARGETS.items() for t in targets], compromise)


def test_exhibit_one():
    result = exhibit(COMPROMISE)
    assert result.system.iloc[0, :3].tolist() == pytest.approx(
        [11.618950, 1.814575, 7.941176], abs=1e-6
    )
    assert result.firms.loc[["5", "8"], "contribution"].tolist() == pytest.approx(
        [1.377061] * 2, abs=1e-6
    )
    assert result.firms.loc[["1", "2", "3"], "centrality"].tolist() == pytest.approx(
        [1, 0.456781, 0.492235], abs=1e-6
    )
    assert result.firms.at["3", "criticality"] == pytest.approx(0.492235, abs=1e-6)


def test_a_unit_moved_from_node_3_to_node_16():
    system = exhibit(COMPROMISE | {3: 0, 16: 1}).system
    assert system.iloc[0, :2].round(2).tolist() == [11.87, 1.85]


def test_granger_and_cds_match_the_reference(us):
    result = sysrisk.risk_score(us.select(end="2008-09-12"))
    assert (result.settings.kind, result.settings.compromise) == ("granger", "cds")
    assert result.system.loc[0, ["score", "fragility"]].tolist() == pytest.approx(
        [36.032325, 5.552632], abs=1e-6
    )
    largest = result.firms["contribution"].nlargest(3).to_dict()
    assert largest == pytest.approx({"FNMA": 11.444685, "AIG": 6.677797, "LEH": 5.456126}, abs=1e-6)


@given(seed=st.integers(0, 10**6), size=st.integers(2, 9))
def test_the_parts_sum_and_agree_with_finite_differences(seed, size):
    random = np.random.default_rng(seed)
    links = np.maximum(
        random.random((size, size)) * (random.random((size, size)) < 0.5), np.eye(size)
    )
    c = random.uniform(0.1, 5, size)
    parts = das.das_score(links, c)
    assert parts.contributions.sum() == pytest.approx(parts.score)
    for j, step in enumerate(1e-5 * np.eye(size)):
        up, down = das.das_score(links, c + step), das.das_score(links, c - step)
        assert parts.increments[j] == pytest.approx((up.score - down.score) / 2e-5, abs=1e-6)
        slope = (up.contributions - down.contributions) / 2e-5
        assert das.cross_risk(links, c)[:, j] == pytest.approx(slope, abs=1e-6)


@pytest.mark.parametrize(
    ("role", "given_weights", "entered"),
    [("links", (0.5, 0.25), 0.75), ("links", (8, 2), 1.25), ("exposures", (0.5, 0.25), 1.5)],
)
def test_only_links_within_zero_and_one_enter_as_they_are(role, given_weights, entered):
    edges = [("A", "B", given_weights[0]), ("B", "A", given_weights[1])]
    score = scored(edges, {"A": 1, "B": 2}, role).system.at[0, "score"]
    assert score == pytest.approx(np.sqrt(5 + 2 * entered))


def test_a_firm_without_a_score_is_left_out_and_one_without_links_is_not():
    result = scored([("A", "B", 1), ("B", "C", 1)], {"A": 1, "B": 1, "D": 1})
    assert result.left_out["reason"].to_dict() == {"C": "it has no score"}
    assert result.system.at[0, "score"] == pytest.approx(2)


def test_all_zero_scores_give_zero_and_say_so():
    result = scored([("A", "B", 1)], {"A": 0, "B": 0})
    assert result.system.at[0, "score"] == 0
    assert any("is zero" in warning for warning in result.warnings)


def test_compromise_comes_from_the_first_available_source(demo):
    small = demo.select(segments="Large banks")
    roles = {
        role: small.table(role)
        for role in ("prices", "scores", "ratings", "cds", "caps", "balance_sheets")
    }
    returns = np.log(roles["prices"]["MERI"]).diff().iloc[-252:]
    for removed, source, value in [
        (None, "scores", roles["scores"]["MERI"].iloc[-1]),
        ("scores", "ratings", roles["ratings"]["MERI"].iloc[-1]),
        ("ratings", "cds", roles["cds"]["MERI"].iloc[-1] / 100),
        (
            "cds",
            "default-probability",
            100 * sysrisk.default_risk(small).firms.at["MERI", "default_probability"],
        ),
        ("caps", "var", -100 * returns.sort_values().iloc[12]),
    ]:
        roles.pop(removed, None)
        result = sysrisk.risk_score(
            sysrisk.load(**roles).select(firms=small.firms.index), history=False
        )
        assert result.settings.compromise == source
        assert result.firms.at["MERI", "compromise"] == pytest.approx(value)


def test_tail_links_count_equally_or_over_the_largest_so_far():
    returns = samples.returns(700)
    returns.iloc[:300] *= 3
    data = sysrisk.load(returns=returns, scores=pd.DataFrame({"firm": list("ABCD"), "score": 1}))
    network = sysrisk.risk_network(data)
    largest = pd.Series(
        sysrisk.risk_network(data.select(end=date), history=False).edges["weight"].max()
        for date in network.history.index
    )
    weights = network.edges["weight"]
    assert largest.max() > 2 * weights.max()
    for rule, total in (("equally", len(weights)), ("by-weight", weights.sum() / largest.max())):
        result = sysrisk.risk_score(data.select(start="2017-06-01"), kind="tail", tail_links=rule)
        assert result.system.at[0, "score"] == pytest.approx(np.sqrt(4 + total))
    history = sysrisk.risk_score(data, kind="tail", tail_links="by-weight").history
    assert history["divisor"].tolist() == pytest.approx(largest.cummax().tolist())


def test_firms_may_have_awkward_names():
    edges = [("A", "Bank, Ltd", 1), ("A", "date", 1)]
    scores = {"A": 1, "Bank, Ltd": 2, "date": 3}
    result = scored(edges, scores, what_if='remove "Bank, Ltd"')
    assert result.as_of is None
    assert result.system.at[0, "score"] == pytest.approx(np.sqrt(13))
