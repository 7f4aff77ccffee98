"""What was understood from the files, in a few sentences that the user can check at a glance."""

import pandas as pd

from ...common.formatting import counted, listed
from ...logs.typed import TypedTable
from ..life.nouns import PART, part_noun
from ..study import Study, cached

_CLASSES = {
    "planned": ("planned", "planned"),
    "delay": ("delay", "delays"),
    "open": ("not yet classed", "not yet classed"),
}


@cached()
def stop_noun(study: Study) -> str:
    """A list of jobs with no downtime does not say that anything stopped."""
    tables = _tables(study, "events", "states")
    is_job = any({"order", "cost"} & set(table.frame) for table in tables)
    return "work order" if is_job and study.records.stops["hours"].isna().all() else "stop"


@cached()
def understood(study: Study) -> str:
    parts = (_stops, _totals, _lives, _histories, _others)
    return " ".join(filter(None, (part(study) for part in parts)))


def _tables(study: Study, *kinds: str) -> list[TypedTable]:
    return [t for reading in study.readings for t in reading.tables if t.kind in kinds]


def _dates(first: pd.Timestamp, last: pd.Timestamp) -> str:
    if pd.isna(first):
        return ""
    months = dict.fromkeys(f"{when:%B %Y}" for when in (first, last))
    return f", {' to '.join(months)}"


def _source(what: str, tables: list[TypedTable], *roles: str) -> str:
    table = next((t for t in tables if t.headers.keys() & set(roles)), tables[0])
    headers = [table.headers[role] for role in roles if role in table.headers]
    headers += table.more_downtime if "duration" in roles else ()
    return f"{what} is from {listed(f'“{header}”' for header in headers)}."


def _stops(study: Study) -> str:
    records, tables = study.records, _tables(study, "events", "states")
    stops, noun = records.stops, stop_noun(study)
    if stops.empty:
        return ""
    counts = stops["stop_class"].value_counts()
    failures = (
        ("breakdown or repair", "breakdowns and repairs")
        if noun != "stop"
        else ("breakdown", "breakdowns")
    )
    found = [
        counted(counts[name], *words)
        for name, words in ({"failure": failures} | _CLASSES).items()
        if counts.get(name)
    ]
    is_told = any(
        {"category", "state", "preventive", "breakdown", "cause", "description"} & set(table.frame)
        for table in tables
    )
    split = (
        ", ".join(found) if is_told else "all taken as breakdowns, since no column says otherwise"
    )
    machines = counted(stops["asset"].nunique(), "machine")
    what = f"{counted(len(stops), noun)} of {machines}"
    if len(records.time_use):
        what = f"Every state of {counted(len(records.time_use), 'machine')}"
        split = f"{counted(len(stops), 'stop')}, of which {split}"
    sentences = [f"{what}{_dates(stops['start'].min(), stops['start'].max())}: {split}."]
    if backlog := sum(table.backlog for table in tables):
        sentences.append(f"Left out: {counted(backlog, 'order')} not yet done.")
    if records.held_assets:
        sentences.append("Downtime waits for your answer.")
    elif stops["hours"].isna().all():
        sentences.append("No downtime column.")
    elif any("duration" in table.frame for table in tables):
        sentences.append(_source("Downtime", tables, "duration"))
    else:
        edges = (
            ("start_time", "end_time")
            if any("end_time" in t.headers for t in tables)
            else ("start", "end")
        )
        sentences.append(_source("Downtime", tables, *edges))
    if stops["cost"].notna().any():
        sentences.append(_source("Cost", tables, "cost"))
    return " ".join(sentences)


def _totals(study: Study) -> str:
    rows = study.records.totals
    if rows.empty:
        return ""
    machines = counted(rows["asset"].nunique(), "machine")
    what = (
        f"Totals per period for {machines}"
        if _tables(study, "totals")
        else f"A register of {machines}"
    )
    names = {
        "failure_count": "counts of failures",
        "duration": "hours down",
        "operating": "time in service",
        "cost": "costs",
    }
    found = [name for key, name in names.items() if rows[key].notna().any()]
    said = f"{what}{_dates(rows['start'].min(), rows['start'].max())}: {listed(found) or 'none'}."
    if rows["failure_count"].isna().all() and study.records.stops.empty:
        said += " The rows are not single stops, so failures cannot be counted."
    return said


def _lives(study: Study) -> str:
    lives = study.records.lives
    if lives.empty:
        return ""
    failed = lives["count"][lives["failed"]].sum()
    parts = lives["component"].unique()
    noun = part_noun(study)
    words = ("kind of part", "kinds of part") if noun == PART else noun
    whose = parts[0] if len(parts) == 1 else counted(len(parts), *words)
    link = "of" if noun == PART else "from"
    total = lives["count"].sum()
    outcomes = f"{failed:,} failed, {total - failed:,} did not" if failed < total else "all failed"
    is_read = set(parts) <= set(study.records.orders.parts["part"])
    source = "From the orders' words, " * is_read
    return f"{source}{counted(total, 'life', 'lives')} {link} {whose}: {outcomes}."


def _histories(study: Study) -> str:
    rows = study.records.histories
    if rows.empty:
        return ""
    machines = counted(rows["asset"].nunique(), "repairable machine")
    return f"The ages of {machines} at {counted(rows['failed'].sum(), 'failure')}."


def _others(study: Study) -> str:
    nouns = {
        "wear": ("wear reading", "wear readings"),
        "utilisation": ("year of utilisation", "years of utilisation"),
        "layout": ("plant segment", "plant segments"),
        "parameters": ("part with known parameters", "parts with known parameters"),
    }
    frames = ((getattr(study.records, name), words) for name, words in nouns.items())
    found = [counted(len(frame), *words) for frame, words in frames if len(frame)]
    return f"{listed(found)}." if found else ""
