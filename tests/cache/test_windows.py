"""A change to the data costs the windows that it touches, and never leaves a stale figure."""

import numpy as np
import pytest

import sysrisk
from sysrisk import cache
from sysrisk.core import work
from sysrisk.core.settings import Settings
from tests.comparing import assert_identical

FIRMS = ["MERI", "TALL", "CIND", "NOVA"]
END, NEXT_DAY, REVISED = "2016-06-14", "2016-06-15", "2016-03-31"
ANALYSES = {
    "tail": ("Estimating windows", sysrisk.risk_network, {}),
    "granger": ("Estimating windows", sysrisk.risk_network, {"kind": "granger"}),
    "score": ("Scoring windows", sysrisk.risk_score, {"kind": "tail", "tail_links": "by-weight"}),
    "var": ("Scoring windows", sysrisk.risk_score, {"compromise": "var"}),
    "merton": ("Scoring windows", sysrisk.risk_score, {"compromise": "default-probability"}),
    "measures": ("Measuring windows", sysrisk.risk_measures, {}),
    "covar": (
        "Fitting windows",
        sysrisk.delta_covar,
        {"fit": "point-in-time", "frequency": "daily"},
    ),
}


@pytest.fixture(scope="module")
def tables(demo):
    dated = ("prices", "caps", "states", "cds")
    found = {role: demo.table(role).loc["2014-12-01":] for role in dated}
    found = {role: t if role == "states" else t[FIRMS] for role, t in found.items()}
    sheets = demo.table("balance_sheets")
    return found | {"balance_sheets": sheets[sheets["firm"].isin(FIRMS)]}


def loaded(tables, end):
    cut = {r: t[t["date"] <= end] if "date" in t else t.loc[:end] for r, t in tables.items()}
    return sysrisk.load(**cut)


def computed(name, data):
    """How many windows were computed. The result must be what it is without a cache."""
    (label, analysis, options), totals = ANALYSES[name], {}
    with work.watched_by(lambda label, _, total: totals.update({label: total})):
        found = cache.remembered(name, data, Settings(), lambda: analysis(data, **options))
    assert_identical(found, analysis(data, **options))
    return totals[label]


@pytest.mark.parametrize("name", ANALYSES)
def test_a_new_day_costs_at_most_the_last_window(home, tables, name):
    assert computed(name, loaded(tables, END)) >= 6
    # The as-of window is in the loop only for a network; the others compute it by itself.
    assert computed(name, loaded(tables, NEXT_DAY)) == (name in ("tail", "granger"))


@pytest.mark.parametrize(
    ("name", "role", "touched"),
    [
        ("tail", "prices", 4),
        ("tail", "states", 3),
        ("tail", "caps", 1),
        ("granger", "caps", 0),
        ("score", "cds", 1),
        ("var", "prices", 3),
        ("merton", "caps", 3),
        ("measures", "caps", 3),
        ("measures", "balance_sheets", 1),
        ("covar", "states", 2),
    ],
)
def test_a_revision_costs_the_windows_that_hold_it(home, tables, name, role, touched):
    computed(name, loaded(tables, END))
    table = tables[role].copy()
    if role == "balance_sheets":
        table.loc[table["date"] == REVISED, "assets"] *= 1.01
    else:
        table.loc[REVISED] *= np.linspace(1.01, 1.03, table.shape[1])
    assert computed(name, loaded(tables | {role: table}, END)) == touched


def test_stopped_work_resumes(home, tables):
    data = loaded(tables, END)

    def stop(label, done, _):
        if (label, done) == ("Estimating windows", 3):
            raise KeyboardInterrupt

    with work.watched_by(stop), pytest.raises(KeyboardInterrupt):
        cache.remembered("tail", data, Settings(), lambda: sysrisk.risk_network(data, workers=1))
    assert computed("tail", data) == len(sysrisk.risk_network(data).history) - 3


def test_a_history_depends_on_neither_its_start_nor_its_workers(us):
    whole = sysrisk.risk_network(us.select(end="2009-12-31"), workers=1).node_history
    later = sysrisk.risk_network(us.select(start="2008-03-01", end="2009-12-31"), workers=2)
    assert_identical(later.node_history, whole.query("date > '2008-03-01'").reset_index(drop=True))
