"""The standardised regressors, laid out for the solver."""

from typing import NamedTuple

import numpy as np

from sysrisk.core.arrays import Floats
from sysrisk.core.compiled import inlined, inner, routine
from sysrisk.quantile.lanes import WIDTH, filled, index, load, store, total

# Rows are searched one machine word of marks at a time.
WORD = 64


class Design(NamedTuple):
    """`x` has n rows, and `columns` is its transpose. Column 0 is the intercept's ones.

    Every line is padded with zeros to whole lanes. `sums` are the columns' own.
    A constant column has a spread of 0, and is all zeros.
    """

    x: Floats
    columns: Floats
    sums: Floats
    centres: Floats
    spreads: Floats


@inlined
def padded(size: int, unit: int) -> int:
    return (size + unit - 1) // unit * unit


@routine
def aligned(lines: int, length: int) -> Floats:
    """Zeros with each row aligned to the CPU's cache lines, which halves a load's cost."""
    length = padded(length, WIDTH)
    space = np.zeros(lines * length + WIDTH)
    start = -(np.int64(space.ctypes.data) // 8) % WIDTH
    return space[start : start + lines * length].reshape((lines, length))


@inlined
def add_line(lines: Floats, which: int, weight: float, out: Floats) -> None:
    for j in range(0, lines.shape[1], WIDTH):
        store(out, j, load(out, j) + weight * load(lines, (which, j)))


@inlined
def dot_line(lines: Floats, which: int, vector: Floats, length: int) -> float:
    product = load(lines, (which, 0)) * load(vector, 0)
    for j in range(WIDTH, length, WIDTH):
        product += load(lines, (which, j)) * load(vector, j)
    return total(product)  # type: ignore[no-any-return]


@inlined
def dot_column(columns: Floats, which: int, vector: Floats) -> float:
    """Two sums at once, since each addition must wait for the one before."""
    even = odd = filled(0.0)
    for i in range(0, vector.size, 2 * WIDTH):
        even += load(columns, (which, i)) * load(vector, i)
        odd += load(columns, (which, i + WIDTH)) * load(vector, i + WIDTH)
    return total(even + odd)  # type: ignore[no-any-return]


@routine
def standardised(raw: Floats) -> Design:
    n, p = raw.shape[0], raw.shape[1] + 1
    moments = aligned(3, p)
    design = Design(aligned(n, p), aligned(p, padded(n, WORD)), moments[0], moments[1], moments[2])
    _standardise(raw, design)
    return design


@inner
def _standardise(raw: Floats, design: Design) -> None:
    x, columns, sums, centres, spreads = design
    n, p = x.shape[0], columns.shape[0]
    ones = columns[0]
    for i in range(n):
        x[i, 0] = ones[i] = 1.0
    sums[0] = n
    # Measured from the first row, a constant column is exactly zero.
    for first in range(0, n, WORD):
        for j in range(p - 1):
            origin = raw[0, j]
            for i in range(first, min(first + WORD, n)):
                columns[index(j + 1), index(i)] = raw[index(i), j] - origin
    for j in range(1, p):
        mean = dot_column(columns, j, ones) / n
        add_line(columns, 0, -mean, columns[j])
        centres[j], spreads[j] = (
            raw[0, j - 1] + mean,
            np.sqrt(dot_column(columns, j, columns[j]) / n),
        )
        factor = 1.0 / spreads[j] if spreads[j] else 0.0
        for i in range(0, n, WIDTH):
            store(columns, (j, i), factor * load(columns, (j, i)))
        sums[j] = dot_column(columns, j, ones)
    for first in range(0, n, WORD):
        for j in range(1, p):
            for i in range(first, min(first + WORD, n)):
                x[index(i), index(j)] = columns[index(j), index(i)]
