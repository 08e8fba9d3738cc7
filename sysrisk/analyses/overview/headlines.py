"""A few figures for the whole system, each against its own past."""

import numpy as np
import pandas as pd

from sysrisk.analyses.overview.evidence import Evidence
from sysrisk.analyses.overview.noise import LEAST_MONTHS, SYSTEM_BAR, Noise, verdict

# The first four of these two lists that the data allow are shown.
FIGURES = ("delta_covar", "total_strength", "srisk", "distance_to_default")
STAND_INS = ("var", "absorption_ratio")
COLUMNS = ["value", "percentile", "months", "before", "change", "noise_lower", "noise_upper"]
COLUMNS += ["verdict", "firms", "firms_before"]


def headlines(
    now: Evidence, then: Evidence | None, noise: Noise | None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The figures at the as-of date, and their history."""
    system, earlier = now.system(), {} if then is None else then.system()
    shown = [name for name in (*FIGURES, *STAND_INS) if name in system][: len(FIGURES)]
    rows = []
    for name in shown:
        history, firms = system[name]
        value, past = history.iloc[-1], history.iloc[:-1]
        calmer = past > value if name == "distance_to_default" else past < value
        row = {
            "value": value,
            "percentile": calmer.mean() if len(past) >= LEAST_MONTHS else np.nan,
            "months": len(past),
            "verdict": "",
            "firms": firms.iloc[-1],
        }
        if noise is not None and name in earlier:
            before, firms_before = (series.iloc[-1] for series in earlier[name])
            lower, upper = noise.band(name, history, before, SYSTEM_BAR)
            row |= {
                "before": before,
                "change": value - before,
                "noise_lower": lower,
                "noise_upper": upper,
                "verdict": verdict(name, value, lower, upper),
                "firms_before": firms_before,
            }
        rows.append(row)
    table = pd.DataFrame(rows, pd.Index(shown, name="figure", dtype=str), COLUMNS)
    histories = pd.DataFrame({name: system[name][0] for name in shown})
    return table, histories.sort_index().rename_axis("date")
