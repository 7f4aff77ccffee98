"""The Weibulls that one part's lives could have come from, under a prior on β and perhaps on η.

Given β, and a prior that is flat in ln η, the rate η^-β is gamma distributed. So only β needs a
grid. Draws are the points of a lattice: a few dozen cover the spread as evenly as thousands at
random would.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import special

from ..distributions import Weibull
from ..model import Floats
from ..sample import LifeSample
from ..weibull.likelihood import WeibullLikelihood

LOG_BETAS = np.linspace(np.log(0.25), np.log(60), 96)
# Nine parts in ten are taken to have a β in this range, until their own lives say otherwise.
USUAL_BETAS = (0.6, 5.2)

_Z_90 = 1.645
_SHARP = 30  # failures, from which `LOG_BETAS` is too coarse
_NEAR_PEAK = np.linspace(-6, 6, 49)
_NO_FAILURE = 0.15  # the gamma shape that stands in for none; the weights undo it
_PROPOSALS = (
    6  # for each draw. With this stride the lattice stays even, as it would not with 5 or 8
)


@dataclass(frozen=True, eq=False)
class Prior:
    """A density, up to a factor, on a grid of ln β or of ln η."""

    grid: Floats
    density: Floats

    def at(self, values: Floats) -> Floats:
        return np.interp(values, self.grid, self.density)


@lru_cache(maxsize=256)
def beta_between(low: float, high: float) -> Prior:
    """Lognormal, with β between the two nine times in ten."""
    spread = max(np.log(high / low) / (2 * _Z_90), LOG_BETAS[1] - LOG_BETAS[0])
    scores = (LOG_BETAS - np.log(low * high) / 2) / spread
    return Prior(LOG_BETAS, np.exp(-np.minimum(scores**2 / 2, 600)))


class Evidence:
    """The likelihood of one sample. `best_beta` only centres the grid, unless it `is_fixed`."""

    def __init__(self, sample: LifeSample, best_beta: float | None, is_fixed: bool = False) -> None:
        self.failures, self.is_fixed = sample.failures, is_fixed
        grid = LOG_BETAS
        if best_beta and is_fixed:
            grid = np.log([best_beta])
        elif best_beta and self.failures >= _SHARP:
            grid = np.union1d(grid, np.log(best_beta) + _NEAR_PEAK / np.sqrt(self.failures))
        likelihood = WeibullLikelihood(sample)
        slices = likelihood.at(np.exp(grid))
        if self.failures:
            levels, shapes = slices.peak()
            # With failures found at inspections, a gamma of the same peak stands in.
            values = slices.value(levels) + special.gammaln(shapes) + shapes * (1 - np.log(shapes))
            self._log_exposures, values = np.log(shapes) - levels, values - grid
            self._shape = round(float(shapes[values.argmax()]), 2)
            if sample.inspected:
                self._log_exposures += np.log(self._shape / shapes)
        else:
            self._log_exposures, self._shape, values = np.log(slices.exposure), 0.0, 0 * grid
        self._grid, self._log_longest = grid, likelihood.log_longest
        self._marginal = np.exp(values - values.max())

    @cached_property
    def on_betas(self) -> Floats:
        """The likelihood of each of `LOG_BETAS`, whatever η is."""
        return np.interp(LOG_BETAS, self._grid, self._marginal) + 1e-300

    def proposals(self, on_beta: Prior, count: int) -> tuple[Floats, Floats, Floats | float]:
        """β, ln η and their weights, for a prior that is flat in ln η."""
        first, log_gammas = _lattice(count, self._shape or _NO_FAILURE)
        log_betas = np.full(count, self._grid[0])
        if not self.is_fixed:
            density = self._marginal * on_beta.at(self._grid) + 1e-300
            below = np.append(0.0, np.cumsum((density[1:] + density[:-1]) * np.diff(self._grid)))
            log_betas = np.interp(first * below[-1], below, self._grid)
        betas = np.exp(log_betas)
        log_rates = log_gammas - np.interp(log_betas, self._grid, self._log_exposures)
        weights = 1.0 if self._shape else np.exp(-_NO_FAILURE * log_gammas) / betas
        return betas, self._log_longest - np.clip(log_rates / betas, -100, 100), weights

    def draws(self, on_beta: Prior, on_eta: Prior | None, count: int) -> Weibull:
        """Equally likely, with parameters in columns. With no failure it needs `on_eta`."""
        betas, log_etas, weights = self.proposals(on_beta, count * (_PROPOSALS if on_eta else 1))
        if on_eta:
            below = np.cumsum(weights * on_eta.at(log_etas) + 1e-300)
            chosen = np.searchsorted(below, (np.arange(count) + 0.5) / count * below[-1])
            betas, log_etas = betas[chosen], log_etas[chosen]
        return Weibull(betas[:, None], np.exp(log_etas)[:, None])  # type: ignore[arg-type]


@lru_cache(maxsize=512)
def _lattice(count: int, shape: float) -> tuple[Floats, Floats]:
    """Even shares, and beside them by golden steps the logarithms of even gamma quantiles."""
    strata = (np.arange(count) + 0.5) / count
    ranks = np.argsort(np.argsort((np.arange(count) + 0.5) * (5**0.5 - 1) / 2 % 1))
    return strata, np.log(special.gammaincinv(shape, strata[ranks]))
