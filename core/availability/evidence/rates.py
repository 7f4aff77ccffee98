"""Rates from counts and hours, their exact intervals, and how those carry to the plant."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gammaincinv

from ...life.model import Floats
from ..layout import Conveyor, Layout

_DRAWS = 1000
_WHOLE = (Conveyor("", 1.0, 1.0),)


def failure_rate_bounds(failures: Any, exposure: Any, confidence: float) -> tuple[Any, Any]:
    """Garwood's exact Poisson interval. With no failure it is the upper bound that is left."""
    tail, exposure = (1 - confidence) / 2, np.where(exposure > 0, exposure, np.nan)
    lower = gammaincinv(np.where(failures > 0, failures, np.nan), tail)
    return lower / exposure, gammaincinv(failures + 1, 1 - tail) / exposure


def repair_rate_bounds(repairs: Any, work: Any, confidence: float) -> tuple[Any, Any]:
    """Exact for exponential repairs, whose sum is gamma distributed."""
    tail, repairs = (1 - confidence) / 2, np.where(repairs > 0, repairs, np.nan)
    return gammaincinv(repairs, tail) / work, gammaincinv(repairs, 1 - tail) / work


@dataclass(frozen=True)
class Rates:
    """Rates that were given rather than estimated; None where one was not."""

    failure: float | None = None
    repair: float | None = None


@dataclass(frozen=True)
class Tally:
    """One conveyor's record. `failures` is a fraction only as the allowance for seeing none."""

    name: str
    failures: float
    exposure: float
    work: float
    typed: Rates = Rates()


def pool(
    tallies: Sequence[Tally], exposure: float, usual_repair: float, typed: Rates, scatter: float
) -> tuple[float, float, tuple[Conveyor, ...]]:
    """A track's failure rate and mean repair time, and each conveyor's part in them.

    `exposure` is summed over the tracks. `usual_repair` stands in for a conveyor with no repair on
    record, and `scatter` is how many of these repairs tell as much as one exponential repair.
    """
    counts = [
        each.failures if each.typed.failure is None else each.typed.failure * each.exposure
        for each in tallies
    ]
    rate = sum(counts) / exposure if exposure else 0.0
    counts = counts if rate else [1.0] * len(tallies)
    hours = [
        count * _mean_repair(each, usual_repair)
        for count, each in zip(counts, tallies, strict=True)
    ]
    all_counts, all_hours = sum(counts), sum(hours)
    conveyors = tuple(
        Conveyor(
            each.name,
            count / all_counts,
            own_hours / all_hours,
            failures_seen=0.0 if typed.failure or each.typed.failure else each.failures,
            repairs_seen=0.0 if typed.repair or each.typed.repair else int(each.failures) / scatter,
        )
        for each, count, own_hours in zip(tallies, counts, hours, strict=True)
    )
    return rate, all_hours / all_counts, conveyors


def _mean_repair(tally: Tally, usual: float) -> float:
    if tally.typed.repair:
        return 1 / tally.typed.repair
    return tally.work / tally.failures if tally.work else usual


def load_factors(layout: Layout) -> list[Floats] | None:
    """Seeded draws of (true load / estimated load), a row per conveyor of each segment."""
    drawn = _conveyor_factors(layout)
    return drawn and [failures * repairs for failures, repairs in drawn]


def rate_factors(layout: Layout) -> list[Floats] | None:
    """The same draws for whole segments: a row for the failure rate, and one for the MTTR."""
    if (drawn := _conveyor_factors(layout)) is None:
        return None
    factors = []
    for segment, (failures, repairs) in zip(layout.segments, drawn, strict=True):
        shares = np.array([(c.failure_share, c.repair_share) for c in segment.conveyors or _WHOLE])
        rate, load = shares[:, 0] @ failures + 1e-12, shares[:, 1] @ (failures * repairs) + 1e-12
        factors.append(np.array([rate, load / rate]))
    return factors


def _conveyor_factors(layout: Layout) -> list[Floats] | None:
    """For each segment: [failure rate or repair time, conveyor, draw].

    None where no rate came from a log. Failure counts vary as gamma variables, with half a failure
    added over the plant. Repair times vary among conveyors as in a bootstrap, and in their common
    level as in the exact interval; one exact draw per conveyor would let single repairs dominate.
    """
    groups = [segment.conveyors or _WHOLE for segment in layout.segments]
    failures, repairs = np.array([(c.failures_seen, c.repairs_seen) for g in groups for c in g]).T
    if not failures.any() and not repairs.any():
        return None
    random, factors = np.random.default_rng(0), np.ones((2, len(failures), _DRAWS))
    if failures.any():
        seen = failures[failures > 0, None]
        shapes = seen * (1 + 0.5 / seen.sum())
        factors[0, failures > 0] = random.standard_gamma(shapes, (len(seen), _DRAWS)) / seen
    if repairs.any():
        seen = repairs[repairs > 0, None]
        sums = random.standard_gamma(seen, (len(seen), _DRAWS))
        factors[1, repairs > 0] = sums / seen * (seen.sum() / sums.sum(axis=0)) ** 2
    return np.split(factors, np.cumsum([len(group) for group in groups])[:-1], axis=1)
