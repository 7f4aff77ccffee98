"""What some events cost a year, for an action that cannot say how much of it will be saved."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...life.bounds.base import tails
from ..section import Estimate


def at_stake(per_year: float, sizes: ArrayLike, confidence: float) -> Estimate | None:
    """`sizes` are the events behind the figure: the fewer and more uneven, the wider its range."""
    known = np.asarray(sizes, dtype=float)
    known = known[known > 0]
    if not (known.size and 0 < per_year < np.inf):
        return None
    events = known.sum() ** 2 / (known**2).sum()
    low, high = special.gammaincinv([events, events + 1], tails(confidence)) / events
    return Estimate(per_year, per_year * low, per_year * high)
