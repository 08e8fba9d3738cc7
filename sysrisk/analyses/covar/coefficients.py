"""The regressions written out: their formulas, and each coefficient with its errors."""

import numpy as np
import pandas as pd

from sysrisk.analyses.covar.estimate import Estimate
from sysrisk.analyses.covar.settings import CovarSettings
from sysrisk.core.arrays import Floats
from sysrisk.quantile.inference import standard_errors

SIDES = {
    "contribution": ("firm", "system"),
    "exposure": ("system", "firm"),
    "pairwise": ("firm", "target"),
}


def formulas(settings: CovarSettings) -> pd.DataFrame:
    source, target = SIDES[settings.direction]
    tail, states = f"the {settings.quantile:g} quantile regression of the", bool(settings.states)

    def given(letter: str) -> str:
        return f" + {letter}\u2032M(t\u22121)" * states

    rows = {
        "var": f"VaR(t) = \u2212(a{given('b')}), from {tail} {source}'s return",
        "median": "Median VaR(t) is the same at the 0.5 quantile",
        "covar": f"CoVaR(t) = \u2212(c \u2212 β·VaR(t){given('d')}), from {tail} {target}'s "
        f"return on the {source}'s",
        "delta_covar": "ΔCoVaR(t) = β·(VaR(t) \u2212 median VaR(t))",
        "money_delta_covar": "In money, ΔCoVaR(t) times the firm's market cap on that date",
    }
    if settings.baseline == "var":
        rows["delta_covar"] = f"ΔCoVaR(t) = CoVaR(t) \u2212 the {target}'s own VaR(t)"
    if states:
        rows["states"] = f"M holds {', '.join(settings.states or ())}"
    return pd.DataFrame(rows.items(), columns=["equation", "formula"])


def is_beta(table: pd.DataFrame) -> pd.Series:
    """Which rows of the coefficients hold β."""
    return (table["equation"] == "covar") & (
        table.groupby(["firm", "equation", "target"]).cumcount() == 1
    )


def coefficients(estimate: Estimate, errors: Floats | None, dates: pd.Index) -> pd.DataFrame:
    """Of the last fit. `errors` are the bootstrap's."""
    case, fit = estimate.case, estimate.fits[-1]
    equations, quantile = fit.equations, case.settings.quantile
    states, names = (
        case.states[fit.train_rows][:, fit.kept],
        [case.state_names[k] for k in fit.kept],
    )
    distressed, affected = case.distressed[fit.train_rows], case.affected[fit.train_rows].T
    both = np.column_stack([distressed, states])
    source = f"{SIDES[case.settings.direction][0]} return"
    rows: list[tuple[object, ...]] = []

    def add(name: str, target: str, b: Floats, x: Floats, y: Floats, q: float = quantile) -> None:
        known = ~np.isnan(y)
        found = b if np.isnan(b[0]) else standard_errors(x[known], (y - b[0] - x @ b[1:])[known], q)
        terms = ["intercept", *[source] * (name == "covar"), *names]
        rows.extend((name, *row, target) for row in zip(terms, b, found, strict=True))

    add("var", "", equations.var, states, distressed)
    add("median", "", equations.median, states, distressed, 0.5)
    for name, table, x in (
        ("covar", equations.covar, both),
        ("affected_var", equations.affected_var, states),
    ):
        if table is not None:
            for target, b, y in zip(case.targets, table, affected, strict=True):
                add(name, target, b, x, y)
    written = pd.DataFrame(rows, columns=["equation", "term", "estimate", "std_error", "target"])
    written.insert(0, "firm", case.firm)
    written.insert(5, "bootstrap_std_error", np.nan if errors is None else errors)
    return written.assign(fitted_to=dates[fit.train_rows[-1]]).dropna(subset="estimate")
