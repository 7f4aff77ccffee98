"""Roles in tables of dated rows: stops, work orders and part changes."""

import re

from .assign_lives import assign_part
from .roles import ANY, NAME, NUMBER, SPAN, TEXT, Matcher
from .shapes import Shape
from .status import status_of_word
from .vocabulary import EXACT, find_unit, meanings, split_unit, words

DATE: tuple[Shape, ...] = ("date",)
CLOCK: tuple[Shape, ...] = ("clock",)

_DATE_MEANINGS = {"start", "end", "date", "installed", "removed", "changed"}
_DATE_NUMBER = re.compile(r"[2-6]\d{4}([.,]\d+)?|(19|20)\d\d[01]\d[0-3]\d|0+")


def settle_shapes(match: Matcher) -> None:
    """Numbers under a date's header are Excel serials or 20240131; under a time's, times of day."""
    shapes = match.table.shapes
    for header in match.free(NUMBER):
        scores, sample = meanings(header), match.table.columns[header].sample
        dated = any(scores.get(meaning, 0) for meaning in _DATE_MEANINGS)
        amount = split_unit(header)[1] or scores.keys() & {"reading", "life", "duration", "cost"}
        if (
            dated
            and not amount
            and sum(bool(_DATE_NUMBER.fullmatch(c)) for c in sample) > 0.7 * len(sample)
        ):
            shapes[header] = "date"
    if "date" in shapes.values():
        for header in match.free(NUMBER):
            scores, sample = meanings(header), match.table.columns[header].sample
            timed = scores.keys() & {"start", "end"} and not scores.keys() & {
                "duration",
                "reading",
                "life",
            }
            if (
                (timed or scores.get("clock", 0) > 99)
                and all(
                    re.fullmatch(r"0|0[.,]\d{2,}|[0-2]?\d\.?[0-5]\d([0-5]\d)?", cell)
                    for cell in sample
                )
                and not split_unit(header)[1]
            ):
                shapes[header] = "clock"
    for header in match.free(TEXT):  # "1h 30m", "2 days 03:00:00"
        sample = match.table.columns[header].sample
        if match.score(header, "duration") and all(
            re.match(r"\d|P\d*D?T", cell) for cell in sample
        ):
            shapes[header] = "number"


def _take_date(match: Matcher, role: str, wanted: str) -> bool:
    """The best-named column, unless it is nearly empty and another is not."""
    found = match.find(wanted, DATE)
    full = [header for header in found if match.table.columns[header].filled.mean() > 0.2]
    if not match.has(role):
        match.give(role, (full or found)[:1])
    return match.has(role)


def _take_clock(match: Matcher, role: str, wanted: str) -> None:
    """The time of day that goes with a date: by its header, or by standing next to it."""
    if match.has(f"{role}_time"):
        return
    clocks = [h for h in match.find(wanted, CLOCK) if not match.score(h, "duration") > EXACT / 2]
    if match.has(role):
        headers = list(match.table.columns)
        position = headers.index(match.header(role))
        beside = [
            h
            for h in headers[position + 1 : position + 2]
            if h in clocks + match.find("clock", CLOCK, whole=True)
        ]
        clocks = beside or clocks
    match.give(f"{role}_time", clocks[:1])


def is_maximo(match: Matcher) -> bool:
    known = sum(match.score(header, "maximo") > EXACT / 2 for header in match.table.columns)
    downtime = [
        h for h in match.table.columns if match.score(h, "breakdown") and match.score(h, "duration")
    ]
    flagged = any(match.is_flag(h) and (known or match.table.shapes[h] == "text") for h in downtime)
    return flagged or known > 1


def assign_events(match: Matcher) -> None:
    _take_date(match, "end", "end") if not match.find("start", DATE, whole=True) else None
    _take_date(match, "start", "start")
    _take_date(match, "end", "end")
    if not match.has("start") and not (match.has("end") and match.find("duration", SPAN)):
        _take_date(match, "start", "date changed")
    if not match.has("start", "end"):
        match.give("start", [h for h in match.free(DATE) if not match.score(h, "unrelated")][:1])
    if not match.has("end"):  # "Date, Time, Date, Time"
        again = [
            h
            for h in match.free(DATE)
            if match.has("start") and h == f"{match.header('start')} (2)"
        ]
        match.give("end", again)
    _take_clock(match, "start", "start")
    _take_clock(match, "end", "end")
    if match.has("start") and not match.has("start_time"):
        match.give("start_time", match.find("clock", CLOCK, whole=True)[:1])

    maximo = is_maximo(match)
    for role in ("breakdown", "preventive"):
        flags = [h for h in match.find(role, ANY) if match.is_flag(h) and match.values(h)]
        hours = [
            h for h in flags if match.score(h, "duration") and match.table.shapes[h] == "number"
        ]
        match.give(role, [h for h in flags if maximo or h not in hours][:1])
    durations = match.find("duration", SPAN) or match.measured_in("time")
    if maximo:  # there, "Duration" is the planner's estimate
        durations = [header for header in durations if split_unit(header)[0] != "duration"]
    if not match.has("duration"):
        match.give("duration", durations[:1])
    match.give(
        "unit", [h for h in match.find("unit", TEXT) if all(map(find_unit, match.values(h)))][:1]
    )

    if not match.has("cost"):
        parts = match.find("cost_part", NUMBER, whole=True)
        match.give(
            "cost",
            match.find("cost", NUMBER, whole=True)[:1] or parts or match.find("cost", NUMBER)[:1],
        )
    match.take("order", "order", NAME, whole=True)
    match.take("category", "category", NAME, whole=True)
    match.take("cause", "cause", NAME, whole=True)
    _assign_asset(match)
    match.take("description", "description", TEXT)
    match.take("cause", "cause", TEXT)
    match.take("category", "category", TEXT)
    match.take("cause", "component", TEXT)
    match.take("order", "order", TEXT) or match.take("order", "id", NAME)


def _assign_asset(match: Matcher) -> None:
    if match.has("asset"):
        return
    named = (
        match.find("asset", NAME, whole=True)
        or match.find("machine", NAME)
        or match.find("asset", TEXT)
    )
    # Orders raised against a location have no equipment number, so the location stands in.
    gaps = bool(named) and not match.table.columns[named[0]].filled.all()
    match.give("asset", named[: 2 if gaps else 1])
    if not named:
        recurring = [
            h
            for h in match.find("id", NAME)
            if len(match.values(h)) < len(match.table.columns[h].sample)
        ]
        others = match.find("segment", NAME) + recurring + match.find("component name group", TEXT)
        match.give("asset", others[:1])
    if not match.has("asset") and match.table.sheet is None:
        match.give(
            "asset",
            [h for h in match.unknown(TEXT) if max(map(len, match.values(h)), default=99) < 20][:1],
        )


def _assign_outcome(match: Matcher) -> None:
    """Without a cause, a status such as "Failed" or "Preventive" says how the life ended."""
    assign_part(match)
    statuses = [h for h in match.find("failed", TEXT) if any(map(status_of_word, match.values(h)))]
    if not match.has("cause"):
        match.give("cause", statuses[:1])


def assign_diary(match: Matcher) -> None:
    _take_date(match, "installed", "installed") or _take_date(match, "installed", "start")
    for wanted in ("removed", "changed", "end", "failed date"):
        _take_date(match, "removed", wanted)
    if match.has("installed"):
        match.take("removed", "removed", ("blank", "text"), whole=True)
    for role in ("installed", "removed"):
        if match.has(role):
            _take_clock(match, role, role)
    _assign_outcome(match)


def assign_changes(match: Matcher) -> None:
    _take_date(match, "date", "changed installed removed") or _take_date(match, "date", "date")
    if not match.has("date"):
        match.give("date", match.free(DATE)[:1])
    if match.has("date"):
        _take_clock(match, "date", "changed")
    _assign_outcome(match)


def assign_meter(match: Matcher) -> None:
    if not match.take("reading", "reading cumulative", NUMBER):
        match.give(
            "reading",
            (match.find("changed", NUMBER) + match.measured_in("time", "mass", "length"))[:1],
        )
    if not match.has("date"):
        match.give("date", match.free(DATE)[:1])
    _assign_outcome(match)


def mentions_changes(match: Matcher) -> bool:
    """Whether the causes read like "worn out" and "installed new"."""
    if not match.has("cause"):
        return False
    causes = match.values(match.header("cause"))
    hits = sum(any(f" {word} " in f" {cause} " for word in words("change")) for cause in causes)
    return hits > 0.3 * len(causes)
