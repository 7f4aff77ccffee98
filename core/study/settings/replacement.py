"""The `[replacement]` settings. Money has no default: a cost is the plant's own or it is absent."""

import datetime
from typing import Annotated, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from ...common.options import Options
from ...life.belief.posterior import USUAL_BETAS

_Days = Annotated[float, Field(ge=0.01, le=36_500)]
_DaysOrZero = Annotated[float, Field(ge=0, le=36_500)]


_Beta = Annotated[float, Field(ge=0.3, le=50)]


class KnownBetas(Options):
    """The range in which β lies, nine times in ten, by experience other than these lives."""

    beta_low: _Beta | None = None
    beta_high: _Beta | None = None

    @property
    def betas(self) -> tuple[float, float] | None:
        """A side that is left out is the usual one, or else twice as far."""
        low, high = self.beta_low, self.beta_high
        if not (low or high):
            return None
        low = low or min(USUAL_BETAS[0], (high or 0) / 2)
        return low, high or max(USUAL_BETAS[1], 2 * low)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.beta_low and self.beta_high and self.beta_low > self.beta_high:
            raise ValueError("beta_low must not be above beta_high")
        return self


class PartSettings(KnownBetas):
    """One part. Ages and usage are in the unit of its lives."""

    price: NonNegativeFloat | None = None
    labour: NonNegativeFloat | None = None  # for one change
    planned_hours: NonNegativeFloat | None = None
    unplanned_hours: NonNegativeFloat | None = None
    planned_cost: PositiveFloat | None = None  # the whole cost of a change: wins over the items
    failure_cost: PositiveFloat | None = None
    positions: Annotated[int, Field(ge=1, le=100_000)] | None = None
    ages: tuple[NonNegativeFloat, ...] = ()  # of the parts in service, in place of the records'
    changed_at: PositiveFloat | None = None  # the age at which the plant changes it today
    usage_per_year: PositiveFloat | None = None
    lead_time_days: _DaysOrZero | None = None
    kind: str | None = None  # shared by like parts; else read from the name


class JointSettings(Options):
    """One planned stop in which all of a machine's parts are changed."""

    cost: PositiveFloat | None = None  # parts included; wins over `hours`
    hours: NonNegativeFloat | None = None


class ReplacementSettings(KnownBetas):
    planned_cost: PositiveFloat | None = None
    failure_cost: PositiveFloat | None = None
    target_reliability: Annotated[float, Field(ge=0.01, le=0.9999)] = 0.70
    usage_per_year: dict[str, PositiveFloat] = Field(default_factory=dict)  # by unit of life
    shutdown_every_days: _Days | None = None
    next_shutdown_days: _DaysOrZero | None = None
    shutdown_hours: NonNegativeFloat | None = None
    ages_on: datetime.date | None = None
    suspensions_were_planned: bool = False  # those for which the records give no reason
    pooling: bool = True
    sudden_is_random: bool = True
    belt_wear_is_planned: bool = True
    part: str | None = None  # the one shown in detail
    machine: str | None = None
    parts: dict[str, PartSettings] = Field(default_factory=dict)
    together: dict[str, JointSettings] = Field(default_factory=dict)  # by machine
