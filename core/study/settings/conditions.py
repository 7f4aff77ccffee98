"""The `[conditions]` settings. Columns go by their headers; what is left empty is proposed."""

from typing import Annotated, Literal

from pydantic import Field, PositiveFloat

from ...common.options import Options


class ConditionsSettings(Options):
    columns: tuple[str, ...] = ()
    logged: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    distribution: Literal["weibull", "lognormal"] = "weibull"
    new_site: dict[str, float | str] = Field(default_factory=dict)  # by column
    reliability: Annotated[float, Field(gt=0, lt=1)] = 0.7
    speed_up_ages: dict[str, PositiveFloat] = Field(default_factory=dict)  # by site
    compare: str | None = None
    allow_for: tuple[str, ...] = ()
