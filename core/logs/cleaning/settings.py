"""The `[records]` settings."""

from datetime import date
from typing import Literal

from pydantic import Field, NaiveDatetime, NonNegativeInt

from ...common.options import Options
from ...orders.vocabulary import Action, SiteWords

CauseClass = Literal[
    "gradual", "sudden", "failure", "preventive", "suspended", "running", "ignored"
]
StopClass = Literal["failure", "planned", "delay", "ignored", "running"]
DelayUse = Literal["operating_delay", "standby", "unscheduled"]


class PartRule(Options):
    """Replacements whose order holds every word of any one keyword are of the part `name`."""

    name: str = Field(min_length=1)
    keywords: tuple[str, ...] = Field(min_length=1)
    exclude: tuple[str, ...] = ()


class OrderPart(Options):
    """What the user said of a part that was read from work orders."""

    treat_as: Literal["life", "rate", "ignore"] | None = None
    checked_to: date | None = None  # of the last order that they looked over


class OrderCorrection(Options):
    """For the row with this asset, start, text and order; with no asset, for all worded alike."""

    asset: str | None = None
    start: NaiveDatetime | None = None
    text: str = ""
    order: str = ""
    twin: NonNegativeInt = 0  # which of several identical rows
    action: Action | Literal["none"] | None = None
    part: str | None = None
    position: str | None = None
    counts_as: Literal["failure", "planned", "delay", "left_out"] | None = None


class LifeCorrection(Options):
    """For the life of this part and asset with this start, or else with this length."""

    part: str
    asset: str = ""
    start: NaiveDatetime | None = None
    time: float | None = None
    twin: NonNegativeInt = 0
    counts_as: Literal["failure", "planned", "suspended", "running", "left_out"]


class RecordSettings(Options):
    closing_date: date | None = None
    hours_per_day: float | None = Field(default=None, gt=0, le=24)
    less_downtime: bool = False
    causes: dict[str, CauseClass] = Field(default_factory=dict)
    preventive_ends_life: bool = False
    parts: tuple[PartRule, ...] = ()
    order_parts: dict[str, OrderPart] = Field(default_factory=dict)
    words: SiteWords = Field(default_factory=SiteWords)
    read_every_order: bool = False  # even of a very long log
    corrections: tuple[OrderCorrection, ...] = ()
    life_corrections: tuple[LifeCorrection, ...] = ()
    categories: dict[str, StopClass] = Field(default_factory=dict)
    delays: dict[str, DelayUse] = Field(default_factory=dict)
    downtime_from: Literal["auto", "times", "duration"] = "auto"
    duplicates: Literal["auto", "keep", "drop"] = "auto"
    faulty_rows: Literal["leave_out"] | None = None  # where they are a third of a log; else ask
    long_stops: Literal["count", "leave_out"] | None = None  # as long as the log; else ask
    open_stops: Literal["still_down", "leave_out"] | None = None  # a machine's last; else ask
    from_date: date | None = None
    to_date: date | None = None
    assets: tuple[str, ...] = ()
