"""Rows that hold several lives, to one row for each."""

import re

import numpy as np
import pandas as pd

from .context import Context
from .draft import Draft
from .lives import drop_unlabelled_total, read_status, unit_in_title
from .number_columns import NumberColumns
from .shapes import is_missing
from .status import status_in_header
from .vocabulary import find_unit, meanings, plain


def stack_lives(context: Context, shared: Draft, numbers: NumberColumns) -> Draft:
    """One column for each part, or "Failures" beside "Suspensions", to one row for each life."""
    order = list(context.table.columns)
    headers = [header for header in order if context.roles[header] == "time"]
    named_by_row = "component" in shared.values  # "Part, Life 1, Life 2"
    names = [""] * len(headers) if named_by_row else _part_names(headers)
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
        drop_unlabelled_total(context, part, read.values, header)
        for beside in order[order.index(header) + 1 :][:1]:
            if context.roles[beside] in ("failed", "censored"):
                part.headers[context.roles[beside]] = beside
        if part.headers:
            read_status(context, part, "lives")
        failed = np.asarray(part.values.get("failed", ~part.marked), dtype=bool)
        running = np.asarray(part.values.get("in_service", part.marked), dtype=bool)
        if status := status_in_header(header):
            failed, running = failed & (status == "failed"), running | (status == "running")
        unit = read.unit or unit_in_title(context) or ""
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
    draft = shared.select(stacked.index.to_numpy())
    draft.values["time"] = stacked["time"].to_numpy()
    draft.values["failed"] = stacked["failed"].astype("boolean").array
    draft.values["in_service"] = stacked["in_service"].astype("boolean").array
    if any(names):
        draft.values["component"] = stacked["component"].astype("str").array
    draft.headers["time"] = ", ".join(headers)
    draft.row_units = stacked["unit"].to_numpy(dtype=object)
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


def split_counts(table: Draft) -> Draft:
    """A time with its numbers failed and suspended, to a row for each that is not zero."""
    roles = ("failure_count", "suspension_count")
    counts = np.nan_to_num([table.values.get(role, np.zeros(len(table.rows))) for role in roles]).T
    table.drop(np.count_nonzero(counts, axis=1) == 0, "No life on this row")
    at, which = np.nonzero((counts != 0) & table.kept[:, None])
    draft = table.select(at)
    draft.values |= {"count": counts[at, which], "failed": pd.array(which == 0, dtype="boolean")}
    return draft
