"""How often do nominal 90% life intervals hold the truth? A seeded simulation.

    python -m benchmarks.interval_coverage [--trials 4000] [--peer-trials 400]
        [--family-trials 1000] [--seed 1]

The peer is SurPyval with its default bounds (the `bench` extra); `--peer-trials 0` leaves it out.
`--trials 0` leaves out the Weibull, and `--family-trials 0` the other families.
Exits 1 if a figure of Wearline's is outside its target.
"""

import argparse
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

import numpy as np
from numpy.random import Generator

from core.life import LifeSample, NoFiniteEstimateError, Weibull, WeibullFit, fit_model, fit_weibull
from core.life.distributions import (
    Exponential,
    Gamma,
    LogLogistic,
    Lognormal,
    ThresholdWeibull,
    TruncatedNormal,
)
from core.life.families import Family
from core.life.mixture import WeibullMixture
from core.life.model import LifeModel

TRUTH = Weibull(2.0, 1000.0)
CONFIDENCE = 0.90
MEDIAN = float(TRUTH.quantile(0.5))
TRUE_VALUES = {
    "β": TRUTH.beta,
    "η": TRUTH.eta,
    "MTTF": TRUTH.mean,
    "B10": float(TRUTH.quantile(0.1)),
    "R(median)": 0.5,
}
Design = Callable[[Generator], LifeSample]


def _lives(size: int, random: Generator) -> np.ndarray:
    return TRUTH.eta * random.weibull(TRUTH.beta, size)


def complete(size: int, random: Generator) -> LifeSample:
    return LifeSample(_lives(size, random))


def suspended_at_random(size: int, share: float, random: Generator) -> LifeSample:
    lives = _lives(size, random)
    limits = _lives(size, random) * (1 / share - 1) ** (1 / TRUTH.beta)
    return LifeSample(np.minimum(lives, limits), lives <= limits)


def suspended_at_one_age(size: int, share: float, random: Generator) -> LifeSample:
    lives, limit = _lives(size, random), TRUTH.quantile(1 - share)
    return LifeSample(np.minimum(lives, limit), lives <= limit)


def inspected(size: int, every: float, random: Generator) -> LifeSample:
    """Each part is inspected on its own calendar, up to an age of about 1.3 η."""
    lives, phase = _lives(size, random), random.uniform(0, every, size)
    found = phase + every * np.ceil((lives - phase) / every)
    last = phase + every * np.floor((1.5 * TRUTH.eta - phase) / every)
    passed = np.maximum(found - every, 0)
    return LifeSample(np.minimum(found, last), found <= last, last_good=passed)


def already_old(size: int, share: float, random: Generator) -> LifeSample:
    """`share` of the parts are up to η old when the records begin, which then run for 0.6 η."""
    entry = random.uniform(0, TRUTH.eta, size) * (np.arange(size) < share * size)
    hazards = TRUTH.cumulative_hazard(entry) + random.standard_exponential(size)
    lives, limits = TRUTH.quantile(-np.expm1(-hazards)), entry + 0.6 * TRUTH.eta
    return LifeSample(np.minimum(lives, limits), lives <= limits, entry=entry)


EXACT, CLOSE = (0.88, 0.92), (0.87, 0.95)
DESIGNS: dict[str, tuple[Design, tuple[float, float]]] = {
    "3 complete": (partial(complete, 3), EXACT),
    "5 complete": (partial(complete, 5), EXACT),
    "10 complete": (partial(complete, 10), EXACT),
    "12, half suspended at random": (partial(suspended_at_random, 12, 0.5), CLOSE),
    "30, 80% suspended at random": (partial(suspended_at_random, 30, 0.8), CLOSE),
    "12, half suspended at one age": (partial(suspended_at_one_age, 12, 0.5), CLOSE),
    "30, 80% suspended at one age": (partial(suspended_at_one_age, 30, 0.8), CLOSE),
    "6, inspected every 0.2 η": (partial(inspected, 6, 200), CLOSE),
    "10, inspected every 0.5 η": (partial(inspected, 10, 500), CLOSE),
    "14, half already old": (partial(already_old, 14, 0.5), EXACT),
    "14, all already old": (partial(already_old, 14, 1.0), EXACT),
}
FAMILIES: dict[Family, LifeModel] = {
    "exponential": Exponential(1 / 1000),
    "lognormal": Lognormal(7.0, 0.6),
    "normal": TruncatedNormal(1000, 300),
    "gamma": Gamma(3, 300),
    "loglogistic": LogLogistic(3, 1000),
    "weibull3": ThresholdWeibull(2, 1000, 500),
    "mixture": WeibullMixture(0.3, 0.7, 200, 4, 2000),
}
# Lives, the share of them suspended at one age, and the target.
_SIZES = [(6, 0.0, CLOSE), (25, 0.0, CLOSE), (20, 0.6, CLOSE)]
_OWN_SIZES = {
    "weibull3": [(20, 0.0, CLOSE), (50, 0.0, CLOSE), (40, 0.5, CLOSE)],  # it needs ten failures
    "mixture": [(60, 0.0, None)],
}


def fits(design: Design, seed: int = 1) -> Iterator[WeibullFit]:
    """Samples with under two failures or no finite estimate get no interval, and are redrawn."""
    random = np.random.default_rng(seed)
    while True:
        sample = design(random)
        try:
            if sample.failures >= 2:
                yield fit_weibull(sample)
        except NoFiniteEstimateError:
            continue


def wearline_intervals(fit: WeibullFit) -> list[object]:
    return [
        fit.beta_interval(CONFIDENCE),
        fit.eta_interval(CONFIDENCE),
        fit.mttf_interval(CONFIDENCE),
        fit.b_life_interval(0.1, CONFIDENCE),
        fit.reliability_band(MEDIAN, CONFIDENCE),
    ]


def peer_intervals(fit: WeibullFit) -> list[object]:
    import surpyval

    sample, alpha = fit.sample, 1 - CONFIDENCE
    ages = np.column_stack([sample.survived, sample.times]) if sample.inspected else sample.times
    status = np.where(sample.found, 2, ~sample.failed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = surpyval.Weibull.fit(
            x=ages, c=status, tl=sample.entry if sample.truncated else None
        )
        return [
            model.param_cb("beta", alpha_ci=alpha),
            model.param_cb("alpha", alpha_ci=alpha),
            model.mean_cb(alpha_ci=alpha),
            model.quantile_cb(0.1, alpha_ci=alpha),
            model.cb(MEDIAN, alpha_ci=alpha),
        ]


def coverage(
    design: Design,
    trials: int,
    intervals: Callable[[WeibullFit], list[object]] = wearline_intervals,
    seed: int = 1,
) -> np.ndarray:
    """For each of `TRUE_VALUES`, the share of trials whose interval holds it."""
    ends = np.array(
        [[np.ravel(pair) for pair in intervals(fit)] for fit in islice(fits(design, seed), trials)]
    )
    truth = np.array(list(TRUE_VALUES.values()))
    return ((ends[..., 0] <= truth) & (truth <= ends[..., 1])).mean(axis=0)


def family_coverage(
    family: Family, size: int, suspended: float, trials: int, seed: int = 1
) -> np.ndarray:
    """The same for the mean life, B10 and R at the median. Samples with no fit are redrawn."""
    model, random = FAMILIES[family], np.random.default_rng(seed)
    median, limit = model.quantile(0.5), model.quantile(1 - suspended) if suspended else np.inf
    truth = np.array([model.mean, model.quantile(0.1), 0.5])
    held = []
    while len(held) < trials:
        lives = model.quantile(random.random(size))
        sample = LifeSample(np.minimum(lives, limit), lives <= limit)
        if sample.failures < 2:
            continue
        try:
            fit = fit_model(sample, family)
        except NoFiniteEstimateError:
            continue
        pairs = (
            fit.mttf_interval(CONFIDENCE),
            fit.b_life_band(0.1, CONFIDENCE),
            fit.reliability_band(median, CONFIDENCE),
        )
        lower, upper = np.array([np.ravel(pair) for pair in pairs]).T
        held.append((lower <= truth) & (truth <= upper))
    return np.mean(held, axis=0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=4000)
    parser.add_argument("--peer-trials", type=int, default=400)
    parser.add_argument("--family-trials", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    missed = False
    if options.trials:
        _heads("Weibull lives", list(TRUE_VALUES))
        for name, (design, target) in DESIGNS.items():
            shares = coverage(design, options.trials, seed=options.seed)
            missed |= _row(name, "Wearline", shares, target)
            if options.peer_trials:
                shares = coverage(design, options.peer_trials, peer_intervals, options.seed)
                _row("", "SurPyval", shares, None)
    if options.family_trials:
        _heads("Other lives", list(TRUE_VALUES)[2:])
        for family in FAMILIES:
            for size, suspended, goal in _OWN_SIZES.get(family, _SIZES):
                # The mixture is slow to fit, and has no target to check.
                trials = options.family_trials if goal else -(-options.family_trials // 4)
                shares = family_coverage(family, size, suspended, trials, options.seed)
                missed |= _row(f"{size}, {suspended:.0%} suspended", family, shares, goal)
    return int(missed)


def _heads(title: str, names: list[str]) -> None:
    print(f"{title:<44}" + "".join(f"{name:>10}" for name in names))


def _row(lives: str, by: str, shares: np.ndarray, target: tuple[float, float] | None) -> bool:
    """Print the row, and say whether it misses its target."""
    line, outside = f"{lives:<32}{by:<12}" + "".join(f"{share:>10.1%}" for share in shares), False
    if target:
        least, most = target
        outside = bool(((shares < least) | (shares > most)).any())
        line += f"   {'OUTSIDE' if outside else 'within'} {least:.0%} to {most:.0%}"
    print(line, flush=True)
    return outside


if __name__ == "__main__":
    sys.exit(main())
