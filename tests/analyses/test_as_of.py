"""Nothing after the as-of date counts, in any analysis."""

from functools import partial

import pandas as pd
import pytest

import sysrisk
from sysrisk.analyses import commands
from sysrisk.dataset import demo as simulation

FIRMS = ["MERI", "HARB", "TALL", "CIND", "NOVA", "EVER"]
ANALYSES = {
    "overview": sysrisk.risk_overview,
    "covar": sysrisk.delta_covar,
    "covar on derived states": partial(
        sysrisk.delta_covar, states="System return,System volatility"
    ),
    "covar point in time": partial(sysrisk.delta_covar, fit="point-in-time", draws=5),
    "states": partial(sysrisk.compare_states, candidates="MARKET,OIL"),
    "measures": partial(sysrisk.risk_measures, since="2016-03-31", step=100),
    "tail": sysrisk.risk_network,
    "weekly granger": partial(sysrisk.risk_network, kind="granger", frequency="weekly"),
    "exposures": partial(sysrisk.risk_network, kind="exposures"),
    "tuned tail": partial(sysrisk.risk_network, penalty="cv", draws=10, step=200),
    "spillover": partial(sysrisk.risk_network, kind="spillover", draws=10),
    "periods": sysrisk.network_periods,
    "score changes": partial(sysrisk.risk_score, compare="2016-06-30", what_if="merge MERI TALL"),
    "simulations": sysrisk.score_simulations,
    "score": sysrisk.risk_score,
    "score on exposures": partial(sysrisk.risk_score, kind="exposures", compromise="cds"),
    "score by steps": partial(
        sysrisk.risk_score, kind="tail", tail_links="by-weight", compromise="var", step=40
    ),
    "score on default": partial(sysrisk.risk_score, compromise="default-probability", step=9),
    "loans": sysrisk.loan_centrality,
    "score on loans": partial(sysrisk.risk_score, kind="loans"),
    "drivers": sysrisk.risk_drivers,
    "credit": sysrisk.default_risk,
    "stress": partial(sysrisk.stress_test, scenario="severe", draws=20),
    "reverse stress": partial(
        sysrisk.stress_test, reverse="MERI", volatility="responding", draws=20
    ),
    "contagion": partial(
        sysrisk.interbank_contagion, scenario="severe", fails="TALL", matrix="estimated", draws=20
    ),
}
LISTED = {getattr(analysis, "func", analysis).__name__ for analysis in ANALYSES.values()}
ANALYSES |= {
    n: getattr(sysrisk, c.function) for n, c in commands().items() if c.function not in LISTED
}
END = pd.Timestamp("2017-03-15")


@pytest.fixture(scope="module")
def cut():
    frames = simulation.simulate()
    for role, frame in frames.items():
        if role != "firms":
            column = next((name for name in ("date", "start") if name in frame), None)
            dates = frame[column] if column else frame.index
            frames[role] = frame[[date == "kind" or date <= END for date in dates]]
    return sysrisk.load(**frames).select(firms=FIRMS)


@pytest.mark.parametrize("name", ANALYSES)
def test_deleting_later_rows_changes_nothing(demo, cut, name):
    full, short = ANALYSES[name](demo.select(firms=FIRMS, end=END)), ANALYSES[name](cut)
    for table in full.tables:
        pd.testing.assert_frame_equal(
            full.tables[table], short.tables[table], check_exact=True, obj=table
        )
    assert full.warnings == short.warnings


@pytest.mark.parametrize(
    "name",
    [
        "tail",
        "weekly granger",
        "exposures",
        "tuned tail",
        "spillover",
        "score",
        "score on exposures",
        "score by steps",
        "score on default",
    ],
)
def test_new_data_leave_earlier_windows_as_they_were(demo, name):
    before = ANALYSES[name](demo.select(firms=FIRMS, end=END)).history.iloc[:-1]
    after = ANALYSES[name](demo.select(firms=FIRMS, end="2018-01-10")).history
    assert len(before) >= 4
    pd.testing.assert_frame_equal(after.iloc[: len(before)], before, check_exact=True)


@pytest.mark.parametrize("name", ANALYSES)
@pytest.mark.parametrize(
    ("selection", "message"),
    [({"firms": []}, "No firm is selected"), ({"end": "2013-01-20"}, "too short|on or before")],
)
def test_no_firm_and_too_few_dates_get_a_plain_message(demo, name, selection, message):
    # A few days are enough for loans.
    if "loans" in name and "end" in selection:
        selection = {"end": "2012-12-31"}
    with pytest.raises(sysrisk.InputError, match=message):
        ANALYSES[name](demo.select(**selection))
