"""What only tables of lives need: their status, their unit, and columns side by side."""

import re

import numpy as np
import pandas as pd

from ..typed import Kind
from .context import Context
from .draft import Draft
from .grid import distinct
from .number_columns import NumberColumns
from .roles import OTHER
from .shapes import is_missing
from .status import read_flag, read_outcomes, status_in_header, status_of_word
from .vocabulary import find_unit, meanings, plain


def finish_lives(context: Context, draft: Draft) -> None:
    values = draft.values
    if "time" not in values:
        values["time"] = values["reading_removed"] - values.get("reading_installed", 0.0)
        draft.headers["time"] = draft.headers["reading_removed"]
        if unit := draft.units.get("reading_removed"):
            draft.units["time"] = unit
        draft.drop(np.isnan(values["time"]), "A meter reading is missing")
        if not draft.kept.all():
            context.note(
                "warning",
                "a reading is missing, so the row was set aside. For a part still in service, "
                "enter today's reading and mark it as running.",
                draft.headers["time"],
                ~draft.kept,
            )
    if "unit" in draft.headers:
        names, codes = distinct(context.table.columns[draft.headers["unit"]].text)
        found = [unit.name if (unit := find_unit(name)) else name for name in names.to_pylist()]
        draft.row_units = np.array(found, dtype=object)[codes]
    elif "time" not in draft.units and (unit := _unit_in_title(context)):
        draft.units["time"] = unit
    _drop_unlabelled_total(context, draft, values["time"], draft.headers["time"])


def _unit_in_title(context: Context) -> str | None:
    """As in "Roller lives, hours". "Lives of the last 5 years" names no unit."""
    title = context.table.title
    spelt = re.findall(r"(?:[,(\[]|\b(?:in|en|em)\b)\s*([^\W\d]+)\s*(?=$|[,()\]])", title)
    return next((unit.name for word in spelt if (unit := find_unit(word))), None)


def _drop_unlabelled_total(context: Context, draft: Draft, times: np.ndarray, header: str) -> None:
    last = np.flatnonzero(~np.isnan(times))[-1:]
    if len(last) and last[0] > 3 and np.isclose(2 * times[last[0]], np.nansum(times), rtol=1e-9):
        total = np.arange(len(times)) == last[0]
        context.note(
            "warning",
            "the last value is the sum of those above, so it was set aside as a total.",
            header,
            total,
        )
        draft.drop(total, "Totals row")


def read_status(context: Context, draft: Draft, kind: Kind) -> None:
    failed, running = ~draft.marked, draft.marked
    role = next((role for role in ("failed", "censored") if role in draft.headers), None)
    if role:
        header = draft.headers[role]
        outcomes = read_outcomes(context, header, role == "censored", draft.kept & ~draft.marked)
        draft.drop(
            outcomes.unknown & ~draft.marked, f"“{header}” is not a known status, or is left out"
        )
        failed, running = failed & outcomes.failed, running | outcomes.running
        draft.headers["failed"] = draft.headers.pop(role)
    elif "cause" in draft.values:  # "Still running" written where the cause would be
        codes, causes = pd.factorize(draft.values["cause"])
        statuses = [status_of_word(plain(cause)) if len(cause) > 2 else None for cause in causes]
        running = running | np.array([status == "running" for status in statuses])[codes]
        failed = failed & ~running
    if "in_service" in draft.headers:
        cells = context.table.columns[draft.headers["in_service"]]
        running = running | pd.array(read_flag(cells), dtype="boolean").fillna(False).to_numpy(bool)
        failed = failed & ~running
    if role or not failed.all():
        draft.values["failed"] = pd.array(failed, dtype="boolean")
    elif kind == "lives":
        _warn_of_unused_status(context)
    if kind == "lives" and running.any():
        draft.values["in_service"] = pd.array(running, dtype="boolean")


def _warn_of_unused_status(context: Context) -> None:
    for header, role in context.roles.items():
        if role == OTHER and header not in context.settings.roles:
            cells = context.table.columns[header]
            if set(read_flag(cells)) == {True, False} and cells.filled.any():
                context.note(
                    "warning",
                    "this looks like a status but was not used, so every life counts as a failure. "
                    "If it is one, give it that role.",
                    header,
                    setting=(*context.path, "roles", header),
                    options=(
                        ("failed", "Yes means failed"),
                        ("censored", "Yes means suspended"),
                        (OTHER, "It is not a status"),
                    ),
                )


def stack_lives(context: Context, shared: Draft, numbers: NumberColumns) -> Draft:
    """One column for each part, or "Failures" beside "Suspensions", to one row for each life."""
    order = list(context.table.columns)
    headers = [header for header in order if context.roles[header] == "time"]
    names = _part_names(headers)
    parts = []
    for header, name in zip(headers, names, strict=True):
        read, cells = numbers.read(header), context.table.columns[header]
        part = Draft(shared.rows, shared.kept & cells.filled, read.marked, {"time": read.values})
        wrong = np.isnan(read.values) & part.kept
        part.kept[wrong] = wrong[wrong] = [
            not is_missing(t) for t in cells.text.filter(wrong).to_pylist()
        ]
        if wrong.any():
            example = cells.text.filter(wrong)[0].as_py()[:60]
            context.note(
                "warning", f"“{example}” is not a number, so it was set aside.", header, wrong
            )
            part.drop(wrong, f"“{header}” is not a number")
        _drop_unlabelled_total(context, part, read.values, header)
        for beside in order[order.index(header) + 1 :][:1]:
            if context.roles[beside] in ("failed", "censored"):
                part.headers[context.roles[beside]] = beside
        if part.headers:
            read_status(context, part, "lives")
        failed = np.asarray(part.values.get("failed", ~part.marked), dtype=bool)
        running = np.asarray(part.values.get("in_service", part.marked), dtype=bool)
        if status := status_in_header(header):
            failed, running = failed & (status == "failed"), running | (status == "running")
        unit = read.unit or _unit_in_title(context) or ""
        frame = pd.DataFrame(
            {
                "time": read.values,
                "failed": failed,
                "in_service": running,
                "unit": unit,
                "component": name,
            }
        )
        parts.append((frame[part.kept], part.dropped))

    stacked = pd.concat([frame for frame, _ in parts])
    at = stacked.index.to_numpy()
    draft = Draft(shared.rows[at], np.ones(len(at), dtype=bool), np.zeros(len(at), dtype=bool))
    draft.values = {role: values[at] for role, values in shared.values.items()}
    draft.values["time"] = stacked["time"].to_numpy()
    draft.values["failed"] = stacked["failed"].astype("boolean").array
    draft.values["in_service"] = stacked["in_service"].astype("boolean").array
    if any(names):
        draft.values["component"] = stacked["component"].astype("str").array
    draft.extras = {header: values[at] for header, values in shared.extras.items()}
    draft.headers = {**shared.headers, "time": ", ".join(headers)}
    draft.units, draft.row_units = shared.units, stacked["unit"].to_numpy(dtype=object)
    draft.dropped = dict(shared.dropped)
    for _, dropped in parts:
        for reason, rows in dropped.items():
            draft.dropped[reason] = np.union1d(draft.dropped.get(reason, rows), rows)
    accounted = np.concatenate([draft.rows, *draft.dropped.values()])
    draft.dropped["No life on this row"] = np.setdiff1d(shared.rows, accounted)
    if any(names):
        context.note(
            "info",
            f"each of the {len(headers)} columns of numbers was read as the lives of one part.",
        )
    return draft


def _part_names(headers: list[str]) -> list[str]:
    """The headers without their unit, or a word such as "life" that all of them end in."""
    if all(map(status_in_header, headers)):
        return [""] * len(headers)
    names = [
        re.sub(r"\s*[(\[]([^)\]]*)[)\]]", lambda m: "" if find_unit(m[1]) else m[0], header)
        for header in headers
    ]
    while True:
        ends = [re.fullmatch(r"(.+?)[\s_,-]+([^\s_,-]+)", name) for name in names]
        word, *others = {plain(end[2]) if end else "" for end in ends}
        if others or not (find_unit(word) or meanings(word).keys() & {"life", "time"}):
            return names if len(set(names)) == len(names) else headers
        names = [end[1] for end in ends if end]


def read_diary_status(context: Context, draft: Draft) -> None:
    """Only a part that was removed needs a status, and a cause can stand in for it."""
    header = draft.headers["failed"]
    stated = draft.kept & context.table.columns[header].filled
    outcomes = read_outcomes(context, header, False, stated)
    draft.drop(outcomes.unknown & stated, f"“{header}” is not a known status, or is left out")
    draft.values["failed"] = pd.arrays.BooleanArray(outcomes.failed, ~stated)
    if "removed" in draft.values:  # a part marked as running may carry the date of the report
        draft.values["removed"][outcomes.running & stated] = np.datetime64("NaT", "us")
