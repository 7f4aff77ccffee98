"""Overlapping or touching rows of one asset become one stop."""

import numpy as np
import pandas as pd

from ..gathering import group_numbers
from ..ledger import Ledger
from .intervals import covered, on_axis, unite

STOP_CLASSES = ("failure", "planned", "delay")  # in the order in which they claim shared time


def merge_rows(rows: pd.DataFrame, ledger: Ledger) -> tuple[pd.DataFrame, pd.Series]:
    """The stops by time, each under the id of its longest row, and the id of each row's stop.

    Classes are merged apart, so that a delay next to a breakdown does not lengthen the repair.
    """
    placed = np.flatnonzero(rows["placed"])
    leader = np.arange(len(rows))
    values = {name: rows[name].to_numpy(copy=True) for name in ("start", "end", "hours", "cost")}
    assets = rows["asset"].cat.codes.to_numpy()
    begin, finish = on_axis(assets, rows["start"]), on_axis(assets, rows["end"])
    classes = rows["stop_class"].cat.codes.to_numpy()[placed]
    claimed = np.empty(0, np.intp)
    for code in range(len(STOP_CLASSES)):
        members = placed[classes == code]
        if not len(members):
            continue
        order, firsts = unite(begin[members], finish[members])
        members = members[order]
        sizes = np.diff(firsts, append=len(members))
        starts, finishes = begin[members], finish[members]
        lengths = finishes - starts
        is_longest = lengths == np.repeat(np.maximum.reduceat(lengths, firsts), sizes)
        longest = np.flatnonzero(is_longest)
        leads = members[longest[np.searchsorted(longest, firsts)]]
        leader[members] = np.repeat(leads, sizes)

        costs = values["cost"][members]
        has_cost = np.logical_or.reduceat(~np.isnan(costs), firsts)
        total = np.add.reduceat(np.nan_to_num(costs), firsts)
        values["cost"][leads] = np.where(has_cost, total, np.nan)
        values["start"][leads] = values["start"][members[firsts]]
        ends = values["end"].view(np.int64)
        ends[leads] = np.maximum.reduceat(ends[members], firsts)
        opens, closes = starts[firsts], np.maximum.reduceat(finishes, firsts)
        begin[leads], finish[leads] = opens, closes

        shared = covered(opens, closes, begin[claimed], finish[claimed])
        changed = (sizes > 1) | (shared > 0)
        values["hours"][leads[changed]] = (closes - opens - shared)[changed] / 3600
        ledger.report(
            rows.index[leads[shared > 0]],
            "info",
            "they overlap a stop of another class on the same asset. The shared time counts once: "
            "as a failure before planned work, and as planned work before a delay.",
        )
        claimed = np.concatenate([claimed, leads])

    _join_order_lines(rows, leader, values["cost"])
    _join_orders_to_stops(rows, leader, values["cost"])
    ids = rows.index.to_numpy()
    follows = leader != np.arange(len(rows))
    ledger.merge(ids[follows], ids[leader[follows]], "part of one stop with another row")
    stops = rows.assign(**values)
    kept = np.flatnonzero(~follows)
    kept = kept[np.argsort(values["start"][kept], kind="stable")]
    return stops.take(kept), pd.Series(ids[leader], rows.index)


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
