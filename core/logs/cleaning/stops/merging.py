"""Overlapping or touching rows of one asset become one stop."""

import numpy as np
import pandas as pd

from ..gathering import group_numbers, take_rows
from ..ledger import Ledger
from .intervals import Spans, covered, in_order, on_axis, runs, union

STOP_CLASSES = ("failure", "planned", "delay")  # in the order in which they claim shared time
_OF_THE_LEADER = ["asset", "cause", "category", "description", "stop_class", "is_held", "is_open"]
_SHARED = (
    "they overlap a stop of another class on the same asset. The shared time counts once: "
    "as a failure before planned work, and as planned work before a delay."
)


def merge_rows(rows: pd.DataFrame, ledger: Ledger) -> tuple[pd.DataFrame, pd.Series]:
    """The stops by time, each under the id of its longest row, and the id of each row's stop.

    Classes are merged apart, so that a delay next to a breakdown does not lengthen the repair.
    """
    leader = np.arange(len(rows))
    values = {name: rows[name].to_numpy(copy=True) for name in ("start", "end", "hours", "cost")}
    _join_overlaps(rows, leader, values, ledger)
    _join_order_lines(rows, leader, values["cost"])
    _join_orders_to_stops(rows, leader, values["cost"])
    ids = rows.index.to_numpy()
    stop_ids = ids.take(leader)
    is_leader = stop_ids == ids
    follows, kept = np.flatnonzero(~is_leader), np.flatnonzero(is_leader)
    ledger.merge(ids[follows], stop_ids[follows], "part of one stop with another row")
    kept = kept.take(np.argsort(values["start"].take(kept), kind="stable"))
    stops = take_rows(rows[_OF_THE_LEADER], kept)
    for name in list(values):
        stops[name] = pd.Series(values.pop(name).take(kept), stops.index, copy=False)
    return stops, pd.Series(stop_ids, rows.index, copy=False)


def _join_overlaps(
    rows: pd.DataFrame, leader: np.ndarray, values: dict[str, np.ndarray], ledger: Ledger
) -> None:
    """Changes `leader` and `values` in place."""
    placed, classes = rows["placed"].to_numpy(), rows["stop_class"].cat.codes.to_numpy()
    claimed: list[Spans] = []
    for code in range(len(STOP_CLASSES)):
        if not (is_member := placed & (classes == code)).any():
            continue
        (opens, closes), leads, changed = _stops_of(rows, is_member, leader, values)
        seconds = closes - opens
        if claimed:
            shared = covered(opens, closes, union(*claimed))
            seconds -= shared
            changed |= shared > 0
            ledger.report(rows.index[leads[shared > 0]], "info", _SHARED)
        values["hours"][leads[changed]] = seconds[changed] / 3600
        claimed.append((opens, closes))


def _stops_of(
    rows: pd.DataFrame, is_member: np.ndarray, leader: np.ndarray, values: dict[str, np.ndarray]
) -> tuple[Spans, np.ndarray, np.ndarray]:
    """The stops of one class: their spans, their longest rows, and which have several."""
    assets = rows["asset"].cat.codes.to_numpy()
    members, starts = in_order(on_axis(assets, rows["start"])[is_member])
    members = np.flatnonzero(is_member).take(members)
    finishes = on_axis(assets, rows["end"]).take(members)
    firsts, closes = runs(starts, finishes)

    # Most stops have one row, which stands as it is.
    sizes = np.diff(firsts, append=len(members))
    is_joined = sizes > 1
    joined = np.flatnonzero(np.repeat(is_joined, sizes))
    lengths, sizes = finishes[joined] - starts[joined], sizes[is_joined]
    del finishes
    leads = members.take(firsts)
    leads[is_joined] = _join_runs(members[joined], sizes, lengths, leader, values)
    return (starts.take(firsts), closes), leads, is_joined


def _join_runs(
    members: np.ndarray,
    sizes: np.ndarray,
    lengths: np.ndarray,
    leader: np.ndarray,
    values: dict[str, np.ndarray],
) -> np.ndarray:
    """The longest row of each run, which takes its span and cost. Changes the last two in place."""
    firsts = np.cumsum(sizes) - sizes
    longest = np.flatnonzero(lengths == np.repeat(np.maximum.reduceat(lengths, firsts), sizes))
    leads = members[longest[np.searchsorted(longest, firsts)]]
    leader[members] = np.repeat(leads, sizes)
    costs = values["cost"][members]
    has_cost = np.logical_or.reduceat(~np.isnan(costs), firsts)
    total = np.add.reduceat(np.nan_to_num(costs), firsts)
    values["cost"][leads] = np.where(has_cost, total, np.nan)
    values["start"][leads] = values["start"][members[firsts]]
    ends = values["end"].view(np.int64)
    ends[leads] = np.maximum.reduceat(ends[members], firsts)
    return leads


def _join_order_lines(rows: pd.DataFrame, leader: np.ndarray, costs: np.ndarray) -> None:
    """The cost lines of one order are one job. Changes `leader` and `costs` in place."""
    lines = np.flatnonzero(~rows["placed"] & ~(rows["hours"] > 0))
    lines = lines[(rows["order"].iloc[lines] != "").to_numpy()]
    lines = lines[rows["order"].iloc[lines].duplicated(keep=False).to_numpy()]
    if not len(lines):
        return
    jobs = group_numbers(rows.iloc[lines][["asset", "order", "start", "stop_class"]]).to_numpy()
    leader[lines] = pd.Series(lines).groupby(jobs).transform("first")
    costs[lines] = pd.Series(costs[lines]).groupby(jobs).transform("sum", min_count=1)


def _join_orders_to_stops(rows: pd.DataFrame, leader: np.ndarray, costs: np.ndarray) -> None:
    """SAP lists a job's hours with the notifications and its cost with the orders: one stop."""
    has_hours = rows["hours"].notna()
    if has_hours.all() or not has_hours.any():
        return
    timed = has_hours.groupby(rows["table"]).transform("any").to_numpy()
    if timed.all():
        return
    numbered = (rows["order"] != "").to_numpy()
    jobs = group_numbers(rows[["asset", "order"]]).to_numpy()
    stops = pd.Series(np.where(timed & numbered, leader, np.nan)).groupby(jobs).transform("first")
    joins = ~timed & stops.notna().to_numpy()
    into = stops[joins].to_numpy(np.intp)
    own = np.where(leader == np.arange(len(rows)), costs, np.nan)[joins]
    added = pd.Series(own).groupby(into).sum(min_count=1)
    costs[added.index] = np.where(np.isnan(costs[added.index]), added, costs[added.index])
    leader[joins] = into
