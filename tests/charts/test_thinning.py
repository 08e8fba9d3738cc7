import numpy as np
import plotly.graph_objects as go
from hypothesis import given
from hypothesis import strategies as st

from sysrisk.charts.thinning import thin


@given(seed=st.integers(0, 10**6), count=st.integers(1001, 9000))
def test_a_thinned_line_keeps_its_peaks_ends_and_gaps(seed, count):
    random = np.random.default_rng(seed)
    x, y, gap = np.arange(count), random.standard_t(2, count), random.integers(1, count - 40)
    y[gap : gap + random.integers(1, 30)] = np.nan
    figure = go.Figure(go.Scatter(x=x, y=y, customdata=-x, text="same", mode="lines"))
    thin(figure)
    line = figure.data[0]
    assert len(line.x) <= 1006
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
