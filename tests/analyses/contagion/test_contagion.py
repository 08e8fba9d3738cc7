from collections import deque

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

import sysrisk
from sysrisk.analyses.contagion import cascade, sentences
from sysrisk.analyses.contagion.entropy import maximum_entropy

SEEDS, SIZES = st.integers(0, 10_000), st.integers(2, 9)


def system(loans, capital, liabilities=100.0):
    """`loans` are (lender, borrower, amount)."""
    sheets = pd.DataFrame(
        {"date": "2020-06-30", "firm": list(capital), "equity": list(capital.values())}
    )
    return sysrisk.load(
        exposures=pd.DataFrame(loans, columns=["lender", "borrower", "amount"]),
        balance_sheets=sheets.assign(liabilities=liabilities),
    )


def by_firm(result, rule, column):
    return result.firms[result.firms["rule"] == rule].set_index("firm")[column].to_dict()


@given(SEEDS, SIZES)
def test_clearing_equals_its_linear_programme(seed, count):
    random = np.random.default_rng(seed)
    claims = random.exponential(10, (count, count)) * (random.random((count, count)) < 0.6)
    np.fill_diagonal(claims, 0)
    debts = claims.sum(axis=0) + random.uniform(0.1, 20, count)
    outside = np.maximum(debts - claims.sum(axis=1), 0) + random.uniform(0, 5, count)
    losses = outside * random.random(count)
    books = cascade.Books(claims, outside + claims.sum(axis=1) - debts, debts, 0.0)
    _, unpaid = deque(cascade.rounds(books, "eisenberg-noe", losses, np.zeros(count, bool))).pop()
    # The most that can be paid, when nobody pays more than it owes or has.
    best = optimize.linprog(
        -np.ones(count),
        np.eye(count) - claims / debts,
        outside - losses,
        bounds=[(0, d) for d in debts],
    )
    assert debts * (1 - unpaid) == pytest.approx(best.x, abs=1e-6)


def test_a_chain_worked_out_by_hand():
    data = system(
        [("B", "A", 5), ("C", "B", 8), ("D", "C", 6)], {"A": 10, "B": 10, "C": 20, "D": 30}
    )
    result = sysrisk.interbank_contagion(data, fails="A")
    # B loses 5 of 10, so C loses half of its 8, which is a fifth of 20; D then a fifth of 6.
    assert by_firm(result, "debtrank", "added") == pytest.approx({"A": 0, "B": 5, "C": 4, "D": 1.2})
    assert by_firm(result, "eisenberg-noe", "added") == {"A": 0, "B": 5, "C": 0, "D": 0}
    flows = result.flows.query("rule == 'debtrank'")
    assert flows[["round", "source", "target"]].to_numpy().tolist() == [
        [2, "A", "B"],
        [3, "B", "C"],
        [4, "C", "D"],
    ]
    assert result.summary["first_round"].tolist() == [10, 10]
    assert result.impact.query("firm == 'A'")["share"].iloc[0] == pytest.approx(10.2 / 70)
    halved = sysrisk.interbank_contagion(data, fails="A", recovery=0.5)
    assert by_firm(halved, "debtrank", "added") == pytest.approx(
        {"A": 0, "B": 2.5, "C": 1, "D": 0.15}
    )


def test_a_loop_sums_its_geometric_series():
    data = system([("B", "A", 2), ("C", "B", 5), ("B", "C", 5)], {"A": 10, "B": 10, "C": 10})
    result = sysrisk.interbank_contagion(data, fails="A")
    assert by_firm(result, "debtrank", "added") == pytest.approx(
        {"A": 0, "B": 2 / 0.75, "C": 1 / 0.75}
    )
    assert result.rounds.query("rule == 'debtrank'")["loss"].sum() == pytest.approx(14)


def test_a_shortfall_is_shared_with_other_creditors_and_negative_equity_absorbs_none():
    loans = [("B", "A", 30), ("C", "B", 50)]
    result = sysrisk.interbank_contagion(system(loans, {"A": 10, "B": 10, "C": 40}), fails="A")
    assert by_firm(result, "eisenberg-noe", "added") == pytest.approx(
        {"A": 0, "B": 10, "C": 20 * 50 / 100}
    )
    assert by_firm(result, "eisenberg-noe", "fails_in_round")["B"] == 2
    weak = sysrisk.interbank_contagion(system(loans, {"A": 10, "B": -5, "C": 40}), fails="A")
    assert by_firm(weak, "eisenberg-noe", "added")["C"] == pytest.approx(30 * 50 / 100)
    assert any("no positive capital" in warning for warning in weak.warnings)


@given(SEEDS, SIZES, st.booleans())
def test_the_estimate_meets_its_totals_with_an_empty_diagonal(seed, count, closed):
    random = np.random.default_rng(seed)
    true = random.exponential(size=(count, count)) ** 3 * (1 - np.eye(count))
    lent, borrowed = (true.sum(axis=1), true.sum(axis=0)) if closed else true[:2] ** 0.5
    found = maximum_entropy(lent, borrowed)
    assert (np.diag(found) == 0).all()
    assert (found >= 0).all()
    assert found.sum(axis=1)[:-1] == pytest.approx(lent, abs=1e-5 * true.sum())
    assert found.sum(axis=0)[:-1] == pytest.approx(borrowed, abs=1e-5 * true.sum())


def test_the_estimate_has_the_most_entropy():
    lent, borrowed, off = np.array([5.0, 3, 2, 4]), np.array([2.0, 6, 3, 3]), ~np.eye(4, dtype=bool)

    def misfit(values):
        matrix = np.zeros((4, 4))
        matrix[off] = values
        return np.append(matrix.sum(axis=1) - lent, (matrix.sum(axis=0) - borrowed)[1:])

    best = optimize.minimize(
        lambda x: x @ np.log(x),
        np.ones(12),
        bounds=[(1e-6, 9)] * 12,
        constraints={"type": "eq", "fun": misfit},
        tol=1e-12,
    )
    assert maximum_entropy(lent, borrowed)[:4, :4][off] == pytest.approx(best.x, abs=1e-4)


def test_an_estimate_is_labelled_and_does_not_depend_on_the_selection(demo):
    whole, part = (
        sysrisk.interbank_contagion(data, fails="MERI", matrix="estimated")
        for data in (demo, demo.select(firms=["MERI", "TALL"]))
    )
    assert any("estimate from interbank totals" in warning for warning in whole.warnings)
    assert len(part.exposures.merge(whole.exposures)) == 2


def test_a_scenarios_first_round_is_the_fall_in_assets(demo):
    data = demo.select(firms=["MERI", "HARB", "TALL"])
    result = sysrisk.interbank_contagion(data, scenario="severe", capital="market", draws=20)
    responses = sysrisk.stress_test(data, scenario="severe", draws=20).responses
    shifts = responses.pivot(index="month", columns="firm", values="response").cumsum()
    losses = -np.expm1(shifts) * sysrisk.default_risk(data).firms["assets"]
    expected = losses.loc[losses.sum(axis=1).idxmax()].to_dict()
    assert by_firm(result, "debtrank", "first_round") == pytest.approx(expected)


def test_what_is_missing_is_named(us, demo, shared):
    claims = sysrisk.load(exposures=shared / "data" / "networks" / "bis_claims_2022q4.csv")
    for data, firm, message in (
        (us, "C", r"Add exposures\.csv"),
        (claims, "US", "needs each firm's capital"),
        (demo, "CIND", "its last price was on"),
    ):
        with pytest.raises(sysrisk.InputError, match=message):
            sysrisk.interbank_contagion(data, fails=firm)


def test_the_sentence_counts_failures_and_says_what_is_estimated(demo):
    result = sysrisk.interbank_contagion(demo, fails="MERI", matrix="estimated")
    sentence = sentences.contagion(result)
    assert "at once. On estimated exposures" in sentence
    assert f"and {result.summary.at[0, 'added_failures']} failures by DebtRank" in sentence
