"""Work orders and shift reports become stops."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from ...common.formatting import listed
from ..records import SCHEMAS
from .duplicates import drop_completed, drop_duplicates, drop_summaries
from .filters import DAY, OUTSIDE_DATES, keep_assets, last_day, outside_dates
from .gathering import Tables, one_spelling
from .labels import class_labels, label_table
from .ledger import Ledger
from .merging import STOP_CLASSES, merge_rows
from .settings import RecordSettings
from .stop_times import time_rows
from .words import TextIndex

_GUESSES = {
    "planned": "Counted as planned work, not as failures",
    "delay": "Counted as delays, not as failures",
    "ignored": "Left out as running time",
}


@dataclass(frozen=True, eq=False)
class Log:
    """The stops, and the `orders` behind them with their `text` and the id of their `stop`."""

    stops: pd.DataFrame
    orders: pd.DataFrame
    part_orders: dict[str, np.ndarray]  # for each part, which of the orders its rules take
    categories: pd.DataFrame
    assets: tuple[str, ...]
    opened: pd.Timestamp | None
    closed: pd.Timestamp | None


def clean_log(tables: Tables, settings: RecordSettings) -> Log | None:
    ledger = tables.ledger
    rows = tables.gather("events", name="asset")
    if rows is None:
        return None
    every_id = rows.index
    rows["asset"] = one_spelling(rows["asset"], ledger)
    assets = tuple(rows["asset"].cat.categories)
    rows = drop_completed(rows, ledger)
    by_table = [rows] if rows["table"].nunique() == 1 else [r for _, r in rows.groupby("table")]
    rows = pd.concat([time_rows(part, settings, ledger) for part in by_table])
    rows = drop_duplicates(drop_summaries(rows, ledger), tables, settings)
    opened, closed = _period(rows, settings)
    rows = _without_quiet_days(rows, ledger)
    if (untimed := rows["hours"].isna()).any():
        untimed &= (~untimed).groupby(rows["table"]).transform("any")
        message = "no downtime is given, so they count with no hours."
        ledger.report(rows.index[untimed], "info", message)

    classed = _classes(rows, settings, ledger)
    rows["stop_class"] = classed["class"].cat.set_categories(STOP_CLASSES)
    rows = ledger.drop(rows, rows["stop_class"].isna(), "its category is left out", level="info")
    rows = keep_assets(rows, ["asset"], settings, ledger)
    rows = ledger.drop(rows, outside_dates(rows["start"], settings), OUTSIDE_DATES, level="info")
    ledger.report(
        rows.index[rows["cost"] < 0], "info", "the cost is negative, and counts as a credit."
    )

    texts = _texts(rows)
    part_orders = _part_orders(texts, settings)
    part = np.select([*part_orders.values(), True], [*range(1, len(part_orders) + 1), 0])
    rows["part"] = pd.Categorical.from_codes(np.broadcast_to(part, len(rows)), ["", *part_orders])
    stops, stop_ids = merge_rows(rows, ledger)
    ledger.settle(every_id)
    stops = stops.assign(source=ledger.sources(stops.index), row=ledger.rows(stops.index))
    stops = stops[list(SCHEMAS["stops"])].reset_index(drop=True)
    stops["asset"] = stops["asset"].cat.remove_unused_categories()
    if not stops["start"].is_monotonic_increasing:
        stops = stops.sort_values("start", kind="stable", ignore_index=True)
    orders = rows[["asset", "start", "cause", "stop_class"]].assign(stop=stop_ids, text=texts)
    return Log(stops, orders, part_orders, label_table([classed]), assets, opened, closed)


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


def _texts(rows: pd.DataFrame) -> pd.Series:
    description, cause = rows["description"].astype("str"), rows["cause"].astype("str")
    if (description == "").all():
        return cause
    return description if (cause == "").all() else description + " " + cause


def _part_orders(texts: pd.Series, settings: RecordSettings) -> dict[str, np.ndarray]:
    taken: dict[str, np.ndarray] = {}
    if settings.parts:
        index = TextIndex(texts)
        for rule in settings.parts:
            taken[rule.name] = taken.get(rule.name, False) | index.matches(rule)
    return taken


def _period(
    rows: pd.DataFrame, settings: RecordSettings
) -> tuple[pd.Timestamp | None, pd.Timestamp | None]:
    """The time that the log covers. A filter can narrow it, and only a closing date widen it."""
    if rows["start"].isna().all():
        return None, None
    opened = rows["start"].min()
    closed = pd.Series([rows["start"].max(), rows["end"].max()]).max()
    if settings.from_date:
        opened = max(opened, pd.Timestamp(settings.from_date))
    if (last := last_day(settings)) is not None:
        closed = last + DAY if settings.closing_date else min(closed, last + DAY)
    return (opened, closed) if opened <= closed else (None, None)


def _classes(rows: pd.DataFrame, settings: RecordSettings, ledger: Ledger) -> pd.DataFrame:
    """Class each row by the user's choice, else by the file's own flags, else by keyword."""
    has_category = rows["category"] != ""
    labels = rows["category"] if has_category.all() else rows["cause"]
    if has_category.any() and not has_category.all():
        labels = rows["category"].astype("str").where(has_category, rows["cause"].astype("str"))
    classed = class_labels(labels, settings.categories, "stops")
    if (vague := has_category & (classed["class"] == "")).any():
        classed = _by_cause_too(classed, rows["cause"], vague, settings)
    names = [*STOP_CLASSES, "ignored"]
    failure, planned = names.index("failure"), names.index("planned")
    by_label = classed["class"].cat.set_categories(names).cat.codes.to_numpy()
    codes = np.maximum(by_label, failure)

    free = ~classed["chose"].to_numpy()
    is_breakdown = rows["breakdown"].fillna(False).to_numpy(bool)
    flags_breakdowns = rows["table"].isin(rows["table"][is_breakdown].unique()).to_numpy()
    no_breakdown = flags_breakdowns & ~rows["breakdown"].fillna(True).to_numpy(bool)
    no_breakdown &= free & (codes == failure)
    codes[no_breakdown | (free & rows["preventive"].fillna(False).to_numpy(bool))] = planned
    codes[free & is_breakdown] = failure
    ledger.report(
        rows.index[no_breakdown], "info", "not marked as a breakdown, so counted as planned work."
    )
    for name, words in _GUESSES.items():
        guessed = free & (by_label == names.index(name)) & (codes == by_label)
        if guessed.any():
            found = [f"“{label}”" for label in classed["label"][guessed].unique()]
            ledger.note(
                "info",
                f"{words}: {listed(found, 5)}. Change this in the category table on the Data page.",
                setting=("records", "categories"),
            )
    return classed.assign(**{"class": pd.Categorical.from_codes(codes, names)})


def _by_cause_too(
    classed: pd.DataFrame, causes: pd.Series, vague: pd.Series, settings: RecordSettings
) -> pd.DataFrame:
    """Under a category that says nothing, such as "Other", a shift change is still a delay."""
    by_cause = class_labels(causes, settings.categories, "stops")
    telling = vague & (by_cause["chose"] | by_cause["class"].isin(["delay", "planned"]))
    if not telling.any():
        return classed
    picks = np.arange(len(classed)) + len(classed) * telling.to_numpy()
    joined = {
        name: union_categoricals(
            [frame[name].cat.rename_categories(str).array for frame in (classed, by_cause)]
        ).take(picks)
        for name in ("label", "class")
    }
    return classed.assign(**joined, chose=classed["chose"] | (telling & by_cause["chose"]))
