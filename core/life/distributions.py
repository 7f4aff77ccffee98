"""The life distributions.

Parameters may also be arrays that broadcast against the ages, so a fitter can try many at once.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..common.findings import InputError
from .model import Floats, LifeModel

# Zero and infinity are the right limits at the ends of the age axis, not faults.
_limits_allowed = np.errstate(divide="ignore", over="ignore", invalid="ignore")


def _ages(age: ArrayLike) -> Floats:
    return np.maximum(np.asarray(age, dtype=float), 0.0)


def _hazard_at(fraction: ArrayLike) -> Floats:
    return -np.log1p(-np.asarray(fraction, dtype=float))


def _normal_hazard(score: ArrayLike) -> Floats:
    return np.sqrt(2 / np.pi) / special.erfcx(np.divide(score, np.sqrt(2)))


def _require_positive(**parameters: float) -> None:
    for name, value in parameters.items():
        valid = (value > 0) & (value < np.inf)
        if not (valid.all() if isinstance(valid, np.ndarray) else valid):
            raise InputError(f"{name} must be a number above zero, not {value}.")


@dataclass(frozen=True)
class Weibull(LifeModel):
    """R(t) = exp(−(t/η)^β)."""

    beta: float
    eta: float

    def __post_init__(self) -> None:
        _require_positive(beta=self.beta, eta=self.eta)

    @_limits_allowed
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return (_ages(age) / self.eta) ** self.beta

    @_limits_allowed
    def hazard(self, age: ArrayLike) -> Floats:
        return self.beta / self.eta * (_ages(age) / self.eta) ** (self.beta - 1)

    @_limits_allowed
    def quantile(self, fraction: ArrayLike) -> Floats:
        return self.eta * _hazard_at(fraction) ** (1 / self.beta)

    @property
    def mean(self) -> float:
        return float(self.eta) * float(special.gamma(1 + 1 / self.beta))


@dataclass(frozen=True)
class ThresholdWeibull(LifeModel):
    """The three-parameter Weibull: nothing fails before `threshold`."""

    beta: float
    eta: float
    threshold: float

    def __post_init__(self) -> None:
        _require_positive(beta=self.beta, eta=self.eta)

    @property
    def _after_threshold(self) -> Weibull:
        return Weibull(self.beta, self.eta)

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return self._after_threshold.cumulative_hazard(_ages(age) - self.threshold)

    def hazard(self, age: ArrayLike) -> Floats:
        past = _ages(age) - self.threshold
        return np.where(past < 0, 0.0, self._after_threshold.hazard(past))

    def quantile(self, fraction: ArrayLike) -> Floats:
        return self.threshold + self._after_threshold.quantile(fraction)

    @property
    def mean(self) -> float:
        return float(self.threshold) + self._after_threshold.mean


@dataclass(frozen=True)
class Exponential(LifeModel):
    """A constant hazard of `rate` failures per unit of age."""

    rate: float

    def __post_init__(self) -> None:
        _require_positive(rate=self.rate)

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return self.rate * _ages(age)

    def hazard(self, age: ArrayLike) -> Floats:
        return self.rate * np.ones_like(_ages(age))

    @_limits_allowed
    def quantile(self, fraction: ArrayLike) -> Floats:
        return _hazard_at(fraction) / self.rate

    @property
    def mean(self) -> float:
        return 1 / float(self.rate)


@dataclass(frozen=True)
class Lognormal(LifeModel):
    """ln(life) is normal with mean `mu` and standard deviation `sigma`."""

    mu: float
    sigma: float

    def __post_init__(self) -> None:
        _require_positive(sigma=self.sigma)

    @_limits_allowed
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return 0.0 - special.log_ndtr((self.mu - np.log(_ages(age))) / self.sigma)

    @_limits_allowed
    def hazard(self, age: ArrayLike) -> Floats:
        ages = _ages(age)
        rate = _normal_hazard((np.log(ages) - self.mu) / self.sigma) / (self.sigma * ages)
        return np.where(ages > 0, rate, 0.0)

    @_limits_allowed
    def quantile(self, fraction: ArrayLike) -> Floats:
        return np.exp(self.mu + self.sigma * special.ndtri(np.asarray(fraction, dtype=float)))

    @property
    @_limits_allowed
    def mean(self) -> float:
        return float(np.exp(self.mu + self.sigma**2 / 2))


@dataclass(frozen=True)
class TruncatedNormal(LifeModel):
    """A normal cut off at zero: R(t) = Φ((μ − t)/σ) / Φ(μ/σ)."""

    mu: float
    sigma: float

    def __post_init__(self) -> None:
        _require_positive(sigma=self.sigma)

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        kept = special.log_ndtr(self.mu / self.sigma)
        return kept - special.log_ndtr((self.mu - _ages(age)) / self.sigma)

    @_limits_allowed
    def hazard(self, age: ArrayLike) -> Floats:
        return _normal_hazard((_ages(age) - self.mu) / self.sigma) / self.sigma

    @_limits_allowed
    def quantile(self, fraction: ArrayLike) -> Floats:
        log_tail = special.log_ndtr(self.mu / self.sigma) - _hazard_at(fraction)
        return np.maximum(self.mu - self.sigma * special.ndtri_exp(log_tail), 0.0)

    @property
    def mean(self) -> float:
        return float(self.mu + self.sigma * _normal_hazard(-self.mu / self.sigma))


@dataclass(frozen=True)
class Gamma(LifeModel):
    """The life of a part that fails after `shape` random shocks, `scale` apart on average."""

    shape: float
    scale: float

    def __post_init__(self) -> None:
        _require_positive(shape=self.shape, scale=self.scale)

    def _log_kernel(self, scaled: Floats) -> Floats:
        return special.xlogy(self.shape - 1, scaled) - scaled - special.gammaln(self.shape)

    @_limits_allowed
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        scaled = _ages(age) / self.scale
        tail = special.gammaincc(self.shape, scaled)
        total = 0.0 - np.log(tail)
        if np.any(tail > 0.9999):
            early = -np.log1p(-special.gammainc(self.shape, scaled))
            total = np.where(tail > 0.9999, early, total)
        if np.any(tail < 1e-290):  # the tail underflows: use its asymptotic form
            late = np.log1p((1 - self.shape) / scaled) - self._log_kernel(scaled)
            total = np.where((tail < 1e-290) & np.isfinite(scaled), late, total)
        return total

    @_limits_allowed
    def hazard(self, age: ArrayLike) -> Floats:
        log_density = self._log_kernel(_ages(age) / self.scale)
        return np.exp(log_density + self.cumulative_hazard(age)) / self.scale

    def quantile(self, fraction: ArrayLike) -> Floats:
        shocks = special.gammaincinv(self.shape, np.asarray(fraction, dtype=float))
        return np.multiply(self.scale, shocks, dtype=np.float64)

    @property
    def mean(self) -> float:
        return float(self.shape * self.scale)


@dataclass(frozen=True)
class LogLogistic(LifeModel):
    """R(t) = 1 / (1 + (t/median)^shape). Its mean is infinite unless `shape` is above 1."""

    shape: float
    median: float

    def __post_init__(self) -> None:
        _require_positive(shape=self.shape, median=self.median)

    @_limits_allowed
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return np.logaddexp(0.0, self.shape * np.log(_ages(age) / self.median))

    @_limits_allowed
    def hazard(self, age: ArrayLike) -> Floats:
        scaled = _ages(age) / self.median
        return self.shape / self.median / (scaled + scaled ** (1 - self.shape))

    @_limits_allowed
    def quantile(self, fraction: ArrayLike) -> Floats:
        return self.median * np.exp(special.logit(np.asarray(fraction, dtype=float)) / self.shape)

    @property
    def mean(self) -> float:
        return float(self.median / np.sinc(1 / self.shape)) if self.shape > 1 else np.inf
