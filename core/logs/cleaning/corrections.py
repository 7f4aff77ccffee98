"""The user's corrections of single rows. They name a row by what it holds, never by its number."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...common.formatting import counted
from ..keywords import fold
from .gathering import coded
from .ledger import Ledger
from .settings import LifeCorrection, OrderCorrection

CHANGES = ("action", "part", "position", "counts_as")
LEFT_OUT = "left out by your correction"


def order_texts(rows: pd.DataFrame) -> pd.Series:
    """What a row says: its description, or else its cause."""
    if (is_blank := rows["description"] == "").all():
        return _as_text(rows["cause"])
    description = _as_text(rows["description"])
    return description.mask(is_blank, _as_text(rows["cause"])) if is_blank.any() else description


def _as_text(column: pd.Series) -> pd.Series:
    """As `astype("str")`, which is slow on categories."""
    if not isinstance(column.dtype, pd.CategoricalDtype):
        return column.astype("str").rename(None)
    codes, distinct = coded(column)
    texts = pa.array(distinct.astype("str"), pa.large_string()).take(codes)
    return pd.Series(texts, column.index, "str")


def wording(texts: Sequence[str] | pd.Series) -> np.ndarray:
    """Alike for texts that differ only in case, punctuation or a machine's tag, such as SHD24."""
    codes, distinct = pd.factorize(pd.Series(texts, dtype="str"))
    bare = pc.replace_substring_regex(fold(distinct.tolist()), r"\b\pL{2,}\pN{2,}\w*", "")
    return np.array([" ".join(text.split()) for text in bare.to_pylist()], object)[codes]


def order_changes(
    rows: pd.DataFrame, corrections: Sequence[OrderCorrection], ledger: Ledger
) -> pd.DataFrame:
    """By id, the `CHANGES` for each corrected row. A later correction wins."""
    changes: dict[int, dict[str, str]] = {}
    if corrections:
        rows = rows[["asset", "start", "order"]].assign(text=order_texts(rows))
        single = [one for one in corrections if one.asset is not None]
        words = wording(rows["text"]) if len(single) < len(corrections) else np.empty(0)
        near = rows[
            rows["start"].isin([one.start for one in single if one.start])
            | rows["text"].isin([one.text for one in single])
        ].astype({"asset": "str", "order": "str"})
        found = [
            rows.index[words == wording([one.text])[0]]
            if one.asset is None
            else _find_order(near, one)
            for one in corrections
        ]
        for one, ids in zip(corrections, found, strict=True):
            given = one.model_dump(include=set(CHANGES), exclude_none=True)
            for row in ids:
                changes.setdefault(row, {}).update(given)
        _report_unmatched(found, "corrections", ledger)
    return pd.DataFrame(list(changes.values()), pd.Index(changes, "int64"), list(CHANGES), object)


def _find_order(rows: pd.DataFrame, one: OrderCorrection) -> pd.Index:
    """A later export may reword or redate a numbered order: two of the three marks will do."""
    rows = rows[rows["asset"] == one.asset]
    same_start = rows["start"] == one.start if one.start else rows["start"].isna()
    same_text, same_order = rows["text"] == one.text, rows["order"] == one.order
    for found in (
        same_start & same_text & same_order,
        (same_start | same_text) & same_order & bool(one.order),
    ):
        if found.any():
            return rows.index[found][one.twin : one.twin + 1]
    return rows.index[:0]


def corrected_lives(
    lives: pd.DataFrame, corrections: Sequence[LifeCorrection], ledger: Ledger
) -> pd.DataFrame:
    """A dated life is known by its start, since one still running is longer in the next export."""
    if not corrections:
        return lives
    said = np.full(len(lives), "", object)
    found = []
    for one in corrections:
        same = (
            lives["start"] == one.start if one.start else np.isclose(lives["time"], one.time or 0)
        )
        same &= (lives["component"] == one.part) & (lives["asset"] == one.asset)
        found.append(np.flatnonzero(same)[one.twin : one.twin + 1])
        said[found[-1]] = one.counts_as
    _report_unmatched(found, "life_corrections", ledger)
    is_set = said != ""
    failed = lives["failed"].mask(is_set, said == "failure")
    is_planned = np.isin(lives["cause_class"], ["preventive"]) & (said == "failure")
    cause_class = lives["cause_class"].mask(is_planned | (is_set & ~failed), "")
    lives = lives.assign(
        failed=failed,
        in_service=lives["in_service"].mask(is_set, said == "running"),
        cause_class=cause_class.mask(said == "planned", "preventive"),
        last_good=lives["last_good"].where(failed),
    )
    return ledger.drop(lives, said == "left_out", LEFT_OUT, level="info")


def _report_unmatched(found: Sequence[pd.Index | np.ndarray], key: str, ledger: Ledger) -> None:
    if missed := sum(len(ids) == 0 for ids in found):
        message = (
            f"No row was found for {counted(missed, 'correction')}: the row was changed, filtered "
            "out, or is not in these files. Rows, on the Data page, lists them."
        )
        ledger.note("warning", message, setting=("records", key))
