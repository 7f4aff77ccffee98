"""Work orders that did not happen: cancelled, not begun, or planned for a later day."""

import datetime as dt

import numpy as np
import pandas as pd

from ..context import Context
from ..roles import OTHER
from ..vocabulary import concepts, meanings, plain, words
from .draft import Draft
from .status import read_flag

BACKLOG = "The work is not done yet"
_LEEWAY = np.timedelta64(31, "D")


def drop_undone(context: Context, draft: Draft, statuses: list[str]) -> None:
    """`statuses` are the headers that give the status of each order."""
    values = draft.values
    statuses = [*statuses, *filter(None, map(draft.headers.get, ("cancelled", "done")))]
    cancelled, waiting, done = (
        _says(context, statuses, group) for group in ("cancelled", "waiting", "done")
    )
    if header := draft.headers.get("cancelled"):
        cancelled |= read_flag(context.table.columns[header]).fillna(False).to_numpy(bool)
    if header := draft.headers.get("done"):
        flags = read_flag(context.table.columns[header])
        done |= flags.fillna(False).to_numpy(bool)
        waiting |= ~flags.fillna(True).to_numpy(bool)
    if (cancelled := cancelled & draft.kept).any():
        _note(context, statuses[0], cancelled, "the order was cancelled")
        draft.drop(cancelled, "The order was cancelled")
        if "order" in values:
            draft.cancelled_orders = frozenset(np.asarray(values["order"])[cancelled]) - {""}
    worked = _shows_work(draft, "cost", "duration")
    # Where finished orders nearly all show work, any other status without it is still to do.
    is_telling = done.any() and worked[done].mean() > 0.8
    undone = (waiting | is_telling) & ~done & ~worked
    if "actual" not in concepts(draft.headers.get("cost", "")) and done.mean() > 0.5:
        undone |= waiting & ~done & ~_shows_work(draft, "duration")  # its cost may be a quote
    undone |= _never_closed(draft) & ~done & ~worked
    if "start" in values:
        start = values["start"]
        is_actual = "actual" in concepts(draft.headers.get("start", ""))
        undone |= np.isnat(start) & ~worked & ~done & is_actual
        if "raised" in values:
            is_undated = np.isnat(start) & ~draft.has_any("end")
            values["start"] = start = np.where(is_undated, values["raised"], start)
        is_ahead = (start > _last_day(draft, worked | done)) & ~done
        # An order's end and hours may be planned too. Its costs are not.
        is_costed = np.asarray(values.get("cost", 0) > 0)
        may_be_planned = "order" in values and is_ahead.mean() < 0.5
        undone |= is_ahead & (~worked | (may_be_planned & ~is_costed))
    if (done | waiting).any():
        draft.open_orders = _orders(draft, undone | (waiting & ~done))
    if (undone := undone & draft.kept).any():
        reason = "the work is not done yet, so it is backlog and no failure"
        _note(context, statuses[0] if statuses else None, undone, reason)
        draft.drop(undone, BACKLOG)


def _orders(draft: Draft, is_open: np.ndarray) -> pd.DataFrame:
    """Those that are open, or were at the end of some month."""
    never = np.full(len(is_open), np.datetime64("NaT", "us"))
    start, end = (draft.values.get(role, never) for role in ("start", "end"))
    raised = draft.values.get("raised", start)
    closed = np.where(is_open, never, np.where(np.isnat(end), start, end))
    which = draft.kept & (is_open | (closed.astype("M8[M]") > raised.astype("M8[M]")))
    names = {r: draft.values[r][which] if r in draft.values else "" for r in ("asset", "order")}
    return pd.DataFrame(names | {"raised": raised[which], "closed": closed[which]})


def _never_closed(draft: Draft) -> np.ndarray:
    """Orders with no date of completion and nothing booked, where most others have both."""
    is_closing = "paperwork" in meanings(draft.headers.get("end", ""))
    if not (is_closing and {"order", "cost"} <= draft.values.keys()):
        return np.zeros(len(draft.rows), dtype=bool)
    closed = draft.has_any("end")
    return ~closed & (np.mean(closed & (draft.values["cost"] > 0)) > 0.6)


def _says(context: Context, headers: list[str], group: str) -> np.ndarray:
    found = np.zeros(len(context.table.rows), dtype=bool)
    for header in headers:
        texts, codes = context.table.columns[header].distinct()
        statuses = map(plain, texts)
        found |= np.array([bool(words(group) & {one, *one.split()}) for one in statuses])[codes]
    return found


def _shows_work(draft: Draft, *booked: str) -> np.ndarray:
    """Money or hours were booked, a breakdown is marked, or the work has an actual start."""
    values = draft.values
    worked = draft.has_any("end")
    for role in values.keys() & booked:
        worked |= values[role] > 0
    if "breakdown" in values:
        worked |= values["breakdown"].fillna(False).to_numpy(bool)
    if "actual" in concepts(draft.headers.get("start", "")):
        worked |= draft.has_any("start")
    return worked


def _last_day(draft: Draft, happened: np.ndarray) -> np.datetime64:
    """The export knows nothing later than this: tomorrow, or its own newest entry."""
    last = np.datetime64(dt.date.today() + dt.timedelta(days=2), "us")
    starts = pd.Series(draft.values["start"])
    is_plan = bool({"basic_date", "unrelated"} & meanings(draft.headers.get("start", "")).keys())
    if "raised" in meanings(draft.headers.get("raised", "")) and is_plan:
        newest = pd.Series([pd.Series(draft.values["raised"]).max(), starts[happened].max()]).max()
    elif "order" in draft.values and happened.mean() > 0.3:
        # Work not yet costed follows the last that is, but not by much.
        newest = starts[happened].max() + _LEEWAY
    else:
        return last
    return last if pd.isna(newest) else min(last, newest.to_datetime64())


def _note(context: Context, header: str | None, rows: np.ndarray, reason: str) -> None:
    context.note(
        "info",
        f"set aside, {reason}.",
        header,
        rows,
        setting=(*context.path, "roles", header) if header else (),
        options=((OTHER, "Do not go by this status"),) if header else (),
    )
