import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sysrisk.quantile import solver
from sysrisk.quantile.certificate import is_optimal
from sysrisk.quantile.regression import fit_quantile
from tests.independent import by_highs, objective

SHAPES = ["plain", "ties", "zero runs", "duplicate columns", "repeated rows", "scales", "exact fit"]


def problem(shape, seed, n, p):
    random = np.random.default_rng(seed)
    x = random.normal(size=(n, p))
    y = x[:, :3].sum(axis=1) + random.standard_t(2, n)
    if shape == "ties":
        x, y = x.round(), y.round()
    elif shape == "zero runs":
        x, y = x * (random.random((n, p)) < 0.25), y * (random.random(n) < 0.3)
    elif shape == "duplicate columns":
        x = np.column_stack([x, x, -2 * x[:, :1], np.full(n, 0.1), np.zeros(n)])
    elif shape == "repeated rows":
        rows = random.integers(1 + n // 4, size=n) % n
        x, y = x[rows], y[rows]
    elif shape == "scales":
        x = x * np.logspace(-4, 4, p)
    elif shape == "exact fit":
        y = np.where(random.random(n) < 0.8, x[:, :3].sum(axis=1), y)
    return x, y


@pytest.mark.parametrize("shape", SHAPES)
@given(
    seed=st.integers(0, 10**6),
    n=st.integers(1, 90),
    p=st.integers(0, 35),
    q=st.sampled_from([0.01, 0.05, 0.25, 0.5, 0.9]),
    penalty=st.sampled_from([0.0, 1e-4, 0.01, 0.2]),
)
def test_objective_equals_the_linear_programmes(shape, seed, n, p, q, penalty):
    x, y = problem(shape, seed, n, p)
    fit = fit_quantile(x, y, q, penalty)
    ours = objective(x, y, q, penalty, fit.intercepts[0], fit.slopes[0])
    assert ours == pytest.approx(
        objective(x, y, q, penalty, *by_highs(x, y, q, penalty)), rel=1e-9, abs=1e-11
    )
    assert fit.fallbacks == 0


def test_unselected_coefficients_are_exactly_zero():
    x, y = problem("plain", 1, 60, 150)
    ours, theirs = fit_quantile(x, y, 0.25, 0.05).slopes[0], by_highs(x, y, 0.25, 0.05)[1]
    assert 0 < np.count_nonzero(ours) < 60
    assert np.array_equal(ours != 0, np.abs(theirs) > 1e-9)


def test_with_no_regressor_it_is_the_sample_quantile():
    y = np.random.default_rng(2).normal(size=201)
    assert fit_quantile(np.empty((201, 0)), y, 0.05).intercepts[0] == pytest.approx(np.sort(y)[10])


def test_a_barred_column_is_as_if_absent():
    x, _ = problem("plain", 3, 120, 6)
    together = fit_quantile(x, x, 0.1, 0.01, barred=np.arange(6))
    for m in range(6):
        expected = by_highs(np.delete(x, m, axis=1), x[:, m], 0.1, 0.01)[1]
        assert together.slopes[m] == pytest.approx(np.insert(expected, m, 0.0), abs=1e-9)


def test_an_unproven_fit_goes_to_highs_and_is_counted(monkeypatch):
    x, y = problem("plain", 4, 80, 5)
    expected = fit_quantile(x, y, 0.05, 0.01, barred=np.array([0]))
    monkeypatch.setattr(solver, "solve_all", lambda *given: given[-1].fill(solver.UNPROVEN) or 1)
    fit = fit_quantile(x, y, 0.05, 0.01, barred=np.array([0]))
    assert fit.fallbacks == 1
    assert fit.slopes == pytest.approx(expected.slopes, abs=1e-9)
    assert fit.intercepts == pytest.approx(expected.intercepts, abs=1e-9)


def test_the_certificate_accepts_only_the_optimum():
    compiled = numba.njit(lambda *arguments: is_optimal(*arguments))

    def accepts(median, duals):
        ones, y, duals = (np.pad(v, (0, 61)) for v in (np.ones(3), [1.0, 2.0, 4.0], duals))
        return compiled(ones[None], 3, y, 0.5, np.zeros(1), np.array([median]), duals, np.empty(64))

    duals = np.array([-0.5, 0.0, 0.5])
    assert accepts(2.0, duals)
    assert not accepts(2.000001, duals)
    assert not accepts(np.nan, duals)
    assert not accepts(2.0, duals * np.nan)
    # These close the gap to the worse fit at 1, but are not feasible.
    assert not accepts(1.0, duals * 4 / 3)
    assert not accepts(1.0, np.array([0.0, 0.0, 0.5]))


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("row", [0, 1, 8])
def test_missing_values_are_refused(bad, row):
    good = np.arange(9.0)
    spoilt = np.where(good == row, bad, good)
    for x, y in ((spoilt, good), (good, spoilt)):
        with pytest.raises(ValueError, match="finite"):
            fit_quantile(x[:, None], y, 0.5)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_fit_does_not_depend_on_those_solved_before_it(shape):
    x, _ = problem(shape, 5, 70, 19)
    together = fit_quantile(x, x, 0.25, 0.01, barred=np.arange(x.shape[1]))
    for m, y in enumerate(x.T):
        alone = fit_quantile(x, y, 0.25, 0.01, barred=np.array([m]))
        assert np.array_equal(alone.slopes[0], together.slopes[m])


@pytest.mark.parametrize(("n", "p", "penalty"), [(2000, 9, 0.0), (129, 300, 1e-3), (400, 70, 1e-5)])
def test_long_and_wide_problems(n, p, penalty):
    x, y = problem("plain", 6, n, p)
    fit = fit_quantile(x, y, 0.3, penalty)
    best = objective(x, y, 0.3, penalty, *by_highs(x, y, 0.3, penalty))
    ours = objective(x, y, 0.3, penalty, fit.intercepts[0], fit.slopes[0])
    assert ours == pytest.approx(best, rel=1e-9)
    assert fit.fallbacks == 0
