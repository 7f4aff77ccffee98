"""What a change to a segment or a conveyor gains, and the best set of changes for a budget."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ..common.findings import InputError
from ..life.model import Floats
from .layout import Arrangement, Conveyor, DuringStop, Layout, Segment
from .steady import burden, unavailability

ChangeKind = Literal["fewer_failures", "faster_repair", "standby", "crew"]

MAX_CHANGES_PER_SEGMENT = 12


@dataclass(frozen=True)
class Change:
    """`cut` is the fraction taken off the failures or off the repair time; else 0."""

    segment: int
    kind: ChangeKind
    cut: float = 0.0
    conveyor: str | None = None  # None for the whole segment


def _rearranged(arrangement: Arrangement, changes: Sequence[Change]) -> Arrangement:
    tracks = sum(each.kind == "standby" and each.conveyor is None for each in changes)
    crews = sum(each.kind == "crew" for each in changes)
    return replace(arrangement, tracks=arrangement.tracks + tracks, crews=arrangement.crews + crews)


def changed_rates(segment: Segment, changes: Sequence[Change]) -> Segment:
    """The segment after its changes, for a model that needs both rates and not only their ratio."""
    failures = load = 0.0
    for conveyor in segment.conveyors or (Conveyor("", 1.0, 1.0),):
        own = [each for each in changes if each.conveyor in (None, conveyor.name)]
        fewer = math.prod(1 - each.cut for each in own if each.kind == "fewer_failures")
        before = segment.load * conveyor.repair_share * math.prod(1 - each.cut for each in own)
        standbys = sum(each.kind == "standby" and each.conveyor is not None for each in own)
        after = with_own_standby(before, standbys) if standbys else before
        failures += segment.failure_rate * conveyor.failure_share * fewer * after / (before or 1.0)
        load += after
    arrangement = _rearranged(segment.arrangement, changes)
    return replace(
        segment, failure_rate=failures, repair_rate=failures / load, arrangement=arrangement
    )


def changed_burden(
    segment: Segment,
    during_stop: DuringStop,
    changes: Sequence[Change],
    factors: Floats | None = None,
) -> Any:
    """The segment's burden after all its changes. Cuts multiply: two of 50% leave a quarter.

    `factors` has a row per conveyor of draws that scale its load, and gives a burden per draw.
    """
    shares = {conveyor.name: conveyor.repair_share for conveyor in segment.conveyors} or {"": 1.0}
    left: defaultdict[str | None, float] = defaultdict(lambda: 1.0)
    standbys: Counter[str | None] = Counter()
    for change in changes:
        left[change.conveyor] *= 1 - change.cut
        standbys[change.conveyor] += change.kind == "standby"
    total = 0.0
    for number, (name, share) in enumerate(shares.items()):
        load = segment.load * share * left[None] * left[name]
        load = load if factors is None else load * factors[number]
        total = total + (with_own_standby(load, standbys[name]) if standbys[name] else load)
    return burden(_rearranged(segment.arrangement, changes), during_stop, total)


def with_own_standby(load: Any, standbys: int = 1) -> Any:
    """What one conveyor adds to its track's load once it has cold standbys and their own crew."""
    return burden(Arrangement(tracks=1 + standbys), "pause", load)


def burden_saved(
    layout: Layout, changes: Iterable[Change], factors: Sequence[Floats] | None = None
) -> Any:
    """How far the changes, made together, lower the plant's total burden."""
    by_segment = defaultdict(list)
    for change in changes:
        by_segment[change.segment].append(change)
    saved = 0.0
    for index, own in by_segment.items():
        segment, drawn = layout.segments[index], factors[index] if factors else None
        before = changed_burden(segment, layout.during_stop, (), drawn)
        saved = saved + before - changed_burden(segment, layout.during_stop, own, drawn)
    return saved


def availability_gained(total_burden: Any, saved: Any, during_stop: DuringStop) -> Any:
    after = unavailability(total_burden - saved, during_stop)
    return unavailability(total_burden, during_stop) - after


def best_within_budget(
    layout: Layout, changes: Sequence[Change], costs: Sequence[float], budget: float
) -> tuple[int, ...]:
    """The numbers of the changes that together save most downtime; the cheapest such set.

    Changes to one segment overlap, so each of its subsets is evaluated whole. Between segments
    burdens add, so keeping only the sets that no cheaper set beats is an exact search.
    """
    by_segment = defaultdict(list)
    for number, (change, cost) in enumerate(zip(changes, costs, strict=True)):
        if cost <= budget:
            by_segment[change.segment].append(number)
    spent, burdens = np.zeros(1), np.zeros(1)
    trail = []
    for index, numbers in by_segment.items():
        segment = layout.segments[index]
        if len(numbers) > MAX_CHANGES_PER_SEGMENT:
            raise InputError(
                f"{segment.label} has {len(numbers)} changes with a cost. The search for the best "
                f"set takes up to {MAX_CHANGES_PER_SEGMENT} per segment: remove the weakest."
            )
        subsets = [
            subset
            for size in range(len(numbers) + 1)
            for subset in itertools.combinations(numbers, size)
        ]
        changed = [
            changed_burden(segment, layout.during_stop, [changes[n] for n in subset])
            for subset in subsets
        ]
        spent = np.add.outer(spent, [sum(costs[n] for n in subset) for subset in subsets]).ravel()
        burdens = np.add.outer(burdens, changed).ravel()
        order = np.lexsort((burdens, spent))
        order = order[spent[order] <= budget * (1 + 1e-12)]
        best_so_far = np.minimum.accumulate(burdens[order])
        kept = order[np.concatenate([[True], np.diff(best_so_far) < 0])]
        spent, burdens = spent[kept], burdens[kept]
        trail.append((kept, subsets))
    chosen: list[int] = []
    position = len(spent) - 1
    for kept, subsets in reversed(trail):
        position, subset_number = divmod(int(kept[position]), len(subsets))
        chosen += subsets[subset_number]
    return tuple(sorted(chosen))
