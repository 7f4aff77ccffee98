"""The Crow-AMSAA (power-law) model of a repairable machine, and its forecast."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..life.model import Floats
from .trend import FEWEST_FAILURES, Histories

_STEEPEST = 50.0  # a larger β only says that the failures are bunched at the end of the record
_GRID = 201


@dataclass(frozen=True)
class Forecast:
    """Failures to come: the fitted number, and limits on the count that will be seen."""

    expected: float
    lower: int
    upper: int


@dataclass(frozen=True, eq=False)
class CrowAmsaa:
    """A machine is expected to have (age / eta)^beta failures by a given age."""

    beta: float
    eta: float
    failures: int
    ends: Floats
    log_age_sum: float  # Σ ln(age / longest record)
    ends_on_failure: bool

    def cumulative(self, age: ArrayLike) -> Floats:
        return (np.asarray(age, dtype=float) / self.eta) ** self.beta

    def intensity(self, age: ArrayLike) -> Floats:
        scaled = np.asarray(age, dtype=float) / self.eta
        return self.beta / self.eta * scaled ** (self.beta - 1)

    def beta_interval(self, confidence: float) -> tuple[float, float]:
        """Conditional limits; for one machine they are the exact χ² limits of MIL-HDBK-189."""
        betas, weights = self._beta_distribution
        below = np.cumsum(weights) - weights / 2
        tail = (1 - confidence) / 2
        lower, upper = np.exp(np.interp([tail, 1 - tail], below, np.log(betas)))
        return float(lower), float(upper)

    def forecast(
        self, horizon: float, confidence: float, running: ArrayLike | None = None
    ) -> Forecast:
        """Failures in the next `horizon` of the machines whose present ages are `running`.

        Given β the count is negative binomial, so the limits allow both for chance and for what
        the record leaves unknown about the two parameters.
        """
        ages = self.ends if running is None else np.asarray(running, dtype=float)
        expected = float(np.sum(self.cumulative(ages + horizon) - self.cumulative(ages)))
        betas, weights = self._beta_distribution
        scale = self.ends.max() + horizon
        past = _power_sums(self.ends / scale, betas)
        ahead = _power_sums((ages + horizon) / scale, betas) - _power_sums(ages / scale, betas)
        past_share = past / np.maximum(past + ahead, np.finfo(float).tiny)

        def smallest_count(probability: float) -> int:
            def reached(count: int) -> bool:
                chance = special.betainc(self.failures, count + 1.0, past_share)
                return bool(weights @ chance >= probability)

            low, high = -1, max(1, int(min(2 * expected, 2.0**60)))
            while high < 2**60 and not reached(high):
                low, high = high, 4 * high
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (low, middle) if reached(middle) else (middle, high)
            return high

        tail = (1 - confidence) / 2
        return Forecast(expected, smallest_count(tail), smallest_count(1 - tail))

    @cached_property
    def _beta_distribution(self) -> tuple[Floats, Floats]:
        """Values of β and their weights, with the scale integrated out."""
        shape = self.failures - self.ends_on_failure
        reach = 6 / np.sqrt(shape)
        logs = np.log(self.beta) + np.linspace(-reach - 4 / shape, min(reach, 2.5), _GRID)
        betas = np.exp(logs)
        sums = _power_sums(self.ends / self.ends.max(), betas)
        log_weights = shape * logs + betas * self.log_age_sum - self.failures * np.log(sums)
        return betas, special.softmax(log_weights)


def fit_crow_amsaa(histories: Histories) -> CrowAmsaa | None:
    """Maximum likelihood for machines that share one curve; None where there is no estimate."""
    failures = histories.ages.size
    if failures < FEWEST_FAILURES:
        return None
    watched = histories.ends > 0
    ends = histories.ends[watched]
    log_ends = np.log(ends / ends.max())
    log_age_sum = float(np.log(histories.ages / ends.max()).sum())

    def score(beta: float) -> float:
        mean_log_end = special.softmax(beta * log_ends) @ log_ends
        return float(1 / beta + log_age_sum / failures - mean_log_end)

    if score(_STEEPEST) >= 0:
        return None
    if log_ends.min() == 0:
        beta = -failures / log_age_sum
    else:
        from scipy.optimize import brentq

        beta = brentq(score, 1e-6, _STEEPEST, xtol=1e-13)
    eta = ends.max() * (np.exp(beta * log_ends).sum() / failures) ** (1 / beta)
    on_failure = bool(histories.ends_on_failure[watched].all())
    return CrowAmsaa(beta, float(eta), failures, ends, log_age_sum, on_failure)


def _power_sums(values: Floats, powers: Floats) -> Floats:
    distinct, counts = np.unique(values, return_counts=True)
    return distinct ** powers[:, None] @ counts
