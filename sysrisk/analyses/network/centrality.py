"""Who is central. `weights[i, j]` is the edge from i to j."""

import numpy as np

from sysrisk.core.arrays import Floats, Integers
from sysrisk.core.compiled import kernel, plain
from sysrisk.core.resources import late_import

NEGLIGIBLE = 1e-12
MOST_ITERATIONS = 400


def eigenvector_centrality(weights: Floats, form: str = "both-ways") -> Floats:
    """The leading eigenvector of W + Wᵀ without the diagonal, scaled to a maximum of 1.

    The "directed" form is Das's λx = Wx. Both are zero for an empty graph.
    """
    centrality = np.ones(len(weights))
    if form != "directed" and _power_iteration(plain(weights), centrality):
        return centrality
    weights = weights * (1 - np.eye(len(weights)))
    if not weights.any():
        return np.zeros(len(weights))
    centrality = _directed(weights) if form == "directed" else _symmetric(weights + weights.T)
    centrality /= centrality.max() or 1.0
    return np.where(centrality > NEGLIGIBLE, centrality, 0.0)


@kernel
def _power_iteration(weights: Floats, vector: Floats) -> bool:
    """False if `vector` does not settle to the last digits, as when two eigenvalues nearly tie."""
    count = len(vector)
    both, image = np.empty((count, count)), np.empty(count)
    for i in range(count):
        for j in range(count):
            both[i, j] = weights[i, j] + weights[j, i] if i != j else 0.0
    for _ in range(MOST_ITERATIONS):
        for j in range(count):
            image[j] = 0.0
        for i in range(count):
            weight = vector[i]
            for j in range(count):
                image[j] += weight * both[i, j]
        root = moved = 0.0
        for j in range(count):
            root = max(root, image[j])
        if not root > 0.0:
            return False
        for j in range(count):
            # Damped, since on a bipartite graph such as a star the iteration would oscillate.
            change = image[j] / root - vector[j]
            vector[j] += 0.8 * change
            moved = max(moved, abs(change))
        if moved < 1e-14:
            for j in range(count):
                vector[j] = image[j] / root if image[j] > NEGLIGIBLE * root else 0.0
            return True
    return False


def _symmetric(weights: Floats) -> Floats:
    values, vectors = np.linalg.eigh(weights)
    # Equally strong components tie. Projecting a vector of ones favours none of them.
    leading = vectors[:, values > values[-1] * (1 - 1e-10)]
    centrality: Floats = leading @ leading.sum(axis=0)
    return centrality


def _directed(weights: Floats) -> Floats:
    """The limit of (W + λI)ᵗ·1, which exists where eigenvalues tie. Zero if there is no cycle."""
    with late_import:
        from scipy.sparse import csgraph, csr_array

    count = len(weights)
    if csgraph.connected_components(csr_array(weights), connection="strong")[0] == count:
        return np.zeros(count)
    power = weights / np.abs(np.linalg.eigvals(weights)).max() + np.eye(count)
    centrality = np.ones(count)
    for _ in range(45):
        power = power @ power
        power /= power.sum(axis=1).max()
        before, centrality = centrality, power.sum(axis=1)
        if np.allclose(before, centrality, rtol=1e-12, atol=1e-14):
            break
    return centrality


def strengths_and_degrees(weights: Floats, floor: float) -> tuple[Floats, Integers]:
    """Each with a row for out and a row for in. Only a weight above `floor` adds to a degree."""
    strengths, degrees = np.zeros((2, len(weights))), np.zeros((2, len(weights)), np.int64)
    _add_up(plain(weights), floor, strengths, degrees)
    return strengths, degrees


@kernel
def _add_up(weights: Floats, floor: float, strengths: Floats, degrees: Integers) -> None:
    for i in range(len(weights)):
        for j in range(len(weights)):
            strengths[0, i] += weights[i, j]
            strengths[1, j] += weights[i, j]
            degrees[0, i] += weights[i, j] > floor
            degrees[1, j] += weights[i, j] > floor
