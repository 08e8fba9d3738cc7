"""What-ifs, ranked actions, the change between two dates, and random networks."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sysrisk
from sysrisk.analyses.score import change
from sysrisk.analyses.score.edits import Edit
from sysrisk.analyses.score.simulations import random_scores
from sysrisk.analyses.score.system import System
from sysrisk.analyses.score.whatif import best_actions, edited

LINKS = pd.DataFrame([[0, 0.8, 0.4], [0, 0, 0.6], [0.2, 0, 0]], list("ABC"), list("ABC"))
SCORES = pd.DataFrame({"firm": list("ABC"), "score": [1, 2, 3]})
SEEDS = st.integers(0, 10**6)


def random_system(seed, firms="ABCDEF"):
    random, size = np.random.default_rng(seed), len(firms)
    links = random.random((size, size)) * (random.random((size, size)) < 0.5)
    np.fill_diagonal(links, 1.0)
    return System(list(firms), ["All"] * size, random.uniform(0.1, 5, size), links)


# The baseline's S² is 14 from the firms, and 1.6 + 1.2 + 3.6 + 0.6 from the links.
@pytest.mark.parametrize(
    ("edit", "square"),
    [
        ("score A 0", 13 + 3.6),
        ("link B A", 21 + 2),
        ("link A B 0.3", 21 - 1),
        ("cut B C", 21 - 3.6),
        ("cut A", 14 + 3.6),
        ("cap 0.5", 21 - 0.6 - 0.6),
        ("cap B C 0.5", 21 - 0.6),
        ("remove B", 10 + 1.2 + 0.6),
        ("merge A B", 1.5**2 + 9 + 4.5 * (0.6 + 0.2)),
        ("merge A B 4", 16 + 9 + 12 * (0.6 + 0.2)),
        ("split B 3", 21 + 2 * 4),
    ],
)
def test_each_what_if_by_hand(edit, square):
    result = sysrisk.risk_score(sysrisk.load(links=LINKS, scores=SCORES), what_if=edit)
    assert result.what_if["score"].tolist() == pytest.approx(np.sqrt([21, square]))
    assert result.firms["contribution"].sum() == pytest.approx(np.sqrt(square))
    assert result.what_if_firms["change"].sum() == pytest.approx(np.sqrt(square) - np.sqrt(21))
    assert result.history["score"].item() == pytest.approx(np.sqrt(21))


def test_merged_exposures_add_up():
    data = sysrisk.load(exposures=LINKS.T * 100, scores=SCORES)
    edges = sysrisk.risk_score(data, what_if="merge A B").edges.set_index("source")["weight"]
    assert edges.to_dict() == pytest.approx({"A+B": (40 + 60) / 80, "C": 20 / 80})


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        (["remove A", "cut A B"], "A is not among the firms"),
        (["link A A"], "names A twice"),
        (["link A B 2"], "from 0 to 1"),
        (["score A -1"], "0 or more"),
        (["score A nan"], "0 or more"),
        (["split A 2.5"], "whole number"),
        (["sell A"], "is not one of"),
        (["remove A", "remove B", "remove C"], "last firm"),
    ],
)
def test_an_impossible_what_if_is_explained(edits, message):
    with pytest.raises(sysrisk.InputError, match=message):
        sysrisk.risk_score(sysrisk.load(links=LINKS, scores=SCORES), what_if=edits)


@given(st.text(' ",ab1é', min_size=1).filter(lambda name: name == name.strip()))
def test_any_name_survives_being_written(name):
    edit = Edit("link", (name, "Z"), 0.1)
    assert Edit.read(str(edit)) == edit


@given(SEEDS)
def test_ranked_actions_are_the_best_by_brute_force(seed):
    system = random_system(seed)

    def after(text):
        return edited(system, Edit.read(text)).parts.score

    actions = best_actions(system)
    assert actions["score"].tolist() == pytest.approx([after(a) for a in actions["action"]])
    assert actions["score"].round(9).is_monotonic_increasing
    cuts = sorted(after(f"cut {source} {target}") for source, target in permutations("ABCDEF", 2))
    best = [score for score in cuts if score < system.parts.score][:10]
    assert actions.query("kind == 'cut'")["score"].tolist() == pytest.approx(best)


@given(SEEDS, st.sampled_from(["ABCDEF", "FEDCBA", "CDEFGH", "XY"]))
def test_the_waterfall_sums_exactly_and_reverses(seed, later):
    before, after = random_system(seed), random_system(seed + 1, later)
    there, back = change.causes(before, after), change.causes(after, before)
    moved = after.parts.score - before.parts.score
    assert sum(there[cause] for cause in change.CAUSES) == pytest.approx(moved, abs=1e-12)
    assert change.by_firm(before, after)["change"].sum() == pytest.approx(moved, abs=1e-12)
    for cause in change.CAUSES:
        assert there[cause] == pytest.approx(-back[cause], abs=1e-12)


@pytest.mark.parametrize(
    ("edit", "cause"), [("score A 9", "scores"), ("cut A", "links"), ("remove A", "entry_and_exit")]
)
def test_a_single_cause_gets_all_of_the_change(edit, cause):
    before = random_system(0)
    causes = change.causes(before, edited(before, Edit.read(edit)))
    assert [name for name in change.CAUSES if abs(causes[name]) > 1e-12] == [cause]


def test_two_causes_share_their_joint_effect_equally():
    before = System(["A", "B"], ["All"] * 2, np.array([3.0, 4.0]), np.eye(2))
    causes = change.causes(before, System(["A", "B"], ["All"] * 2, np.r_[6.0, 8], np.ones((2, 2))))
    assert (causes["scores"], causes["links"]) == pytest.approx(((5 + 7) / 2, (2 + 4) / 2))


@pytest.mark.parametrize("options", [{}, {"kind": "exposures"}, {"kind": "spillover"}])
def test_the_waterfall_runs_between_points_of_the_history(demo, options):
    data = demo.select(start="2016-01-01", end="2016-12-30")
    result = sysrisk.risk_score(data, compare="2016-03-31", **options)
    history = result.comparable_history["score"]
    ends = result.change.loc[0, ["before", "after"]].tolist()
    assert ends == pytest.approx([history["2016-03-31"], history.iloc[-1]])
    assert result.change.at[0, "entry_and_exit"] < 0


def test_the_order_of_the_firms_changes_nothing():
    one, other = (
        sysrisk.risk_score(sysrisk.load(links=LINKS.iloc[at, at], scores=SCORES.iloc[at]))
        for at in ([0, 1, 2], [2, 0, 1])
    )
    assert list(one.firms.index) != list(other.firms.index)
    for name in ("system", "firms", "cross_risk", "segments", "degrees", "actions"):
        pd.testing.assert_frame_equal(one.tables[name], other.tables[name], check_like=True)


@pytest.mark.parametrize(("firms", "chance"), [(50, 0.05), (50, 0.5), (10, 0.3)])
def test_random_scores_have_the_mean_square_of_the_closed_form(firms, chance):
    squares = random_scores(np.random.default_rng(0), firms, chance, 40_000) ** 2
    assert squares.mean() == pytest.approx(5 * firms / 3 + chance * firms * (firms - 1), rel=0.01)


def test_the_simulations_rise_with_links_and_span_none_to_all():
    result = sysrisk.score_simulations(sysrisk.load(links=LINKS, scores=SCORES))
    assert result.connectivity["score"].is_monotonic_increasing
    assert result.random_links["score"].iloc[[0, -1]].tolist() == pytest.approx([14**0.5, 6])
    weights, products = [0.8, 0.4, 0.6, 0.2, 0, 0], [2, 2, 3, 3, 6, 6]
    shuffled = [np.sqrt(14 + np.dot(order, products)) for order in permutations(weights)]
    assert result.system.at[0, "shuffled_score"] == pytest.approx(np.mean(shuffled), rel=0.01)
