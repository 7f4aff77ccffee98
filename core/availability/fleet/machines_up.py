"""How many of a fleet's machines are up at a time."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from ...life.model import Floats, Indices
from ..spans import Spans

MOST_ADDED = 10_000


def chance_at_least(shares: Floats) -> Floats:
    """Item k is the chance that k or more are up, of independent machines with these `shares`."""
    exactly = np.ones(1)
    for share in shares:
        exactly = np.convolve(exactly, [1 - share, share])
    return np.cumsum(exactly[::-1])[::-1].clip(max=1)


def machines_needed(shares: Floats, wanted: int, chance: float) -> int | None:
    """The smallest fleet with `wanted` up at that `chance`; None where no size would do.

    Machines that are added, or kept where fewer will do, have the fleet's mean availability.
    """
    at_least, mean, owned = chance_at_least(shares), float(shares.mean()), len(shares)
    if wanted <= owned and at_least[wanted] >= chance:
        enough = _tail(wanted, np.arange(owned), mean) >= chance
        return int(enough.argmax()) if enough.any() else owned
    exactly, short = -np.diff(at_least, append=0), wanted - np.arange(owned + 1)
    low, high = 0, wanted + MOST_ADDED
    if exactly @ _tail(short, high, mean) < chance:
        return None
    while high - low > 1:
        middle = (low + high) // 2
        is_enough = exactly @ _tail(short, middle, mean) >= chance
        low, high = (low, middle) if is_enough else (middle, high)
    return owned + high


def _tail(least: int | Indices, trials: int | Indices, share: float) -> Floats:
    """The binomial chance of `least` or more."""
    tail = special.betainc(np.maximum(least, 1), np.maximum(trials - least + 1, 1), share)
    return np.where(np.less_equal(least, 0), 1.0, np.where(np.greater(least, trials), 0.0, tail))


def share_at_least(down: Sequence[Spans], opened: float, closed: float) -> Floats:
    """Item k is the share of the time from `opened` to `closed` in which k or more were up."""
    starts, ends = (np.concatenate([getattr(s, side) for s in down]) for side in ("start", "end"))
    times = np.concatenate([[opened], starts, ends, [closed]]).clip(opened, closed)
    steps = np.repeat([0, -1, 1, 0], [1, len(starts), len(ends), 1])
    order = np.argsort(times, kind="stable")
    up = (len(down) + np.cumsum(steps[order])[:-1]).clip(0, len(down))
    hours = np.bincount(up, np.diff(times[order]), len(down) + 1)
    return np.cumsum(hours[::-1])[::-1] / (closed - opened)


def stopped_together(down: Sequence[Spans], hours: float) -> tuple[float, float]:
    """Stops that began while another machine was down: as logged, and if all were independent."""
    starts = np.concatenate([each.start for each in down])
    ends = np.sort(np.concatenate([each.end for each in down]))
    under_way = np.searchsorted(np.sort(starts), starts) - np.searchsorted(ends, starts, "right")
    shares = np.array([(each.end - each.start).sum() for each in down]) / hours
    counts = np.array([len(each.start) for each in down])
    return float(under_way.sum()), float(counts @ (shares.sum() - shares))
