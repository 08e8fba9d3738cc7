"""Simulated rows for the regression, shared with the R script and the benchmark."""

import numpy as np
import pandas as pd

from sysrisk.analyses.drivers import forms
from sysrisk.analyses.drivers.regression import regress


def simulated(seed, interaction=0.0, firms=40, quarters=24, skewed=True):
    """Centrality, VaR and the errors all have a lasting part for each firm."""
    random = np.random.default_rng(seed)

    def lasting():
        return (random.normal(size=firms) + 0.6 * random.normal(size=(quarters, firms))).ravel()

    dates = pd.period_range("2010Q1", periods=quarters, freq="Q")
    index = pd.MultiIndex.from_product([dates, range(firms)], names=["quarter", "firm"])
    rows = pd.DataFrame({name: lasting() for name in ("var", "size", "centrality")}, index)
    if skewed:
        rows["centrality"] = np.exp(0.7 * rows["centrality"])
    z = (rows - rows.mean()) / rows.std()
    years = random.normal(size=quarters).repeat(4 * firms)[: len(rows)]
    planted = 0.5 * z["var"] + interaction * z["var"] * z["centrality"]
    return rows.assign(delta_covar=planted + 0.3 * years + 0.5 * lasting())


def main_regression(rows):
    return regress(rows, forms.moderated(["var", "size"]), forms.periods_of(rows, None))


if __name__ == "__main__":
    rows = simulated(1, 0.2)[7:].reset_index()
    print(rows.assign(year=rows["quarter"].dt.year).to_csv(index=False))
