"""Random times that stay the same for each segment and history, whatever else happens.

A line and its altered copy then meet the same luck, so the difference between them is sharp.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from ...life.model import Floats, Indices

_SIZE = 2**16


@lru_cache(maxsize=64)
def _unit_times(sigma: float | None) -> Floats:
    """Evenly spaced quantiles with a mean of exactly 1, so that reusing them adds no bias."""
    shares = (np.random.default_rng(0).permutation(_SIZE) + 0.5) / _SIZE
    times = -np.log(shares) if sigma is None else np.exp(sigma * ndtri(shares))
    return times / times.mean()


class Draws:
    """`means` has a row for each segment and a column for each history."""

    def __init__(self, means: Floats, sigmas: Sequence[float | None], random: Generator) -> None:
        kinds = list(dict.fromkeys(sigmas))
        self._times = np.concatenate([_unit_times(sigma) for sigma in kinds])
        self._base = np.repeat([_SIZE * kinds.index(sigma) for sigma in sigmas], means.shape[1])
        self._means = means.ravel()
        self._at = random.integers(_SIZE, size=means.size)
        self._stride = 2 * random.integers(_SIZE // 2, size=means.size) + 1

    def take(self, cells: Indices) -> Floats:
        """The next time for each of these positions in the flattened `means`."""
        self._at[cells] = at = (self._at[cells] + self._stride[cells]) & (_SIZE - 1)
        return self._times[self._base[cells] + at] * self._means[cells]
