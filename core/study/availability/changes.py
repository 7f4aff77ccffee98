"""What changes to the plant are worth: one at a time, as scenarios, and the best for a budget."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from ...availability.flow.changes import FlowChange
from ...availability.flow.histories import Progress
from ...availability.gains import conveyor_gains, segment_gains
from ...availability.improvements import Change
from ...availability.layout import Layout
from ...common.findings import Finding, InputError
from ...common.formatting import percent, quantity
from ..settings.plant import ChangeSettings, PlantSettings
from ..study import Study, cached
from .flow import counts_tonnes, plant_flow, plant_throughput
from .judges import AnyChange, Exact, Simulated
from .model import plant_model
from .outline import plant_outline

_SUGGESTED_SEGMENTS = 3


@dataclass(frozen=True)
class Option:
    """One or more changes made together. `hours` is the downtime avoided in a year.

    Where tonnes are counted, `availability` is the efficiency and `hours` are at the full rate.
    """

    name: str
    subject: str
    changes: tuple[AnyChange, ...]
    cost: float | None  # None unless every change has one
    availability: float
    hours: float
    hours_range: tuple[float, float] | None


@dataclass(frozen=True)
class Plan:
    """`changes` are the user's, or else suggestions; `best` is None without a budget and costs."""

    changes: tuple[Option, ...]
    scenarios: tuple[Option, ...]
    best: Option | None
    findings: tuple[Finding, ...]
    before: float  # what an option's `availability` is set against


@cached("plant")
def segment_ranking(study: Study) -> pd.DataFrame:
    settings = study.settings.plant
    return segment_gains(plant_model(study).layout, settings.failure_cut, settings.repair_cut)


@cached("plant")
def conveyor_ranking(study: Study) -> pd.DataFrame:
    settings = study.settings.plant
    return conveyor_gains(plant_model(study).layout, settings.failure_cut, settings.repair_cut)


def listed_changes(study: Study) -> tuple[ChangeSettings, ...]:
    """The user's changes; until there are some, each kind for the worst segments, with no cost."""
    if study.settings.plant.changes:
        return study.settings.plant.changes
    segments = plant_model(study).layout.segments
    ranked = [segments[number] for number in segment_ranking(study).index]
    others = []
    if counts_tonnes(study):
        result = plant_throughput(study)
        keys = (each.key for each in result.flow.line.stations)
        losses = dict(zip(keys, result.output.losses, strict=True))
        ranked.sort(key=lambda each: -losses[each.key])
        others = [ChangeSettings(target=name, kind=kind) for kind, name in _flow_targets(study)]
    # A count between 0 and 1 is the allowance of a segment that was never seen to fail.
    failing = [s for s in ranked if not any(0 < c.failures_seen < 1 for c in s.conveyors)]
    return (
        *(
            ChangeSettings(target=segment.key, kind=kind)
            for segment in (failing or ranked)[:_SUGGESTED_SEGMENTS]
            for kind in ("fewer_failures", "faster_repair", "standby")
        ),
        *others,
    )


def _segment_targets(layout: Layout) -> dict[str, tuple[int, str | None]]:
    """Each name that a change may have as its target: its segment's number, and its conveyor."""
    targets: dict[str, tuple[int, str | None]] = {
        segment.key: (number, None) for number, segment in enumerate(layout.segments)
    }
    for number, segment in enumerate(layout.segments):
        for conveyor in segment.conveyors:
            targets.setdefault(conveyor.name, (number, conveyor.name))
    return targets


def _flow_targets(study: Study) -> dict[tuple[str, str], FlowChange]:
    """By kind and name, each with its usual size."""
    if not counts_tonnes(study):
        return {}
    flow, crews = plant_flow(study), plant_outline(study).route.crews
    changes = [
        *(
            FlowChange("stockpile", each.name, feeder, each.tonnes or flow.typical_stop)
            for feeder, each in flow.stockpiles
        ),
        *(FlowChange("crew", each.name, number) for number, each in enumerate(crews)),
    ]
    return {(each.kind, each.name): each for each in changes}


def change_targets(study: Study) -> list[str]:
    names = (name for _, name in _flow_targets(study))
    return list(dict.fromkeys([*names, *_segment_targets(plant_model(study).layout)]))


def usual_cuts(settings: PlantSettings) -> dict[str, float]:
    return {"fewer_failures": settings.failure_cut, "faster_repair": settings.repair_cut}


def cut_of(entry: ChangeSettings, settings: PlantSettings) -> float:
    usual = usual_cuts(settings).get(entry.kind)
    return (entry.cut or usual) if usual else 0.0


def describe(layout: Layout, change: AnyChange) -> str:
    if isinstance(change, FlowChange):
        if change.kind == "crew":
            return f"Add a crew to {change.name}"
        return f"Enlarge {change.name} by {quantity(change.tonnes, 't', 4)}"
    target = change.conveyor or layout.segments[change.segment].label
    if change.kind == "crew":
        return f"Add a crew to {target}"
    if change.kind == "standby":
        return f"Add a standby for {target}"
    what = "failures" if change.kind == "fewer_failures" else "repair time"
    return f"Cut the {what} of {target} by {percent(change.cut)}"


def plant_plan(study: Study, progress: Progress | None = None) -> Plan:
    if not counts_tonnes(study):
        return _exact_plan(study)
    # Each run is remembered by itself, so a new cost or budget simulates only what is new.
    return _plan(study, Simulated(plant_model(study), plant_throughput(study, progress), progress))


@cached("plant")
def _exact_plan(study: Study) -> Plan:
    return _plan(study, Exact(plant_model(study)))


def _plan(study: Study, judge: Exact | Simulated) -> Plan:
    layout, budget = judge.model.layout, study.settings.plant.budget
    entries, changes, findings = _usable(study)

    def together(name: str, numbers: Sequence[int]) -> Option:
        costs = [cost for n in numbers if (cost := entries[n].cost) is not None]
        chosen = tuple(changes[n] for n in numbers)
        gain, likely = judge.gain(chosen)
        hours = likely and (likely[0] * judge.model.year, likely[1] * judge.model.year)
        return Option(
            name,
            _subject(layout, chosen[0]) if chosen else "",
            chosen,
            sum(costs) if len(costs) == len(numbers) else None,
            judge.before + gain,
            gain * judge.model.year,
            hours,
        )

    names = dict.fromkeys(name for entry in entries for name in entry.scenarios)
    sets = {name: [n for n, e in enumerate(entries) if name in e.scenarios] for name in names}
    best = None
    costs = {n: entry.cost for n, entry in enumerate(entries) if entry.cost is not None}
    judge.prepare(
        [*([each] for each in changes), *([changes[n] for n in s] for s in sets.values())]
    )
    if budget is not None and costs:
        try:
            chosen, notes = judge.best([changes[n] for n in costs], list(costs.values()), budget)
            best = together("Best for the budget", [list(costs)[n] for n in chosen])
            findings += notes
        except InputError as error:
            findings.append(Finding("warning", str(error)))
    elif budget is not None:
        message = "Enter what the changes would cost, to find the best set for the budget."
        findings.append(Finding("info", message))
    singles = (together(describe(layout, change), [n]) for n, change in enumerate(changes))
    scenarios = (together(name, numbers) for name, numbers in sets.items())
    return Plan(tuple(singles), tuple(scenarios), best, tuple(findings), judge.before)


def _subject(layout: Layout, change: AnyChange) -> str:
    return change.name if isinstance(change, FlowChange) else layout.segments[change.segment].key


def _usable(study: Study) -> tuple[list[ChangeSettings], list[AnyChange], list[Finding]]:
    kept, changes, refusals = [], [], []
    for entry in listed_changes(study):
        try:
            changes.append(_change(study, entry))
            kept.append(entry)
        except InputError as error:
            refusals.append(str(error))
    return kept, changes, [Finding("warning", message) for message in dict.fromkeys(refusals)]


def _change(study: Study, entry: ChangeSettings) -> AnyChange:
    layout, others = plant_model(study).layout, _flow_targets(study)
    if usual := others.get((entry.kind, entry.target)):
        return usual if entry.tonnes is None else replace(usual, tonnes=entry.tonnes)
    targets = _segment_targets(layout)
    if entry.kind == "stockpile" or entry.target not in targets:
        what = "stockpile in use" if entry.kind == "stockpile" else "segment or conveyor"
        raise InputError(
            f"The layout has no {what} called {entry.target}, so that change is left out. "
            "Choose another target for it."
        )
    number, conveyor = targets[entry.target]
    segment = layout.segments[number]
    if conveyor and entry.kind == "standby" and segment.arrangement.tracks > 1:
        raise InputError(
            f"{conveyor} is on one of several tracks, so a standby for it alone is left out. "
            f"Add a standby for {segment.key} instead."
        )
    if entry.kind == "crew":  # it joins the crews that serve the segment
        shared = (c.name for c in plant_outline(study).route.crews if segment.key in c.segments)
        return others.get(("crew", next(shared, ""))) or Change(number, "crew")
    return Change(number, entry.kind, cut_of(entry, study.settings.plant), conveyor)
