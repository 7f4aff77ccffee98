"""Changing all the parts of a machine in one stop, against changing each on its own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..life import CompetingRisks
from ..life.model import Floats
from .curves import Family, LifeCurve, averaged, life_curve
from .policies import ChangeCosts, expected_failures

# "age": all are changed when any fails, or at an age. "interval": all are changed at a fixed
# interval, and one that fails in between is changed alone.
Rule = Literal["age", "interval"]


@dataclass(frozen=True)
class Member:
    curve: LifeCurve
    positions: int
    costs: ChangeCosts


@dataclass(frozen=True, eq=False)
class JointCycle:
    """For each of `ages`: the mean time between joint changes, and what failures add to each."""

    rule: Rule
    ages: Floats
    length: Floats
    failures_cost: Floats
    background: float

    def averaged(self) -> "JointCycle":
        """For families of models: one cycle whose cost rates are the means of theirs."""
        per_life = averaged(1 / self.length)
        failures = averaged(self.failures_cost / self.length) / per_life
        return replace(self, length=1 / per_life, failures_cost=failures)

    def cost_rates(self, joint_cost: float) -> Floats:
        return (joint_cost + self.failures_cost) / self.length + self.background

    def break_even(self, separate_rate: float) -> float:
        """The dearest joint change that still matches `separate_rate`, at its best age."""
        return float(np.max((separate_rate - self.background) * self.length - self.failures_cost))


def joint_cycles(members: Sequence[Member]) -> tuple[JointCycle, JointCycle]:
    """Both rules, over all the ages worth trying. The last age of "age" is the first failure."""
    models = [member.curve.model for member in members]
    first = CompetingRisks(each.central if isinstance(each, Family) else each for each in models)
    in_doubt = any(isinstance(each, Family) for each in models)
    steps, reach = (240, 10) if in_doubt else (1200, 1)
    copies = max(member.positions for member in members)
    coarse = life_curve(first).ages[1:]
    # Several positions of a part bring the first failure forward, and the best age with it.
    earliest = float(first.quantile(1e-5 / copies))
    ages = np.union1d(coarse, np.geomspace(earliest, reach * coarse[-1], steps))
    longest = min(3 * first.mean, coarse[-1])
    intervals = np.geomspace(min(earliest, longest / 100), longest, steps)
    by_age, fixed = joint_cycle(members, "age", ages), joint_cycle(members, "interval", intervals)
    return by_age.averaged(), fixed.averaged()


def joint_cycle(members: Sequence[Member], rule: Rule, ages: Floats) -> JointCycle:
    """`ages` must be a fine grid from near zero for "age"; any intervals do for "interval"."""
    background = sum(m.positions * m.costs.background for m in members)
    if rule == "interval":
        each = [m.positions * m.costs.failure * expected_failures(m.curve, ages) for m in members]
        return JointCycle(rule, ages, ages, np.sum(np.broadcast_arrays(*each), axis=0), background)

    # Each step is short enough to hold the hazards constant, which makes both integrals exact.
    hazards = [
        m.positions * np.minimum(m.curve.model.cumulative_hazard(ages), 1e6) for m in members
    ]
    steps = np.diff(np.broadcast_arrays(*hazards), prepend=0.0, axis=-1)
    step = np.maximum(steps.sum(axis=0), 1e-300)
    per_hazard = np.exp(step - np.cumsum(step, axis=-1)) * -np.expm1(-step) / step
    extras = np.array([m.costs.failure - m.costs.planned for m in members])
    length = np.cumsum(per_hazard * np.diff(ages, prepend=0.0), axis=-1)
    failures_cost = np.cumsum(per_hazard * np.tensordot(extras, steps, 1), axis=-1)
    return JointCycle(rule, ages, length, failures_cost, background)
