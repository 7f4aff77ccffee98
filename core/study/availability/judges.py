"""Two ways to judge changes: exactly by the Markov model, or by simulating the tonnes.

Gains are shares of the year. Each comes with its range, where there is one.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

from ...availability.flow.changes import (
    MOST_COSTED,
    MOST_SETS,
    FlowChange,
    changed_line,
    fullest_sets,
)
from ...availability.flow.histories import Progress
from ...availability.flow.output import standard_error
from ...availability.improvements import (
    Change,
    availability_gained,
    best_within_budget,
    burden_saved,
)
from ...common.findings import Finding, InputError
from ...life.bounds.base import central_range
from ...life.model import Floats
from .flow import Throughput, gains
from .model import PlantModel

AnyChange = Change | FlowChange
Gain = tuple[float, tuple[float, float] | None]
Best = tuple[tuple[int, ...], list[Finding]]


def _to_segments(changes: Sequence[AnyChange]) -> list[Change]:
    return [each for each in changes if isinstance(each, Change)]


@dataclass(frozen=True)
class Exact:
    model: PlantModel

    @property
    def before(self) -> float:
        return self.model.steady.availability

    def prepare(self, sets: Sequence[Sequence[AnyChange]]) -> None:
        """Nothing takes long."""

    def gain(self, changes: Sequence[AnyChange]) -> Gain:
        model, layout, own = self.model, self.model.layout, _to_segments(changes)
        total, rule = model.steady.burdens.sum(), layout.during_stop
        gain = float(availability_gained(total, burden_saved(layout, own), rule))
        if model.factors is None:
            return gain, None
        saved = burden_saved(layout, own, model.factors)
        drawn = availability_gained(model.burden_draws, saved, rule)
        return gain, central_range(drawn, model.confidence)

    def best(self, changes: Sequence[AnyChange], costs: Sequence[float], budget: float) -> Best:
        return best_within_budget(self.model.layout, _to_segments(changes), costs, budget), []


@dataclass(frozen=True)
class Simulated:
    model: PlantModel
    result: Throughput
    progress: Progress | None

    @property
    def before(self) -> float:
        return self.result.output.efficiency

    def prepare(self, sets: Sequence[Sequence[AnyChange]]) -> None:
        self._gains(sets, self.progress)

    def _gains(self, sets: Sequence[Sequence[AnyChange]], progress: Progress | None) -> Floats:
        flow = self.result.flow
        return gains(flow, [changed_line(flow.line, flow.layout, each) for each in sets], progress)

    def gain(self, changes: Sequence[AnyChange]) -> Gain:
        """The range joins the simulation's error to that of rates from a log."""
        found = self._gains([changes], None)[0]
        gain = min(max(float(found.mean()), 0.0), 1 - self.before)
        error = NormalDist().inv_cdf((1 + self.model.confidence) / 2) * standard_error(found)
        below, above = (math.hypot(error, gain * (ratio - 1)) for ratio in self._doubt(changes))
        return gain, (max(gain - below, 0.0), gain + above)

    def _doubt(self, changes: Sequence[AnyChange]) -> tuple[float, float]:
        """How far off the Markov model's gain may be; for a stockpile or crew, its downtime."""
        exact, likely = Exact(self.model).gain(changes)
        if likely and exact > 0:
            return likely[0] / exact, likely[1] / exact
        if interval := self.model.availability_interval:
            down = self.model.steady.unavailability
            return (1 - interval[1]) / down, (1 - interval[0]) / down
        return 1.0, 1.0

    def best(self, changes: Sequence[AnyChange], costs: Sequence[float], budget: float) -> Best:
        if sum(cost <= budget for cost in costs) > MOST_COSTED:
            raise InputError(
                f"With stockpiles or capacities, the search for the best set takes up to "
                f"{MOST_COSTED} changes with a cost: remove the weakest."
            )

        def simulated(sets: Sequence[Sequence[int]]) -> Floats:
            return self._gains([[changes[n] for n in each] for each in sets], self.progress)

        alone = simulated([[n] for n in range(len(changes))]).mean(axis=1)
        sets = fullest_sets(costs, list(alone), budget)
        chosen = sets[int(simulated(sets[:MOST_SETS]).mean(axis=1).argmax())]
        # Money is not spent on what adds nothing that the simulation can tell from chance.
        for number in sorted(chosen, key=lambda n: -costs[n]):
            others = tuple(n for n in chosen if n != number)
            with_it, without = simulated([chosen, others])
            if (with_it - without).mean() <= 2 * standard_error(with_it - without):
                chosen = others
        message = (
            f"Of the {len(sets):,} sets that fill the budget, the {MOST_SETS} whose changes gain "
            "most by themselves were simulated."
        )
        return chosen, [Finding("info", message)] if len(sets) > MOST_SETS else []
