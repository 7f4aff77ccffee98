"""Demand for spares under each replacement policy."""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from ..life.model import Floats, LifeModel
from .curves import Family
from .policies import AgePolicy, IntervalPolicy, Policy
from .practice import ServiceLife
from .renewal import Demand, check_countable, demand, steady_demand, survival_from


@lru_cache(maxsize=4096)
def policy_demand(
    model: LifeModel,
    policy: Policy,
    horizon: float,
    ages: tuple[float, ...],
    next_shutdown: float = 0.0,
) -> Demand:
    """Parts used within `horizon` by positions of the present `ages`."""
    if isinstance(policy, AgePolicy):
        life, limit = _service_life(model, policy)
        return demand(life, horizon, ages, limit)
    first = first_interval_change(policy, max(ages), next_shutdown)
    if first > horizon:
        return demand(model, horizon, ages)
    rest = _from_a_joint_change(model, policy.interval, horizon - first)
    return demand(model, first, ages) + rest.times(len(ages))


@lru_cache(maxsize=4096)
def settled_demand(model: LifeModel, policy: Policy, horizon: float, positions: int) -> Demand:
    """Parts used within `horizon` once the policy has run for long and today's ages are past.

    For a fixed interval this is the busiest such time: the one that ends in a planned change.
    """
    if isinstance(policy, AgePolicy):
        life, limit = _service_life(model, policy)
        return steady_demand(life, horizon, limit, ServiceLife(model, policy).mean).times(positions)
    before = horizon % policy.interval
    run_up = demand(model, before, (policy.interval - before,))
    return (run_up + _from_a_joint_change(model, policy.interval, horizon - before)).times(
        positions
    )


def check_policy(model: LifeModel, policy: Policy, horizon: float, positions: int) -> None:
    """Raise now the InputError that counting this demand would."""
    if isinstance(policy, IntervalPolicy):
        mean = min(model.mean, policy.interval)
    else:
        mean = ServiceLife(model, policy).mean if policy.planned_share else model.mean
    check_countable(horizon / mean, positions)


def first_interval_change(policy: IntervalPolicy, oldest: float, next_shutdown: float) -> float:
    """The last shutdown before the oldest part passes the interval, or else the next one."""
    spare = (policy.interval - oldest - next_shutdown) / policy.between_shutdowns
    return next_shutdown + max(0, math.floor(spare + 1e-9)) * policy.between_shutdowns


def _service_life(model: LifeModel, policy: AgePolicy) -> tuple[LifeModel, float | None]:
    """The life to count with, and the age that no part passes."""
    limit = policy.ages[-1] if math.isfinite(policy.ages[-1]) else None
    if len(policy.ages) == 1:
        return model, limit
    return ServiceLife(model, AgePolicy((*policy.ages[:-1], math.inf), policy.shares)), limit


def _from_a_joint_change(model: LifeModel, interval: float, horizon: float) -> Demand:
    """One position's demand from the instant of a planned change, that change included."""
    whole = math.floor(horizon / interval + 1e-9)
    parts = Demand.exactly(whole + 1) + demand(model, max(0.0, horizon - whole * interval))
    return parts + demand(model, interval).times(whole) if whole else parts


def telling_draws(
    family: Family, policy: Policy, horizon: float, ages: Floats, service_level: float, count: int
) -> tuple[Family, Floats]:
    """About `count` of the family, from light demand to heavy, and the share that each stands for.

    They are evenly spaced in normal score. One lies at the service level itself, which is the
    answer where there are so many positions that only the doubt about the life matters.
    """
    limit = (
        policy.interval if isinstance(policy, IntervalPolicy) else policy.typical_age or math.inf
    )
    first, each = family.curve.mean_within([min(horizon, limit), limit]).T
    some = np.sort(ages)[len(ages) // 16 :: len(ages) // 8 + 1]
    failing = 1 - survival_from(family, some, [min(horizon, limit)]).mean(axis=(1, 2))
    order = np.argsort(failing + (horizon - first) / each)
    shares, weights = _strata(service_level, count)
    return family.rows(order[(shares * len(order)).astype(int)]), weights


@lru_cache(maxsize=16)
def _strata(level: float, count: int) -> tuple[Floats, Floats]:
    step, score = 5.2 / count, float(special.ndtri(level))
    below, above = (score + 2.2) / step, max(3.0 - score, 0.6) / step
    scores = score + step * np.arange(-round(max(below, 1)), round(above) + 1)
    edges = special.ndtr(scores[1:] - step / 2)
    return special.ndtr(scores), np.diff(edges, prepend=0.0, append=1.0)
