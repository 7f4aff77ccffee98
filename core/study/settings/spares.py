"""The `[spares]` settings."""

from typing import Annotated, Literal

from pydantic import Field, PositiveFloat

from ...common.options import Options

PolicyName = Literal["present", "advised", "run_to_failure", "reliability", "best_age", "shutdown"]


class SparesSettings(Options):
    horizon: PositiveFloat | None = None  # in the unit of the lives; one year if not entered
    service_level: Annotated[float, Field(gt=0, le=0.99999)] = 0.95
    lead_time_days: Annotated[float, Field(ge=0, le=36_500)] | None = None
    policy: PolicyName = "present"
    unknown_ages: Literal["new", "mixed"] = "new"  # for the stock; the budget takes them as mixed
