"""The maximum-entropy matrix of exposures, from each firm's interbank totals."""

import numpy as np

from sysrisk.core.arrays import Floats

MOST_STEPS = 200_000
TOLERANCE = 1e-11


def maximum_entropy(lent: Floats, borrowed: Floats) -> Floats:
    """[lender, borrower], as even as the totals and an empty diagonal allow.

    Its last row and column are the world outside, which takes what the firms cannot have lent to
    or borrowed from each other, and no more.
    """
    total = max(lent.sum(), borrowed.sum(), (lent + borrowed).max())
    lent, borrowed = (np.append(side, total - side.sum()) for side in (lent, borrowed))
    hub = int((lent + borrowed).argmax())
    if lent[hub] + borrowed[hub] >= total * (1 - TOLERANCE):
        # One firm is a party to every loan. The scaling below would never converge to that.
        matrix = np.zeros((len(lent), len(lent)))
        matrix[hub], matrix[:, hub] = borrowed, lent
    else:
        columns = borrowed / total
        for _ in range(MOST_STEPS):
            rows = lent / (columns.sum() - columns)
            columns = borrowed / (rows.sum() - rows)
            if np.abs(rows * (columns.sum() - columns) - lent).max() <= TOLERANCE * total:
                break
        matrix = np.outer(rows, columns)
    np.fill_diagonal(matrix, 0.0)
    return matrix
