"""When the worst position reaches the wear limit."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...common.findings import InputError
from ...life.model import Floats
from .fit import PositionWear, WearFit

HORIZON = 20  # in lengths of the record; a limit not reached by then is "not in sight"
_STEPS = np.concatenate([np.linspace(0, 2, 81)[:-1], np.geomspace(2, HORIZON, 60)])
_COARSE = np.r_[0 : _STEPS.size - 1 : 8, -1]  # enough of the steps to bracket an interval's end


@dataclass(frozen=True)
class WearForecast:
    """Ages at the limit; infinite where it is not in sight. `position` gets there first."""

    limit: float
    position: str
    age: float
    lower: float
    upper: float
    by_position: Mapping[str, float]


def forecast_limit(fit: WearFit, limit: float) -> WearForecast:
    """The age at which the first position reaches `limit`, with a two-sided interval.

    Each end is the earliest of the positions' own. That is exact for positions that err together,
    as those of one part at one inspection mostly do.
    """
    if not 0 < limit < np.inf:
        raise InputError("The wear limit must be a number above zero.")
    paths = fit.paths
    start = min(path.ages[0] for path in paths.values())
    ages = start + (fit.last_age - start) * _STEPS
    wear = {name: path.predict(ages)[0] for name, path in paths.items()}
    expected = {}
    for name, path in paths.items():
        own = ages >= path.ages[0]
        expected[name] = _crossing(ages[own], wear[name][own], limit)
    first = min(paths, key=lambda name: (expected[name], -wear[name][-1]))

    tail, coarse = (1 - fit.confidence) / 2, ages[_COARSE]
    positions = [fit.positions[name] for name in paths]
    chances = np.array([one.chance_over(limit, coarse) for one in positions])

    def reached(probability: float) -> float:
        over = chances >= probability
        if not over.any():
            return np.inf
        step = int(over.any(axis=0).argmax())
        if step == 0:
            return float(start)
        return min(
            _age_at_chance(positions[index], limit, probability, coarse[step - 1], coarse[step])
            for index in np.flatnonzero(over[:, step])
        )

    return WearForecast(
        limit=limit,
        position=first,
        age=expected[first],
        lower=min(reached(tail), expected[first]),
        upper=max(reached(1 - tail), expected[first]),
        by_position=expected,
    )


def _age_at_chance(
    position: PositionWear, limit: float, probability: float, before: float, after: float
) -> float:
    from scipy.optimize import brentq

    def excess(age: float) -> float:
        return float(position.chance_over(limit, np.array([age]))[0]) - probability

    return float(brentq(excess, before, after, xtol=1e-6 * (after - before)))


def _crossing(ages: Floats, wear: Floats, limit: float) -> float:
    over = wear >= limit
    if not over.any():
        return np.inf
    first = int(over.argmax())
    step = slice(max(first - 1, 0), first + 1)
    return float(np.interp(limit, wear[step], ages[step]))
