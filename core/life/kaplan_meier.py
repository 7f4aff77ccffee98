"""Reliability as observed, with no distribution assumed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .model import Floats
from .sample import LifeSample


@dataclass(frozen=True, eq=False)
class SurvivalCurve:
    """A step curve that falls to `reliability` at each of `ages`, and is known up to `end`."""

    ages: Floats
    reliability: Floats
    end: float

    def at(self, age: ArrayLike) -> Floats:
        steps = np.searchsorted(self.ages, np.asarray(age, dtype=float), side="right")
        return np.concatenate([[1.0], self.reliability])[steps]

    @property
    def before(self) -> Floats:
        """The reliability just before each step."""
        return np.concatenate([[1.0], self.reliability])[:-1]


def kaplan_meier(sample: LifeSample) -> SurvivalCurve:
    """The product-limit estimate; Turnbull's, where failures were found at inspections.

    A part counts as at risk only from its entry age.
    """
    ages = _step_ages(sample) if sample.inspected else np.unique(sample.times[sample.failed])
    found, counts = sample.found, sample.counts

    def steps_by(limits: Floats) -> np.ndarray:
        return np.searchsorted(ages, limits, side="right")

    def spread(first: np.ndarray, stop: np.ndarray, weights: Floats) -> Floats:
        """At each step, the sum of the weights whose range of steps holds it."""
        size = ages.size + 1
        return np.cumsum(np.bincount(first, weights, size) - np.bincount(stop, weights, size))[:-1]

    exact = sample.failed & ~found
    ends = steps_by(sample.times)
    failures = np.bincount(ends[exact] - 1, counts[exact], ages.size)
    at_risk = spread(steps_by(sample.entry), np.where(found, ages.size, ends), counts)
    if not sample.inspected:
        surviving = np.cumprod(1 - failures / at_risk, dtype=np.float64)
        return SurvivalCurve(ages, surviving, float(sample.times.max()))

    first, stop = steps_by(sample.last_good[found]), ends[found]
    reliability = np.linspace(1, 0, ages.size + 2)[:-1]
    for _ in range(2000):
        # Share each found failure among the steps in its gap, then recount who was at risk.
        in_gap = np.maximum(reliability[first] - reliability[stop], 1e-12)
        shared = -np.diff(reliability) * spread(first, stop, counts[found] / in_gap)
        remaining = np.maximum(at_risk - (np.cumsum(shared) - shared), 1e-12)
        hazards = np.clip((failures + shared) / remaining, 0, 1 - 1e-9)
        previous, reliability = reliability, np.concatenate([[1.0], np.cumprod(1 - hazards)])
        if np.abs(reliability - previous).max() < 1e-8:
            break
    return SurvivalCurve(ages, reliability[1:], float(sample.times.max()))


def _step_ages(sample: LifeSample) -> Floats:
    """Exact failures, and the end of each gap that holds no shorter one (Turnbull's intervals)."""
    ends = np.unique(sample.times[sample.failed])
    exact = sample.failed & ~sample.found
    kept = np.isin(ends, sample.times[exact])
    following = np.searchsorted(ends, sample.survived[~exact], side="right")
    kept[following[following < ends.size]] = True
    return ends[kept]
