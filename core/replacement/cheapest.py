"""The cheapest policy for one part, and how sure its saving is."""

import math
from dataclasses import dataclass

import numpy as np

from ..life.bounds.base import central_range
from ..life.model import Floats, LifeModel
from .curves import LifeCurve, averaged, life_curve
from .policies import (
    RUN_TO_FAILURE,
    ChangeCosts,
    IntervalPolicy,
    Policy,
    age_cost_rates,
    interval_cost_rates,
)

# A planned change must save this share of the cost; less is a mere curiosity of the far tail.
LEAST_SAVING = 0.001
NEAR_OPTIMUM = 0.05
# A change with less than this chance of paying is not advised. `benchmarks.advice` shows why.
WORTH_TRYING = 0.82
_STEPS = np.linspace(0.0, 1.0, 65)


@dataclass(frozen=True)
class Spread:
    """The central range of a saving over the draws of a fit, and the share of them that gain."""

    low: float
    high: float
    chance: float

    @classmethod
    def of(cls, savings: Floats, confidence: float) -> "Spread":
        # Counted so that a finite number of draws never claims certainty.
        chance = (np.count_nonzero(savings > 0) + 0.5) / (savings.size + 1)
        return cls(*central_range(savings, confidence), float(chance))


def too_unsure(spread: Spread | None) -> bool:
    return spread is not None and spread.chance < WORTH_TRYING


def best_age(model: LifeModel, costs: ChangeCosts) -> float | None:
    """The replacement age with the least cost per unit of life; None for run to failure.

    For a family of models, that is the cost on average over them.
    """
    if costs.planned >= costs.failure:
        return None
    curve = life_curve(model)
    ages, rates = _tabulated(curve, costs)
    left_to_fail = float(np.mean(costs.failure / curve.mean)) + costs.background
    at = int(rates.argmin())
    if rates[at] >= left_to_fail:
        return None
    if curve.mean.ndim:  # an average is smooth, and dear to evaluate
        age, least = _vertex(ages, rates, at)
        return age if least <= left_to_fail * (1 - LEAST_SAVING) else None
    # Zoom in on the minimum: unlike a root of the slope, this also finds one at a kink.
    for _ in range(3):
        low, high = ages[max(at - 1, 0)], ages[min(at + 1, ages.size - 1)]
        ages = low + (high - low) * _STEPS
        rates = age_cost_rates(curve, costs, ages)
        at = int(rates.argmin())
    return float(ages[at]) if rates[at] <= left_to_fail * (1 - LEAST_SAVING) else None


def least_rates(curve: LifeCurve, costs: ChangeCosts) -> Floats:
    """For each model of a family, about the cost at its own best age."""
    planned, failures = curve.change_rates
    return (costs.planned * planned + costs.failure * failures).min(axis=-1) + costs.background


def near_best(model: LifeModel, costs: ChangeCosts, best: float) -> tuple[float, float]:
    """The ages within 5% of the least cost. The upper is infinite if running on is within it."""
    curve = life_curve(model)
    ages, rates = _tabulated(curve, costs)
    ceiling = float(age_cost_rates(curve, costs, best).mean()) * (1 + NEAR_OPTIMUM)
    # No age can be cheap enough if its planned changes alone cost more than the ceiling.
    youngest = costs.planned / (ceiling - costs.background)
    too_young, too_old = (ages[(rates > ceiling) & side] for side in (ages < best, ages > best))
    start = too_young.max(initial=youngest * 0.999)
    low = _crossing(curve, costs, start, ages[ages > start].min(initial=best), ceiling)
    if too_old.size == 0:
        return low, np.inf
    end = too_old[0]
    return low, _crossing(curve, costs, end, ages[ages < end].max(initial=best), ceiling)


def best_interval(model: LifeModel, costs: ChangeCosts, between_shutdowns: float) -> IntervalPolicy:
    """The cheapest whole number of shutdowns between changes, up to one and a half mean lives.

    Longer intervals only approach the cost of running to failure, from above.
    """
    curve = life_curve(model)
    longest = min(float(np.median(curve.mean)), curve.ages[-1])
    most = np.clip(1.5 * longest / between_shutdowns, 1, 1e6)
    counts = np.unique(np.geomspace(1, most, 400).round())
    rates = averaged(interval_cost_rates(curve, costs, counts * between_shutdowns))
    return IntervalPolicy(int(counts[rates.argmin()]), between_shutdowns)


def cheapest(rates: dict[Policy, float]) -> Policy:
    """The policy to advise among `rates`, which must hold run to failure."""
    best = min(rates, key=rates.__getitem__)
    return best if rates[best] <= rates[RUN_TO_FAILURE] * (1 - LEAST_SAVING) else RUN_TO_FAILURE


def _vertex(ages: Floats, rates: Floats, at: int) -> tuple[float, float]:
    """The lowest point of the parabola in ln age through `at` and its neighbours."""
    if not 0 < at < ages.size - 1:
        return float(ages[at]), float(rates[at])
    left, middle, right = map(math.log, ages[at - 1 : at + 2])
    before, least, after = rates[at - 1 : at + 2].tolist()
    down, up = (least - before) / (middle - left), (after - least) / (right - middle)
    bend = (up - down) / (right - left)
    slope = down + bend * (middle - left)
    return math.exp(middle - slope / (2 * bend)), least - slope**2 / (4 * bend)


def _tabulated(curve: LifeCurve, costs: ChangeCosts) -> tuple[Floats, Floats]:
    planned, failures = curve.mean_change_rates
    return curve.ages[1:], costs.planned * planned + costs.failure * failures + costs.background


def _crossing(
    curve: LifeCurve, costs: ChangeCosts, dear: float, cheap: float, ceiling: float
) -> float:
    """The age between `dear` and `cheap` at which the cost rate passes `ceiling`."""
    ages = dear * (cheap / dear) ** _STEPS[:: 16 if curve.mean.ndim else 1]
    rates = averaged(age_cost_rates(curve, costs, ages))
    after = max(1, int(np.argmax(rates <= ceiling)))
    pair = [after, after - 1]
    return float(np.interp(ceiling, rates[pair], ages[pair]))
