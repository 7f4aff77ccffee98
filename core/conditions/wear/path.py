"""The wear of one position: a line, or two joined lines, with scatter and a wandering rate.

Readings scatter round the true wear, and the true wear itself drifts off its line like a random
walk. A few readings cannot say how much of the spread is which, so every result is an average
over a grid of splits, and over the possible ages of a change in rate, weighted by the evidence.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...life.model import Floats

MIN_READINGS_FOR_CHANGE = 6

# The random walk's share of the variance of one step between readings, and how likely each is
# beforehand. Half goes to a pure walk: mistaking one for scatter is what makes a forecast too sure.
_DRIFT_SHARES = np.array([0.0, 0.1, 0.4, 0.7, 0.9, 0.99, 0.9999])
_DRIFT_PRIOR = np.array([0.12, 0.04, 0.06, 0.06, 0.06, 0.16, 0.5])
# An interval gives the pure walk nine tenths: with less, it holds too seldom on exact readings.
_INTERVAL_ODDS = np.array([1, 1, 1, 1, 1, 1, 9])
_KNOTS = 41
_NEGLIGIBLE = 1e-5  # a candidate's weight
_MAX_READINGS = 80  # longer series are averaged in runs: the solve is cubic in their length


@dataclass(frozen=True)
class RateChange:
    """Where the wear rate changes, and how surprising that would be if it did not."""

    age: float
    lower: float
    upper: float
    rate_before: float
    rate_after: float
    p_value: float


@dataclass(frozen=True, eq=False)
class WearPath:
    """Candidate fits of one series, indexed [split, knot], on ages scaled to run from 0 to 1."""

    ages: Floats
    knots: Floats | None
    whiten: Floats  # [split, reading, reading]
    design: Floats  # [split, knot, reading, coefficient], whitened
    residuals: Floats  # [split, knot, reading], whitened
    coefficients: Floats
    unscaled_covariance: Floats
    variance: Floats
    evidence: Floats  # ln of each candidate's prior times its marginal likelihood

    @cached_property
    def weights(self) -> Floats:
        return special.softmax(self.evidence)

    @property
    def degrees_of_freedom(self) -> int:
        return self.ages.size - self.coefficients.shape[-1]

    @property
    def span(self) -> float:
        return float(self.ages[-1] - self.ages[0])

    def predict(self, ages: ArrayLike) -> tuple[Floats, Floats]:
        """The true wear at `ages` and its standard error."""
        return self._average(*self._candidates_at(ages))

    def chance_over(self, limit: float, ages: ArrayLike) -> Floats:
        """How likely the true wear is past `limit` at each age: a mixture of Student's t."""
        means, variances = self._candidates_at(ages)
        weights = self.weights * _INTERVAL_ODDS[:, None]
        kept = weights > _NEGLIGIBLE
        scores = (means[kept] - limit) / np.sqrt(variances[kept] + 1e-200)
        chances = special.stdtr(self.degrees_of_freedom, scores)
        return np.average(chances, axis=0, weights=weights[kept])

    def rate(self) -> tuple[float, float]:
        """The present wear per unit of age, and its standard error."""
        mean, error = self._average(
            self.coefficients[..., 1:].sum(axis=-1)[..., None],
            (self.variance * self.unscaled_covariance[..., 1:, 1:].sum(axis=(-1, -2)))[..., None],
        )
        return float(mean[0]) / self.span, float(error[0]) / self.span

    def quantile(self, probability: float) -> float:
        """How many standard errors leave `probability` below."""
        return float(special.stdtrit(self.degrees_of_freedom, probability))

    def _candidates_at(self, ages: ArrayLike) -> tuple[Floats, Floats]:
        """Each candidate's true wear and its variance, by universal kriging."""
        new, seen = self._scaled(ages), self._scaled(self.ages)
        drift = _DRIFT_SHARES * (seen.size - 1)
        shared = self.whiten @ (drift[:, None, None] * np.minimum.outer(seen, new.clip(min=0)))
        rows = _design(new, self.knots).swapaxes(-1, -2)
        means = (self.coefficients[..., None, :] @ rows)[..., 0, :] + self.residuals @ shared
        gap = rows - self.design.swapaxes(-1, -2) @ shared[:, None]
        walk = drift[:, None] * new.clip(min=0) - (shared**2).sum(axis=1)
        spread = walk[:, None] + (gap * (self.unscaled_covariance @ gap)).sum(axis=-2)
        return means, self.variance[..., None] * spread.clip(min=0)

    def _scaled(self, ages: ArrayLike) -> Floats:
        return (np.atleast_1d(np.asarray(ages, dtype=float)) - self.ages[0]) / self.span

    def _average(self, means: Floats, variances: Floats) -> tuple[Floats, Floats]:
        mean = np.tensordot(self.weights, means, 2)
        return mean, np.sqrt(np.tensordot(self.weights, variances + (means - mean) ** 2, 2))


def fit_path(ages: Floats, wear: Floats, *, two_rates: bool = False) -> WearPath:
    """Fit readings at three or more distinct, rising ages by generalised least squares."""
    if ages.size > _MAX_READINGS:
        run = np.arange(ages.size) * _MAX_READINGS // ages.size
        ages, wear = (np.bincount(run, values) / np.bincount(run) for values in (ages, wear))
    count = ages.size
    scaled = (ages - ages[0]) / (ages[-1] - ages[0])
    # Two readings must follow a change, or one stray reading could make it.
    knots = np.linspace(scaled[1], scaled[-3], _KNOTS) if two_rates else None

    share = _DRIFT_SHARES[:, None, None]
    covariance = (1 - share) * np.eye(count) / 2 + share * (count - 1) * np.minimum.outer(
        scaled, scaled
    )
    whiten = np.linalg.inv(np.linalg.cholesky(covariance))
    design = whiten[:, None] @ _design(scaled, knots)
    observed = (whiten @ wear)[:, None, :, None]
    unscaled = np.asarray(np.linalg.inv(design.swapaxes(-1, -2) @ design), dtype=float)
    coefficients = unscaled @ (design.swapaxes(-1, -2) @ observed)
    residuals = (observed - design @ coefficients)[..., 0]

    freedom = count - design.shape[-1]
    rounding = (1e-9 * np.abs(wear).max()) ** 2 + 1e-200  # so that an exact line has a logarithm
    squares = (residuals**2).sum(axis=-1) + rounding
    evidence = (  # the restricted likelihood, with the variance integrated out
        np.log(np.diagonal(whiten, axis1=1, axis2=2)).sum(axis=1)[:, None]
        + np.linalg.slogdet(unscaled)[1] / 2
        - freedom / 2 * np.log(np.pi * squares)
        + special.gammaln(freedom / 2)
    )
    return WearPath(
        ages=ages,
        knots=knots,
        whiten=whiten,
        design=design,
        residuals=residuals,
        coefficients=coefficients[..., 0],
        unscaled_covariance=unscaled,
        variance=squares / freedom,
        evidence=evidence + np.log(_DRIFT_PRIOR)[:, None],
    )


def weigh_change(straight: WearPath, bent: WearPath) -> tuple[WearPath, float]:
    """`bent` reweighted for a forecast, and ln of its Bayes factor over `straight`.

    A change is taken beforehand to be about as large as the rate itself. So a slight bend, such as
    wandering wear makes by chance, counts for little, however exact the readings.
    """
    spread = (
        bent.variance * bent.unscaled_covariance[..., 2, 2] + straight.coefficients[..., 1] ** 2
    )
    prior = -(bent.coefficients[..., 2] ** 2 / spread + np.log(2 * np.pi * spread)) / 2
    evidence = bent.evidence + prior - np.log(_KNOTS)
    factor = np.logaddexp.reduce(evidence, None) - np.logaddexp.reduce(straight.evidence, None)
    return replace(bent, evidence=evidence), float(factor)


def rate_change(path: WearPath, confidence: float) -> RateChange:
    """Locate and test the change in a path fitted with two rates.

    The p-value allows for the search over ages (Hotelling's tube formula for the largest t).
    """
    assert path.knots is not None
    freedom = path.degrees_of_freedom
    bend_variance = path.unscaled_covariance[..., 2, 2]
    largest = (np.abs(path.coefficients[..., 2]) / np.sqrt(path.variance * bend_variance)).max(1)
    directions = (path.design @ path.unscaled_covariance[..., 2:])[..., 0]
    directions /= np.sqrt(bend_variance)[..., None]
    length = np.linalg.norm(np.diff(directions, axis=1), axis=-1).sum(axis=1)
    tube = length / np.pi * (1 + largest**2 / freedom) ** (-(freedom - 1) / 2)
    p_values = (2 * special.stdtr(freedom, -largest) + tube).clip(max=1)

    ages = path.ages[0] + path.knots * path.span
    half_step = (ages[1] - ages[0]) / 2
    edges = np.append(ages - half_step, ages[-1] + half_step)
    cumulative = np.append(0, path.weights.sum(axis=0).cumsum())
    tail = (1 - confidence) / 2
    lower, middle, upper = np.interp([tail, 0.5, 1 - tail], cumulative, edges)
    return RateChange(
        age=float(middle),
        lower=float(lower),
        upper=float(upper),
        rate_before=float((path.weights * path.coefficients[..., 1]).sum()) / path.span,
        rate_after=path.rate()[0],
        p_value=float(path.weights.sum(axis=1) @ p_values),
    )


def _design(ages: Floats, knots: Floats | None) -> Floats:
    """[knot, age, coefficient]: a level, a rate, and the rate added after the knot."""
    if knots is None:
        return np.stack([np.ones_like(ages), ages], axis=-1)[None]
    bend = (ages - knots[:, None]).clip(min=0)
    return np.stack(np.broadcast_arrays(1.0, ages, bend), axis=-1)
