"""One regression of ΔCoVaR: standardised, with year effects, and errors clustered by firm."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.analyses.drivers.panel import LEAST_FIRMS
from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.errors import InputError
from sysrisk.core.resources import late_import
from sysrisk.core.words import counted
from sysrisk.dataset.states import independent

LEVEL = 0.05
SPARE_ROWS = 10
TIMES = ":"
# A term is a product of variables, such as ("var", "centrality"). It may begin with a period.
Term = tuple[str, ...]


@dataclass(frozen=True)
class Regression:
    """`design` holds exactly the rows and columns regressed, but for the year effects. `dropped`
    are the terms that repeat earlier ones."""

    design: pd.DataFrame
    coefficients: pd.DataFrame
    covariance: pd.DataFrame
    fit: dict[str, float]
    dropped: list[str]

    def combined(self, weights: dict[str, Floats]) -> dict[str, Floats]:
        """A weighted sum of coefficients, with its 95% band. NaN if one of them was dropped."""
        names, w = list(weights), np.array(list(weights.values()))
        effect = self.coefficients["estimate"].reindex(names).to_numpy() @ w
        covariance = self.covariance.reindex(index=names, columns=names).to_numpy()
        error = np.sqrt(np.maximum((w * (covariance @ w)).sum(axis=0), 0.0))
        reach = error * special.stdtrit(self.fit["clusters"] - 1, 1 - LEVEL / 2)
        return {"effect": effect, "lower": effect - reach, "upper": effect + reach}


def regress(rows: pd.DataFrame, terms: list[Term], periods: pd.DataFrame) -> Regression:
    """`rows` are raw, by quarter and firm. `periods` has a 0/1 column for each period."""
    with late_import:
        from statsmodels.regression.linear_model import OLS

    names = [name for name in rows if name == "delta_covar" or any(name in t for t in terms)]
    rows = rows[names].dropna()
    firms, labels = pd.factorize(rows.index.get_level_values("firm"))
    years = pd.get_dummies(pd.PeriodIndex(rows.index.get_level_values("quarter")).year, dtype=float)
    if len(labels) < LEAST_FIRMS or len(rows) < len(terms) + years.shape[1] + SPARE_ROWS:
        raise InputError(
            f"The range is too short, or the firms too few: {counted(len(rows), 'row')} from "
            f"{counted(len(labels), 'firm')}, for {len(terms) + years.shape[1]} coefficients."
        )
    standard = ((rows - rows.mean()) / rows.std()).where(rows.max() > rows.min(), 0.0, axis=1)
    values = standard.join(periods)
    x = pd.DataFrame({TIMES.join(term): values[list(term)].prod(axis=1) for term in terms})
    whole = np.column_stack([years.iloc[:, 1:], x])
    kept = [at - years.shape[1] + 1 for at in independent(whole, [""] * whole.shape[1])[0]]
    used = x.iloc[:, [at for at in kept if at >= 0]]

    design, y = np.column_stack([used, years]), standard["delta_covar"].to_numpy()
    found = OLS(y, design).fit(cov_type="cluster", cov_kwds={"groups": firms}, use_t=True)
    own, terms_used = slice(used.shape[1]), used.columns.rename("term")
    jackknife = _jackknife_errors(design, y, firms, found.params)[own]
    lower, upper = found.conf_int(LEVEL)[own].T
    coefficients = {
        "estimate": found.params[own],
        "std_error": found.bse[own],
        "p_value": found.pvalues[own],
        "lower": lower,
        "upper": upper,
        "jackknife_std_error": jackknife,
        "jackknife_p_value": 2
        * special.stdtr(len(labels) - 1, -np.abs(found.params[own]) / jackknife),
    }
    return Regression(
        pd.concat([standard[["delta_covar"]], used, rows.add_prefix("raw_")], axis=1),
        pd.DataFrame(coefficients, terms_used),
        pd.DataFrame(found.cov_params()[own, own], terms_used, terms_used),
        {
            "observations": len(rows),
            "clusters": len(labels),
            "r_squared": found.rsquared,
            "adjusted_r_squared": found.rsquared_adj,
        },
        list(x.columns.difference(used.columns, sort=False)),
    )


def _jackknife_errors(x: Floats, y: Floats, clusters: Integers, estimates: Floats) -> Floats:
    """From leaving out one firm at a time. The usual clustered errors are too small when a few
    firms carry the result, as the most central do."""
    gram, residuals, count = x.T @ x, y - x @ estimates, clusters.max() + 1
    squares = np.zeros(len(estimates))
    for cluster in range(count):
        own = clusters == cluster
        rest = np.linalg.pinv(gram - x[own].T @ x[own], rcond=1e-12, hermitian=True)
        squares += (rest @ (x[own].T @ residuals[own])) ** 2
    errors: Floats = np.sqrt(squares * (count - 1) / count)
    return errors
