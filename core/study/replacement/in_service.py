"""Each fitted part as the plant has it: how many, how old, how much used, and when changed."""

import datetime
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ...common.formatting import quantity
from ...life import LifeModel
from ...life.mixture import WeibullMixture
from ...logs.cleaning.units import HOURS
from ...replacement.policies import AgePolicy
from ..settings.replacement import PartSettings
from ..study import Study, cached
from .positions import Logged, logged_positions, records_end
from .wear import Wear, wears

DAYS_A_YEAR = 365
# The groups of settings that advice depends on. `plant` and `cost` can give the hours run a year.
DECIDING = ("life", "replacement", "cost", "plant")
_UNSET = PartSettings()
_CALENDAR_UNITS = {"d": DAYS_A_YEAR, "wk": DAYS_A_YEAR / 7, "mo": 12.0, "y": 1.0}

Source = Literal["typed", "records", "assumed"]


@dataclass(frozen=True)
class Usage:
    """How much life a part uses in a year, in its own unit, and where that figure is from."""

    per_year: float
    words: str
    assumed: bool = False


@dataclass(frozen=True, eq=False)
class Part:
    """`ages` are those of the positions whose age is known, which may be fewer than all."""

    name: str
    unit: str
    wear: Wear = field(repr=False)
    typed: PartSettings
    usage: Usage | None
    positions: int
    positions_from: Source
    ages: tuple[float, ...]
    places: tuple[str, ...]
    ages_dropped: bool
    retired: tuple[str, ...]  # places whose records ended long ago, which are not counted
    ages_outdated: bool  # some ages are left out, as their records close too early
    practice: AgePolicy
    practice_from: Source
    planned_changes: int
    unexplained: int  # suspensions that may or may not have been planned changes
    length_m: float | None

    @property
    def model(self) -> LifeModel:
        return self.wear.model

    @property
    def early_mode(self) -> WeibullMixture | None:
        """The part's mixture, if one of its modes is truly early."""
        model = self.model
        if not isinstance(model, WeibullMixture):
            return None
        return model if model.early.quantile(0.5) < model.late.quantile(0.5) / 2 else None

    @property
    def all_ages(self) -> tuple[float, ...]:
        """One for each position, taking a part of unknown age as new."""
        return self.ages + (0.0,) * (self.positions - len(self.ages))

    def in_days(self, days: float | None) -> float | None:
        """The life that so many calendar days use up."""
        return days * self.usage.per_year / DAYS_A_YEAR if self.usage and days is not None else None

    def yearly(self, rate: float | None) -> float | None:
        """A rate per unit of one position's life, as a total a year for all positions."""
        if rate is None or self.usage is None:
            return None
        return rate * self.usage.per_year * self.positions


@cached(*DECIDING)
def installed_parts(study: Study) -> Mapping[str, Part]:
    """Every part that has a life model, in file order."""
    settings = study.settings.replacement
    logged = logged_positions(study, settings.suspensions_were_planned)
    lives = wears(study)
    usages = {unit: unit_usage(study, unit) for unit in {w.fit.unit for w in lives.values()}}
    return {
        name: _part(wear, settings.parts.get(name, _UNSET), logged.get(name), usages[wear.fit.unit])
        for name, wear in lives.items()
    }


def main_unit(parts: Mapping[str, Part]) -> str:
    """The unit that most parts' lives are in, which a typed horizon is taken to be in."""
    return Counter(part.unit for part in parts.values()).most_common(1)[0][0] if parts else ""


def unit_usage(study: Study, unit: str) -> Usage | None:
    """The yearly use of parts whose lives are in `unit`; None where only the user can say."""
    if typed := study.settings.replacement.usage_per_year.get(unit):
        return _typed_usage(typed, unit)
    if unit in _CALENDAR_UNITS:
        return Usage(_CALENDAR_UNITS[unit], "every day of the year", assumed=True)
    if unit not in HOURS:
        return None
    share, source = _share_run(study) or (1.0, "round the clock")
    per_year = share * 24 * DAYS_A_YEAR / HOURS[unit]
    return Usage(per_year, f"{quantity(per_year, unit)} a year ({source})", assumed=share == 1)


def _share_run(study: Study) -> tuple[float, str] | None:
    """The share of the calendar that is run, from wherever the user has said it."""
    settings = study.settings
    if per_day := settings.records.hours_per_day:
        return per_day / 24, f"{per_day:g} h a day"
    if typed := settings.cost.time_utilisation:
        return typed, "the time utilisation entered"
    if (mean := study.records.utilisation["time_utilisation"].mean()) > 0:
        return float(mean), "the mean of the utilisation table"
    if hours := settings.plant.hours_per_year:
        return hours / (24 * DAYS_A_YEAR), "the plant's hours"
    return None


def ages_date(study: Study) -> datetime.date:
    """The day on which the parts had their present ages."""
    settings = study.settings.replacement
    return settings.ages_on or records_end(study) or datetime.date.today()


def _typed_usage(per_year: float, unit: str) -> Usage:
    return Usage(per_year, f"{quantity(per_year, unit, 4)} a year")


def _part(wear: Wear, typed: PartSettings, logged: Logged | None, usage: Usage | None) -> Part:
    fit, log = wear.fit, logged or Logged()
    usage = _typed_usage(typed.usage_per_year, fit.unit) if typed.usage_per_year else usage
    ages, places = typed.ages, ("",) * len(typed.ages)
    if not ages:
        ages, places = log.ages_today(usage.per_year / DAYS_A_YEAR if usage else 0.0), log.places
    counted = max(len(ages), log.positions)
    positions = typed.positions or counted or 1
    if dropped := len(ages) > positions:
        oldest = sorted(np.argsort(ages, kind="stable")[-positions:])
        ages, places = tuple(ages[i] for i in oldest), tuple(places[i] for i in oldest)
    return Part(
        name=fit.component,
        unit=fit.unit,
        wear=wear,
        typed=typed,
        usage=usage,
        positions=positions,
        positions_from=_source(typed.positions or typed.ages, counted and not log.guessed),
        ages=ages,
        places=places,
        ages_dropped=dropped,
        retired=() if typed.positions else log.retired,
        ages_outdated=log.outdated and not typed.ages,
        practice=AgePolicy.at(typed.changed_at) if typed.changed_at else log.practice,
        practice_from=_source(typed.changed_at, logged),
        planned_changes=log.planned_changes,
        unexplained=log.unexplained,
        length_m=log.length_m,
    )


def _source(typed: object, recorded: object) -> Source:
    return "typed" if typed else "records" if recorded else "assumed"
