"""What a plant does today, read from the ages at which it took out parts that had not failed."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..life import LifeSample, kaplan_meier
from ..life.model import Floats, LifeModel
from .curves import life_curve
from .policies import AgePolicy

_MOST_AGES = 40


def logged_practice(removals: LifeSample) -> AgePolicy:
    """The scatter of planned ages, from lives whose "failures" are the planned removals.

    A part that failed first hides the age at which it would have been changed, so the plain
    mean of the planned ages is too low. The product-limit estimate allows for that.
    """
    curve = kaplan_meier(removals)
    ages, shares = curve.ages, curve.before - curve.reliability
    if ages.size > _MOST_AGES:
        group = np.arange(ages.size) * _MOST_AGES // ages.size
        pooled = np.bincount(group, shares).astype(float)
        ages, shares = np.bincount(group, shares * ages) / np.maximum(pooled, 1e-300), pooled
    ages, shares = np.append(ages, math.inf), np.append(shares, curve.reliability[-1])
    kept = shares > 1e-12
    return AgePolicy(tuple(ages[kept].tolist()), tuple(shares[kept].tolist()))


@dataclass(frozen=True)
class ServiceLife(LifeModel):
    """The time a part stays fitted, when it may fail or be taken out at scattered ages."""

    model: LifeModel
    policy: AgePolicy

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        spared = np.append(np.cumsum(self.policy.shares[::-1])[::-1], 0.0)
        passed = np.searchsorted(self.policy.ages, np.asarray(age, dtype=float), side="right")
        with np.errstate(divide="ignore"):
            return self.model.cumulative_hazard(age) - np.log(spared[passed])

    def hazard(self, age: ArrayLike) -> Floats:
        """Between the planned ages, at which the chance of removal is a lump."""
        return self.model.hazard(age)

    def quantile(self, fraction: ArrayLike) -> Floats:
        # Within each gap between planned ages the model's own quantile applies, rescaled.
        left = 1 - np.asarray(fraction, dtype=float)[..., None]
        own = np.clip(1 - left / np.cumsum(self.policy.shares[::-1])[::-1], 0.0, 1.0)
        failing = self.model.quantile(own.ravel())
        failing = failing.reshape(*failing.shape[:-1], *own.shape)
        return np.minimum(failing, self.policy.ages).max(axis=-1)

    @cached_property
    def mean(self) -> Any:
        """A number, or one for each model of a family."""
        return life_curve(self.model).mean_within(self.policy.ages) @ self.policy.shares
