"""A line after changes to it, and the sets of changes that are worth simulating for a budget."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..improvements import Change, changed_rates
from ..layout import Layout
from .line import Line

MOST_COSTED = 16
MOST_SETS = 32


@dataclass(frozen=True)
class FlowChange:
    """A larger stockpile, where `number` is its feeder's; or another crew for pool `number`."""

    kind: Literal["stockpile", "crew"]
    name: str
    number: int
    tonnes: float = 0.0


def resized(line: Line, feeder: int, tonnes: float) -> Line:
    stations = list(line.stations)
    stations[feeder] = replace(stations[feeder], stockpile=tonnes)
    return replace(line, stations=tuple(stations))


def changed_line(line: Line, layout: Layout, changes: Iterable[Change | FlowChange]) -> Line:
    """`layout` has the segments that the changes number, with their conveyors' shares."""
    stations, pools = {each.key: each for each in line.stations}, list(line.pools)
    by_segment: dict[int, list[Change]] = {}
    for change in changes:
        if isinstance(change, Change):
            by_segment.setdefault(change.segment, []).append(change)
        elif change.kind == "crew":
            pools[change.number] += 1
        else:
            own = stations[line.stations[change.number].key]
            stations[own.key] = replace(own, stockpile=(own.stockpile or 0.0) + change.tonnes)
    for number, own_changes in by_segment.items():
        segment = changed_rates(layout.segments[number], own_changes)
        stations[segment.key] = replace(
            stations[segment.key],
            failure_rate=segment.failure_rate,
            mean_repair=1 / segment.repair_rate,
            arrangement=segment.arrangement,
        )
    return replace(line, stations=tuple(stations.values()), pools=tuple(pools))


def fullest_sets(
    costs: Sequence[float], gains: Sequence[float], budget: float
) -> list[tuple[int, ...]]:
    """The sets within the budget that have room for no other change, by their summed `gains`."""
    budget *= 1 + 1e-12
    numbers = [n for n, cost in enumerate(costs) if cost <= budget]
    sets = []
    for size in range(len(numbers) + 1):
        for chosen in itertools.combinations(numbers, size):
            left = budget - sum(costs[n] for n in chosen)
            if left >= 0 and all(n in chosen or costs[n] > left for n in numbers):
                sets.append(chosen)
    return sorted(sets, key=lambda chosen: -sum(gains[n] for n in chosen))
