"""Each machine's parts changed one by one, against all of them in one stop."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...life.model import Floats
from ...replacement.cheapest import LEAST_SAVING, Spread, too_unsure
from ...replacement.curves import LifeCurve, life_curve
from ...replacement.grouping import JointCycle, Member, Rule, joint_cycle, joint_cycles
from ...replacement.policies import PARTS_USED
from ..life.all_parts import parts_by_machine
from ..settings.replacement import JointSettings
from ..study import Study, cached
from .advice import WORTH_A_CHANGE, Advice, all_advice
from .in_service import DECIDING, Part, installed_parts


@dataclass(frozen=True)
class JointPolicy:
    """`age` is None for changing them all at the first failure only."""

    rule: Rule
    age: float | None
    cost_rate: float


@dataclass(frozen=True, eq=False)
class MachinePlan:
    """Rates are for the whole machine, per unit of life. `advice` is empty without money costs."""

    machine: str
    parts: tuple[Part, ...]
    left_out: tuple[str, ...]
    advice: tuple[Advice, ...]
    typed: JointSettings

    @property
    def unit(self) -> str:
        return self.parts[0].unit

    @property
    def positions(self) -> int:
        return sum(part.positions for part in self.parts)

    def yearly(self, rate: float | None) -> float | None:
        usage = self.parts[0].usage
        return rate * usage.per_year if usage and rate is not None else None

    @cached_property
    def cycles(self) -> tuple[JointCycle, JointCycle]:
        return joint_cycles(self._members(self._curves))

    @property
    def separate_stop_rate(self) -> float:
        """Stops per unit of life where each part runs to its own failure."""
        return sum(
            p.positions * float(np.mean(1 / c.mean))
            for p, c in zip(self.parts, self._curves, strict=True)
        )

    @property
    def joint_stop_rate(self) -> float:
        return 1 / float(self.cycles[0].length[-1])

    @cached_property
    def present_rate(self) -> float:
        return sum(a.part.positions * a.rate(a.part.practice) for a in self.advice)

    @cached_property
    def separate_rate(self) -> float:
        """With each part on the policy that is advised for it alone."""
        return sum(a.part.positions * a.rate(a.advised) for a in self.advice)

    @property
    def separate_cost(self) -> float:
        """Of one planned change of every position, each in a stop of its own."""
        return sum(a.part.positions * a.deciding.planned for a in self.advice)

    @property
    def joint_cost(self) -> float | None:
        if self.typed.cost or self.typed.hours is None or self._itemised is None:
            return self.typed.cost if self.advice else None
        outlay, per_hour = self._itemised
        return outlay + self.typed.hours * per_hour or None

    @cached_property
    def break_even(self) -> float:
        """The cost of one joint change below which changing together is the cheaper."""
        return max(cycle.break_even(self.separate_rate) for cycle in self.cycles)

    @property
    def break_even_hours(self) -> float | None:
        if self._itemised is None or not self._itemised[1]:
            return None
        outlay, per_hour = self._itemised
        return (self.break_even - outlay) / per_hour

    @cached_property
    def joint_policies(self) -> tuple[JointPolicy, ...]:
        """At the first failure; the same with the best age limit, if one pays; at an interval."""
        if self.joint_cost is None:
            return ()
        found = []
        for cycle in self.cycles:
            rates = cycle.cost_rates(self.joint_cost)
            at = int(rates.argmin())
            if cycle.rule == "age":
                found.append(JointPolicy("age", None, float(rates[-1])))
            if rates[at] <= rates[-1] * (1 - LEAST_SAVING):
                found.append(JointPolicy(cycle.rule, float(cycle.ages[at]), float(rates[at])))
        return tuple(found)

    @property
    def best_joint(self) -> JointPolicy | None:
        return min(self.joint_policies, key=lambda policy: policy.cost_rate, default=None)

    @property
    def is_advised(self) -> bool:
        return self.together_pays and not self.unsure

    @property
    def together_pays(self) -> bool:
        best = self.best_joint
        return bool(best and best.cost_rate < self.separate_rate * (1 - WORTH_A_CHANGE))

    @cached_property
    def spread(self) -> Spread | None:
        """Of the best joint policy's saving over present practice."""
        best, cost = self.best_joint, self.joint_cost
        if best is None or cost is None or not any(part.wear.family for part in self.parts):
            return None
        curves = self._curves
        end = best.age or 20 * self.cycles[0].ages[-1]
        ages = np.geomspace(end * 1e-5, end, 300) if best.rule == "age" else np.array([end])
        joint = joint_cycle(self._members(curves), best.rule, ages).cost_rates(cost)[..., -1]
        present: Floats = np.zeros(())
        for advice, curve in zip(self.advice, curves, strict=True):
            part = advice.part
            present = present + part.positions * part.practice.cost_rate(curve, advice.deciding)
        return Spread.of(present - joint, self.advice[0].confidence)

    @property
    def unsure(self) -> bool:
        return any(part.wear.never_failed for part in self.parts) or too_unsure(self.spread)

    @property
    def _curves(self) -> list[LifeCurve]:
        return [life_curve(part.wear.believed) for part in self.parts]

    @property
    def _itemised(self) -> tuple[float, float] | None:
        """The price and labour of all positions, and the cost of an hour's downtime."""
        if not self.advice or not all(a.costs.itemised for a in self.advice):
            return None
        outlay = sum(a.part.positions * a.costs.items.outlay for a in self.advice)
        return outlay, self.advice[0].costs.items.downtime_per_hour or 0.0

    def _members(self, curves: list[LifeCurve]) -> list[Member]:
        costs = [a.deciding for a in self.advice] or [PARTS_USED] * len(curves)
        return list(map(Member, curves, (part.positions for part in self.parts), costs))


@cached(*DECIDING)
def machine_plans(study: Study) -> Mapping[str, MachinePlan]:
    """Every machine with two or more kinds of part that are its alone and run on one clock."""
    parts, advice = installed_parts(study), all_advice(study)
    plans = {}
    for machine, held in parts_by_machine(study).items():
        own = [parts[name] for name in held if name in parts and parts[name].wear.fit.machine]
        members = tuple(part for part in own if _clock(part) == _clock(own[0]))
        if len(members) > 1:
            priced = [a for part in members if (a := advice.get(part.name)) and a.costs.money]
            plans[machine] = MachinePlan(
                machine,
                members,
                tuple(name for name in held if parts.get(name) not in members),
                tuple(priced) if len(priced) == len(members) else (),
                study.settings.replacement.together.get(machine, JointSettings()),
            )
    return plans


def shown_machine(study: Study) -> MachinePlan | None:
    plans = machine_plans(study)
    return plans.get(study.settings.replacement.machine or "") or next(iter(plans.values()), None)


def _clock(part: Part) -> tuple[str, float | None]:
    return part.unit, part.usage.per_year if part.usage else None
