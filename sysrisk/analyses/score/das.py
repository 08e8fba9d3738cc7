"""The formulas of Das (2016). E has ones on its diagonal and the source of risk in its rows."""

from dataclasses import dataclass

import numpy as np

from sysrisk.core.arrays import Booleans, Floats


@dataclass(frozen=True)
class Score:
    """With C all zero, the score and its parts are 0 and the normalised score is NaN."""

    score: float
    normalised_score: float
    fragility: float
    increments: Floats
    contributions: Floats


def das_score(links: Floats, compromise: Floats, floor: float = 0.0) -> Score:
    """S = √(CᵀEC); increment I = (E + Eᵀ)C / 2S; contribution D = I∘C, which sums to S."""
    score = float(np.sqrt(compromise @ links @ compromise))
    if score == 0:
        nothing = np.zeros(len(compromise))
        return Score(0.0, np.nan, fragility(links, floor), nothing, nothing)
    increments = (links + links.T) @ compromise / (2 * score)
    normalised = score / float(np.linalg.norm(compromise))
    return Score(score, normalised, fragility(links, floor), increments, increments * compromise)


def linked(links: Floats, floor: float) -> Booleans:
    """Which entries count as links: those off the diagonal and above `floor`."""
    return (links > floor) & ~np.eye(len(links), dtype=bool)


def fragility(links: Floats, floor: float = 0.0) -> float:
    """mean(d²) / mean(d), where d is the out-degree without the diagonal; 0 with no links."""
    degrees = linked(links, floor).sum(axis=1)
    return float((degrees**2).sum() / max(degrees.sum(), 1))


def cross_risk(links: Floats, compromise: Floats) -> Floats:
    """∂D_i/∂C_j = δ_ij·I_i + C_i·((E_ij + E_ji)/2 - I_i·I_j) / S."""
    parts = das_score(links, compromise)
    if parts.score == 0:
        return np.zeros_like(links)
    curvature = ((links + links.T) / 2 - np.outer(parts.increments, parts.increments)) / parts.score
    return np.diag(parts.increments) + compromise[:, None] * curvature
