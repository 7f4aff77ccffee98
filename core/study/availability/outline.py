"""The plant as the user described it: the layout table and the log's conveyors, after edits.

Nothing here is checked or estimated, so an outline can be shown for mending when its model fails.
"""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ...availability.evidence.rates import Rates
from ...availability.flow.line import tracks_for
from ...availability.layout import Standby
from ...common.findings import Finding
from ...common.formatting import counted, listed
from ...logs.cleaning.units import HOURS
from ..settings.plant import ConveyorSettings, PlantSettings, SegmentSettings, TypedRates
from ..study import Study, cached
from .route import Route, Stockpile, natural, plan_route

_UNEDITED_SEGMENT, _UNEDITED_CONVEYOR = SegmentSettings(), ConveyorSettings()


@dataclass(frozen=True)
class ConveyorOutline:
    name: str
    segment: str | None  # None: the layout table has no place for it yet
    track: int
    included: bool
    typed: Rates


@dataclass(frozen=True)
class SegmentOutline:
    """Rates are per hour. `listed` are the layout table's, which give way to a log."""

    key: str
    name: str
    included: bool
    conveyors_per_track: int | None
    tracks: int
    required: int
    standby: Standby
    crews: int
    typed: Rates
    listed: Rates
    in_table: bool
    conveyors: tuple[ConveyorOutline, ...]
    capacity: float | None  # t/h of one track

    @property
    def label(self) -> str:
        return f"{self.key} {self.name}" if self.name not in ("", self.key) else self.key


@dataclass(frozen=True)
class Outline:
    """`unit` is the layout table's time unit, in which results are given; else hours."""

    segments: tuple[SegmentOutline, ...]
    conveyors: tuple[ConveyorOutline, ...]
    unit: str
    findings: tuple[Finding, ...]
    unplaced: tuple[str, ...]  # conveyors of the log that are in no segment
    route: Route


def has_plant(study: Study) -> bool:
    records = study.records
    return not (records.layout.empty and records.stops.empty and not study.settings.plant.segments)


@cached()
def _logged_assets(study: Study) -> list[str]:
    return sorted(str(name) for name in study.records.stops["asset"].unique())


@cached("plant")
def plant_outline(study: Study) -> Outline:
    settings = study.settings.plant
    table = {row["segment"]: row for row in study.records.layout.to_dict("records")}
    places = {row["name"]: key for key, row in table.items()} | {key: key for key in table}
    conveyors = tuple(
        _conveyor(name, settings, places.get(name) if table else name or "No asset named")
        for name in _logged_assets(study)
    )
    members: dict[str, list[ConveyorOutline]] = {key: [] for key in table}
    for conveyor in conveyors:
        if conveyor.segment is not None and conveyor.included:
            members.setdefault(conveyor.segment, []).append(conveyor)
    # Edits to a conveyor's own segment lapse while the conveyor is elsewhere.
    moved = {conveyor.name for conveyor in conveyors} - set(members)
    # An edit to one segment must not move it up the line, so settings give only a whole order.
    typed = [key for key in settings.segments if key not in moved]
    logged = [] if members.keys() <= {*table, *typed} else sorted(members, key=natural)
    by_key = {
        key: _segment(key, table.get(key, {}), tuple(members.get(key, ())), settings)
        for key in (*table, *logged, *typed)
    }
    route = plan_route(
        {key: each.name for key, each in by_key.items()},
        [key for key in by_key if key not in table],
        [
            Stockpile(f"Stockpile after {key}", key, row["stockpile"])
            for key, row in table.items()
            if _given(row, "stockpile")
        ],
        settings,
    )
    segments = tuple(by_key[key] for key in route.order)
    units = [_unit(row, settings) for row in table.values() if _given(row, "failure_rate")]
    unplaced = tuple(each.name for each in conveyors if each.included and each.segment is None)
    findings = (
        *lost_rows(study),
        *_unit_doubt(study),
        *_unplaced(unplaced),
        *_unknown(conveyors, settings),
    )
    return Outline(segments, conveyors, units[0] if units else "h", findings, unplaced, route)


def _conveyor(name: str, settings: PlantSettings, default: str | None) -> ConveyorOutline:
    edit = settings.conveyors.get(name, _UNEDITED_CONVEYOR)
    segment = edit.segment or default
    return ConveyorOutline(name, segment, edit.track, not edit.exclude, _typed(edit))


def _segment(
    key: str, row: dict[str, Any], conveyors: tuple[ConveyorOutline, ...], settings: PlantSettings
) -> SegmentOutline:
    edit = settings.segments.get(key, _UNEDITED_SEGMENT)
    hours = HOURS[_unit(row, settings)]
    rates = (_given(row, column) for column in ("failure_rate", "repair_rate"))
    capacity, rate = edit.capacity_tph or _given(row, "capacity"), settings.tonnes_per_hour
    tracks = edit.tracks or max([row.get("units", 1), *(each.track for each in conveyors)])
    # Tracks that share the load all run, so none of them is a standby.
    carrying = min(tracks, tracks_for(rate, capacity)) if capacity and rate else 1
    return SegmentOutline(
        key=key,
        name=row.get("name", "") if edit.name is None else edit.name,
        included=not edit.exclude,
        conveyors_per_track=edit.conveyors or _given(row, "conveyors"),
        tracks=tracks,
        required=max(edit.required or row.get("required", 1), carrying),
        standby=edit.standby or row.get("standby") or "cold",
        crews=edit.crews or row.get("crews", 1),
        typed=_typed(edit),
        listed=Rates(*(None if rate is None else rate / hours for rate in rates)),
        in_table=bool(row),
        conveyors=conveyors,
        capacity=capacity,
    )


def _given(row: dict[str, Any], column: str) -> Any:
    value = row.get(column)
    return None if value is None or pd.isna(value) else value


def _unit(row: dict[str, Any], settings: PlantSettings) -> str:
    return row["unit"] if row.get("unit") in HOURS else settings.rate_unit or "h"


def _typed(edit: TypedRates) -> Rates:
    def per_hour(mean: float | None, per_day: float | None) -> float | None:
        return 1 / mean if mean else per_day / 24 if per_day else None

    return Rates(
        per_hour(edit.mtbf_h, edit.failure_rate_per_day),
        per_hour(edit.mttr_h, edit.repair_rate_per_day),
    )


@cached()
def lacks_rate_unit(study: Study) -> bool:
    layout = study.records.layout
    return bool((layout["failure_rate"].notna() & ~layout["unit"].isin(HOURS)).any())


@cached()
def lost_rows(study: Study) -> list[Finding]:
    """Say here, and not only on the Data page, that the plant may be missing a segment."""
    sources = {t.source for reading in study.readings for t in reading.tables if t.kind == "layout"}
    if not sources:
        return []
    ledger = study.records.ledger
    aside = ledger[ledger["source"].isin(sources) & (ledger["status"] == "set aside")]
    lost = set(zip(aside["source"], aside["row"], strict=True))
    return [
        finding
        if finding.level == "error"  # which already says what follows
        else replace(finding, message=f"{finding.message} Availability leaves that segment out.")
        for finding in study.findings
        if finding.level != "info" and any((finding.source, row) in lost for row in finding.rows)
    ]


def _unit_doubt(study: Study) -> list[Finding]:
    if study.settings.plant.rate_unit or not lacks_rate_unit(study):
        return []
    message = (
        "The layout table does not say what time its rates are per, so hours are assumed. "
        "Availability is the same in any unit, but MTBF is not: set the unit of the rates."
    )
    return [Finding("warning", message, setting=("plant", "rate_unit"))]


def _unplaced(names: tuple[str, ...]) -> list[Finding]:
    if not names:
        return []
    message = (
        f"The log has {counted(len(names), 'conveyor')} with no segment in the layout table "
        f"({listed(names, 3)}), so their stops are not used. Assign them in the Layout view."
    )
    return [Finding("warning", message, setting=("plant", "conveyors"))]


def _unknown(conveyors: tuple[ConveyorOutline, ...], settings: PlantSettings) -> list[Finding]:
    names = sorted(set(settings.conveyors) - {each.name for each in conveyors})
    if not names:
        return []
    message = (
        f"The settings name {listed(names, 3)}, which the log does not, so nothing is done with "
        "them. Check the spelling."
    )
    return [Finding("warning", message, setting=("plant", "conveyors"))]
