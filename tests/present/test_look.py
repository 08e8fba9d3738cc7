"""What keeps the charts legible."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sysrisk
from sysrisk.analyses.credit import charts as credit_charts
from sysrisk.analyses.data import charts as data_charts
from sysrisk.dataset.contents import Finding
from sysrisk.dataset.dataset import contents_of
from sysrisk.present import decimals, wording
from sysrisk.present.charts import common, comparing, label_layout, style

TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
# After Machado, Oliveira and Fernandes (2009), on linear RGB.
VISIONS = {
    "full": np.eye(3),
    "no red": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "no green": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
}
YEARS = pd.date_range("2002-01-01", "2019-12-31", freq="ME")


def rgb(colour):
    return np.array(list(bytes.fromhex(colour.replace("white", "#ffffff")[1:]))) / 255


def xyz(colour, vision="full"):
    linear = np.where(colour <= 0.04045, colour / 12.92, ((colour + 0.055) / 1.055) ** 2.4)
    return TO_XYZ @ (np.array(VISIONS[vision]) @ linear).clip(0, 1)


def lab(colour, vision):
    x, y, z = np.cbrt(xyz(rgb(colour), vision) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("vision", VISIONS)
def test_any_two_firms_colours_can_be_told_apart(vision):
    for one, other in combinations(style.FIRM_COLOURS, 2):
        assert np.linalg.norm(lab(one, vision) - lab(other, vision)) > 25, (one, other)


@pytest.mark.parametrize("scale", [common.BLUES, common.EVEN_BLUES, common.BLUE_TO_RED])
def test_a_heat_maps_numbers_have_contrast_on_every_colour(scale):
    titles = dict.fromkeys(("rows", "columns", "unit", "hover"), "")
    matrix = pd.DataFrame(np.eye(2))
    trace = common.heat_map(matrix, {0: "a", 1: "b"}, "", False, **titles, colorscale=scale).data[0]
    places, colours = zip(*trace.colorscale, strict=True)
    for at in np.linspace(0, 1, 41):
        ground = np.array(
            [np.interp(at, places, part) for part in np.array([*map(rgb, colours)]).T]
        )
        assert (xyz(ground)[1] + 0.05) / (xyz(rgb(trace.textfont.color))[1] + 0.05) >= 4.5


@given(st.lists(st.tuples(st.floats(0, 400), st.floats(5, 50)), min_size=1, max_size=8))
def test_labels_in_a_row_neither_touch_nor_leave_it(labels):
    centres, widths = np.array(sorted(labels)).T
    placed = centres + label_layout.in_a_row(centres, widths, 400)
    edges = [0, *np.column_stack([placed - widths / 2, placed + widths / 2]).ravel(), 400]
    assert (np.diff(edges) > -1e-9).all()


def test_labels_move_no_more_than_they_must():
    assert label_layout.in_a_row([50, 200, 210], [40, 40, 40], 400).tolist() == [0, -15, 15]


def test_crises_are_named_above_the_plot_and_the_shortest_give_way():
    starts = YEARS[::18]
    crises = pd.DataFrame(
        {
            "name": [f"Sovereign debt {number}" for number in range(len(starts))],
            "start": starts,
            "end": starts + pd.to_timedelta(10 + 20 * np.arange(len(starts)), "D"),
        }
    )
    figure = comparing.time_figure("", "", False, YEARS, 400)
    style.shade_crises(figure, crises, YEARS)
    notes = figure.layout.annotations
    assert {(note.y, note.yanchor) for note in notes} == {(1, "bottom")}
    assert [note.hovertext for note in notes] == list(crises["name"])
    assert (notes[0].text, notes[-1].text) == ("•", "Sovereign<br>debt 11")


def test_one_far_firm_turns_a_scatters_axis_logarithmic(demo):
    points = pd.DataFrame({"a": [1.0, 2, 3, 4], "b": [9.0, 10, 11, 70]}, demo.firms.index[:4])
    layout = comparing.scatter(points, style.Palette(demo.firms), "", False).layout
    assert (layout.xaxis.type, layout.yaxis.type) == (None, "log")
    assert layout.yaxis.title.text == "b, log scale"
    points.iloc[0, 1] = -1
    assert comparing.scatter(points, style.Palette(demo.firms), "", False).layout.yaxis.type is None


def test_a_distressed_spread_does_not_flatten_the_others(us):
    result = sysrisk.default_risk(us.select(firms="FNMA,BRK"))
    assert credit_charts.spreads(result, "FNMA").layout.yaxis.type == "log"
    assert credit_charts.spreads(result, "BRK").layout.yaxis.type is None


def test_a_long_run_is_shown_around_its_start(us):
    start, end = pd.Timestamp("2008-09-16"), pd.Timestamp("2019-12-31")
    figure = data_charts.finding(contents_of(us), Finding("zero", "prices", "LEH", start, end, ""))
    assert (figure.data[0].x[0], figure.data[0].x[-1]) == ("2008-07-22", "2008-11-11")
    assert figure.layout.shapes[0].x1 == "2008-11-11"
    assert "until 31 Dec 2019" in figure.layout.title.text


@pytest.mark.parametrize(
    ("values", "written"),
    [
        ([1.46, 0.306, 0.0897], ["+1.46", "+0.31", "+0.09"]),
        ([-1234.5, 0.2], ["\u22121,234", "0"]),
        ([12.0, 3.0, np.nan], ["+12", "+3", "\u2013"]),
        ([2e-7, 0], ["+2.0e\u221207", "0"]),
    ],
)
def test_figures_side_by_side_share_their_decimals(values, written):
    assert list(map(decimals.shared_by(values, signed=True), values)) == written


@pytest.mark.parametrize(
    ("value", "ending"),
    [(310, "31% of market cap"), (1e-3, "under 0.01% of market cap"), (0, "money unit")],
)
def test_an_amount_is_set_against_market_cap(value, ending):
    assert wording.amount(value, 1000).endswith(ending)
