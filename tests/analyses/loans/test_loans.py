from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import sysrisk
from sysrisk.analyses.loans.eigenvector import leading_eigenvector
from tests import samples

COLUMNS = ["facility", "lender", "start", "end", "role"]
ROOT_HALF = 0.5**0.5


def loans_of(*facilities):
    """Each is (lenders, start, end), and the first lender leads."""
    rows = [
        (f"F{number}", lender, start, end, "Participant" if place else "Lead arranger")
        for number, (lenders, start, end) in enumerate(facilities)
        for place, lender in enumerate(lenders)
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def at(date, loans, **tables):
    return sysrisk.loan_centrality(sysrisk.load(loans=loans, **tables).select(end=date))


def star(first, second):
    """The eigenvector of A linked to B and C by these weights."""
    return ROOT_HALF * np.array([1, *([first, second] / np.hypot(first, second))])


STAR = loans_of(
    ("AB", "2020-01-15", "2025-01-01"),
    ("AB", "2020-07-15", "2025-01-01"),
    ("BA", "2020-08-15", "2025-01-01"),
    ("AC", "2020-09-15", "2025-01-01"),
    ("BC", "2019-01-15", "2020-06-30"),
    ("D", "2020-07-15", "2025-01-01"),
)


def test_all_six_worked_out_by_hand():
    found = at("2020-09-30", STAR).lenders
    expected = {
        "cm1": star(3, 1),
        "cm2": star(2 + np.exp(-0.2), 1),
        "cm3": star(2, 1),
        "cm4": star(1, 1),
        "cm5": star(1, 1),
        "cm6": [3, 1, 0],
    }
    for name, values in expected.items():
        assert list(found.loc[list("ABC"), name]) == pytest.approx(list(values)), name
    assert list(found.loc["D"]) == [1, 0, 0, 0, 0, 0, 1]


@settings(max_examples=8)
@given(st.integers(0, 1000))
def test_random_loans_agree_with_a_dense_solver(seed):
    random, now = np.random.default_rng(seed), pd.Period("2020Q4")
    ages, lives = random.integers(0, 4, 300), random.integers(0, 6, 300)
    members = [random.choice(90, random.integers(1, 7), replace=False) for _ in ages]
    facilities = [
        ([f"L{n}" for n in lenders], (now - age).start_time, (now - age + life).start_time)
        for lenders, age, life in zip(members, ages.tolist(), lives.tolist(), strict=True)
    ]
    found = at("2020-12-31", loans_of(*facilities)).lenders.reindex([f"L{n}" for n in range(90)])
    dense = np.zeros((3, 90, 90))
    for lenders, age, life in zip(members, ages, lives, strict=True):
        for i, j in permutations(lenders, 2) if life >= age else ():
            dense[:, i, j] += 1, np.exp(-0.1 * age), age == 0
    for number, matrix in enumerate([*dense, dense[0] > 0, dense[2] > 0], 1):
        expected = np.abs(np.linalg.eigh(matrix * 1.0)[1][:, -1])
        assert np.allclose(found[f"cm{number}"].fillna(0), expected, atol=1e-9)


def test_equal_parts_share_and_a_weaker_one_gets_nothing():
    pair, triangle = 1 - np.eye(2), 1 - np.eye(3)
    found = leading_eigenvector(sparse.csr_array(sparse.block_diag([pair, triangle, triangle])))
    assert found == pytest.approx([0, 0, *[6**-0.5] * 6])


def test_repeats_and_an_empty_quarter_are_reported_and_do_no_harm():
    loans = loans_of(("ABA", "2020-01-15", "2020-02-01"), ("AB", "2020-08-15", "2020-09-01"))
    result = at("2020-09-30", loans)
    assert result.history["facilities"].tolist() == [1, 0, 1]
    assert result.series["cm1"].tolist() == pytest.approx([ROOT_HALF] * 4)
    assert "1 repeated row" in result.warnings[0]
    assert result.warnings[1].endswith("zero there: 2020Q2.")
    with pytest.raises(sysrisk.InputError, match="is before the start"):
        at(None, loans_of(("AB", "2020-01-15", "2019-01-01")))


def test_missing_ends_and_roles_are_stated():
    data = sysrisk.load(loans=STAR[COLUMNS[:3]]).select(end="2020-09-30")
    long, short = (sysrisk.loan_centrality(data, maturity=years) for years in (5, 1))
    assert [r.history["facilities"].iloc[-1] for r in (long, short)] == [6, 5]
    assert "6 of 6 loans are taken to last 5 years" in long.warnings[0]
    assert "CM6 is left out" in long.warnings[1]
    assert long.lenders["cm6"].isna().all()


def test_a_loan_with_two_leads_counts_for_neither():
    loans = STAR.assign(role=STAR["role"].mask(STAR["lender"] == "C", "Joint Book-runner"))
    assert at("2020-09-30", loans).lenders.loc[list("ABC"), "cm6"].tolist() == [2, 1, 0]


def test_aliases_hold_always_and_mergers_from_their_dates(home):
    loans = STAR.assign(lender=STAR["lender"].mask(STAR.index == 0, "A Securities"))
    mergers = pd.DataFrame(
        [("A Securities", "A", None), ("C", "D", "2020-10-01"), ("D", "B", "2021-01-01")],
        columns=["lender", "parent", "date"],
    )
    sysrisk.save(sysrisk.load(loans=loans, mergers=mergers), "kept")
    series = sysrisk.loan_centrality(sysrisk.load("kept").select(end="2021-03-31")).series
    cm1 = series.set_index(["date", "lender"])["cm1"]
    assert cm1["2020-09-30"][list("ABC")].tolist() == pytest.approx(list(star(3, 1)))
    assert cm1["2020-12-31"][list("ABD")].tolist() == pytest.approx(list(star(3, 1)))
    assert cm1["2021-03-31"].tolist() == pytest.approx([ROOT_HALF] * 2)
    with pytest.raises(sysrisk.InputError, match="in a circle"):
        at(None, loans, mergers=pd.DataFrame({"lender": ["A", "B"], "parent": ["B", "A"]}))


def test_outside_lenders_stay_in_the_network_and_the_score_divides_by_the_largest():
    firms = pd.DataFrame({"firm": ["X", "B"], "name": ["A", "Bee"]})
    prices = samples.prices(1600, "XB")
    data = sysrisk.load(
        prices=prices,
        loans=STAR,
        firms=firms,
        scores=pd.DataFrame({"firm": ["X", "B"], "score": 1}),
    )
    data = data.select(end="2020-09-30")
    network = sysrisk.risk_network(data, kind="loans")
    assert network.edges["weight"].tolist() == [3, 3]
    assert network.nodes["cm1"].tolist() == pytest.approx(list(star(3, 1)[:2]))
    assert sysrisk.risk_score(data, kind="loans").system.at[0, "score"] == pytest.approx(2)
    assert sysrisk.risk_score(data, history=False).settings.kind == "granger"


def test_the_real_loans_give_a_network_and_centralities(shared):
    path = shared / "data" / "networks" / "syndicated_loans.csv"
    rows = pd.read_csv(path).query("commitment_year >= 2016")
    holds = pd.crosstab(rows["transaction_id"], rows["standardized_lender_name"].str.strip())
    links = (holds.T @ holds).to_numpy() * (1 - np.eye(holds.shape[1]))
    nodes = sysrisk.risk_network(sysrisk.load(path), history=False).nodes.loc[holds.columns]
    assert np.array_equal(nodes["out_strength"], links.sum(axis=1))
    assert np.allclose(nodes["cm1"], np.abs(np.linalg.eigh(links)[1][:, -1]), atol=1e-9)


@pytest.mark.parametrize("dated", ["date", "Merger date"])
@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_undated_rows_of_mergers_are_read_wherever_they_stand(tmp_path, dated, order):
    rows = [
        ("Lender", "Parent", dated),
        ("A One", "A", ""),
        ("A Two", "A", ""),
        ("C", "B", "2020-10-01"),
        ("B Two", "B", ""),
    ]
    (tmp_path / "groups.csv").write_text(
        "\n".join(",".join(row[at] for at in order) for row in rows)
    )
    found = sysrisk.load(tmp_path / "groups.csv", loans=STAR).table("mergers")
    assert found["lender"].tolist() == ["A One", "A Two", "C", "B Two"]
    assert found["date"].dt.year.tolist() == [1700, 1700, 2020, 1700]
