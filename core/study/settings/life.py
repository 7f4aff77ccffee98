"""The `[life]` settings."""

from typing import Literal

from pydantic import Field

from ...common.options import Options

ModelChoice = Literal[
    "auto",
    "weibull",
    "weibull3",
    "exponential",
    "lognormal",
    "normal",
    "gamma",
    "loglogistic",
    "mixture",
]


class PartSettings(Options):
    """What is set for one part, under `[life.parts."name"]`."""

    beta: float | None = Field(None, ge=0.1, le=50)
    model: ModelChoice | None = None
    tonnes_per_hour: float | None = Field(None, gt=0)


class LifeSettings(Options):
    method: Literal["mle", "rank_y", "rank_x"] = "mle"
    ranks: Literal["benard", "filliben", "exact"] = "benard"
    confidence: float = Field(0.90, gt=0, lt=1)
    bounds: Literal["conditional", "fisher", "likelihood_ratio"] = "conditional"
    bias_correction: bool = False
    model: ModelChoice = "auto"
    fixed_beta: float | None = Field(None, ge=0.1, le=50)  # for parts that cannot fix their own
    tonnes_per_hour: float | None = Field(None, gt=0)
    parts: dict[str, PartSettings] = Field(default_factory=dict)

    # What the page shows. None of these changes a fit.
    part: str | None = None
    compare: tuple[str, ...] = ()
    age: float | None = Field(None, gt=0)
    b_fraction: float = Field(0.10, gt=0, lt=1)
    causes: Literal["auto", "as_written"] = "auto"
