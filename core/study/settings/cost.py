"""The `[cost]` settings. Money has no default: a cost is the plant's own or it is absent."""

from pydantic import NonNegativeFloat

from ...common.options import Options


class CostSettings(Options):
    currency: str = "€"
    downtime_per_hour: NonNegativeFloat | None = None
    planned_hours: NonNegativeFloat | None = None
    unplanned_hours: NonNegativeFloat | None = None
    belt_price_per_m: NonNegativeFloat | None = None
