"""Reverse stress: the most likely scenario that takes a firm, or the system, to a distance."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from sysrisk.analyses.stress import scenario
from sysrisk.analyses.stress.factors import SINGULAR
from sysrisk.analyses.stress.model import StressModel
from sysrisk.analyses.stress.paths import Paths, volatility_response
from sysrisk.analyses.stress.settings import SYSTEM, ScenarioSettings
from sysrisk.analyses.stress.var import HORIZON
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.resources import late_import
from sysrisk.core.words import suggest

# In standard deviations. A linear model says nothing of what lies further out.
FURTHEST = 60.0


def reverse_moves(model: StressModel, settings: ScenarioSettings) -> dict[str, float]:
    """The moves z of least Mahalanobis distance at which the path's lowest point is the target.

    With z = R^½·u that distance is ‖u‖, and the paths depend on u only through the factors and the
    market. So the search runs in those few directions, once for each month.
    """
    names = _variables(model, settings.using)
    whom, distances = _distances(model, str(settings.reverse), volatility_response(model, settings))
    before = distances(np.zeros(model.factors.scores.shape[1] + 1))[0]
    if not before > settings.distance:
        raise InputError(
            f"With no shock, {whom} is already at a distance of {before:.2f}. Choose a lower "
            f"distance than that, in place of {settings.distance:g}."
        )
    sizes, vectors = np.linalg.eigh(model.factors.correlation.loc[names, names].to_numpy())
    kept = sizes > SINGULAR * sizes[-1]
    root = vectors[:, kept] * np.sqrt(sizes[kept])
    effects = scenario.transmission(model.macro, model.factors, names, settings.transmission) @ root
    directions = np.linalg.svd(effects, full_matrices=False)[2].T

    def margins(u: Floats) -> Floats:
        return distances(effects @ directions @ u) - settings.distance

    found = [_nearest(margins, month, directions.shape[1]) for month in range(HORIZON + 1)]
    if not (reached := [u for u in found if u is not None]):
        raise InputError(
            f"No move of these variables within {FURTHEST:g} standard deviations takes {whom} to "
            f"a distance of {settings.distance:g}."
        )
    z = root @ directions @ min(reached, key=lambda u: float(u @ u))
    moves = z * model.macro.variables["std"][names].to_numpy()
    return dict(zip(names, moves.tolist(), strict=True))


def _variables(model: StressModel, using: tuple[str, ...] | None) -> pd.Index:
    known = model.macro.variables.index
    for name in using or ():
        if name not in known:
            raise InputError(f'The model has no variable "{name}" to move. {suggest(name, known)}')
    return pd.Index(using) if using else known


def _distances(
    model: StressModel, target: str, response: Floats
) -> tuple[str, Callable[[Floats], Floats]]:
    """What to call the target, and its path for a move of the factors and the market."""
    firms = model.baseline.index
    if target in firms:
        row = firms.get_loc(target)
        return target, lambda move: Paths.of(model, move, response).distance[row]
    if target.lower() == SYSTEM and np.isfinite(model.aggregate["distance_to_default"]):
        return "the system", lambda move: Paths.of(model, move, response).system_distance
    reason = model.provenance["left_out"]["reason"].get(target)
    why = f"It is left out: {reason}." if reason else suggest(target, [*firms, SYSTEM])
    raise InputError(f'The reverse stress has no path for "{target}". {why}')


def _nearest(margins: Callable[[Floats], Floats], month: int, size: int) -> Floats | None:
    """The shortest u at which that month's margin is zero, if one is within reach."""

    def margin(u: Floats) -> float:
        return float(margins(u)[month])

    origin = np.zeros(size)
    with late_import:
        from scipy import optimize

    slope = optimize.approx_fprime(origin, margin, 1e-6)
    if not slope.any():
        return None
    start = -slope / np.linalg.norm(slope) * min(margin(origin) / np.linalg.norm(slope), FURTHEST)
    with np.errstate(all="ignore"):
        found = optimize.minimize(
            lambda u: (u @ u / 2, u),
            start,
            jac=True,
            method="SLSQP",
            constraints={"type": "eq", "fun": margin},
            options={"ftol": 1e-10},
        )
        within = abs(margin(found.x)) < 1e-7 and np.linalg.norm(found.x) <= FURTHEST
    return np.asarray(found.x) if within else None
