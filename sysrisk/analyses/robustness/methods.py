"""The ways of choosing state variables. Each sees only the dates that it is given."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.analyses.robustness import screening, standard
from sysrisk.analyses.robustness.pool import Pool
from sysrisk.analyses.robustness.settings import StatesSettings
from sysrisk.core.arrays import Floats
from sysrisk.core.resources import late_import
from sysrisk.core.words import listing

FOLDS = 5
VARIANCE = 0.95
RANDOM_SIZES, RANDOM_DRAWS = (5, 7, 9), 5
DATES_PER_COEFFICIENT = 5


@dataclass(frozen=True)
class Selection:
    """`values` are on all of the sample's dates. `details` has a remark for each column."""

    values: pd.DataFrame
    details: list[str]

    @classmethod
    def plain(cls, values: pd.DataFrame) -> "Selection":
        return cls(values, [""] * values.shape[1])


def most_states(dates: int) -> int:
    """Besides the intercept and β."""
    return dates // DATES_PER_COEFFICIENT - 2


def choose(
    pool: Pool, settings: StatesSettings, dates: int
) -> tuple[dict[str, list[Selection]], dict[str, str]]:
    """From the first `dates` dates: each method's sets, and why the others have none."""
    known = pool.candidates.iloc[:dates]
    known = known.loc[:, known.nunique() > 1]
    candidates = pool.candidates[screening.passing(known, settings.screen)]
    count, given = candidates.shape[1], pool.sample.states
    chosen = {"none": [Selection.plain(given[[]])], "given": [Selection.plain(given)]}
    skipped = {}
    if len(pool.roles) >= standard.LEAST:
        chosen["adrian-brunnermeier"] = [Selection(pool.standard, list(pool.roles.values()))]
    else:
        skipped["adrian-brunnermeier"] = f"the data have no {lacking_roles(pool)}"
    if count:
        training = candidates.iloc[:dates]
        scaled = (candidates - training.mean()) / training.std(ddof=0)
        losses = -pool.sample.system.to_numpy()[:dates]
        chosen["lasso"] = [_lasso(candidates, scaled.to_numpy()[:dates], losses)]
        chosen["pca"] = [_components(scaled, dates)]
    else:
        skipped |= dict.fromkeys(("lasso", "pca"), "there is no candidate")
    for size in RANDOM_SIZES:
        if size > count:
            skipped[f"random-{size}"] = f"there are only {count} candidates"
        else:
            chosen[f"random-{size}"] = _random_sets(candidates, size, settings.seed)
    for method, sets in list(chosen.items()):
        if (size := sets[0].values.shape[1]) > most_states(dates):
            skipped[method] = f"{size} variables are too many for {dates} dates"
            del chosen[method]
    return chosen, skipped


def lacking_roles(pool: Pool) -> str:
    lacking = listing(role for role in standard.NAMES if role not in pool.roles.values())
    return lacking.replace(" and ", " or ")


def _lasso(candidates: pd.DataFrame, scaled: Floats, losses: Floats) -> Selection:
    """Least squares of the system's losses, with the penalty that does best on contiguous folds."""
    with late_import:
        from sklearn.linear_model import LassoCV
        from sklearn.model_selection import KFold

    spread = losses.std() or 1.0
    search = LassoCV(cv=KFold(FOLDS), alphas=50, eps=0.01, max_iter=100_000)
    slopes = search.fit(scaled, losses / spread).coef_
    order = np.argsort(-np.abs(slopes), kind="stable")[: (np.abs(slopes) > 1e-10).sum()]
    details = [f"standardised coefficient {slopes[at]:.3f}" for at in order]
    return Selection(candidates.iloc[:, order], details)


def _components(scaled: pd.DataFrame, dates: int) -> Selection:
    _, sizes, vectors = np.linalg.svd(scaled.to_numpy()[:dates], full_matrices=False)
    shares = sizes**2 / (sizes**2).sum()
    vectors = vectors[: int(np.searchsorted(shares.cumsum(), VARIANCE)) + 1]
    leading = np.argsort(-np.abs(vectors), axis=1, kind="stable")
    # A component's sign is arbitrary, so its largest loading is made positive.
    vectors = vectors * np.sign(np.take_along_axis(vectors, leading[:, :1], axis=1))
    details = [
        f"{share:.1%} of variance; loads most on {listing(scaled.columns[order[:2]])}"
        for share, order in zip(shares, leading, strict=False)
    ]
    names = [f"PC{number + 1}" for number in range(len(vectors))]
    return Selection(pd.DataFrame(scaled.to_numpy() @ vectors.T, scaled.index, names), details)


def _random_sets(candidates: pd.DataFrame, size: int, seed: int) -> list[Selection]:
    # Sorted, so that the order of the columns in the data cannot change the draws.
    names, random = sorted(candidates.columns), np.random.default_rng([seed, size])
    draws = (sorted(random.choice(len(names), size, replace=False)) for _ in range(RANDOM_DRAWS))
    return [Selection.plain(candidates[[names[at] for at in draw]]) for draw in draws]


def distinct_sets(chosen: dict[str, list[Selection]]) -> dict[frozenset[str], pd.DataFrame]:
    """Methods often choose the same set, which is then fitted once."""
    sets: dict[frozenset[str], pd.DataFrame] = {}
    for selections in chosen.values():
        for selection in selections:
            sets.setdefault(frozenset(selection.values.columns), selection.values)
    return sets
