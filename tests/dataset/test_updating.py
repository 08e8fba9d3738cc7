"""An update rescales held prices only where a split or dividend explains it."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sysrisk
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.dataset import contents_of
from sysrisk.dataset.updating import extended
from tests import samples

TRUE = samples.prices(120, "AB")
HELD = 100


def updated(old, new):
    """The prices after the update, and its notes."""
    contents, _ = extended(*(contents_of(sysrisk.load(prices=side)) for side in (old, new)))
    data = assemble(contents, "")
    return data.table("prices"), " ".join(note for note in data.warnings if note.kind == "update")


def scaled(prices, factor, rows=slice(None)):
    prices = prices.copy()
    prices.iloc[rows, 0] *= factor
    return prices


@given(
    factor=st.sampled_from([0.993, 0.95, 10 / 11, 2 / 3, 1 / 2, 0.99 / 7, 1 / 10, 10, 19.8]),
    overlap=st.integers(3, 30),
    provisional=st.sampled_from([1, 1.004, 0.98]),
)
def test_an_adjustment_leaves_the_true_returns(factor, overlap, provisional):
    old = scaled(TRUE[:HELD], provisional, -1)
    prices, said = updated(old, scaled(TRUE[HELD - overlap :], factor).round(4))
    np.testing.assert_allclose(prices, scaled(TRUE, factor), rtol=1e-4)
    assert "prices of A were rescaled" in said
    assert "doubtful" not in said


@given(
    error=st.sampled_from([100, 0.01, 10, 2, 1.7, 340]),
    first=st.integers(1, HELD - 1),
    length=st.integers(1, 8),
    later=st.booleans(),
)
def test_a_correction_changes_only_its_own_dates(error, first, length, later):
    rows = slice(first, min(first + length, HELD))
    new = TRUE[first:] if later else TRUE[rows]
    prices, said = updated(scaled(TRUE[:HELD], error, rows), new)
    np.testing.assert_allclose(prices, TRUE[: len(prices)], rtol=1e-12)
    assert "rescaled" not in said


@pytest.mark.parametrize("shares", [340, 47.3, 1000, 1 / 340])
def test_market_caps_are_not_taken_for_an_adjustment(shares):
    with pytest.raises(sysrisk.InputError, match="more than a split or dividend explains"):
        updated(TRUE[:HELD], scaled(TRUE[HELD - 5 :], shares))


@pytest.mark.parametrize(
    "new",
    [
        scaled(TRUE[HELD - 5 :], 1.3),  # no event raises an adjusted price so
        scaled(TRUE[40:50], 0.9),  # no later date, and so no event
        scaled(TRUE[HELD - 1 :], 0.9),  # one date in common
        TRUE[HELD:],  # none
    ],
)
def test_an_unexplained_join_is_doubted_and_rewrites_nothing_else(new):
    prices, said = updated(TRUE[:HELD], new)
    others = TRUE.index[:HELD].difference(new.index)
    np.testing.assert_array_equal(prices.loc[others], TRUE.loc[others])
    assert "the join of the prices of A" in said


def test_the_same_prices_again_say_nothing():
    for overlap in (1, 2, 20):
        prices, said = updated(TRUE[:HELD], TRUE[HELD - overlap :])
        np.testing.assert_array_equal(prices, TRUE)
        assert said == ""


def test_a_real_crash_in_the_overlap_survives_an_adjustment():
    crashed = scaled(TRUE, 0.3, slice(HELD - 3, None))
    prices, _ = updated(crashed[:HELD], scaled(crashed[HELD - 3 :], 0.98))
    np.testing.assert_allclose(prices, scaled(crashed, 0.98), rtol=1e-9)


@pytest.mark.parametrize("spike", range(HELD - 6, HELD))
def test_a_mended_spike_does_not_hide_an_adjustment(spike):
    prices, _ = updated(scaled(TRUE[:HELD], 5, spike), scaled(TRUE[HELD - 6 :], 0.9))
    np.testing.assert_allclose(prices, scaled(TRUE, 0.9), rtol=1e-9)


def test_real_dividends_are_followed(shared):
    """Yahoo's adjusted closes as they stood at the end of 2018, and then the next year's."""
    files = sorted((shared / "data/india/prices").glob("*.csv"))
    quotes = {f.stem: pd.read_csv(f, index_col=0, parse_dates=True)["2018-06":] for f in files}
    now, closes = (
        pd.DataFrame({k: q[c] for k, q in quotes.items()}) for c in ("Adj Close", "Close")
    )
    since = (now / closes).loc["2018-12-31"]
    assert (since < 0.99).sum() > 10
    prices, said = updated((now[:"2018"] / since).round(6), now["2018-12-20":])
    np.testing.assert_allclose(prices, now.loc[prices.index], rtol=1e-5)
    assert "doubtful" not in said
