"""Policies, amounts and assumptions in the words that the replacement sections share."""

from dataclasses import dataclass

from ....common.formatting import MISSING, counted, money, percent, quantity, with_unit
from ....replacement.cheapest import Spread
from ....replacement.policies import AgePolicy, Policy
from ....study.replacement.in_service import Part
from ...section import Estimate
from ..wording import lives_text

PAGE = "replacement"
PRICE_LEFT_OUT = "The price of the parts is not counted."
NO_RANGE = "It has no range, since the life was given as known."
THIN_FAILURES = 10


@dataclass(frozen=True)
class Measure:
    """Turns a rate per unit of life into what people read: an amount a year, where it can."""

    currency: str | None  # None for hours of downtime
    per_year: float | None
    unit: str

    @classmethod
    def of(cls, part: Part, currency: str | None) -> "Measure":
        return cls(currency, part.yearly(1.0), part.unit)

    @property
    def scale(self) -> float:
        return self.per_year or 1.0

    @property
    def period(self) -> str:
        return "a year" if self.per_year else f"per {self.unit or 'unit of life'}"

    @property
    def title(self) -> str:
        if self.currency is None:
            return f"Downtime {self.period} (h)"
        return with_unit(f"Cost {self.period}", self.currency)

    def amount(self, rate: float) -> str:
        value = rate * self.scale
        return quantity(value, "h") if self.currency is None else money(value, self.currency)

    def words(self, rate: float) -> str:
        what = " of downtime" if self.currency is None else ""
        return f"{self.amount(rate)}{what} {self.period}"

    def range(self, spread: Spread | None) -> str:
        return f"likely {self.amount(spread.low)} to {self.amount(spread.high)}" if spread else ""


def estimate(rate: float, spread: Spread | None, per_year: float) -> Estimate:
    if spread is None:
        return Estimate(rate * per_year)
    return Estimate(rate * per_year, spread.low * per_year, spread.high * per_year)


def chance_words(spread: Spread | None) -> str:
    """A few hundred draws cannot tell 99% from certain."""
    if spread is None:
        return MISSING
    return "over 99%" if spread.chance > 0.99 else percent(spread.chance)


def policy_words(policy: Policy, part: Part) -> str:
    """To follow "changed": "at 830 h", "at every 3rd shutdown", "on failure"."""
    if not isinstance(policy, AgePolicy):
        return f"at every {_ordinal(policy.shutdowns)}shutdown"
    if policy.typical_age is None:
        return "when worn or failed" if part.length_m else "on failure"
    age = quantity(policy.typical_age, part.unit)
    if len(policy.ages) == 1:
        return f"at {age}"
    share = policy.planned_share
    return f"at about {age}" if share > 0.9 else f"{percent(share)} at about {age}"


def fleet_words(part: Part) -> str:
    """What a yearly figure is for, with whatever had to be assumed."""
    positions = counted(part.positions, "position")
    if part.positions_from == "assumed":
        positions += " (assumed)"
    return f"{positions}, {usage_words(part)}" if part.usage else positions


def usage_words(part: Part) -> str:
    assert part.usage is not None
    return f"{'taken to run' if part.usage.assumed else 'running'} {part.usage.words}"


def evidence_words(part: Part) -> str:
    fit = part.wear.fit
    return "known parameters" if part.wear.is_known else lives_text(fit.failures, fit.suspensions)


def failures_words(part: Part) -> str:
    """What the advice rests on."""
    own, like = counted(part.wear.fit.failures, "failure"), part.wear.like
    if like is None:
        return own
    others = counted(len(like.members) - 1, "like part")
    return f"its {own} and {like.failures - like.members[part.name].failures:,} more on {others}"


def _ordinal(count: int) -> str:
    if count == 1:
        return ""
    suffix = "th" if 10 <= count % 100 <= 20 else {1: "st", 2: "nd", 3: "rd"}.get(count % 10, "th")
    return f"{count:,}{suffix} "


def has_few_failures(part: Part) -> bool:
    wear = part.wear
    return not wear.is_known and (wear.like or wear.fit).failures < THIN_FAILURES
