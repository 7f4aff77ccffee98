"""A table whose columns have roles, to typed values. No row is lost without a reason."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ....common.findings import Question
from ...typed import ROLES, Kind, TypedTable
from ..context import Context
from ..grids.tables import SHIFTED
from ..roles import IGNORE, OTHER, REQUIRED, role_choices, role_types
from ..vocabulary import plain, words
from .changes import read_action, read_position
from .currency import read_currency
from .date_columns import read_dates, title_date
from .draft import Draft
from .events import finish_events
from .histories import finish_histories
from .inspections import finish_inspections
from .lives import finish_lives, read_diary_status, read_status
from .number_columns import NumberColumns, as_label, as_text
from .orders import BACKLOG
from .periods import finish_totals
from .shapes import is_missing
from .stacking import split_counts, split_stops, stack_downtime, stack_lives
from .status import read_flag, status_of_word

# A row whose value here is unreadable is still a stop; elsewhere it would be a wrong number.
_DISPENSABLE = {
    "cost",
    "duration",
    "length_m",
    "overburden_m3",
    "product_t",
    "capacity_utilisation",
    "raised",
    "calendar",
    "scheduled",
    "unscheduled",
    "operating",
    "operating_delay",
    "standby",
}
_ADDED_UP = ("cost", "failure_down", "planned_down", "operating_delay", "standby")
_RATES = {"failure_rate", "repair_rate", "mtbf", "mttr"}


def convert(context: Context, kind: Kind) -> list[TypedTable]:
    """Usually one table; one for each unit where lives come in several."""
    table, roles = context.table, context.roles
    types = role_types(kind)
    kept_extras = [h for h in table.columns if roles[h] == OTHER and table.shapes[h] != "blank"]
    numbers = NumberColumns(
        context,
        {
            header: role
            for header, role in roles.items()
            if types.get(role) == "number"
            or (header in kept_extras and table.shapes[header] == "number")
        },
    )
    draft = Draft.of(context)
    moments, unreadable = read_dates(context, [role for role in types if types[role] == "date"])
    draft.values.update(moments)
    side_by_side = kind == "lives" and len(context.headers_of("time")) > 1
    for header, role in roles.items():
        if side_by_side and role in ("time", "failed", "censored"):
            continue
        if role not in (OTHER, IGNORE):
            draft.headers.setdefault(role, header)
        if types.get(role) == "text":
            _read_text(context, draft, header, role)
        elif types.get(role) == "number":
            unreadable[header] = _read_number(context, draft, numbers, header, role)
        elif role in ("preventive", "breakdown", "fitted"):
            yes = words("preventive") | {"p"} if role == "preventive" else frozenset()
            draft.values[role] = read_flag(table.columns[header], yes)
    for header, rows in unreadable.items():
        _report_unreadable(context, draft, kind, header, rows)
    for header in kept_extras:
        numeric = table.shapes[header] == "number" and not _is_code(table.columns[header].sample)
        draft.extras[header] = (
            numbers.plain_values(header) if numeric else as_label(table.columns[header]).array
        )
    owner = "component" if "component" in types else "asset"
    if table.headings is not None and owner in types and owner not in draft.values:
        draft.values[owner] = as_text(table.headings).array
    if side_by_side:
        return _finish(context, kind, stack_lives(context, draft, numbers))
    if kind == "lives":
        finish_lives(context, draft)
    elif kind in ("events", "states"):
        finish_events(context, draft, every_state=kind == "states")
    elif kind in ("totals", "register"):
        finish_totals(context, draft)
    elif kind == "inspections":
        finish_inspections(context, draft)
    elif kind == "histories":
        finish_histories(context, draft)
    if kind != "wear" and "position" in draft.headers:
        read_position(context, draft)
    if "action" in draft.headers:
        read_action(context, draft)
    if kind == "utilisation" and "time_utilisation" in draft.units:  # hours in the year
        del draft.units["time_utilisation"]
        draft.values["time_utilisation"] /= 24 * (365 + (draft.values["year"] % 4 == 0))
    # A segment without rates is still in the plant, and any one column of downtime will do.
    if kind != "layout" and not draft.more_downtime:
        _require_values(context, draft, kind)
    if draft.more_downtime and kind in ("events", "states"):
        draft = stack_downtime(context, draft)
    elif kind == "events" and "count" in draft.values:
        draft = split_stops(context, draft)
    elif "time" in draft.values and draft.values.keys() & {"failure_count", "suspension_count"}:
        draft = split_counts(draft)
    elif kind in ("lives", "histories"):
        read_status(context, draft, kind)
    elif kind == "diary" and "failed" in draft.headers:
        read_diary_status(context, draft)
    return _finish(context, kind, draft)


def _is_code(sample: list[str]) -> bool:
    return any(len(cell) > 1 and cell.startswith("0") and cell.isdigit() for cell in sample)


def _read_text(context: Context, draft: Draft, header: str, role: str) -> None:
    cells = context.table.columns[header]
    text = as_label(cells)
    if role in draft.values:  # a second column stands in where the first is blank
        first = pd.Series(draft.values[role])
        text = first.where(first != "", text)
    elif (
        role in ("asset", "component", "machine", "segment")
        and cells.filled[0]
        and cells.filled.mean() < 0.6
    ):
        names = text[cells.filled]
        others = len(context.headers_of(role)) > 1
        if names.is_unique and not others:  # each name is written once, at the top of its rows
            text = text.where(cells.filled).ffill()
            context.note(
                "info", "a blank was taken to repeat the name above it.", header, ~cells.filled
            )
    draft.values[role] = text.array


def _read_number(
    context: Context, draft: Draft, numbers: NumberColumns, header: str, role: str
) -> np.ndarray:
    read = numbers.read(header)
    if role in _ADDED_UP and role in draft.values:  # labour, materials and so on add up
        draft.values[role] = pd.Series(draft.values[role]).add(read.values, fill_value=0).to_numpy()
    elif role == "duration" and role in draft.values:
        draft.more_downtime[header] = read.values
    elif role not in draft.values:
        draft.values[role] = read.values
        if read.unit and role != "cost":
            draft.units[role] = read.unit
        if role == "time":
            draft.marked, draft.row_units = read.marked, read.row_units
    return np.isnan(read.values) & context.table.columns[header].filled


def _report_unreadable(
    context: Context, draft: Draft, kind: Kind, header: str, rows: np.ndarray
) -> None:
    """Tell a value that is absent ("n/a", "still running") from one that is wrong."""
    if not rows.any():
        return
    role = context.roles[header]
    role_type = role_types(kind).get(role, "number")
    texts, codes = context.table.columns[header].take(np.flatnonzero(rows)).distinct()

    def absent(text: str) -> bool:
        word = plain(text)
        still_open = word in words("open") or status_of_word(word) == "running"
        never = not word.strip("0 ") or "9999" in word  # SAP's ways to leave a date empty
        is_open_end = role == "time" and "last_good" in draft.headers
        return (
            is_missing(text)
            or (role_type == "date" and never)
            or (is_open_end and (still_open or word in words("endless") | words("suspended")))
            or (still_open and role in ("end", "removed", "reading_removed"))
        )

    wrong = rows.copy()
    is_wrong = np.array([not absent(text) for text in texts])
    wrong[rows] = is_wrong[codes]
    if not wrong.any():
        return
    what = "time of day" if role.endswith("_time") else role_type
    keep = (
        role in _DISPENSABLE
        or (kind == "layout" and role in _RATES)
        or (kind in ("meter", "wear") and role == "date")
    )
    example = texts[int(np.argmax(is_wrong))][:60]
    outcome = "so it was left blank" if keep else "so the row was set aside"
    context.note(
        "warning",
        f"“{example}” is not a {what}, {outcome}. Correct the cell, or look for a shifted row.",
        header,
        wrong,
    )
    if not keep:
        draft.drop(wrong, f"“{header}” is not a {what}")


def _require_values(context: Context, draft: Draft, kind: Kind) -> None:
    for group in REQUIRED[kind]:
        if not (present := [role for role in group if role in draft.values]) or "status" in group:
            continue
        empty = ~draft.has_any(*group) & draft.kept
        if empty.any():
            header = draft.headers.get(present[0], role_choices(kind)[present[0]])
            context.note("warning", "there is no value, so the row was set aside.", header, empty)
            draft.drop(empty, f"No value in “{header}”")


def _finish(context: Context, kind: Kind, draft: Draft) -> list[TypedTable]:
    table = context.table
    if SHIFTED in table.set_aside:
        context.note(
            "warning",
            "there are more cells than the header has columns, so the row was set aside. "
            "Put quotation marks around any value that holds the separator.",
            where=table.set_aside[SHIFTED],
        )
    if len(table.rejoined):
        text = "free text held the separator and shifted the row, so the text was joined again."
        context.note("warning", text, where=table.rejoined)
    index = pd.Index(draft.rows, name="row")
    frame = pd.DataFrame(
        {role: draft.values[role] for role in ROLES[kind] if role in draft.values},
        index=index,
        copy=False,
    )
    extras = pd.DataFrame(draft.extras, index=index, copy=False)
    if not draft.kept.all():
        frame, extras = frame[draft.kept], extras[draft.kept]
    aside = [*table.set_aside.items(), *draft.dropped.items()]
    rows = np.concatenate([np.array([], dtype=np.int64), *(found for _, found in aside)])
    reasons = [reason for reason, found in aside for _ in range(len(found))]
    set_aside = pd.DataFrame({"row": rows, "reason": pd.array(reasons, dtype="str")})
    set_aside = set_aside.sort_values("row", kind="stable", ignore_index=True)
    if frame.empty and BACKLOG in draft.dropped and "status" in draft.headers:
        header = draft.headers["status"]
        text = "by this status no order has been done yet. Should they count all the same?"
        context.ask(text, header, ("roles", header), ((OTHER, "Yes, count them"),))
    if frame.empty and not context.waiting:
        context.note(
            "error",
            "no row could be read. Check the role of each column.",
            setting=(*context.path, "roles"),
        )
    whole = TypedTable(
        context.source,
        table.sheet,
        kind,
        frame,
        extras,
        set_aside,
        draft.units,
        draft.headers,
        tuple(one for one in context.findings if isinstance(one, Question)),
        setting=context.path,
        confirmed=frozenset(context.settings.units),
        currency=read_currency(context),
        as_of=title_date(context),
        backlog=len(draft.dropped.get(BACKLOG, ())),
        open_orders=draft.open_orders,
        cancelled_orders=draft.cancelled_orders,
        dated_by_month="period" in draft.headers and "start" in draft.values,
        more_downtime=tuple(draft.more_downtime),
    )
    if draft.row_units is None:
        return [whole]
    row_units = draft.row_units[draft.kept]
    return [
        replace(
            whole,
            frame=frame[row_units == unit],
            extras=extras[row_units == unit],
            set_aside=set_aside[: 0 if number else None],
            units={**draft.units, "time": unit} if unit else draft.units,
        )
        for number, unit in enumerate(pd.unique(row_units))
    ]
