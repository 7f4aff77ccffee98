"""A section's table as people get it: labelled, rounded for the eye, or safe as CSV."""

from typing import Any

import pandas as pd

from ..common.formatting import MISSING, number, percent
from .section import Column, Table


def cell_text(value: Any, column: Column) -> str:
    if pd.isna(value):
        return MISSING
    if isinstance(value, str):
        return value
    match column.kind:
        case "number":
            return number(value, column.digits)
        case "count":
            return f"{value:,.0f}"
        case "percent":
            return percent(value, max(0, column.digits - 2))
        case "date":
            return f"{pd.Timestamp(value):%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    return {True: "yes", False: "no"}[value] if pd.api.types.is_bool(value) else str(value)


def labelled(table: Table) -> pd.DataFrame:
    """The columns that people see, under their labels, with unrounded values."""
    frame = table.build().reindex(columns=[column.key for column in table.columns])
    return frame.set_axis([column.label for column in table.columns], axis="columns")


def to_csv(frame: pd.DataFrame) -> bytes:
    """CSV for Excel: UTF-8 with its mark, and an apostrophe before text that it would run."""
    safe = frame.set_axis(_defused(frame.columns.to_series()).tolist(), axis="columns")
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind == "O":
            safe.isetitem(position, _defused(frame.iloc[:, position]))
    return safe.to_csv(index=False).encode("utf-8-sig")


def _defused(values: pd.Series) -> pd.Series:
    text = values.astype("str")
    runs = text.str.match(r"\s*[=+\-@]|[\t\r]") & ~text.str.fullmatch(r"-\d[\d.]*(e[-+]?\d+)?")
    return text.mask(runs, "'" + text)
