"""Rows of a log that appear twice, in one export or in two."""

import pandas as pd

from ...common.formatting import counted
from .gathering import Tables, drop_overlap, group_numbers
from .settings import RecordSettings

_CONTENT = ["table", "asset", "order", "start", "end", "hours", "cause", "category"]
_CONTENT += ["description", "cost", "preventive", "breakdown"]
_CHOICES = (("drop", "Count identical rows once"),)


def drop_duplicates(rows: pd.DataFrame, tables: Tables, settings: RecordSettings) -> pd.DataFrame:
    # Few rows share an asset and a start, so only those are compared in full.
    moment = pd.Series(
        rows["start"].to_numpy("datetime64[s]").view("int64") * 1_000_003
        + rows["asset"].cat.codes.to_numpy("int64")
    )
    suspects = rows[moment.duplicated(keep=False).to_numpy()]
    if suspects.empty:
        return rows
    kept = _within_tables(_across_tables(suspects, tables), tables, settings)
    return rows if len(kept) == len(suspects) else rows.drop(suspects.index.difference(kept.index))


def _across_tables(rows: pd.DataFrame, tables: Tables) -> pd.DataFrame:
    """A later export may have updated an order, so its number is enough to know it again."""
    if rows["table"].nunique() < 2:
        return rows
    numbered = rows["order"] != ""
    content = group_numbers(rows[["end", "hours", "cause", "category", "description"]])
    keys = rows[["asset", "start", "order"]].assign(
        content=content.mask(numbered, -1), cost=rows["cost"].mask(numbered | rows["placed"])
    )
    return drop_overlap(rows, keys, tables.ledger)


def _within_tables(rows: pd.DataFrame, tables: Tables, settings: RecordSettings) -> pd.DataFrame:
    """With no order number and no time of day, equal rows may well be two jobs."""
    rows_alike = rows[rows.duplicated(_CONTENT, keep=False)]
    if rows_alike.empty:
        return rows
    extras = tables.extras(rows_alike.index)
    keys = extras.set_axis(range(extras.shape[1]), axis=1).join(rows_alike[_CONTENT])
    first = rows_alike.index.to_series().groupby(group_numbers(keys)).transform("first")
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
            "separate jobs. The Data page can count them once (records.duplicates).",
            setting=("records", "duplicates"),
            options=_CHOICES if settings.duplicates == "auto" else (),
        )
    return rows.drop(repeats.index[certain])
