"""Work orders and shift reports become stops."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...records import SCHEMAS, Orders
from ..checks import as_long_as_log, ask_about_long, check_rows_lost, doubts_hours, log_length
from ..corrections import LEFT_OUT, order_changes, order_texts
from ..filters import DAY, OUTSIDE_DATES, keep_assets, outside_dates
from ..gathering import Tables, one_spelling
from ..labels import label_table
from ..ledger import Ledger
from ..settings import RecordSettings
from ..words import TextIndex
from .backlog import open_orders
from .classes import class_rows
from .duplicates import drop_completed, drop_duplicates, drop_summaries
from .merging import STOP_CLASSES, merge_rows
from .newer_exports import drop_superseded
from .record_period import planned_ahead, record_period
from .time_use import state_rows, time_use
from .times import time_rows


@dataclass(frozen=True, eq=False)
class Log:
    """The stops, and the orders behind them. `is_open` while a question on their classes waits."""

    stops: pd.DataFrame
    orders: Orders
    is_open: bool
    categories: pd.DataFrame
    assets: tuple[str, ...]
    opened: pd.Timestamp | None
    closed: pd.Timestamp | None
    states: pd.DataFrame
    time_use: pd.DataFrame
    backlog: pd.DataFrame | None
    held_assets: frozenset[str]  # whose hours wait for an answer


def clean_log(tables: Tables, settings: RecordSettings) -> Log | None:
    ledger = tables.ledger
    rows = tables.gather("events", name="asset")
    if rows is None:
        return None
    every_id = rows.index
    rows["asset"] = one_spelling(rows["asset"], ledger)
    rows["cause"] = rows["cause"].astype("category")  # it is read several times over
    assets = tuple(rows["asset"].cat.categories)
    rows = drop_superseded(drop_completed(rows, ledger), ledger)
    by_table = [rows] if rows["table"].nunique() == 1 else [r for _, r in rows.groupby("table")]
    rows = pd.concat([_timed(part, settings, ledger) for part in by_table])
    is_doubted = check_rows_lost(settings, ledger)
    rows["is_held"] |= is_doubted
    rows = drop_duplicates(drop_summaries(rows, ledger), tables, settings)
    on_record = rows[["start", "end"]]
    rows = _without_quiet_days(rows, ledger)
    rows["hours"] = rows["hours"].mask(rows["is_held"])
    if (untimed := rows["hours"].isna()).any():
        untimed &= (~untimed).groupby(rows["table"]).transform("any")
        message = "no downtime is given, so they count with no hours."
        ledger.report(rows.index[untimed], "info", message)

    classed = class_rows(rows, settings, ledger)
    shown = classed.classes.add_categories("open")
    shown[classed.is_open] = "open"
    categories = label_table([pd.DataFrame({"label": classed.labels, "class": shown})])
    rows = rows.assign(stop_class=classed.classes, is_open=classed.is_open)
    changes = order_changes(rows, settings.corrections, ledger)
    rows = _as_corrected(rows, changes["counts_as"].dropna(), ledger)
    if (ahead := planned_ahead(rows, rows["stop_class"].array == "failure")).any():
        on_record = on_record.drop(rows.index[ahead])
        rows = ledger.drop(
            rows, ahead, "planned for a later day, with nothing booked", level="info"
        )
    opened, closed = record_period(on_record, settings, ledger)
    rows = keep_assets(rows, ["asset"], settings, ledger)
    rows = ledger.drop(rows, outside_dates(rows["start"], settings), OUTSIDE_DATES, level="info")
    states = state_rows(rows[ledger.is_state(rows)], settings.delays)
    used = time_use(states)
    rows = _without_running(rows, ledger)
    ledger.report(
        rows.index[rows["cost"] < 0], "info", "the cost is negative, and counts as a credit."
    )

    rows, stops, stop_ids = _merged(rows, log_length(on_record["start"]), settings, ledger)
    texts = order_texts(rows)
    part_orders = _part_orders(texts, rows["cause"], settings)
    part = np.select([*part_orders.values(), True], [*range(1, len(part_orders) + 1), 0])
    parts = pd.Categorical.from_codes(np.broadcast_to(part, len(rows)), ["", *part_orders])
    stops = stops.assign(part=pd.Series(parts, rows.index))
    ledger.settle(every_id)
    held_assets = frozenset(stops["asset"][stops["is_held"]].unique())
    if held_assets:
        stops["hours"] = stops["hours"].mask(stops["asset"].isin(held_assets))
    stops["stop_class"] = (
        stops["stop_class"].cat.add_categories("open").mask(stops["is_open"], "open")
    )
    stops = ledger.with_source(stops)[list(SCHEMAS["stops"])].reset_index(drop=True)
    # A machine that only ran is still one of the fleet.
    in_use = {*stops["asset"].unique(), *used["asset"]}
    stops["asset"] = stops["asset"].cat.remove_categories([a for a in assets if a not in in_use])
    if not stops["start"].is_monotonic_increasing:
        stops = stops.sort_values("start", kind="stable", ignore_index=True)
    orders = ledger.with_source(rows.assign(stop=stop_ids, text=texts))[list(SCHEMAS["orders"])]
    is_open = bool(rows["is_open"].any())
    logged = Orders(orders, _spans(orders, opened, closed), changes=changes)
    backlog = open_orders(tables, orders, assets, settings)
    return Log(
        stops,
        logged,
        is_open,
        categories,
        assets,
        opened,
        closed,
        states,
        used,
        backlog,
        held_assets,
    )


def _spans(
    orders: pd.DataFrame, opened: pd.Timestamp | None, closed: pd.Timestamp | None
) -> pd.DataFrame:
    """Machines join and leave a fleet, so each has its own record. A stray date stretches none."""
    starts = orders["start"]
    if opened is not None and closed is not None:
        starts = starts.where(starts.between(opened - DAY, closed + DAY))
    return starts.groupby(orders["asset"], observed=True).agg(["min", "max"])


def _as_corrected(rows: pd.DataFrame, classes: pd.Series, ledger: Ledger) -> pd.DataFrame:
    if classes.empty:
        return rows
    rows = ledger.drop(
        rows, rows.index.isin(classes.index[classes == "left_out"]), LEFT_OUT, level="info"
    )
    classes = classes[classes != "left_out"]
    rows.loc[classes.index, "stop_class"] = classes.to_numpy()
    rows.loc[classes.index, "is_open"] = False
    return rows


def _merged(
    rows: pd.DataFrame, log_hours: float, settings: RecordSettings, ledger: Ledger
) -> tuple[pd.DataFrame, pd.DataFrame, pd.Series]:
    """The rows kept, their stops, and each row's stop. One as long as the log needs an answer."""
    if settings.long_stops == "count":
        return rows, *merge_rows(rows, ledger)
    # Such a row stays apart, or it would swallow every real stop of its asset.
    rows = rows.assign(placed=rows["placed"] & ~as_long_as_log(rows, log_hours))
    stops, stop_ids = merge_rows(rows, ledger)
    if not (is_long := as_long_as_log(stops, log_hours)).any():
        return rows, stops, stop_ids
    if settings.long_stops is None:
        has_others = rows["asset"].isin(stops["asset"][is_long]).sum() > is_long.sum()
        ask_about_long(stops[is_long], log_hours, has_others, ledger)
        return rows, stops.assign(is_held=stops["is_held"] | is_long), stop_ids
    is_in_long = stop_ids.isin(stops.index[is_long])
    rows = ledger.drop(rows, is_in_long, "as long as the log, and left out", level="info")
    return rows, stops[~is_long], stop_ids[~is_in_long]


def _timed(rows: pd.DataFrame, settings: RecordSettings, ledger: Ledger) -> pd.DataFrame:
    """Rows whose hours are in doubt keep only their date, so that none swallows another."""
    if not doubts_hours(rows, ledger):
        return time_rows(rows, settings, ledger).assign(is_held=False)
    start = rows["start"].fillna(rows["end"])
    return rows.assign(start=start, end=start, hours=rows["duration"], placed=False, is_held=True)


def _without_running(rows: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """The rows that are stops."""
    is_state = ledger.is_state(rows)
    if rows["is_open"][is_state].any():  # which of them is running time is not known yet
        rows = rows.assign(is_held=rows["is_held"] | is_state)
    rows = ledger.drop(rows, rows["stop_class"] == "running", "the asset was running", level=None)
    rows = ledger.drop(
        rows, rows["stop_class"] == "ignored", "its category is left out", level="info"
    )
    return rows.assign(stop_class=rows["stop_class"].cat.set_categories(STOP_CLASSES))


def _without_quiet_days(rows: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """A daily report has a row for each day, whether or not anything stopped."""
    if not (none := ~(rows["hours"] > 0)).any() or rows["duration"].isna().all():
        return rows
    empty = rows[none]
    silent = (empty[["order", "cause", "description"]] == "").all(axis=1)
    silent &= (empty["cost"].fillna(0) == 0) & ~empty["breakdown"].fillna(False).astype(bool)
    # A blank is a quiet day too, but only in a report that has days of zero.
    zero = silent & (empty["duration"] == 0)
    quiet = empty.index[silent & zero.groupby(empty["table"]).transform("any")]
    remarked = ~silent & (empty["duration"] == 0) & (empty["order"] == "")
    ledger.report(empty.index[remarked], "info", "the downtime is zero, but each counts as a stop.")
    return ledger.drop(rows, rows.index.isin(quiet), "no downtime and no cause", level="info")


def _part_orders(
    texts: pd.Series, causes: pd.Series, settings: RecordSettings
) -> dict[str, np.ndarray]:
    """For the split of downtime by part: all the orders that a rule matches, of any action."""
    taken: dict[str, np.ndarray] = {}
    if settings.parts:
        index = TextIndex(texts + " " + causes.astype("str"))
        for rule in settings.parts:
            taken[rule.name] = taken.get(rule.name, False) | index.matches(rule)
    return taken
