"""Whether each candidate is stationary, and whether it only repeats others."""

import warnings

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.core import work
from sysrisk.core.arrays import Floats
from sysrisk.core.resources import late_import

LEVEL = 0.05
MOST_VIF = 10
MOST_CORRELATION = 0.7


def kpss_p_value(statistic: float) -> float:
    """From its limit, the Cramér-von Mises distribution (Anderson and Darling's series).

    The usual table stops at 1%, so with a Bonferroni correction it could never reject.
    """
    if statistic > 5:
        return 0.0
    j = np.arange(20)
    u = (4 * j + 1) ** 2 / (16 * statistic)
    terms = special.binom(j - 0.5, j) * np.sqrt(4 * j + 1) * np.exp(-2 * u) * special.kve(0.25, u)
    return float(np.clip(1 - terms.sum() / (np.pi * np.sqrt(statistic)), 0, 1))


def _stationarity(values: Floats) -> dict[str, float]:
    with late_import:
        from statsmodels.tsa.stattools import adfuller, kpss

    with warnings.catch_warnings():
        # statsmodels warns when its unused KPSS p-value is out of range, or a fit is exact.
        warnings.simplefilter("ignore")
        adf = adfuller(values, result_object=True)
        level = float(kpss(values, result_object=True).statistic)
    return {
        "adf_statistic": adf.statistic,
        "adf_p_value": adf.pvalue,
        "kpss_statistic": level,
        "kpss_p_value": kpss_p_value(level),
    }


def inflation_factors(correlations: Floats) -> Floats:
    """VIF; infinite for a variable that the others give exactly."""
    sizes, vectors = np.linalg.eigh(correlations)
    factors = vectors**2 @ (1 / np.maximum(sizes, 1e-15))
    return np.where(factors > 1e9, np.inf, factors)


def describe(values: pd.DataFrame) -> pd.DataFrame:
    table = values.agg(["count", "mean", "median", "std", "min", "max"]).T
    return table.rename(columns={"count": "observations"}).astype({"observations": int})


def screen(candidates: pd.DataFrame) -> pd.DataFrame:
    """A row for each candidate. Both tests are at 5% divided by the number of candidates."""
    columns = [column.to_numpy() for _, column in candidates.items()]
    tests = pd.DataFrame(work.each("Screening", _stationarity, columns), candidates.columns)
    level = LEVEL / len(tests)
    votes = (tests["adf_p_value"] < level).astype(int) + (tests["kpss_p_value"] >= level)
    correlations = candidates.corr().to_numpy()
    others = correlations - np.eye(len(tests))
    closest, alone = np.abs(others).argmax(axis=1), len(tests) == 1
    table = pd.concat([describe(candidates), tests], axis=1).assign(
        stationary=votes.map({0: "no", 1: "unclear", 2: "yes"}),
        vif=inflation_factors(correlations),
        closest="" if alone else candidates.columns[closest],
        correlation=np.nan if alone else others[np.arange(len(tests)), closest],
    )
    failed = {
        "not stationary": table["stationary"] == "no",
        f"VIF above {MOST_VIF}": table["vif"] > MOST_VIF,
        f"correlation above {MOST_CORRELATION}": table["correlation"].abs() > MOST_CORRELATION,
    }
    flags = [", ".join(flag for flag, rows in failed.items() if rows[name]) for name in table.index]
    return table.assign(flags=flags).rename_axis("variable")


def passing(candidates: pd.DataFrame, rule: str) -> list[str]:
    """Drops the later of two that correlate, then the highest VIF until all are low."""
    if rule == "keep" or not candidates.shape[1]:
        return list(candidates.columns)
    if rule == "drop":
        candidates = candidates.loc[:, screen(candidates)["stationary"] != "no"]
    correlations, kept = candidates.corr().to_numpy(), list[int]()
    for position, row in enumerate(np.abs(correlations)):
        if not (row[kept] > MOST_CORRELATION).any():
            kept.append(position)
    while (
        kept and (factors := inflation_factors(correlations[np.ix_(kept, kept)])).max() > MOST_VIF
    ):
        kept.pop(len(kept) - 1 - int(factors[::-1].argmax()))
    return list(candidates.columns[kept])
