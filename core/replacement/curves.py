"""A life model tabulated once, so that any policy can be costed on it without new integrals."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..life.competing import rows_of
from ..life.model import Floats, Indices, LifeModel
from .lattice import gauss_rule

# Ages are tabulated where H(t) takes these values, so no scale of life is missed.
_HAZARDS = np.concatenate([np.geomspace(1e-12, 1e-4, 16), np.geomspace(1.3e-4, 25.0, 96)])
_FAMILY_SHARES = -np.expm1(
    -np.concatenate([np.geomspace(1e-6, 3e-3, 6), np.geomspace(6e-3, 6, 28)])
)
_BEYOND = np.linspace(0, 1, 11)[1:] ** 1.6


@dataclass(frozen=True, eq=False)
class LifeCurve:
    """`served[i]` is ∫R from zero to `ages[i]`: the mean life of a part changed at that age.

    For a family of draws, `served`, `mean` and every result have a leading row for each draw.
    """

    model: LifeModel
    ages: Floats
    served: Floats
    mean: Floats

    @property
    def change_rates(self) -> tuple[Floats, Floats]:
        """Planned changes and failures per unit of life, if changed at each of `ages` but zero."""
        failed, served = self.model.unreliability(self.ages[1:]), self.served[..., 1:]
        return (1 - failed) / served, failed / served

    @cached_property
    def mean_change_rates(self) -> tuple[Floats, Floats]:
        planned, failures = self.change_rates
        return averaged(planned), averaged(failures)

    def mean_within(self, limits: ArrayLike) -> Floats:
        """The mean life of a part that is changed at each of `limits`, which may be infinite."""
        wanted = np.atleast_1d(np.asarray(limits, dtype=float))
        finite = np.where(np.isinf(wanted), 0.0, wanted)
        below = np.searchsorted(self.ages, finite, side="right") - 1
        rest = _areas(self.model, self.ages[below], finite)
        return np.where(np.isinf(wanted), self.mean[..., None], self.served[..., below] + rest)


@dataclass(frozen=True, eq=False)
class Family(LifeModel):
    """Equally likely models of one life. Every result has a row for each of them.

    `members` has its parameters in columns, and `central` is one in the middle.
    """

    members: LifeModel
    central: LifeModel

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return self.members.cumulative_hazard(age)

    def reliability(self, age: ArrayLike) -> Floats:
        return self.members.reliability(age)

    def hazard(self, age: ArrayLike) -> Floats:
        return self.members.hazard(age)

    def quantile(self, fraction: ArrayLike) -> Floats:
        return self.members.quantile(fraction)

    @property
    def mean(self) -> Floats:  # type: ignore[override]
        return self.curve.mean

    @cached_property
    def curve(self) -> LifeCurve:
        """Tabulated closely where the central model fails, and on to the longest life's end."""
        near = np.clip(self.central.quantile(_FAMILY_SHARES), 1e-300, 1e250)
        reach = np.log(np.minimum(self.quantile([1 - 1e-6]).max(), 1e280) / near[-1])
        ages = np.concatenate([[0.0], near, near[-1] * np.exp(max(reach, 0.1) * _BEYOND)])
        served = _served(self.members, ages, 3)
        return LifeCurve(self, ages, served, served[:, -1])

    def rows(self, chosen: Indices) -> "Family":
        some = Family(rows_of(self.members, chosen), self.central)
        whole = self.curve
        vars(some)["curve"] = LifeCurve(some, whole.ages, whole.served[chosen], whole.mean[chosen])
        return some


def averaged(values: Floats) -> Floats:
    """A row of results for one model, or the mean of the rows of a family."""
    return values.mean(axis=0) if values.ndim > 1 else values


def life_curve(model: LifeModel) -> LifeCurve:
    return model.curve if isinstance(model, Family) else _one_curve(model)


@lru_cache(maxsize=2048)
def _one_curve(model: LifeModel) -> LifeCurve:
    ages = np.unique(np.append(0.0, np.minimum(model.quantile(-np.expm1(-_HAZARDS)), 1e300)))
    return LifeCurve(model, ages, _served(model, ages), np.asarray(model.mean))


def _served(model: LifeModel, ages: Floats, points: int = 4) -> Floats:
    return np.cumsum(_areas(model, np.append(0.0, ages[:-1]), ages, points), axis=-1)


def _areas(model: LifeModel, starts: Floats, ends: Floats, points: int = 4) -> Floats:
    nodes, weights = gauss_rule(starts, ends, points)
    values = model.reliability(nodes.ravel())
    return np.einsum("...ij,ij->...i", values.reshape(*values.shape[:-1], *nodes.shape), weights)
