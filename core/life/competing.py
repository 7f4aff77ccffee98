"""Several causes, or several parts in series, racing to end one life."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..common.findings import InputError
from .model import Floats, Indices, LifeModel

# Integrals are split where the combined H(t) takes these values, so no scale of life is missed.
_HAZARD_BREAKS = np.concatenate([np.geomspace(1e-12, 0.5, 28), np.arange(1.0, 37.0)])
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


@dataclass(frozen=True, init=False)
class CompetingRisks(LifeModel):
    """The life that ends at the first of several independent failures: their hazards add."""

    models: tuple[LifeModel, ...]

    def __init__(self, models: Iterable[LifeModel]) -> None:
        object.__setattr__(self, "models", tuple(models))
        if not self.models:
            raise InputError("models is empty: give at least one life model.")

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return np.sum([model.cumulative_hazard(age) for model in self.models], axis=0)

    def hazard(self, age: ArrayLike) -> Floats:
        return np.sum([model.hazard(age) for model in self.models], axis=0)

    @np.errstate(divide="ignore", invalid="ignore", over="ignore")
    def quantile(self, fraction: ArrayLike) -> Floats:
        fractions = np.asarray(fraction, dtype=float)
        target = -np.log1p(-fractions)
        # One cause alone reaches H no sooner than all do, and one of k carries at least H/k.
        share = -np.expm1(-target / len(self.models))
        latest = np.min([model.quantile(fractions) for model in self.models], axis=0)
        earliest = np.min([model.quantile(share) for model in self.models], axis=0)
        low, high = np.log(np.maximum(earliest, 1e-300)), np.log(latest)
        at, open_ended = high, ~np.isfinite(high)
        for _ in range(80):
            age = np.exp(at)
            total = self.cumulative_hazard(age)
            low, high = np.where(total < target, at, low), np.where(total < target, high, at)
            step = np.log(target / total) * total / (age * self.hazard(age))
            settled = open_ended | (np.abs(step) < 1e-12) | (high - low < 1e-12)
            if settled.all():
                break
            inside = (low < at + step) & (at + step < high)
            at = np.where(settled, at, np.where(inside, at + step, (low + high) / 2))
        return np.where(open_ended, latest, np.exp(at))[()]

    @property
    def mean(self) -> float:
        if len(self.models) == 1:
            return self.models[0].mean
        first, ages, weights = self._quadrature
        return float(first + weights @ self.reliability(ages))

    @property
    def shares(self) -> Floats:
        """For each model, the chance that it is the one that ends the life."""
        _, ages, weights = self._quadrature
        surviving = weights * self.reliability(ages)
        chances = np.array([model.hazard(ages) @ surviving for model in self.models])
        return chances / chances.sum()

    @cached_property
    def _quadrature(self) -> tuple[float, Floats, Floats]:
        """The age below which R is 1, then Gauss-Legendre ages and weights in ln t above it."""
        breaks = np.clip(self.quantile(-np.expm1(-_HAZARD_BREAKS)), 1e-300, 1e300)
        for model in self.models:
            if model.quantile(0.0) > 0:  # a failure-free period ends in a kink
                own = model.quantile([0.0, 1e-4, 1e-2, 0.1])
                breaks = np.union1d(breaks, own[(own > breaks[0]) & (own < breaks[-1])])
        edges = np.log(breaks)
        half = np.diff(edges)[:, None] / 2
        ages = np.exp(edges[:-1, None] + half * (1 + _NODES))
        return float(breaks[0]), ages.ravel(), (ages * half * _WEIGHTS).ravel()


def stacked(models: Sequence[Any]) -> LifeModel:
    """Models of one family as a single model whose parameters are columns."""
    first = models[0]
    if isinstance(first, CompetingRisks):
        return CompetingRisks(map(stacked, zip(*(m.models for m in models), strict=True)))
    names = [field.name for field in fields(first)]
    return type(first)(**{n: np.array([getattr(m, n) for m in models])[:, None] for n in names})


def rows_of(family: Any, chosen: Indices) -> LifeModel:
    """Some of the models that were `stacked`."""
    if isinstance(family, CompetingRisks):
        return CompetingRisks(rows_of(model, chosen) for model in family.models)
    return type(family)(**{f.name: getattr(family, f.name)[chosen] for f in fields(family)})
