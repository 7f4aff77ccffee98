"""Conditional bounds (Lawless): exact for complete samples, however small.

They equal the posterior under the prior dμ dσ/σ on the log scale. Given β, exp(level) is gamma
distributed, so each bound is a quantile of a mixture of gammas over a grid of β.

Where the clock, not a failure, ended the watch on most parts, that prior covers only about 86% for
a nominal 90%. So it moves, with the share of parts suspended, towards Jeffreys's prior for a count
of failures: up to one more power of β, and up to half a failure more.

Late entry already tilts the prior towards a high β, so the extra power is kept only for the share
of information that was not lost to it. And where young and old parts are mixed, β rests on the
contrast between two small counts of failures, whose likelihood is sharper than its errors. No
tilt can mend both tails, so the likelihood is tempered, in the manner of Bartlett's correction.
"""

import numpy as np
from scipy import special

from ..model import Floats
from ..sample import LifeSample
from ..weibull.likelihood import WeibullLikelihood
from .base import Marks, tails

# Nodes in standard deviations of ln β: close together at the centre, and far out in the tails.
_GRID = np.linspace(-3.7, 3.3, 141)
_SCORES, _WIDTHS = np.sinh(_GRID), np.cosh(_GRID)


class ConditionalBounds:
    """Needs two failures or more."""

    def __init__(self, likelihood: WeibullLikelihood, best_beta: float) -> None:
        self._likelihood = likelihood
        sample = likelihood.sample
        suspended, unseen = share_suspended_by_the_clock(sample), 0.0
        if sample.truncated:
            unseen = 1 - float(_shape_information(sample, np.array([best_beta]))[0])
        self._extra_power = suspended * (1 - unseen)
        self._extra_failure = min(suspended, 0.5)
        mixed = 4 * unseen * (1 - unseen)
        self._temper = sample.failures / (sample.failures + suspended * mixed)
        centre, spread = float(np.log(best_beta)), 1 / np.sqrt(sample.failures)
        if sample.truncated or sample.inspected:
            # These can know far less about β than their count of failures suggests.
            self._lay_grid(centre, 1.0)
            for _ in range(2):
                log_betas = np.log(self._betas)
                centre = float(self._weights @ log_betas)
                seen = np.sqrt(self._weights @ (log_betas - centre) ** 2)
                self._lay_grid(centre, float(np.clip(seen, spread / 2, 1.0)))
        else:
            self._lay_grid(centre, spread)

    @property
    def unbiased_beta(self) -> float:
        """1 / E[1/β], which is exactly unbiased wherever the bounds are exact."""
        return 1 / float(self._weights @ (1 / self._betas))

    def beta(self, confidence: float) -> Floats:
        return self._beta_at(tails(confidence))

    def log_ages(self, marks: Marks, confidence: float) -> Floats:
        offsets = self._log_rates + marks(self._betas)
        return -self._quantiles(self._betas, offsets, tails(confidence))[::-1]

    def log_hazards(self, log_ages: Floats, confidence: float) -> Floats:
        offsets = self._log_rates - log_ages[:, None] * self._betas
        return self._quantiles(np.ones_like(self._betas), offsets, tails(confidence))

    def draws(self, count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
        """β and the level, as a Latin hypercube so that a few draws cover the spread evenly."""
        strata = (np.arange(count) + 0.5) / count
        betas = self._beta_at(random.permutation(strata))
        levels, shapes = self._likelihood.at(betas).peak()
        shapes = shapes * self._temper
        ratios = (
            special.gammaincinv(shapes + self._extra_failure, random.permutation(strata)) / shapes
        )
        return betas, levels + np.log(np.maximum(ratios, 1e-300))

    def _lay_grid(self, centre: float, spread: float) -> None:
        betas = np.exp(centre + spread * _SCORES)
        slices = self._likelihood.at(betas)
        levels, shapes = slices.peak()
        peaks, shapes = slices.value(levels) * self._temper, shapes * self._temper
        # The integral over the level. With found failures, a gamma of the same peak stands in.
        log_density = peaks + special.gammaln(shapes) + shapes * (1 - np.log(shapes))
        weights = np.exp(log_density - log_density.max()) * _WIDTHS
        weights *= betas ** (self._extra_power - 1) * _shape_information(
            self._likelihood.sample, betas
        )
        kept = weights > 1e-10 * weights.max()
        self._betas, self._weights = betas[kept], weights[kept] / weights[kept].sum()
        self._shapes = shapes[kept] + self._extra_failure
        self._log_rates = np.log(shapes[kept]) - levels[kept]

    def _beta_at(self, probabilities: Floats) -> Floats:
        padded = np.concatenate([[0.0], self._weights, [0.0]])
        # The trapezoid rule with its first Euler-Maclaurin correction.
        below = np.cumsum(self._weights) - self._weights / 2 - (padded[2:] - padded[:-2]) / 24
        scores = special.ndtri(np.maximum.accumulate(np.clip(below, 1e-14, 1 - 1e-14)))
        return np.exp(np.interp(special.ndtri(probabilities), scores, np.log(self._betas)))

    @np.errstate(divide="ignore", invalid="ignore", over="ignore")
    def _quantiles(self, slopes: Floats, offsets: Floats, probabilities: Floats) -> Floats:
        """Solve Σ weight · P(shape, exp(slope·x + offset)) = probability, for each offset row."""
        shapes, weights = self._shapes, self._weights
        distinct = shapes if self._likelihood.sample.inspected else shapes[:1]
        alone = special.gammaincinv(distinct, probabilities[:, None, None])
        each = (np.log(np.maximum(alone, 1e-300)) - offsets) / slopes
        low, high, x = each.min(axis=-1), each.max(axis=-1), each[..., weights.argmax()]
        wanted = special.ndtri(probabilities)[:, None]
        log_scale, slope_weights = special.gammaln(shapes), weights * slopes
        for _ in range(100):
            # Newton's method on the normal score, which is nearly linear in x.
            logs = np.minimum(x[..., None] * slopes + offsets, 700)
            values = np.exp(logs)
            score = special.ndtri(np.minimum(special.gammainc(shapes, values) @ weights, 1.0))
            density = np.exp(shapes * logs - values - log_scale) @ slope_weights
            miss = wanted - score
            proposed = x + miss * np.exp(-score * score / 2) / (np.sqrt(2 * np.pi) * density)
            settled = np.abs(miss) < 1e-4
            if settled.all():
                return proposed
            low, high = np.where(miss > 0, x, low), np.where(miss > 0, high, x)
            inside = settled | ((low < proposed) & (proposed < high))
            x = np.where(inside, proposed, np.sinh((np.arcsinh(low) + np.arcsinh(high)) / 2))
        return x


def share_suspended_by_the_clock(sample: LifeSample) -> float:
    """A test stopped at its last failure needs no adjustment: Lawless's bounds are exact there."""
    by_clock = ~sample.failed
    if not sample.inspected:
        by_clock &= sample.times != sample.times[sample.failed].max()
    return float(sample.counts @ by_clock / sample.counts.sum())


def _shape_information(sample: LifeSample, betas: Floats) -> Floats:
    """The share of a whole life's information on β that the watched ages hold.

    The prior 1/β² is the variance of ln(age at failure) for a part watched from new. Over a window
    of width w in ln t that variance is smaller by this factor, which keeps the posterior proper
    when early life was never seen.
    """
    if sample.truncated:
        with np.errstate(divide="ignore"):
            widths, counts = np.log(sample.times / sample.entry), sample.counts
    elif sample.inspected and sample.counts @ (sample.failed & (sample.survived > 0)) < 2:
        ages = np.concatenate([sample.times, sample.survived[sample.survived > 0]])
        widths, counts = np.log([ages.max() / ages.min()]), np.ones(1)
    else:
        return np.ones_like(betas)
    if widths.size > 200:  # a smooth average needs no more than its quantiles
        widths = np.quantile(widths, np.linspace(0, 1, 200), weights=counts, method="inverted_cdf")
        counts = np.ones(200)
    half = np.minimum(betas[:, None] * widths / 2, 50)
    shares = np.where(half < 1e-3, half**2 / 3, 1 - (half / np.sinh(half)) ** 2)
    return shares @ counts / counts.sum()
