"""Rows of a log that appear twice, in one export or in two."""

import numpy as np
import pandas as pd

from ....common.formatting import counted
from ..gathering import Tables, drop_overlap, first_ids, group_numbers
from ..ledger import Ledger
from ..settings import RecordSettings
from .intervals import on_axis, unite

_CONTENT = ["table", "asset", "order", "start", "end", "hours", "cause", "category"]
_CONTENT += ["description", "cost", "preventive", "breakdown"]
_CHOICES = (("drop", "Count identical rows once"),)


def drop_completed(rows: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """A stop that was open in one export and has its end in another."""
    if rows["table"].nunique() < 2 or (ended := rows["end"].notna()).all():
        return rows
    is_open = ~ended & ~(rows["duration"] > 0) & ended.groupby(rows["table"]).transform("any")
    alike = rows[rows["start"].isin(rows["start"][is_open].dropna())]
    stop = group_numbers(alike[["asset", "order", "start"]])
    closing = alike.index.to_series().where(ended[alike.index]).groupby(stop).transform("last")
    closing = closing[is_open[alike.index]].dropna().astype("int64")
    closing = closing[ledger.table_of(closing) != ledger.table_of(closing.index)]
    ledger.merge(closing.index, closing, "still open here, but ended in another table")
    return rows.drop(closing.index)


def drop_summaries(rows: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """A table with no dates may only sum up the log on the next sheet."""
    if rows["table"].nunique() < 2:
        return rows
    dated = rows["start"].notna().groupby(rows["table"]).transform("any")
    for _, summary in rows[~dated].groupby("table"):
        log = rows[dated & rows["asset"].isin(summary["asset"])]
        if log.empty:
            continue
        if np.isclose(summary["hours"].sum(), log["hours"].sum(), rtol=0.01):
            reason = "its hours sum up the dated rows of the same assets"
            ledger.set_aside(summary.index, reason, level="info")
            rows, dated = rows.drop(summary.index), dated.drop(summary.index)
        else:
            ledger.report(
                summary.index,
                "warning",
                "these have no dates, and were added to the dated stops of the same assets. "
                "If they only sum those up, choose “Do not use this table” on the Data page.",
            )
    return rows


def drop_duplicates(rows: pd.DataFrame, tables: Tables, settings: RecordSettings) -> pd.DataFrame:
    # Few rows share an asset and a start, so only those are compared in full.
    moments = on_axis(rows["asset"].cat.codes, rows["start"])
    order, firsts = unite(moments, moments)
    sizes = np.diff(firsts, append=len(order))
    suspects = rows.iloc[np.sort(order[np.repeat(sizes > 1, sizes)])]
    if suspects.empty:
        return rows
    kept = _within_tables(_across_tables(suspects, tables.ledger), tables, settings)
    _warn_of_repeated_totals(kept, tables.ledger)
    return rows if len(kept) == len(suspects) else rows.drop(suspects.index.difference(kept.index))


def _warn_of_repeated_totals(rows: pd.DataFrame, ledger: Ledger) -> None:
    """A list of operations may print the whole order's downtime or cost on each of its lines."""
    job = ["table", "asset", "order", "start"]
    lines = rows[rows["order"] != ""]
    lines = lines[lines.duplicated(job, keep=False)]
    if lines.empty:
        return
    jobs = group_numbers(lines[job])
    for name, figures in (
        ("downtime", lines["hours"].mask(lines["placed"])),
        ("cost", lines["cost"]),
    ):
        same = (figures > 0) & (figures.groupby(jobs).transform("nunique") == 1)
        ledger.report(
            lines.index[same & (same.groupby(jobs).cumsum() > 1)],
            "warning",
            f"the {name} is the same on each line of the order, and counts each time. If it is "
            "the order's total, export one line for each order.",
        )


def _across_tables(rows: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """A later export may have updated an order, so its number is enough to know it again."""
    if rows["table"].nunique() < 2:
        return rows
    numbered = rows["order"] != ""
    content = group_numbers(rows[["end", "hours", "cause", "category", "description"]])
    keys = rows[["asset", "start", "order"]].assign(
        content=content.mask(numbered, -1), cost=rows["cost"].mask(numbered | rows["placed"])
    )
    # A list of orders with costs is no newer export of a list of the same orders with hours.
    timed = [bool({"end", "duration"} & set(table.frame)) for table in ledger.tables]
    return drop_overlap(rows, keys.assign(timed=np.array(timed)[rows["table"]]), ledger)


def _within_tables(rows: pd.DataFrame, tables: Tables, settings: RecordSettings) -> pd.DataFrame:
    """With no order number and no time of day, equal rows may well be two jobs."""
    rows_alike = rows[rows.duplicated(_CONTENT, keep=False)]
    if rows_alike.empty:
        return rows
    extras = tables.extras(rows_alike.index)
    keys = extras.set_axis(range(extras.shape[1]), axis=1).join(rows_alike[_CONTENT])
    first = first_ids(group_numbers(keys))
    repeats = first[first != first.index]
    if settings.duplicates == "auto":
        certain = ((rows["order"] != "") | rows["placed"]).loc[repeats.index]
    else:
        certain = pd.Series(settings.duplicates == "drop", repeats.index)
    tables.ledger.merge(repeats.index[certain], repeats[certain], "a duplicate of an earlier row")
    doubtful = repeats.index[~certain]
    for _, ids in doubtful.groupby(tables.ledger.table_of(doubtful)).items():
        tables.ledger.report(
            ids,
            "warning" if settings.duplicates == "auto" else "info",
            f"{counted(len(ids), 'exact duplicate')} of earlier rows, kept because they may be "
            "separate jobs. The Data page can count them once.",
            setting=("records", "duplicates"),
            options=_CHOICES if settings.duplicates == "auto" else (),
        )
    return rows.drop(repeats.index[certain])
