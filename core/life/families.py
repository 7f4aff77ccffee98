"""Maximum-likelihood fits of each family, with draws of their uncertainty."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..common.findings import InputError
from .bounds.base import tails
from .bounds.conditional import share_suspended_by_the_clock
from .competing import stacked
from .distributions import Exponential, Gamma, LogLogistic, Lognormal, TruncatedNormal
from .errors import NoFiniteEstimateError
from .maximise import maximise
from .mixture_fit import MixtureLikelihood
from .model import Floats, LifeModel
from .sample import LifeSample
from .threshold import draw_threshold_weibulls, fit_threshold_weibull
from .weibull.fit import Interval, checked_fractions, fit_weibull

Family = Literal[
    "weibull", "weibull3", "exponential", "lognormal", "normal", "gamma", "loglogistic", "mixture"
]
FAMILY_NAMES: dict[Family, str] = {
    "weibull": "Weibull",
    "weibull3": "three-parameter Weibull",
    "exponential": "exponential",
    "lognormal": "lognormal",
    "normal": "normal truncated at zero",
    "gamma": "gamma",
    "loglogistic": "log-logistic",
    "mixture": "two-mode Weibull mixture",
}
SINGLE_MODES = tuple(family for family in FAMILY_NAMES if family != "mixture")

# Each from a location, in units of a typical age, and a spread that is about σ of ln t.
_BUILDERS: dict[Family, Callable[[Any, Any, float], LifeModel]] = {
    "lognormal": lambda location, spread, age: Lognormal(location + math.log(age), spread),
    "normal": lambda location, spread, age: TruncatedNormal(age * (1 + location), age * spread),
    "gamma": lambda location, spread, age: Gamma(spread**-2, age * _exp(location) * spread**2),
    "loglogistic": lambda location, spread, age: LogLogistic(1.7 / spread, age * _exp(location)),
}
_MOST_ROWS = 4000
_PROPOSALS = 6000
_INTERVAL_DRAWS = 2000


@dataclass(frozen=True, eq=False)
class ModelFit:
    """The best model of one family. Its intervals are percentiles of seeded draws."""

    family: Family
    model: LifeModel
    sample: LifeSample
    _draw: Callable[[int, int], Sequence[LifeModel]] = field(repr=False)

    @property
    def parameters(self) -> dict[str, float]:
        return dict(vars(self.model))

    @cached_property
    def log_likelihood(self) -> float:
        return float(self.sample.log_likelihood(self.model))

    @property
    def aicc(self) -> float:
        """Akaike's criterion with its small-sample term; infinite where the lives are too few."""
        fitted = len(self.parameters)
        spare = float(self.sample.counts.sum()) - fitted - 1
        penalty = 2 * fitted * (1 + (fitted + 1) / spare) if spare > 0 else math.inf
        return penalty - 2 * self.log_likelihood

    def draws(self, count: int, seed: int = 0) -> Sequence[LifeModel]:
        """Models of this family that the lives could have come from."""
        return self._draw(count, seed)

    def mttf_interval(self, confidence: float = 0.90) -> Interval:
        means = np.array([model.mean for model in self._drawn])
        lower, upper = _band(means, self.model.mean, confidence)
        return float(lower), float(upper)

    def b_life_band(self, fractions: ArrayLike, confidence: float = 0.90) -> tuple[Floats, Floats]:
        wanted = checked_fractions(fractions)
        return _band(self._stacked.quantile(wanted), self.model.quantile(wanted), confidence)

    def reliability_band(self, ages: ArrayLike, confidence: float = 0.90) -> tuple[Floats, Floats]:
        wanted = np.atleast_1d(ages)
        return _band(self._stacked.reliability(wanted), self.model.reliability(wanted), confidence)

    @cached_property
    def _drawn(self) -> Sequence[LifeModel]:
        return self.draws(_INTERVAL_DRAWS)

    @cached_property
    def _stacked(self) -> LifeModel:
        return stacked(self._drawn)


def fit_model(sample: LifeSample, family: Family) -> ModelFit:
    """Raises `NoFiniteEstimateError`, with the reason, where the family has no best fit."""
    if family not in FAMILY_NAMES:
        raise InputError(f"family must be one of {', '.join(FAMILY_NAMES)}, not {family!r}.")
    if family == "weibull":
        weibull = fit_weibull(sample)
        return ModelFit(family, weibull.model, sample, weibull.draws)
    if family == "exponential":
        return _fit_exponential(sample)
    working = _coarsened(sample)
    if family == "weibull3":
        model = fit_threshold_weibull(working)
        return ModelFit(family, model, sample, lambda *how: draw_threshold_weibulls(working, *how))
    if family == "mixture":
        return _fit_mixture(sample, working)
    return _fit_two_parameters(sample, working, family)


def _fit_mixture(sample: LifeSample, working: LifeSample) -> ModelFit:
    if not sample.failures:
        raise NoFiniteEstimateError("Nothing has failed yet, so there are no modes to part.")
    likelihood = MixtureLikelihood(working)
    peak = likelihood.peak()
    return ModelFit("mixture", likelihood.model(peak), sample, partial(likelihood.draws, peak))


def _fit_exponential(sample: LifeSample) -> ModelFit:
    if not sample.failures:
        raise NoFiniteEstimateError("Nothing has failed yet, so the rate has no estimate.")
    fit = fit_weibull(sample, beta=1.0)

    def draw(count: int, seed: int) -> list[Exponential]:
        return [Exponential(1 / model.eta) for model in fit.draws(count, seed)]

    return ModelFit("exponential", Exponential(1 / fit.eta), sample, draw)


def _fit_two_parameters(sample: LifeSample, working: LifeSample, family: Family) -> ModelFit:
    guide = fit_weibull(working)
    age = float(np.exp(np.log(working.times) @ (working.counts * working.failed) / sample.failures))

    # Measured in spreads from the failures' own age, the likelihood is close to a quadratic even
    # where nearly every part is suspended.
    def build(score: Any, log_spread: Any) -> LifeModel:
        spread = np.exp(np.clip(log_spread, -25, 25))
        return _BUILDERS[family](score * spread, spread, age)

    def log_likelihood(points: Floats) -> Floats:
        return working.log_likelihood(build(points[:, :1], points[:, 1:]))

    failed_by_then = np.clip(guide.model.unreliability(age), 1e-12, 0.999)
    start = np.array([-special.ndtri(failed_by_then), math.log(1.2 / guide.beta)])
    peak = maximise(log_likelihood, start, np.array([1.0, 0.7]) / math.sqrt(sample.failures))
    best = build(*peak[0].tolist()) if peak else None
    if not peak or not best or (isinstance(best, TruncatedNormal) and best.mu < -6 * best.sigma):
        raise NoFiniteEstimateError(
            f"The {FAMILY_NAMES[family]} has no finite best fit to these lives."
        )

    def log_posterior(points: Floats) -> Floats:
        log_spreads = np.clip(points[:, 1], -25, 25)
        return log_likelihood(points) + _log_prior(build(*points.T), log_spreads, working)

    def draw(count: int, seed: int) -> list[LifeModel]:
        points = _resample(log_posterior, *peak, count, np.random.default_rng(seed))
        columns = vars(build(*points.T)).values()
        return list(map(type(best), *(column.tolist() for column in columns)))

    return ModelFit(family, type(best)(*map(float, vars(best).values())), sample, draw)


def _log_prior(models: LifeModel, log_spreads: Floats, sample: LifeSample) -> Floats:
    """Flat in location and ln spread, and moved for suspensions as the Weibull's bounds are."""
    suspended = share_suspended_by_the_clock(sample)
    hazards = np.clip(np.nan_to_num(models.cumulative_hazard(sample.times.max())), 1e-300, 1e300)
    # A step in the score moves the location by the spread, hence the first power of it.
    logs = (1 - suspended) * log_spreads + min(suspended, 0.5) * np.log(hazards)
    if isinstance(models, TruncatedNormal):
        # As μ falls it tends to an exponential, on an endless ridge that a flat prior would follow.
        # Jeffreys's prior dies away there as the square of the variance that the cut leaves.
        cut = np.clip(models.mu / models.sigma, -1e3, 30)
        hazard = math.sqrt(2 / math.pi) / special.erfcx(-cut / math.sqrt(2))
        logs += 2 * np.log(np.maximum(1 - hazard * (hazard + cut), 1e-12))
    return logs


def _resample(
    log_density: Callable[[Floats], Floats],
    peak: Floats,
    axes: Floats,
    count: int,
    random: np.random.Generator,
) -> Floats:
    """Draws in proportion to a density, by importance resampling from a Student t."""
    scores = random.standard_normal((_PROPOSALS, 2)) / np.sqrt(random.chisquare(3, (_PROPOSALS, 1)))
    points = peak + 2 * scores @ axes
    values = np.concatenate([log_density(block) for block in np.array_split(points, 12)])
    weights = np.exp(values - values.max()) * (1 + (scores**2).sum(axis=1)) ** 2.5
    weights = np.minimum(weights, weights.mean() * math.sqrt(_PROPOSALS))
    chosen = np.searchsorted(np.cumsum(weights) / weights.sum(), (np.arange(count) + 0.5) / count)
    return points[random.permutation(chosen)]


def _coarsened(sample: LifeSample) -> LifeSample:
    """The lives in a fixed order; very many are rounded to steps far below their sampling error."""
    sample = sample.grouped()
    if sample.times.size <= _MOST_ROWS or sample.truncated or sample.inspected:
        return sample
    logs = np.log(sample.times)
    first, step = logs[sample.failed].min(), np.ptp(logs) / _MOST_ROWS
    rounded = np.exp(first + step * np.round((logs - first) / step))
    return LifeSample(rounded, sample.failed, sample.counts).grouped()


def _band(drawn: Floats, estimate: Floats | float, confidence: float) -> tuple[Floats, Floats]:
    lower, upper = np.quantile(drawn, tails(confidence), axis=0, method="inverted_cdf")
    return np.minimum(lower, estimate), np.maximum(upper, estimate)


def _exp(values: Any) -> Any:
    return np.exp(np.clip(values, -200, 200))
