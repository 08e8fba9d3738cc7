"""The stationary block bootstrap of Politis and Romano."""

import numpy as np

from sysrisk.core.arrays import Integers

# The quantiles that bound every interval.
BAND = (0.05, 0.95)
# What `block_samples` takes at its peak, for each row of each sample.
SAMPLED_ROW_BYTES = 48


def block_samples(rows: int, draws: int, seed: int) -> Integers:
    """Row numbers, one sample a line. Blocks wrap around, and their mean length is 2·∛rows."""
    # Drawn sample by sample, so that asking for more leaves the first ones as they were.
    uniform = np.random.default_rng(seed).random((draws, 2, rows))
    positions = np.arange(rows)
    begins = np.maximum.accumulate(positions * (uniform[:, 0] < 0.5 / np.cbrt(rows)), axis=1)
    firsts = np.take_along_axis((rows * uniform[:, 1]).astype(np.int64), begins, axis=1)
    samples: Integers = (firsts + positions - begins) % rows
    return samples
