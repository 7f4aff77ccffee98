"""Roles in tables of lives and of failure histories."""

import numpy as np
import pandas as pd

from .numbers import NumberText
from .roles import ANY, NAME, NUMBER, SPAN, TEXT, Matcher
from .status import status_of_word
from .vocabulary import find_unit, meanings, plain, split_unit, words

_LIFE_MEASURES = ("time", "mass", "length", "cycles")


def assign_part(match: Matcher) -> None:
    """The roles that every table about parts shares."""
    match.take("length_m", "length_m", NUMBER)
    match.take("cause", "cause", TEXT)
    match.take("component", "component", NAME, whole=True)
    match.take("machine", "machine", NAME, whole=True)
    match.take("asset", "asset", NAME, whole=True)
    match.take("component", "component", TEXT)
    match.take("asset", "asset position", TEXT)
    match.take("component", "group", NAME) or match.take("component", "name", TEXT)
    match.take("cause", "description", TEXT)
    if not match.has("component", "asset", "machine"):
        # An unknown header over names that recur is a grouping; over unique names, a serial.
        rows = len(match.table.rows)
        recurring = [h for h in match.unknown(TEXT) if 2 * len(match.values(h)) <= rows]
        match.give(
            "component", [h for h in recurring if match.table.columns[h].filled.mean() > 0.2][:1]
        )


def assign_status(match: Matcher) -> None:
    for role, meaning in (("in_service", "running"), ("censored", "censored")):
        match.give(role, [h for h in match.find(meaning, NAME) if _is_status(match, h)][:1])
    if match.has("censored"):
        return
    named = match.find("failed", NAME)
    by_value = [
        header
        for header in match.free(TEXT)
        if _status_share(match, header) == 1
        and not match.score(header, "cause") + match.score(header, "component")
        and not match.score(header, "asset") + match.score(header, "group")
        and len(match.values(header) & {"f", "s"} or "long words") > 1
    ]
    # A "Status" of unknown words is still the status: better a question than all taken as failed.
    plain_status = [h for h in named if not meanings(h).keys() & {"cause", "group", "category"}]
    candidates = [h for h in named if _is_status(match, h)] + by_value + plain_status
    match.give(
        "failed",
        [h for h in candidates if match.table.shapes[h] == "text" or len(match.values(h)) < 5][:1],
    )


def _status_share(match: Matcher, header: str) -> float:
    values = match.values(header)
    return sum(status_of_word(value) is not None for value in values) / max(len(values), 1)


def _is_status(match: Matcher, header: str) -> bool:
    return match.is_flag(header) or _status_share(match, header) > 0.6


def assign_lives(match: Matcher) -> None:
    _assign_readings(match)
    for role in ("last_good", "entry"):
        match.take(role, role, SPAN)
    if not match.has("time", "reading_removed"):
        match.give("time", _life_columns(match))
    lives = [header for header, role in match.roles.items() if role == "time"]
    if len(lives) > 1:
        match.give("failed", [h for h in match.free(NAME) if _is_status(match, h)])
        return
    match.give(
        "unit", [h for h in match.find("unit", TEXT) if all(map(find_unit, match.values(h)))][:1]
    )
    assign_status(match)
    match.give(
        "count", [h for h in match.find("count", NUMBER) if not _is_row_number(match, h)][:1]
    )
    assign_part(match)


def _assign_readings(match: Matcher) -> None:
    """Two meter readings on a row: "Hours at install" and "Hours at removal"."""

    def readings(wanted: str) -> list[str]:
        return [
            header
            for header in match.free(NUMBER)
            if (
                meanings(header).keys() & set(wanted.split())
                or plain(header).split()[-1:] == [wanted.split()[-1]]
            )
            and (split_unit(header)[1] or match.score(header, "reading"))
        ]

    first, last = (
        readings("installed start in") or readings("on"),
        readings("removed end out") or readings("off"),
    )
    if first and last and first[0] != last[0] and not match.find("life", SPAN, whole=True):
        match.give("reading_installed", first[:1])
        match.give("reading_removed", last[:1])


def _life_columns(match: Matcher) -> list[str]:
    """One column of lives, or one for each part where they stand side by side."""
    columns = [
        header
        for header in match.free(SPAN)
        if not _is_row_number(match, header)
        and not (match.is_flag(header) and len(match.table.rows) > 1)
    ]
    if len(columns) > 1:
        by_status = [h for h in columns if _names_a_status(h)]
        if len(by_status) > 1:
            return by_status
    for whole in (
        match.find("life gap", SPAN, whole=True),
        match.measured_in(*_LIFE_MEASURES) + match.find("time", SPAN, whole=True),
        match.find("duration", SPAN, whole=True),
    ):
        if whole:
            stems = [h for h in whole if plain(h).rstrip(" 0123456789") == plain(whole[0])]
            return stems if len(stems) > 1 else whole[:1]
    other = {"count", "length_m", "index", "id", "cost", "year", "unrelated", "order", "reading"}
    columns = [header for header in columns if not meanings(header).keys() & other]
    units = {header: split_unit(header)[1] for header in columns}
    named = [header for header in columns if match.score(header, "life")]
    measured = [
        h
        for h, unit in units.items()
        if unit and unit.measures in _LIFE_MEASURES and unit.name not in ("mm", "m", "cm")
    ]
    labels = [
        h
        for h in match.free(TEXT)
        if not _is_status(match, h)
        and h not in match.table.unnamed
        and not match.score(h, "description")
    ]
    if labels or match.free(("date",)):
        has_status = any(_is_status(match, header) for header in match.free(TEXT))
        about_parts = match.find("component", TEXT) and len(columns) == 1
        return (named or measured or (columns if has_status or about_parts else []))[:1]
    if len(named) == 1 and len(measured) < 2 or len(measured) == 1 and len(columns) > 1:
        return (named or measured)[:1]
    headed = [header for header in columns if header not in match.table.unnamed]
    return named or measured or headed or columns


def _names_a_status(header: str) -> bool:
    name = split_unit(header)[0].removesuffix(" times").removesuffix(" time")
    return len(name) > 1 and name in words("failed") | words("suspended") | words("running")


def _is_row_number(match: Matcher, header: str) -> bool:
    """1, 2, 3, ... under a header such as "No." or under none."""
    if not (
        match.score(header, "index")
        or match.score(header, "id")
        or header in match.table.unnamed
        or not plain(header)
    ):
        return False
    cells = match.table.columns[header].text[:50].to_pylist()
    runs = ([str(number + first) for number in range(len(cells))] for first in (0, 1))
    return len(cells) > 1 and cells in runs


def assign_histories(match: Matcher) -> None:
    match.take("gap", "gap", SPAN)
    match.take("age", "cumulative life time", SPAN)
    if not match.has("age"):
        match.give("age", match.measured_in(*_LIFE_MEASURES)[:1])
    assign_status(match)
    match.take("asset", "asset machine", NAME) or match.take("asset", "id", ANY)


def is_history(match: Matcher) -> bool:
    """Whether each machine has its failures, then one last row that ends its record."""
    if not match.has("asset") or match.find("component", NAME):
        return False
    if match.has("gap") or (match.has("age") and match.score(match.header("age"), "cumulative")):
        return True
    if not (match.has("age") and match.has("failed", "censored")):
        return False
    columns = match.table.columns
    role = "failed" if match.has("failed") else "censored"
    marks = pd.Series(columns[match.header(role)].text.to_pandas())
    closing = (
        words("no" if role == "failed" else "yes") - {"f", "s"}
        | words("suspended")
        | words("running")
    )
    closes = marks.map({mark: plain(mark) in closing for mark in marks.unique()})
    frame = pd.DataFrame(
        {"closes": closes, "age": NumberText.split(columns[match.header("age")]).values("point")}
    )
    assets = columns[match.header("asset")].text.to_pandas()
    groups = frame.groupby(assets)
    oldest = frame["age"] == groups["age"].transform("max")
    # By chance the suspension is the longest of n lives once in n; ask for odds under 1 in 100.
    unlikely = np.log(groups.size()).sum() > np.log(100) or match.score(match.header("asset"), "id")
    return bool(
        (groups["closes"].sum() == 1).all()
        and oldest[frame["closes"]].all()
        and groups.size().max() > 1
        and unlikely
    )
