"""The two-mode Weibull mixture of greatest likelihood, and draws of its uncertainty."""

import itertools
from collections.abc import Callable

import numpy as np
from scipy import special

from .errors import NoFiniteEstimateError
from .mixture import WeibullMixture
from .model import Floats
from .sample import LifeSample

FEWEST_OF_A_MODE = 4  # failures
# A mode may shrink to one age, where the likelihood has no bound, unless its β has one.
_BETAS = (0.25, 25.0)
_LOWER = np.array([-6, np.log(_BETAS[0]), -14, np.log(_BETAS[0]), -14])
_UPPER = np.array([6, np.log(_BETAS[1]), 6, np.log(_BETAS[1]), 6])
_STEPS = 1e-5 * np.vstack([np.zeros(5), np.eye(5), -np.eye(5)])
_STARTS_TRIED = 3
# Of the draws: a mode's share, β and η are each taken as broadly normal in these coordinates.
_PRIOR_CENTRE, _PRIOR_SPREAD = np.array([0, 0.2, -1, 0.9, 0]), np.array([1.7, 0.9, 2.5, 0.9, 2.5])
_ROUNDS = (600, 600, 1200, 4000)


class MixtureLikelihood:
    """Points are rows of logit(share), then ln β and ln(η / `age`) of each mode."""

    def __init__(self, sample: LifeSample) -> None:
        self.sample = sample
        weights = sample.counts * sample.failed
        self._failed_at = np.quantile(
            sample.times, np.linspace(0, 1, 21), weights=weights, method="inverted_cdf"
        )
        self.age = float(self._failed_at[15])

    def model(self, points: Floats) -> WeibullMixture:
        share, *rest = np.moveaxis(np.clip(points, _LOWER, _UPPER), -1, 0)
        values = [special.expit(share), *np.exp(rest)]
        values[2], values[4] = values[2] * self.age, values[4] * self.age
        return WeibullMixture(*(v[:, None] if v.ndim else float(v) for v in values))

    def at(self, points: Floats) -> Floats:
        blocks = np.array_split(points, 1 + len(points) * self.sample.times.size // 200_000)
        values = [self.sample.log_likelihood(self.model(block)) for block in blocks]
        return np.maximum(np.concatenate(values), -1e12)

    def peak(self) -> Floats:
        """Raises `NoFiniteEstimateError` where the lives do not part into two modes."""
        from scipy.optimize import minimize

        def descent(point: Floats) -> tuple[float, Floats]:
            values = -self.at(point + _STEPS) / self.sample.failures
            return values[0], (values[1:6] - values[6:]) / 2e-5

        bounds = list(zip(_LOWER + 1e-4, _UPPER - 1e-4, strict=True))
        starts = self._starts()
        tried = (
            minimize(descent, own[self.at(own).argmax()], jac=True, bounds=bounds, tol=1e-11)
            for own in np.array_split(starts, _STARTS_TRIED)
        )
        for found in sorted(tried, key=lambda each: each.fun):
            if self._fewest_failures(point := _early_first(found.x[None])[0]) >= FEWEST_OF_A_MODE:
                return point
        raise NoFiniteEstimateError(
            f"The lives do not part into two modes of {FEWEST_OF_A_MODE} failures or more each."
        )

    def draws(self, peak: Floats, count: int, seed: int) -> list[WeibullMixture]:
        def log_posterior(points: Floats) -> Floats:
            inside = ((points > _LOWER) & (points < _UPPER)).all(axis=1)
            inside &= (_early_first(points) == points).all(axis=1)
            prior = (((points - _PRIOR_CENTRE) / _PRIOR_SPREAD) ** 2).sum(axis=1) / 2
            return np.where(inside, self.at(points) - prior, -1e13)

        errors = np.array([2.5, 2, 3, 1, 0.4]) / np.sqrt(self.sample.failures)
        points = _resampled(log_posterior, peak, errors, count, np.random.default_rng(seed))
        return list(map(self.model, points))

    def _starts(self) -> Floats:
        """Each split of the failures by age, with flat and steep modes on either side."""
        ages, seen = np.log(self._failed_at / self.age), self.sample.failures / self.sample.size
        return np.array(
            [
                [
                    special.logit(split / 20 * reach),
                    np.log(early),
                    ages[round(0.63 * split)],
                    np.log(late),
                    ages[round(split + 0.63 * (20 - split))] - np.log(reach) / late,
                ]
                for split, early, late, reach in itertools.product(
                    (2, 4, 6, 9, 12, 16), (0.7, 1.5, 4), (1.5, 3, 7), (1, seen)
                )
            ]
        ).clip(_LOWER + 1e-3, _UPPER - 1e-3)

    @np.errstate(divide="ignore", invalid="ignore")
    def _fewest_failures(self, point: Floats) -> float:
        model, sample = self.model(point), self.sample
        ages = ((sample.survived + sample.times) / 2)[sample.failed]
        shares = np.nan_to_num(model.early_share * model.early.density(ages) / model.density(ages))
        early = float(sample.counts[sample.failed] @ shares)
        return min(early, sample.failures - early)


def _early_first(points: Floats) -> Floats:
    medians = points[:, 2::2] + np.log(np.log(2)) / np.exp(points[:, 1::2].clip(-9, 9))
    swapped = points[:, [0, 3, 4, 1, 2]] * [-1, 1, 1, 1, 1]
    return np.where((medians[:, 0] > medians[:, 1])[:, None], swapped, points)


def _resampled(
    log_density: Callable[[Floats], Floats],
    centre: Floats,
    errors: Floats,
    count: int,
    random: np.random.Generator,
) -> Floats:
    """Importance resampling from a Student t that is refitted to its own weighted points."""
    axes = np.diag(errors)
    for size in _ROUNDS:
        scores = random.standard_normal((size, 5)) / np.sqrt(random.chisquare(5, (size, 1)) / 5)
        points = centre + scores @ axes.T
        logs = log_density(points) + 5 * np.log1p((scores**2).sum(axis=1) / 5)
        weights = np.exp(logs - logs.max())
        weights = np.minimum(weights, np.sort(weights)[-round(size**0.5)]) + 1e-300
        centre = np.average(points, axis=0, weights=weights)
        spread = np.cov(points.T, aweights=weights) + 1e-10 * np.eye(5)
        axes = np.linalg.cholesky(spread).astype(float)
    chosen = np.searchsorted(np.cumsum(weights) / weights.sum(), (np.arange(count) + 0.5) / count)
    return points[random.permutation(chosen)]
