"""What one change of a part costs, from the most specific figures that the user entered."""

from dataclasses import dataclass

from ...replacement.policies import ChangeCosts
from ..settings import Settings
from .in_service import Part


@dataclass(frozen=True)
class Items:
    """The figures that an itemised cost is built from; None where one was not entered."""

    price: float | None
    labour: float | None
    planned_hours: float | None
    unplanned_hours: float | None
    downtime_per_hour: float | None

    @property
    def outlay(self) -> float:
        return (self.price or 0.0) + (self.labour or 0.0)


@dataclass(frozen=True)
class PartCosts:
    """`money` and `hours` are for one change of each kind, or None where figures are missing."""

    items: Items
    money: ChangeCosts | None
    hours: ChangeCosts | None
    itemised: bool
    # Set for a belt whose wear is seen in time, so that only its sudden failures are unplanned.
    sudden_rate: float | None = None
    is_own: bool = False  # so that the general totals do not reach it

    @property
    def lacks_price(self) -> bool:
        return self.money is None or (self.itemised and self.items.price is None)

    @property
    def deciding(self) -> ChangeCosts | None:
        """What policies are ranked by: money, or else hours of downtime."""
        costs = self.money or self.hours
        return self.charged(costs) if costs else None

    def charged(self, costs: ChangeCosts) -> ChangeCosts:
        return costs if self.sudden_rate is None else costs.sudden_only(self.sudden_rate)


def part_costs(part: Part, settings: Settings, downtime_per_hour: float | None) -> PartCosts:
    """In order of rank: the part's own totals, its own items, the general totals, `[cost]`."""
    typed, general, cost = part.typed, settings.replacement, settings.cost
    items = Items(
        price=part_price(part, settings),
        labour=typed.labour,
        planned_hours=_first(typed.planned_hours, cost.planned_hours),
        unplanned_hours=_first(typed.unplanned_hours, cost.unplanned_hours),
        downtime_per_hour=downtime_per_hour,
    )
    itemised = _itemised(items, general.shutdown_hours or 0.0)
    own = _first(typed.price, typed.labour, typed.planned_hours, typed.unplanned_hours) is not None
    has_totals = general.planned_cost and general.failure_cost
    money = itemised if own or not has_totals else None
    if money is None or typed.planned_cost or typed.failure_cost:
        planned = typed.planned_cost or (money.planned if money else general.planned_cost)
        failure = typed.failure_cost or (money.failure if money else general.failure_cost)
        money = ChangeCosts(planned, failure) if planned and failure else None

    hours = None
    if items.planned_hours and items.unplanned_hours is not None:
        free = general.shutdown_hours if money is itemised and items.outlay else None
        outside = max(0.0, items.planned_hours - (free or 0.0)) if money else None
        hours = ChangeCosts(items.planned_hours, items.unplanned_hours, outside)
    seen_in_time = general.belt_wear_is_planned and part.length_m and part.wear.sudden_failures
    sudden_rate = part.wear.sudden_rate if seen_in_time else None
    is_own = bool((own and itemised) or (typed.planned_cost and typed.failure_cost))
    is_itemised = money is not None and money is itemised
    return PartCosts(items, money, hours, is_itemised, sudden_rate, is_own)


def part_price(part: Part, settings: Settings) -> float | None:
    """As typed, or for a belt its length times the price of a metre."""
    per_metre = settings.cost.belt_price_per_m
    by_length = part.length_m * per_metre if part.length_m and per_metre is not None else None
    return _first(part.typed.price, by_length)


def _itemised(items: Items, shutdown_hours: float) -> ChangeCosts | None:
    planned, unplanned, rate = items.planned_hours, items.unplanned_hours, items.downtime_per_hour
    if planned is None or unplanned is None or rate is None or not items.outlay + planned * rate:
        return None
    # With no price, a change inside a shutdown would be free, and so always advised.
    outside = max(0.0, planned - shutdown_hours) if items.outlay else planned
    return ChangeCosts(*(items.outlay + hours * rate for hours in (planned, unplanned, outside)))


def _first(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)
