"""Small made-up inputs."""

import numpy as np
import pandas as pd

# The state variables behind the reference results.
REFERENCE_STATES = "FFR,CREDIT_SPREAD,LIQUIDITY_SPREAD,TED_SPREAD,YIELD_SPREAD,VIX"


def returns(days=400, firms="ABCD", seed=0, common=0.7, freq="B"):
    random = np.random.default_rng(seed)
    values = common * random.normal(size=(days, 1)) + random.normal(size=(days, len(firms)))
    dates = pd.date_range("2015-01-01", periods=days, freq=freq, name="date")
    return pd.DataFrame(0.01 * values, dates, list(firms))


def prices(*args, **kwargs):
    return 100 * np.exp(returns(*args, **kwargs).cumsum())


def dated(dates, **columns):
    return pd.DataFrame(columns, pd.DatetimeIndex(dates, name="date"), dtype=float)


def write(folder, **files):
    for role, content in files.items():
        text = content if isinstance(content, str) else content.to_csv()
        (folder / f"{role}.csv").write_text(text, encoding="utf-8")
    return folder
