"""The leading eigenvector of a sparse network, which may be in pieces."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from sysrisk.core.arrays import Floats

DENSE_UP_TO = 64
TIE = 1e-9


def leading_eigenvector(links: sparse.csr_array) -> Floats:
    """Of unit length and never negative; zero for an empty network. `links` is symmetric.

    It lives on the strongest connected part. Where parts tie, it is the projection of a vector of
    ones, which favours none of them.
    """
    vector, best = np.zeros(links.shape[0]), 0.0
    if not links.nnz:
        return vector
    count, labels = csgraph.connected_components(links, connection="strong")
    # No part's eigenvalue exceeds its largest row sum.
    bounds = np.zeros(count)
    np.maximum.at(bounds, labels, links.sum(axis=1))
    for part in np.argsort(-bounds):
        if bounds[part] < best * (1 - TIE):
            break
        members = np.flatnonzero(labels == part)
        value, own = _of_connected(links[members][:, members])
        if value > best * (1 + TIE):
            vector[:], best = 0.0, value
        if value >= best * (1 - TIE):
            vector[members] = own * own.sum()
    return vector / float(np.linalg.norm(vector))


def _of_connected(links: sparse.csr_array) -> tuple[float, Floats]:
    if links.shape[0] <= DENSE_UP_TO:
        values, vectors = np.linalg.eigh(links.toarray())
    else:
        start = np.ones(links.shape[0])
        values, vectors = linalg.eigsh(links, k=1, which="LA", v0=start, ncv=12, tol=1e-12)
    return float(values[-1]), np.abs(vectors[:, -1])
