"""Rows that a newer export of the same log has corrected, cut short or cancelled."""

from itertools import combinations

import pandas as pd

from ..ledger import Ledger

_SAME_LOG = 0.5  # of the older rows in the shared dates, which the newer export must repeat


def drop_superseded(rows: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """Only a row that is known again goes. The newer export may merely be filtered otherwise."""
    if rows["table"].nunique() < 2:
        return rows
    ends = rows["start"].groupby(rows["table"]).agg(["min", "max"]).dropna()
    for old, new in combinations(ends.sort_values("max", kind="stable").index, 2):
        same_columns = ledger.tables[old].setting == ledger.tables[new].setting
        if same_columns and ends["min"][new] <= ends["max"][old]:
            rows = _against(rows, old, new, ledger)
    return rows


def _against(rows: pd.DataFrame, old: int, new: int, ledger: Ledger) -> pd.DataFrame:
    keys = rows[["asset", "start", "end", "order"]]
    older, newer = keys[rows["table"] == old], keys[rows["table"] == new]
    opened = newer["start"].min()
    shared, is_cut = (
        older[older["start"] >= opened],
        (older["start"] < opened) & (older["end"] > opened),
    )
    starts = [pd.MultiIndex.from_frame(own[["asset", "start"]]) for own in (shared, newer)]
    if shared.empty or starts[0].isin(starts[1]).mean() < _SAME_LOG:
        return rows
    corrected = pd.concat(
        [
            _pairs(shared[shared["order"] != ""], newer, ["order"]),
            _pairs(shared[shared["order"] == ""], newer, ["asset", "start"]),
        ]
    )
    ledger.merge(corrected.index, corrected, "also in a newer export, which is used")
    remnants = _pairs(newer[newer["start"] == opened], older[is_cut], ["asset", "end"])
    ledger.merge(remnants.index, remnants, "the rest of a row that is whole in an older export")
    cancelled = older.index[older["order"].isin(ledger.tables[new].cancelled_orders)]
    cancelled = cancelled.difference(corrected.index)
    ledger.set_aside(cancelled, "a newer export has the order as cancelled", level="info")
    return rows.drop([*corrected.index, *remnants.index, *cancelled])


def _pairs(first: pd.DataFrame, second: pd.DataFrame, key: list[str]) -> pd.Series:
    """By id in `first`, the id in `second`, where each has that key just once."""
    sides = (
        own[key].drop_duplicates(keep=False).reset_index(names="id") for own in (first, second)
    )
    both = next(sides).merge(next(sides), on=key, suffixes=("", "_other"))
    return both.set_index("id")["id_other"]
