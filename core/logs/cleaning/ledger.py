"""The account of what became of every row, and the findings that explain it."""

from collections import Counter
from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ...common.findings import Finding, Level, Question
from ...common.formatting import listed, upper_first
from ..typed import TypedTable

STATUSES = ("used", "merged", "set aside")
_USED, _MERGED, _SET_ASIDE = range(3)
_ROWS_IN_A_MESSAGE = 8
_ROWS_IN_A_FINDING = 1000  # the ledger has the rest


def table_label(table: TypedTable) -> str:
    return f"{table.source} [{table.sheet}]" if table.sheet else table.source


def _row_list(rows: NDArray[np.int64]) -> str:
    named = [str(row) for row in rows[:_ROWS_IN_A_MESSAGE]]
    if len(rows) > len(named):
        named.append(f"{len(rows) - len(named):,} more")
    return f"row{'s' * (len(rows) > 1)} {listed(named, len(named))}"


class Ledger:
    """Gives each row of each table one id, counting on from table to table. Rows start as used."""

    def __init__(self, tables: Sequence[TypedTable]) -> None:
        self.tables = tuple(tables)
        self.findings: list[Finding] = []
        sizes = [len(table.frame) for table in tables]
        self._first_ids = np.cumsum([0, *sizes])
        self._table = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
        self._row = np.concatenate([table.frame.index.to_numpy(np.int64) for table in tables])
        self._label_codes, self._labels = pd.factorize(
            pd.Index([*map(table_label, tables), ""], dtype="str")
        )
        self._status = np.zeros(len(self._row), np.int8)
        self._reason = np.zeros(len(self._row), np.int32)
        self._into = np.full(len(self._row), -1)
        self._settled = np.zeros(len(self._row), bool)
        self._reasons = {"": 0}
        self.faults: Counter[tuple[int, str]] = Counter()  # rows set aside, by table and reason

    def fork(self) -> "Ledger":
        forked = copy(self)
        for name in ("findings", "faults", "_status", "_reason", "_into", "_settled", "_reasons"):
            setattr(forked, name, getattr(self, name).copy())
        return forked

    def ids(self, table: int) -> pd.RangeIndex:
        return pd.RangeIndex(self._first_ids[table], self._first_ids[table + 1])

    def table_of(self, ids: ArrayLike) -> NDArray[np.int32]:
        return self._table[np.asarray(ids, np.int64)]

    def with_source(self, rows: pd.DataFrame) -> pd.DataFrame:
        """A frame that is indexed by id, with the `source` and the `row` of each id."""
        ids = np.asarray(rows.index, np.int64)
        return rows.assign(source=self._sources(self._table[ids]), row=self._row[ids])

    def is_state(self, rows: pd.DataFrame) -> NDArray[np.bool_]:
        """Which rows are from a log of every state."""
        return np.array([table.kind == "states" for table in self.tables])[rows["table"]]

    def note(self, level: Level, message: str, **details: Any) -> None:
        self.findings.append(Finding(level, message, **details))

    def ask(self, table: TypedTable, text: str, column: str | None = None, **details: Any) -> None:
        place = table_label(table) + (f", column “{column}”" if column else "")
        question = Question("warning", f"{place}: {text}", table.source, column, **details)
        self.findings.append(question)

    def report(self, ids: ArrayLike, level: Level, message: str, **details: Any) -> None:
        """One finding for each table that these rows are in, naming the rows."""
        ids = np.asarray(ids, np.int64)
        tables = self._table[ids]
        for index in np.flatnonzero(np.bincount(tables)):
            rows = np.sort(pd.unique(self._row[ids[tables == index]]))
            table = self.tables[index]
            where = f"{table_label(table)}, {_row_list(rows)}"
            named = tuple(rows[:_ROWS_IN_A_FINDING].tolist())
            self.note(level, f"{where}: {message}", source=table.source, rows=named, **details)

    def set_aside(
        self, ids: ArrayLike, reason: str, fix: str = "", level: Level | None = "warning"
    ) -> None:
        self._mark(ids, _SET_ASIDE, reason)
        if level == "warning":
            counts = enumerate(np.bincount(self.table_of(ids)))
            self.faults.update({(table, reason): int(rows) for table, rows in counts if rows})
        if level:
            self.report(ids, level, f"set aside, {reason}. {fix}".strip())

    def drop(
        self,
        rows: pd.DataFrame,
        unusable: ArrayLike,
        reason: str,
        fix: str = "",
        level: Level | None = "warning",
    ) -> pd.DataFrame:
        """Set aside the `unusable` rows of a frame that is indexed by id, and return the rest."""
        unusable = np.asarray(unusable, bool)
        if not unusable.any():
            return rows
        self.set_aside(rows.index[unusable], reason, fix, level)
        return rows[~unusable]

    def merge(
        self, ids: ArrayLike, into: ArrayLike, reason: str, level: Level | None = "info"
    ) -> None:
        self._mark(ids, _MERGED, reason, into)
        if level:
            self.report(ids, level, f"merged, {reason}.")

    def merge_repeats(self, kept: pd.Series, reason: str, level: Level | None = "info") -> pd.Index:
        """`kept` has, by id, the id that stands for it. Returns the ids merged into another."""
        repeats = kept[kept != kept.index]
        self.merge(repeats.index, repeats, reason, level)
        return repeats.index

    def use(self, ids: ArrayLike) -> None:
        self._mark(ids, _USED, "")

    def settle(self, ids: ArrayLike) -> None:
        """Make the status of these rows final, whatever else is later derived from them."""
        self._settled[np.asarray(ids, np.int64)] = True

    def why_all_set_aside(self, table: int) -> str:
        """The commonest reason, if none of the table's rows is left."""
        own = slice(self._first_ids[table], self._first_ids[table + 1])
        if own.start == own.stop or (self._status[own] != _SET_ASIDE).any():
            return ""
        return list(self._reasons)[np.bincount(self._reason[own]).argmax()]

    def frame(self) -> pd.DataFrame:
        """Every row but a table's header, with those that reading set aside, in file order."""
        columns = [[self._table], [self._row], [self._status], [self._reason], [self._into]]
        for index, table in enumerate(self.tables):
            # The header names the columns, so nothing is lost with it.
            aside = table.set_aside[table.set_aside["reason"] != "Header"]
            if size := len(aside):
                codes, reasons = pd.factorize(aside["reason"])
                known = np.array([self._reason_code(reason) for reason in reasons])
                rows = aside["row"].to_numpy(np.int64)
                values = (index, rows, _SET_ASIDE, known[codes], -1)
                for column, value in zip(columns, values, strict=True):
                    column.append(np.broadcast_to(value, size))
        tables, rows, status, reason, into = (np.concatenate(column) for column in columns)
        place = (self._label_codes[tables].astype(np.int64) << 32) + rows
        order = np.argsort(place, kind="stable")
        if not np.diff(place[order]).all():  # lives side by side share a row
            entries = pd.DataFrame({"place": place, "status": status, "reason": reason})
            order = order[~entries.duplicated().to_numpy()[order]]
        into = into[order]
        return pd.DataFrame(
            {
                "source": self._sources(tables[order]),
                "row": rows[order],
                "status": pd.Categorical.from_codes(status[order], STATUSES),
                "reason": pd.Categorical.from_codes(reason[order], list(self._reasons)),
                "into_source": self._sources(np.append(self._table, -1)[into]),
                "into_row": np.append(self._row, 0)[into],
            }
        )

    def _sources(self, tables: NDArray[np.int32]) -> pd.Categorical:
        return pd.Categorical.from_codes(self._label_codes[tables], self._labels)

    def _reason_code(self, reason: str) -> int:
        return self._reasons.setdefault(upper_first(reason), len(self._reasons))

    def _mark(self, ids: ArrayLike, status: int, reason: str, into: ArrayLike = -1) -> None:
        ids = np.asarray(ids, np.int64)
        is_open = ~self._settled[ids]
        self._into[ids[is_open]] = np.broadcast_to(into, ids.shape)[is_open]
        self._status[ids[is_open]] = status
        self._reason[ids[is_open]] = self._reason_code(reason)
