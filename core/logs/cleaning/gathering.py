"""Bring the tables of one kind into one frame, with one spelling per name and no row twice."""

import re
from copy import copy
from pathlib import PurePath

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.util import hash_pandas_object

from ...common.formatting import listed
from ..typed import CLEANED_AS, ROLES, Kind, TypedTable
from .ledger import Ledger, table_label
from .periods import without_period

_BLANKS = {
    "text": ("", "str"),
    "number": (np.nan, "float64"),
    "date": (pd.NaT, "datetime64[us]"),
    "flag": (pd.NA, "boolean"),
}
# A separator between two digits tells 1-11 from 11-1; anywhere else it is only spelling.
_SPELLING = re.compile(r"(?<!\d)[\s_-]+(?=.)|[\s_-]+(?=\D)")


def name_key(name: str) -> str:
    return _SPELLING.sub("", name.casefold().strip().rstrip(".,;"))


class Tables:
    """The tables of a study, less any that is a copy of an earlier one."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self._kept: list[int] = []
        for index, table in enumerate(ledger.tables):
            original = next((kept for kept in self._kept if self._same(kept, index)), None)
            if original is None:
                self._kept.append(index)
                continue
            first = table_label(ledger.tables[original])
            ledger.merge(ledger.ids(index), ledger.ids(original), f"a copy of {first}", level=None)
            ledger.note(
                "info",
                f"{table_label(table)} holds the same rows as {first}, so they count once.",
                source=table.source,
            )

    def fork(self) -> "Tables":
        """The same tables, with a ledger that goes on apart from this one."""
        forked = copy(self)
        forked.ledger = self.ledger.fork()
        return forked

    def gather(self, kind: Kind, name: str | None = None, unit_of: str = "") -> pd.DataFrame | None:
        """All rows of this kind by id, with every role, their `table`, and a `unit` if asked.

        A table without the role `name` takes it from its sheet or its file.
        """
        tables = self.ledger.tables
        alike = {kind, *(other for other, same in CLEANED_AS.items() if same == kind)}
        chosen = [i for i in self._kept if tables[i].kind in alike and len(tables[i].frame)]
        if name:
            self._report_unnamed_overlap([tables[index] for index in chosen], name)
        return pd.concat(self._filled(index, name, unit_of) for index in chosen) if chosen else None

    def extras(self, ids: pd.Index) -> pd.DataFrame:
        """The columns that have no role, for these rows and in their order."""
        ledger = self.ledger
        frames = [
            ledger.tables[index].extras.set_axis(ledger.ids(index))
            for index in np.unique(ledger.table_of(ids))
            if len(ledger.tables[index].extras.columns)
        ]
        extras = pd.concat(frames).reindex(ids) if frames else pd.DataFrame(index=ids)
        texts = extras.select_dtypes(exclude="number").columns
        return extras.astype(dict.fromkeys(texts, "str")).fillna(dict.fromkeys(texts, ""))

    def _report_unnamed_overlap(self, tables: list[TypedTable], name: str) -> None:
        """Files named after months would pass for two assets, and their overlap count twice."""
        unnamed = [table for table in tables if name not in table.frame]
        if len({t.source for t in unnamed}) < 2 or len(set(map(self._own_name, unnamed))) < 2:
            return
        contents = pd.concat(
            pd.DataFrame({"hash": hash_pandas_object(t.frame, index=False), "source": t.source})
            for t in unnamed
        ).drop_duplicates()
        repeated = contents["hash"].duplicated(keep=False)
        if repeated.sum() > len(contents) / 20 and contents["hash"].duplicated().sum() >= 2:
            self.ledger.note(
                "warning",
                f"{listed(contents['source'][repeated].unique())} have rows in common but no "
                f"{name} column, so each file counts as a separate {name}. If they are the same "
                "one, add a column with its name, and the shared rows will count once.",
            )

    def _same(self, first: int, second: int) -> bool:
        a, b = self.ledger.tables[first], self.ledger.tables[second]
        return (
            a.source != b.source
            and (a.kind, a.units, a.frame.shape) == (b.kind, b.units, b.frame.shape)
            and (a.sheet == b.sheet or not (a.sheet and b.sheet))
            and a.frame.reset_index(drop=True).equals(b.frame.reset_index(drop=True))
            and a.extras.reset_index(drop=True).equals(b.extras.reset_index(drop=True))
        )

    def _own_name(self, table: TypedTable) -> str:
        """Its sheet or file. "Jan 2024" and "Feb 2024" are two months of one thing, not two."""
        peers = [other for other in self.ledger.tables if other.kind == table.kind]
        sheets = {other.sheet for other in self.ledger.tables if other.source == table.source}
        stem = PurePath(table.source).stem
        names = [table.sheet, stem] if len(sheets) > 1 and table.sheet else [stem]
        if len(peers) < 2:
            return names[0]
        return next(filter(None, (without_period(name, table.frame) for name in names)), "All")

    def _filled(self, index: int, name: str | None, unit_of: str) -> pd.DataFrame:
        table = self.ledger.tables[index]
        frame = table.frame.set_axis(self.ledger.ids(index))
        for role, role_type in ROLES[table.kind].items():
            if role not in frame:
                frame[role] = _blank_column(role_type, frame.index)
            elif role_type != "text":
                frame[role] = frame[role].astype(_BLANKS[role_type][1])
        if name and (unnamed := frame[name] == "").any():
            own_name = self._own_name(table)
            if not unnamed.all():
                own_name = "(not named)"
                self.ledger.report(
                    frame.index[unnamed],
                    "warning",
                    f"no {name} is named, so they are listed as {own_name}. Fill in the name.",
                )
            frame[name] = frame[name].astype("str").mask(unnamed, own_name)
        if unit_of:
            frame["unit"] = table.units.get(unit_of, "")
        return frame.assign(table=index)


def _blank_column(role_type: str, index: pd.Index) -> pd.Series:
    blank, dtype = _BLANKS[role_type]
    if role_type == "text":  # offsets that are all zero cost neither time nor memory
        buffers = [None, pa.py_buffer(np.zeros(len(index) + 1, np.int64)), pa.py_buffer(b"")]
        texts = pa.Array.from_buffers(pa.large_string(), len(index), buffers)
        return pd.Series(texts, index, dtype)
    return pd.Series(pd.array([blank], dtype).repeat(len(index)), index, copy=False)


def is_all_blank(texts: pd.Series) -> bool:
    return all((part == "").all() for part in (texts.iloc[:1], texts))


def take_rows(rows: pd.DataFrame, positions: np.ndarray) -> pd.DataFrame:
    """The rows at distinct positions. A column of blank text need only be cut to length."""
    columns = {
        name: column.array[: len(positions)]
        if column.dtype == "str" and is_all_blank(column)
        else column.array.take(positions)
        for name, column in rows.items()
    }
    return pd.DataFrame(columns, rows.index.take(positions), copy=False)


def coded(column: pd.Series) -> tuple[np.ndarray, pd.Index]:
    """As `pd.factorize`, but categories keep their codes, so some values may be unused."""
    if isinstance(column.dtype, pd.CategoricalDtype) and len(column.cat.categories) <= len(column):
        return column.cat.codes.to_numpy(), column.cat.categories
    return pd.factorize(column)


def one_spelling(names: pd.Series, ledger: Ledger) -> pd.Series:
    """Names that differ only in case, spaces, hyphens or a final stop take the commonest form."""
    codes, distinct = pd.factorize(names)
    spellings = pd.DataFrame({"name": distinct.astype("str"), "rows": np.bincount(codes)})
    spellings["key"] = [name_key(name) for name in spellings["name"]]
    commonest = spellings.sort_values("rows", ascending=False, kind="stable")
    usual = commonest.groupby("key")["name"].transform("first").sort_index()
    respelled = (usual != spellings["name"]).to_numpy()
    if respelled.any():
        pairs = zip(spellings["name"][respelled], usual[respelled], strict=True)
        changes = listed([f"“{old}” as “{new}”" for old, new in pairs], 4)
        ledger.report(names.index[respelled[codes]], "info", f"read {changes}.")
    usual_codes, usual_names = pd.factorize(usual)
    return pd.Series(pd.Categorical.from_codes(usual_codes, usual_names).take(codes), names.index)


def group_numbers(keys: pd.DataFrame) -> pd.Series:
    """The same number for rows that agree in every column, blanks included."""
    return keys.groupby(list(keys), sort=False, dropna=False, observed=True).ngroup()


def first_ids(groups: pd.Series) -> pd.Series:
    """For each row, the id of the first row of its group."""
    return groups.index.to_series().groupby(groups).transform("first")


def drop_overlap(rows: pd.DataFrame, keys: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """Where tables repeat a row, keep the last one, which a newer export may have completed.

    The n-th of several equal rows in one table pairs with the n-th in another, so rows that are
    equal within a table all stay.
    """
    if rows["table"].nunique() < 2:
        return rows
    pairing = pd.DataFrame({"key": group_numbers(keys), "table": rows["table"]}).loc[keys.index]
    pairing["nth"] = pairing.groupby(["key", "table"], sort=False).cumcount()
    pairing["id"] = pairing.index
    kept = pairing.groupby(["key", "nth"], sort=False)["id"].transform("last")
    return rows.drop(ledger.merge_repeats(kept, "also in another table, and counted once"))
