"""Read by mypy, and never run. Each line that is marked must be an error, and no other."""

import datetime as dt
from typing import assert_type

import pandas as pd

import sysrisk


def caller(prices: pd.DataFrame) -> None:
    data = sysrisk.load("demo", macro="fred.csv").select(end=dt.date(2016, 9, 30))
    result = sysrisk.delta_covar(data, quantile=0.01, states=["VIX"], window="all", workers=2)
    assert_type(result, sysrisk.CovarResult)
    assert_type(result.summary, pd.DataFrame)
    assert_type(result.warnings[0], sysrisk.Note)
    assert_type(sysrisk.stress_test(prices, shocks={"VIX": 10}), sysrisk.StressResult)
    with sysrisk.on_cluster("tcp://127.0.0.1:8786"):
        sysrisk.risk_network(data, kind="granger", history=False)

    sysrisk.delta_covar(data, quantil=0.01)  # type: ignore[call-arg]
    sysrisk.delta_covar(data, frequency="dayly")  # type: ignore[arg-type]
    sysrisk.default_risk(data, horizon="long")  # type: ignore[arg-type]
    sysrisk.default_risk("banks.xlsx")  # type: ignore[arg-type]
    print(result.sumary)  # type: ignore[attr-defined]
