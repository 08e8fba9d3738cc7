import numpy as np
import plotly.graph_objects as go
from hypothesis import given
from hypothesis import strategies as st

from sysrisk.present.charts.thinning import thin


@given(seed=st.integers(0, 10**6), count=st.integers(1001, 9000))
def test_a_thinned_line_keeps_its_peaks_ends_and_gaps(seed, count):
    random = np.random.default_rng(seed)
    x, y, gap = np.arange(count), random.standard_t(2, count), random.integers(1, count - 40)
    y[gap : gap + random.integers(1, 30)] = np.nan
    figure = go.Figure(go.Scatter(x=x, y=y, customdata=-x, text="same", mode="lines"))
    thin(figure)
    line = figure.data[0]
    assert len(line.x) <= 1008
    np.testing.assert_array_equal(line.y, y[line.x])
    np.testing.assert_array_equal(line.customdata, -line.x)
    assert {0, count - 1, gap - 1, gap, np.nanargmin(y), np.nanargmax(y)} <= set(line.x)
    assert line.text == "same"


def test_dots_and_short_lines_stay_whole():
    long, short = np.arange(5000), np.arange(1000)
    figure = go.Figure(
        [go.Scatter(x=long, y=long, mode="markers"), go.Scatter(x=short, y=short, mode="lines")]
    )
    thin(figure)
    assert [len(trace.x) for trace in figure.data] == [5000, 1000]


def test_lines_keep_the_same_dates_so_that_a_stack_still_adds_up():
    parts = np.random.default_rng(1).lognormal(size=(3, 4000))
    parts[1, 1234] = parts[2, 3210] = 1000
    lines = [*parts, parts.sum(axis=0), parts[0, :2500]]
    figure = go.Figure([go.Scatter(x=np.arange(len(y)), y=y, mode="lines") for y in lines])
    figure.data[3].update(mode="lines+markers", marker_maxdisplayed=14)
    thin(figure)
    *stacked, total, ended = figure.data
    assert len(total.x) < 1020
    assert {1234, 3210} <= set(total.x)
    np.testing.assert_allclose(sum(line.y for line in stacked), total.y)
    assert list(ended.x) == [x for x in total.x if x < 2500]
    assert ended.x[-1] == 2499
