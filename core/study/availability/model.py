"""The study's plant with a rate for every segment, in hours, and its steady state."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...availability.evidence.rates import Tally, load_factors, pool
from ...availability.improvements import changed_burden
from ...availability.layout import Arrangement, Conveyor, Layout, Segment
from ...availability.steady import SteadyState, steady_state, unavailability
from ...common.findings import Finding, InputError
from ...common.formatting import counted, listed
from ...life.bounds.base import central_range
from ...life.model import Floats
from ...logs.cleaning.units import HOURS
from ..settings.plant import MAX_CONVEYORS_PER_TRACK, MAX_TRACKS, PlantSettings
from ..study import Study, cached
from .evidence import LogEvidence, contradictions, log_evidence
from .outline import SegmentOutline, plant_outline

# Shared by all the segments that the log never saw fail, so that none has a rate of zero.
_UNSEEN_FAILURES = 0.5
_LOADS = (1e-12, 1e4)
_QUESTIONS = {
    key: getattr(PlantSettings(), key)
    for key in (
        *("mission_days", "heatmap_segment", "simulation"),
        *("classes", "fleets", "targets", "chance_up", "fleet"),
        *("failure_cut", "repair_cut", "budget", "changes"),
    )
}
_UNIT_WORDS = {"h": "hour", "d": "day", "wk": "week", "mo": "month", "y": "year"}


class LogLacksError(InputError):
    """The log is sound, but does not hold what availability needs."""


@dataclass(frozen=True, eq=False)
class PlantModel:
    """`outlines` matches the layout's segments. `year` is the hours a year meant for running."""

    layout: Layout
    outlines: tuple[SegmentOutline, ...]
    evidence: LogEvidence | None
    steady: SteadyState
    unit: str
    year: float
    confidence: float
    findings: tuple[Finding, ...]
    unplaced: tuple[str, ...]  # assets of the log that are in no segment

    @property
    def unit_hours(self) -> float:
        return HOURS[self.unit]

    @property
    def per_unit(self) -> str:
        return f"per {_UNIT_WORDS.get(self.unit, self.unit)}"

    def in_unit(self, hours: Any) -> Any:
        return hours / self.unit_hours

    @cached_property
    def factors(self) -> list[Floats] | None:
        """Draws of the error in the rates, or None where none came from a log."""
        return load_factors(self.layout)

    @cached_property
    def burden_draws(self) -> Floats | None:
        if self.factors is None:
            return None
        pairs = zip(self.layout.segments, self.factors, strict=True)
        rule = self.layout.during_stop
        return np.sum([changed_burden(each, rule, (), own) for each, own in pairs], axis=0)

    @cached_property
    def availability_interval(self) -> tuple[float, float] | None:
        if self.burden_draws is None:
            return None
        draws = 1 - unavailability(self.burden_draws, self.layout.during_stop)
        return central_range(draws, self.confidence)


def plant_model(study: Study) -> PlantModel:
    """Raises InputError if any segment is unusable: leaving one out would flatter the plant."""
    # Settings that only ask questions of the model are reset, so that changing one keeps it cached.
    plant = study.settings.plant.model_copy(update=_QUESTIONS)
    return _model(replace(study, settings=study.settings.model_copy(update={"plant": plant})))


@cached("plant")
def _model(study: Study) -> PlantModel:
    settings, outline = study.settings.plant, plant_outline(study)
    if outline.route.problems:
        raise InputError(" ".join(outline.route.problems))
    included = [segment for segment in outline.segments if segment.included]
    outlines = tuple(segment for segment in included if not _is_perfect(segment))
    arrangements = [_arrangement(segment) for segment in outlines]
    evidence, findings = None, list(outline.findings)
    if perfect := [segment.key for segment in included if _is_perfect(segment)]:
        message = f"With a failure rate of zero, {listed(perfect, 3)} cannot stop the plant."
        findings.append(Finding("info", message))
    if any(segment.conveyors for segment in outlines):
        try:
            evidence = log_evidence(study, outlines, arrangements, settings.during_stop)
        except InputError as error:
            if not all(all(_given_rates(segment)) for segment in outlines):
                raise LogLacksError(str(error)) from None
            findings.append(Finding("info", f"{error} The given rates are used."))
    if evidence is None:
        segments = [_given(*pair) for pair in zip(outlines, arrangements, strict=True)]
        year = settings.hours_per_year or HOURS["y"]
    else:
        segments = _estimated(outlines, arrangements, evidence)
        totals = evidence.totals
        # The log's rates are per hour of its own calendar, less the planned stops that it shows.
        year = HOURS["y"] * (totals.running + totals.failed) / totals.period
        findings += [*evidence.findings, *contradictions(evidence, outlines)]
        findings += [*_partly_assigned(outlines), *_allowance(outlines, evidence)]
    layout = Layout(tuple(segments), settings.during_stop)
    return PlantModel(
        layout,
        outlines,
        evidence,
        steady_state(layout),
        outline.unit,
        year,
        settings.confidence,
        tuple(findings),
        outline.unplaced,
    )


def _is_perfect(outline: SegmentOutline) -> bool:
    return _given_rates(outline)[0] == 0 and not outline.conveyors


def _refusal(outline: SegmentOutline, problem: object) -> InputError:
    return InputError(f"Segment {outline.key}: {problem}")


def _arrangement(outline: SegmentOutline) -> Arrangement:
    if not 1 <= outline.tracks <= MAX_TRACKS:
        raise _refusal(outline, f"Give between 1 and {MAX_TRACKS} tracks, not {outline.tracks}.")
    if (outline.conveyors_per_track or 1) > MAX_CONVEYORS_PER_TRACK:
        raise _refusal(outline, f"Give at most {MAX_CONVEYORS_PER_TRACK} conveyors per track.")
    for conveyor in outline.conveyors:
        if conveyor.track > outline.tracks:
            raise _refusal(
                outline,
                f"It has {counted(outline.tracks, 'track')}, but {conveyor.name} is on track "
                f"{conveyor.track}. Add a track or move the conveyor.",
            )
    try:
        return Arrangement(outline.tracks, outline.required, outline.standby, outline.crews)
    except InputError as error:
        raise _refusal(outline, error) from None


def _given_rates(outline: SegmentOutline) -> tuple[float | None, float | None]:
    typed, in_table = outline.typed, outline.listed
    return typed.failure or in_table.failure, typed.repair or in_table.repair


def _given(outline: SegmentOutline, arrangement: Arrangement) -> Segment:
    failure, repair = _given_rates(outline)
    if not failure or not repair:
        lacking = "MTBF (or failure rate)" if not failure else "MTTR (or repair rate)"
        raise _refusal(
            outline,
            f"It has no {lacking} above zero. Type one in the Layout view, assign it conveyors "
            "from a stop log, or leave it out.",
        )
    return _segment(outline, arrangement, failure, repair, ())


def _segment(
    outline: SegmentOutline,
    arrangement: Arrangement,
    failure: float,
    repair: float,
    conveyors: tuple[Conveyor, ...],
) -> Segment:
    if not _LOADS[0] < failure / repair < _LOADS[1]:
        raise _refusal(
            outline, "Its failure and repair rates are too far apart. Check their units."
        )
    count = -(-len(conveyors) // outline.tracks) or outline.conveyors_per_track or 1
    return Segment(outline.key, failure, repair, arrangement, outline.name, count, conveyors)


def _never_failed(outline: SegmentOutline, evidence: LogEvidence) -> bool:
    """In the log, and with no failure rate from anywhere else."""
    return bool(outline.conveyors) and not (
        any(evidence.work[each.name] or each.typed.failure for each in outline.conveyors)
        or _given_rates(outline)[0]
    )


def _estimated(
    outlines: Sequence[SegmentOutline], arrangements: Sequence[Arrangement], evidence: LogEvidence
) -> list[Segment]:
    if evidence.totals.running < 1e-6:
        raise LogLacksError(
            "In the log some equipment is stopped at every moment, so in series the plant never "
            "ran. Give the dates that the log covers on the Data page, or in the Layout view leave "
            "out what does not stop the plant."
        )
    failures = sum(len(history.work) for history in evidence.histories.values())
    usual_repair = sum(evidence.work.values()) / failures if failures else None
    unseen = sum(len(each.conveyors) for each in outlines if _never_failed(each, evidence))
    segments = []
    for number, (outline, arrangement) in enumerate(zip(outlines, arrangements, strict=True)):
        if not outline.conveyors:
            segments.append(_given(outline, arrangement))
            continue
        allowance = _UNSEEN_FAILURES / unseen if _never_failed(outline, evidence) else 0.0
        tallies = [
            Tally(
                each.name,
                len(evidence.histories[each.name].work) + allowance,
                evidence.histories[each.name].exposure,
                evidence.work[each.name],
                each.typed,
            )
            for each in outline.conveyors
        ]
        given_failure, given_repair = _given_rates(outline)
        usual = _usual_repair(tallies, given_repair) or usual_repair
        if usual is None:
            raise LogLacksError(
                "The log has no failure with a duration, so it gives no repair times. Check on "
                "the Data page which stops count as failures, or type an MTTR for each segment."
            )
        exposure = float(evidence.totals.segment_exposure[number])
        rate, repair, conveyors = pool(
            tallies, exposure, usual, outline.typed, evidence.scatter[number]
        )
        rate = outline.typed.failure or rate or given_failure or 0.0
        repair_rate = outline.typed.repair or 1 / repair
        segments.append(_segment(outline, arrangement, rate, repair_rate, conveyors))
    return segments


def _usual_repair(tallies: Sequence[Tally], given_rate: float | None) -> float | None:
    if work := sum(each.work for each in tallies):
        return work / sum(each.failures for each in tallies)
    rate = given_rate or next((each.typed.repair for each in tallies if each.typed.repair), None)
    return 1 / rate if rate else None


def _allowance(outlines: Sequence[SegmentOutline], evidence: LogEvidence) -> list[Finding]:
    keys = [each.key for each in outlines if _never_failed(each, evidence)]
    message = (
        f"The log has no failure in {listed(keys, 3)}. So as not to assume perfection, the model "
        "allows half a failure there in all."
    )
    return [Finding("info", message)] if keys else []


def _partly_assigned(outlines: Sequence[SegmentOutline]) -> list[Finding]:
    short = [
        each.key
        for each in outlines
        if 0 < len(each.conveyors) < (each.conveyors_per_track or 1) * each.tracks
    ]
    message = (
        f"Fewer conveyors are assigned to {listed(short, 3)} than the layout has there. The "
        "missing ones are taken to have had no stop. Assign them if the log has them."
    )
    return [Finding("warning", message)] if short else []
