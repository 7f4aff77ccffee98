"""The `[belts]` settings."""

from typing import Annotated, Literal

from pydantic import Field, PositiveFloat

from ...common.options import Options


class BeltsSettings(Options):
    length_m: Annotated[float, Field(ge=0.01, le=1e6)] | None = None  # else a middling belt's
    age: PositiveFloat | None = None  # at which R is quoted; else about the median life
    # The rest is for the published mixture.
    sigma: Literal["scaled", "held"] = "scaled"
    sudden_rate: PositiveFloat | None = None  # else fitted
