"""Fit tests whose p-values allow for the parameters having been estimated from the same lives.

Samples are simulated from the fit, suspended as the real parts were, and refitted.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..common.findings import InputError
from .errors import NoFiniteEstimateError
from .families import Family, fit_model
from .fit_tests import FitTest
from .kaplan_meier import kaplan_meier
from .model import Floats, LifeModel
from .sample import Flags, LifeSample
from .weibull.solver import solve_many

FEWEST_FAILURES = 3
_MOST_LIVES = 200_000
_MOST_SIMULATED_FAILURES = 500  # past this the scaled statistics have reached their limits
_VALUES = 600_000  # simulated lives in all


@dataclass(frozen=True)
class GoodnessOfFit:
    kolmogorov_smirnov: FitTest
    anderson_darling: FitTest
    trials: int

    @property
    def rejected(self) -> bool:
        """Either test at 2.5%, so that the two together wrongly reject at most 5% of good fits."""
        return min(self.kolmogorov_smirnov.p_value, self.anderson_darling.p_value) <= 0.025


def goodness_of_fit(sample: LifeSample, family: Family = "weibull", seed: int = 0) -> GoodnessOfFit:
    """Compare the Kaplan-Meier curve with the family's maximum-likelihood fit."""
    if sample.inspected:
        raise InputError("A fit test needs the age at each failure, not only the inspections.")
    if family == "mixture":
        raise InputError("No fit test is made of a mixture. See how it follows the points.")
    if sample.failures < FEWEST_FAILURES:
        raise InputError(f"A fit test needs at least {FEWEST_FAILURES} failures.")
    if sample.size > _MOST_LIVES:
        raise InputError(f"With over {_MOST_LIVES:,} lives a fit test rejects every model.")
    sample = sample.grouped()
    model = fit_model(sample, family).model
    rows = np.repeat(np.arange(sample.times.size), sample.counts.astype(np.intp))
    rows = rows[np.lexsort((~sample.failed[rows], sample.times[rows]))]
    times, failed = sample.times[rows][None], sample.failed[rows][None]
    distance, squared = _statistics(times, failed, sample.entry[rows], model.unreliability(times))

    random = np.random.default_rng(seed)
    kept = min(rows.size, rows.size * _MOST_SIMULATED_FAILURES // sample.failures)
    at_once = family in ("weibull", "exponential") and not sample.truncated
    trials = int(np.clip(_VALUES // kept, 39, 999 if at_once else 199))
    like = rows[np.linspace(0, rows.size - 1, kept).astype(np.intp)]
    times, failed = _simulate(sample, like, model, trials, random)
    fitted = _refit(times, failed, sample.entry[like], family, at_once)
    order = np.argsort(times, axis=1)
    times, fitted = np.take_along_axis(times, order, 1), np.take_along_axis(fitted, order, 1)
    failed = np.take_along_axis(failed, order, 1)
    usable = ~np.isnan(fitted[:, 0]) & (failed.sum(axis=1) >= FEWEST_FAILURES)
    if usable.sum() < 19:
        raise InputError("Too few samples like this one can be fitted to give a p-value.")
    distances, squares = _statistics(
        times[usable], failed[usable], sample.entry[like], fitted[usable]
    )
    return GoodnessOfFit(
        _test(distance[0], distances * np.sqrt(kept / rows.size)),
        _test(squared[0], squares),
        distances.size,
    )


def _test(observed: float, simulated: Floats) -> FitTest:
    return FitTest(
        float(observed), float((1 + np.sum(simulated >= observed)) / (1 + simulated.size))
    )


def _simulate(
    sample: LifeSample,
    rows: NDArray[np.intp],
    model: LifeModel,
    trials: int,
    random: np.random.Generator,
) -> tuple[Floats, Flags]:
    """A suspended part keeps its age of suspension; a failed one draws a later one like them."""
    shape = (trials, rows.size)
    hazards = model.cumulative_hazard(sample.entry[rows]) + random.standard_exponential(shape)
    lives = model.quantile(np.clip(-np.expm1(-hazards), 1e-16, 1 - 1e-16))
    lives = np.maximum(lives, np.nextafter(sample.entry[rows], np.inf))
    watched = kaplan_meier(
        LifeSample(sample.times, ~sample.failed, sample.counts, None, sample.entry)
    )
    ages = sample.times[rows]
    level = watched.at(np.nextafter(ages, 0)) * random.random(shape)
    later = np.append(watched.ages, np.inf)[np.searchsorted(-watched.reliability, -level)]
    limits = np.where(sample.failed[rows], np.maximum(later, ages), ages)
    return np.minimum(lives, limits), lives <= limits


def _refit(times: Floats, failed: Flags, entry: Floats, family: Family, at_once: bool) -> Floats:
    """F of each life under the fit to its own row; NaN for a row with no fit."""
    if at_once and family == "exponential":
        return -np.expm1(-times * (failed.sum(axis=1) / times.sum(axis=1))[:, None])
    if at_once:
        beta, eta = solve_many(times.ravel(), failed.ravel(), np.full(len(times), times.shape[1]))
        return -np.expm1(-((times / eta[:, None]) ** beta[:, None]))
    fitted = np.full(times.shape, np.nan)
    for row, ages in enumerate(times):
        with suppress(NoFiniteEstimateError):
            model = fit_model(LifeSample(ages, failed[row], entry=entry), family).model
            fitted[row] = model.unreliability(ages)
    return fitted


def _statistics(
    times: Floats, failed: Flags, entry: Floats, fitted: Floats
) -> tuple[Floats, Floats]:
    """K-S and Anderson-Darling for each row of sorted lives, up to its last age observed."""
    size = times.shape[1]
    entered = np.searchsorted(np.sort(entry), times) if entry.any() else size
    after = 1 - np.cumprod(1 - failed / np.maximum(entered - np.arange(size), 1), axis=1)
    before = np.pad(after[:, :-1], ((0, 0), (1, 0)))
    distance = np.maximum(np.abs(after - fitted), np.abs(before - fitted)).max(axis=1)

    # n ∫ (observed − F)² / (F (1 − F)) dF, in closed form on each step.
    edges = np.pad(np.clip(fitted, 1e-15, 1 - 1e-15), ((0, 0), (1, 0)), constant_values=1e-15)
    steps = before**2 * np.diff(np.log(edges)) - (1 - before) ** 2 * np.diff(np.log1p(-edges))
    last = edges[:, -1]
    tail = np.where(after[:, -1] == 1, -np.log(last) - (1 - last), 0.0)
    return distance, size * (steps.sum(axis=1) - last + tail)
