"""Macro factors: principal components with eigenvalue above 1, varimax-rotated."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.core.arrays import Floats
from sysrisk.core.resources import late_import

SINGULAR = 1e-10


@dataclass(frozen=True)
class Factors:
    """`scores` have unit variance and are uncorrelated, so `loadings` are correlations."""

    scores: pd.DataFrame
    loadings: pd.DataFrame
    correlation: pd.DataFrame
    eigenvalues: Floats
    kmo: float
    bartlett: float
    bartlett_p_value: float


def extract_factors(values: pd.DataFrame, most: int) -> Factors:
    standard = ((values - values.mean()) / values.std()).to_numpy()
    months, count = standard.shape
    correlation = standard.T @ standard / (months - 1)
    eigenvalues, vectors = (part[..., ::-1] for part in np.linalg.eigh(correlation))
    kept = int(np.clip((eigenvalues > 1).sum(), 1, most))
    root = np.sqrt(eigenvalues[:kept])

    rotation = _varimax(vectors[:, :kept] * root)
    loadings = vectors[:, :kept] * root @ rotation
    order = np.argsort(-(loadings**2).sum(axis=0), kind="stable")
    # Rounded, so that two loadings equal but for rounding error give the same sign everywhere.
    largest = np.abs(loadings).round(10).argmax(axis=0)
    rotation = (rotation * np.sign(loadings[largest, np.arange(kept)]))[:, order]
    loadings = vectors[:, :kept] * root @ rotation
    names = [_name(n, pd.Series(column, values.columns)) for n, column in enumerate(loadings.T, 1)]

    kmo = bartlett = p_value = np.nan
    if count > 1 and eigenvalues[-1] > SINGULAR:
        kmo = kaiser_meyer_olkin(correlation)
        bartlett = -(months - 1 - (2 * count + 5) / 6) * np.log(eigenvalues).sum()
        p_value = special.chdtrc(count * (count - 1) / 2, bartlett)
    variables = values.columns.rename("variable")
    return Factors(
        pd.DataFrame(standard @ (vectors[:, :kept] / root) @ rotation, values.index, names),
        pd.DataFrame(loadings, variables, names),
        pd.DataFrame(correlation, variables, variables),
        eigenvalues,
        kmo,
        bartlett,
        p_value,
    )


def kaiser_meyer_olkin(correlation: Floats) -> float:
    """Squared correlations over those plus squared partial correlations, off the diagonal."""
    precision = np.linalg.inv(correlation)
    partial = precision / np.sqrt(np.outer(np.diag(precision), np.diag(precision)))
    plain, partials = ((matrix**2).sum() - len(matrix) for matrix in (correlation, partial))
    return float(plain / (plain + partials))


def _varimax(loadings: Floats) -> Floats:
    """The rotation, with Kaiser's normalisation as in R and SPSS."""
    if loadings.shape[1] == 1:
        return np.ones((1, 1))
    with late_import:
        from statsmodels.multivariate.factor_rotation import rotate_factors

    lengths = np.maximum(np.linalg.norm(loadings, axis=1, keepdims=True), 1e-12)
    rotation: Floats = rotate_factors(loadings / lengths, "varimax", tol=1e-7, max_tries=2000)[1]
    return rotation


def _name(number: int, loadings: pd.Series) -> str:
    first, *others = loadings.abs().round(10).nlargest(2).index
    strong = [f"{'-' if loadings[n] < 0 else ''}{n}" for n in others if abs(loadings[n]) >= 0.5]
    return f"F{number} ({', '.join([first, *strong])})"
