"""Wear of one part, measured at one or several positions."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ...common.findings import InputError
from ...life.model import Floats
from .path import MIN_READINGS_FOR_CHANGE, RateChange, WearPath, fit_path, rate_change, weigh_change

MIN_READINGS = 3
_FALSE_ALARMS = 0.05  # for the whole part, however many positions it has
_CHANGE_ODDS = 1 / 3  # that a part's rate has changed, before its readings are seen
_HINT = 0.5  # the probability of a change that is worth a mention


@dataclass(frozen=True, eq=False)
class PositionWear:
    """One position's readings, averaged where repeated. `path` needs three of them.

    `path` has two rates only where a test supports `change`. A forecast weighs both fits instead:
    `outlook` holds the straight one, then any with two rates, each with its probability.
    """

    ages: Floats
    wear: Floats
    path: WearPath | None
    change: RateChange | None
    outlook: tuple[tuple[float, WearPath], ...]

    @property
    def suspected(self) -> bool:
        """Whether the readings hint at a change that they do not show."""
        return self.change is None and any(chance > _HINT for chance, _ in self.outlook[1:])

    def chance_over(self, limit: float, ages: Floats) -> Floats:
        """How likely the true wear is past `limit`; taken as nil before the first reading."""
        chances = sum(share * path.chance_over(limit, ages) for share, path in self.outlook)
        return np.where(ages >= self.ages[0], chances, 0.0)


@dataclass(frozen=True, eq=False)
class WearFit:
    """`change` is the best-supported change in rate, or None where the readings show none."""

    positions: Mapping[str, PositionWear]
    change: RateChange | None
    change_position: str | None  # None for the average of all positions
    confidence: float

    @property
    def paths(self) -> dict[str, WearPath]:
        return {name: one.path for name, one in self.positions.items() if one.path is not None}

    @property
    def last_age(self) -> float:
        return max(float(one.ages[-1]) for one in self.positions.values())

    @property
    def most_worn(self) -> str:
        """The position whose fitted wear is greatest at the last inspection."""
        paths, last = self.paths, self.last_age
        return max(paths, key=lambda name: paths[name].predict(last)[0][0])


def fit_wear(
    ages: ArrayLike, wear: ArrayLike, positions: ArrayLike | None = None, confidence: float = 0.9
) -> WearFit:
    """Fit each position's wear rate, with a change in rate only where a test supports one."""
    readings = pd.DataFrame({"age": np.asarray(ages, float), "wear": np.asarray(wear, float)})
    readings["position"] = "" if positions is None else np.asarray(positions, dtype=str)
    if not np.isfinite(readings[["age", "wear"]].to_numpy()).all():
        raise InputError("Every wear reading needs a number for its age and for its wear.")
    means = readings.groupby(["position", "age"])["wear"].mean()
    names, all_ages = (means.index.get_level_values(level).to_numpy() for level in (0, 1))
    all_wear = means.to_numpy()
    found = pd.Series(names).groupby(names).indices
    series = {
        name: (all_ages[found[name]], all_wear[found[name]])
        for name in readings["position"].unique()
    }
    if all(one.size < MIN_READINGS for one, _ in series.values()):
        raise InputError(
            f"A wear rate with an interval needs readings at {MIN_READINGS} or more different "
            "ages for the same position. Add the reading when new, or wait for the next inspection."
        )

    bent = {
        name: fit_path(*one, two_rates=True)
        for name, one in series.items()
        if one[0].size >= MIN_READINGS_FOR_CHANGE
    }
    changes = {name: rate_change(path, confidence) for name, path in bent.items()}
    average = _average(means, len(series))
    overall, shared_factor = None, -np.inf
    if average:
        bent_average = fit_path(*average, two_rates=True)
        overall = rate_change(bent_average, confidence)
        shared_factor = weigh_change(fit_path(*average), bent_average)[1]
    supported, overall_holds = _passing(changes, overall)

    fitted = {}
    for name, own in series.items():
        if own[0].size < MIN_READINGS:
            fitted[name] = PositionWear(*own, None, None, ())
            continue
        straight = fit_path(*own)
        outlook: tuple[tuple[float, WearPath], ...] = ((1.0, straight),)
        if name in bent:
            weighed, factor = weigh_change(straight, bent[name])
            # The change is either this position's alone, out of all of them, or shared.
            factor = max(factor - np.log(len(bent)), shared_factor)
            chance = float(special.expit(factor + np.log(_CHANGE_ODDS)))
            outlook = ((1 - chance, straight), (chance, weighed))
        path = bent[name] if name in supported else straight
        fitted[name] = PositionWear(*own, path, supported.get(name), outlook)
    if overall_holds or not supported:
        return WearFit(fitted, overall if overall_holds else None, None, confidence)
    clearest = min(supported, key=lambda name: supported[name].p_value)
    return WearFit(fitted, supported[clearest], clearest, confidence)


def _passing(
    changes: dict[str, RateChange], overall: RateChange | None
) -> tuple[dict[str, RateChange], bool]:
    """The positions whose change passes, and whether they pass through their average."""
    level = _FALSE_ALARMS
    if overall is not None:
        level /= 2  # half goes to the average, which is the more sensitive to a shared change
        if overall.p_value < level:
            return changes, True
    return {name: one for name, one in changes.items() if one.p_value < level / len(changes)}, False


def _average(means: pd.Series, positions: int) -> tuple[Floats, Floats] | None:
    """Uses only inspections of every position: a missed one would look like a step in wear."""
    inspections = means.groupby(level="age").agg(["mean", "size"])
    complete = inspections.loc[inspections["size"] == positions, "mean"]
    if positions == 1 or len(complete) < MIN_READINGS_FOR_CHANGE:
        return None
    return complete.index.to_numpy(), complete.to_numpy()
