"""Replacement policies and their long-run cost. They know a life model, and nothing of fitting."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..life.model import Floats
from .curves import LifeCurve
from .renewal import renewal_function

# Past this many lives the renewal function is a straight line, and is extended as one.
_LIVES_SOLVED = 40


@dataclass(frozen=True)
class ChangeCosts:
    """What one change of each kind costs, in money, hours or any other measure.

    `at_shutdown` is for a planned change made while the plant stands anyway. `background` accrues
    per unit of life whatever the policy.
    """

    planned: float
    failure: float
    at_shutdown: float | None = None
    background: float = 0.0

    @property
    def in_shutdown(self) -> float:
        return self.planned if self.at_shutdown is None else self.at_shutdown

    def sudden_only(self, sudden_rate: float) -> "ChangeCosts":
        """The costs where wear is seen in time, so that only sudden failures are unplanned."""
        extra = (self.failure - self.planned) * sudden_rate
        return ChangeCosts(self.planned, self.planned, self.at_shutdown, self.background + extra)


@dataclass(frozen=True)
class AgePolicy:
    """Change a part when it fails or reaches an age: `ages[i]` for the share `shares[i]` of parts.

    One age is the classic policy. Several describe a plant whose planned changes come at
    scattered ages; an infinite age is for the parts that are left to fail.
    """

    ages: tuple[float, ...]
    shares: tuple[float, ...] = (1.0,)

    @classmethod
    def at(cls, age: float) -> "AgePolicy":
        return cls((float(age),))

    @property
    def planned_share(self) -> float:
        return sum(s for age, s in zip(self.ages, self.shares, strict=True) if age < math.inf)

    @property
    def typical_age(self) -> float | None:
        """The median of the planned ages; None where every part is left to fail."""
        if not self.planned_share:
            return None
        return self.ages[int(np.searchsorted(np.cumsum(self.shares), self.planned_share / 2))]

    def cost_rate(self, curve: LifeCurve, costs: ChangeCosts) -> Floats:
        cost, length = _cycles(curve, costs, self.ages)
        return cost @ self.shares / (length @ self.shares) + costs.background


@dataclass(frozen=True)
class IntervalPolicy:
    """Change every part at each `shutdowns`-th shutdown, whatever its age, and on failure."""

    shutdowns: int
    between_shutdowns: float

    @property
    def interval(self) -> float:
        return self.shutdowns * self.between_shutdowns

    def cost_rate(self, curve: LifeCurve, costs: ChangeCosts) -> Floats:
        return interval_cost_rates(curve, costs, [self.interval])[..., 0]


Policy = AgePolicy | IntervalPolicy
RUN_TO_FAILURE = AgePolicy.at(math.inf)
# With these as costs, a policy's cost rate is a count per unit of life.
PARTS_USED = ChangeCosts(planned=1.0, failure=1.0)
UNPLANNED_STOPS = ChangeCosts(planned=0.0, failure=1.0)


def age_cost_rates(curve: LifeCurve, costs: ChangeCosts, ages: ArrayLike) -> Floats:
    """Cost per unit of life of changing at each of `ages`: a life's cost over its length."""
    cost, length = _cycles(curve, costs, ages)
    return cost / length + costs.background


def interval_cost_rates(curve: LifeCurve, costs: ChangeCosts, intervals: ArrayLike) -> Floats:
    spans = np.asarray(intervals, dtype=float)
    spent = costs.in_shutdown + costs.failure * expected_failures(curve, spans)
    return spent / spans + costs.background


def expected_failures(curve: LifeCurve, spans: Floats) -> Floats:
    """The renewal function: failures within each of `spans` on a position that starts new."""
    return _expected_failures(curve, np.asarray(spans, dtype=float).tobytes()).copy()


@lru_cache(maxsize=64)  # it is the dearest step of advice, and no cost changes it
def _expected_failures(curve: LifeCurve, packed: bytes) -> Floats:
    spans = np.frombuffer(packed)
    solved = np.minimum(spans, _LIVES_SOLVED * np.median(curve.mean))
    cells = 256 if curve.mean.ndim else 1024
    within = renewal_function(curve.model.reliability, solved, cells)
    return within + (spans - solved) / curve.mean[..., None]


def _cycles(curve: LifeCurve, costs: ChangeCosts, ages: ArrayLike) -> tuple[Floats, Floats]:
    limits = np.atleast_1d(np.asarray(ages, dtype=float))
    never = np.isinf(limits)
    failed = np.where(never, 1.0, curve.model.unreliability(np.where(never, 0.0, limits)))
    return costs.planned + (costs.failure - costs.planned) * failed, curve.mean_within(limits)
