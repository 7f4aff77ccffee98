"""The editable tables of the Availability page, and the settings that an edit changes."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ...availability.evidence.rates import Rates
from ...common.findings import InputError
from ..settings.plant import SegmentSettings
from ..study import Study
from .changes import cut_of, listed_changes, usual_cuts
from .model import plant_model
from .outline import plant_outline

Changes = dict[tuple[str, ...], Any]

# Each way of typing a rate, and the other way that it replaces.
MEANS = {"mtbf_h": "failure_rate_per_day", "mttr_h": "repair_rate_per_day"}
_RIVALS = MEANS | {rate: mean for mean, rate in MEANS.items()}
_COUNTS = ("conveyors", "tracks", "required", "crews", "track")
_SIMULATED = ("beta", "repair_sigma", "replace_after_h", "replacement_takes_h")


def _rate_cells(rates: Rates, per_day: bool) -> dict[str, float]:
    cells = {}
    for (mean, daily), rate in zip(MEANS.items(), (rates.failure, rates.repair), strict=True):
        value = float("nan") if not rate else rate * 24 if per_day else 1 / rate
        cells[daily if per_day else mean] = float(f"{value:.5g}")
    return cells


def segment_frame(study: Study, per_day: bool) -> pd.DataFrame:
    """A rate's cell is blank where the log supplies it."""
    rows = []
    for each in plant_outline(study).segments:
        in_table = Rates() if each.conveyors else each.listed
        rates = Rates(each.typed.failure or in_table.failure, each.typed.repair or in_table.repair)
        logged = -(-len(each.conveyors) // max(each.tracks, 1))
        rows.append(
            {
                "segment": each.key,
                "name": each.name,
                **_rate_cells(rates, per_day),
                "tracks": each.tracks,
                "required": each.required,
                "standby": each.standby,
                "crews": each.crews,
                "conveyors": each.conveyors_per_track or logged or 1,
                "included": each.included,
                "capacity_tph": each.capacity,
                "after": study.settings.get(("plant", "segments", each.key, "after")),
            }
        )
    return pd.DataFrame(rows).astype({"capacity_tph": float, "after": object} if rows else {})


def conveyor_frame(study: Study, per_day: bool) -> pd.DataFrame:
    return pd.DataFrame(
        {"conveyor": each.name, "segment": each.segment, "track": each.track}
        | _rate_cells(each.typed, per_day)
        | {"included": each.included}
        for each in plant_outline(study).conveyors
    )


def stockpile_frame(study: Study) -> pd.DataFrame:
    """Those typed stay in it even if they are wrong, so that they can be mended."""
    piles = {each.name: (each.after, each.tonnes) for each in plant_outline(study).route.stockpiles}
    typed = study.settings.plant.stockpiles
    piles |= {name: (own.after, own.tonnes) for name, own in typed.items() if name not in piles}
    rows = [(name, *values) for name, values in piles.items()]
    frame = pd.DataFrame(rows, columns=["stockpile", "after", "tonnes"])
    return frame.astype({"stockpile": "str", "after": "str", "tonnes": float})


def stockpile_changes(study: Study, edited: pd.DataFrame) -> Changes:
    """A deleted one that comes from a file stays, with no tonnes."""
    unnamed = edited["stockpile"].fillna("").astype("str").str.strip() == ""
    names = (
        edited["stockpile"]
        .astype(object)
        .mask(unnamed, "Stockpile after " + edited["after"].astype("str"))
    )
    piles = _keyed(edited.assign(stockpile=names), "stockpile")
    for name, row in piles.items():
        if not name or not row["after"] or row["tonnes"] is None:
            raise InputError("A stockpile needs the segment that feeds it, and its tonnes.")
    layout, fed = study.records.layout, {row["after"] for row in piles.values()}
    in_table = layout["segment"][layout["stockpile"] > 0]
    for each in plant_outline(study).route.stockpiles:
        if each.name not in piles and each.after in set(in_table) - fed:
            piles[each.name] = {"after": each.after, "tonnes": 0}
    return {("plant", "stockpiles"): piles}


def crew_frame(study: Study) -> pd.DataFrame:
    crews = study.settings.plant.crews
    rows = [(name, own.size, ", ".join(own.segments)) for name, own in crews.items()]
    frame = pd.DataFrame(rows, columns=["crew", "size", "segments"])
    return frame.astype({"crew": "str", "size": int, "segments": "str"})


def crew_changes(edited: pd.DataFrame) -> Changes:
    crews = _keyed(edited, "crew")
    if "" in crews:
        raise InputError("Give each shared crew a name, such as Fitters.")
    return {
        ("plant", "crews"): {
            name: {"size": int(row["size"] or 1), "segments": _names(row["segments"])}
            for name, row in crews.items()
        }
    }


def _names(text: str | None) -> list[str]:
    return [name.strip() for name in (text or "").split(",") if name.strip()]


def behaviour_frame(study: Study) -> pd.DataFrame:
    typed, blank = study.settings.plant.segments, SegmentSettings()
    rows = [
        {"segment": each.key} | typed.get(each.key, blank).model_dump(include=set(_SIMULATED))
        for each in plant_model(study).layout.segments
    ]
    return pd.DataFrame(rows).astype(dict.fromkeys(_SIMULATED, float))


def _plain(value: Any) -> Any:
    if pd.isna(value):
        return None
    return (value.strip() or None) if isinstance(value, str) else value


def _rows(frame: pd.DataFrame) -> Iterator[dict[str, Any]]:
    for row in frame.to_dict("records"):
        yield {column: _plain(value) for column, value in row.items()}


def _keyed(frame: pd.DataFrame, key: str) -> dict[str, dict[str, Any]]:
    keyed = {}
    for number, row in enumerate(_rows(frame), start=1):
        name = row.pop(key) or ""
        if not name and key == "segment":
            raise InputError(f"Row {number} has no segment. Give it a short code, such as S7.")
        if name in keyed:
            raise InputError(f"Two rows have the {key} {name}. Give each its own.")
        keyed[name] = row
    return keyed


def row_changes(key: str, shown: pd.DataFrame, edited: pd.DataFrame) -> Changes:
    """Settings for the cells that differ, where `key` is "segment" or "conveyor"."""
    before, changes = _keyed(shown, key), Changes()
    for name, row in _keyed(edited, key).items():
        path = ("plant", f"{key}s", name)
        for column, value in row.items():
            if value == before.get(name, {}).get(column):
                continue
            if column == "included":
                changes[*path, "exclude"] = value is False
            else:
                changes[*path, column] = int(value) if value and column in _COUNTS else value
            if column in _RIVALS:
                changes[*path, _RIVALS[column]] = None
    return changes


def segment_changes(study: Study, shown: pd.DataFrame, edited: pd.DataFrame) -> Changes:
    """A deleted row that comes from a file stays in the table, left out of the plant.

    A renamed one takes its conveyors, its place in the line, its stockpile and its crew along.
    """
    changes, kept = row_changes("segment", shown, edited), _keyed(edited, "segment")
    segments = {each.key: each for each in plant_outline(study).segments}
    gone, added = [key for key in segments if key not in kept], kept.keys() - segments.keys()
    renamed_to = added.pop() if len(gone) == len(added) == 1 else None
    for key in gone:
        conveyors = segments[key].conveyors
        if renamed_to:
            changes |= {("plant", "conveyors", c.name, "segment"): renamed_to for c in conveyors}
            if list(kept).index(renamed_to) == list(segments).index(key):
                changes |= _renamed(study, list(segments), key, renamed_to)
        if segments[key].in_table or (conveyors and not renamed_to):
            changes["plant", "segments", key, "exclude"] = True
        else:
            changes["plant", "segments", key] = None
    return changes


def _renamed(study: Study, order: list[str], old: str, new: str) -> Changes:
    plant, place = study.settings.plant, order.index(old)
    follows = dict.fromkeys(order[place + 1 : place + 2], new) | (
        {new: order[place - 1]} if place else {}
    )
    changes: Changes = {("plant", "segments", key, "after"): to for key, to in follows.items()}
    for name, pile in plant.stockpiles.items():
        if pile.after == old:
            changes["plant", "stockpiles", name, "after"] = new
    for name, crew in plant.crews.items():
        if old in crew.segments:
            served = [new if key == old else key for key in crew.segments]
            changes["plant", "crews", name, "segments"] = served
    return changes


def change_frame(study: Study) -> pd.DataFrame:
    rows = [
        {
            "target": entry.target,
            "kind": entry.kind,
            "cut_percent": round(100 * cut_of(entry, study.settings.plant), 6) or None,
            "tonnes": entry.tonnes,
            "cost": entry.cost,
            "scenarios": ", ".join(entry.scenarios),
        }
        for entry in listed_changes(study)
    ]
    return pd.DataFrame(rows).astype({"cut_percent": float, "tonnes": float, "cost": float})


def change_changes(study: Study, edited: pd.DataFrame) -> Changes:
    entries, usual = [], usual_cuts(study.settings.plant)
    for number, row in enumerate(_rows(edited), start=1):
        if not row["target"] or not row["kind"]:
            raise InputError(f"Row {number} needs both a change and what it applies to.")
        cut = None if row["cut_percent"] is None else round(row["cut_percent"] / 100, 8)
        if cut is not None and not 0 < cut < 1:
            raise InputError(f"Row {number}: give a cut above 0% and below 100%.")
        entries.append(
            {
                "target": row["target"],
                "kind": row["kind"],
                # A cut that was never edited goes on following the usual one.
                "cut": None if cut == usual.get(row["kind"], cut) else cut,
                "tonnes": row["tonnes"] if row["kind"] == "stockpile" else None,
                "cost": row["cost"],
                "scenarios": _names(row["scenarios"]),
            }
        )
    return {("plant", "changes"): entries}
