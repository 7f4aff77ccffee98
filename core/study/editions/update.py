"""What new exports would add to a study and change in it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from ...common.findings import Finding, is_question
from ...common.formatting import counted, day_text, listed
from ...logs.cleaning.gathering import group_numbers
from ..study import Study

# For each table of the records: what a row is called, what it is known by, and what may change.
_COMPARED = {
    "orders": ("log row", ["order", "asset", "start"], ["stop_class", "hours", "cost", "cause"]),
    "lives": ("life", ["component", "asset", "start"], ["time", "failed", "in_service"]),
    "totals": (
        "row of totals",
        ["asset", "start", "period", "category"],
        ["operating", "duration", "failure_count", "cost"],
    ),
    "histories": ("failure history row", ["asset", "age"], ["failed"]),
    "wear": ("wear reading", ["component", "position", "age"], ["wear"]),
}
_PLURALS = {"life": "lives", "row of totals": "rows of totals"}
_HEADINGS = {"stop_class": "Counts as", "time": "Life", "duration": "Hours down", "field": "What"}


def _heading(key: str) -> str:
    return _HEADINGS.get(key, key.replace("_", " ").capitalize())


@dataclass(frozen=True, eq=False)
class Difference:
    """`changed` has a row for each value: what it is of, its `field`, `before` and `after`."""

    noun: str
    added: pd.DataFrame
    changed: pd.DataFrame
    changed_rows: int
    removed: pd.DataFrame

    def counted(self, count: int) -> str:
        return counted(count, self.noun, _PLURALS.get(self.noun))

    @staticmethod
    def shown(rows: pd.DataFrame) -> pd.DataFrame:
        """With headers in words, and without the columns that are blank throughout."""
        rows = rows.loc[:, (rows.notna() & (rows.astype(object) != "")).any()]
        if "field" in rows:
            rows = rows.assign(field=rows["field"].map(_heading))
        return rows.rename(columns=_heading)


@dataclass(frozen=True, eq=False)
class Update:
    before: Study
    after: Study

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(file.name for file in self.after.files[len(self.before.files) :])

    @property
    def repeats_a_table(self) -> bool:
        """Whether a new file has a kind of table that the study has, as a new export does."""
        return _repeats_a_table(self.after, len(self.before.files))

    @property
    def refusals(self) -> list[Finding]:
        return [f for f in self._new_findings if f.level == "error"]

    @property
    def questions(self) -> list[Finding]:
        return [f for f in self._new_findings if is_question(f)]

    @cached_property
    def differences(self) -> list[Difference]:
        found = (_difference(self.before, self.after, name) for name in _COMPARED)
        return [d for d in found if len(d.added) or len(d.changed) or len(d.removed)]

    def sentences(self) -> Iterator[str]:
        differences = self.differences
        before, after = self.before.records, self.after.records
        added = [d.counted(len(d.added)) for d in differences if len(d.added)]
        yield f"Added: {listed(added)}." if added else "No row is new."
        if changed := [d.counted(d.changed_rows) for d in differences if d.changed_rows]:
            yield f"Changed: {listed(changed)}."
        if removed := [d.counted(len(d.removed)) for d in differences if len(d.removed)]:
            yield f"No longer counted: {listed(removed)}."
        if closed := self._closed_orders():
            yield f"Since closed: {counted(closed, 'open order')}."
        if repeated := self._repeated_rows():
            yield f"In both exports, and counted once: {counted(repeated, 'row')}."
        if assets := sorted({*after.assets} - {*before.assets}):
            yield f"New machines: {listed(assets)}. Check that none is an old one spelt anew."
        if before.closed and after.closed and after.closed.date() > before.closed.date():
            yield f"The log now runs to {day_text(after.closed)}, not {day_text(before.closed)}."

    @property
    def _new_findings(self) -> list[Finding]:
        known = {finding.message for finding in self.before.findings}
        return [finding for finding in self.after.findings if finding.message not in known]

    def _is_new(self, sources: pd.Series) -> pd.Series:
        """A source is a file's name, with its sheet after it in brackets."""
        names = sources.astype("category")
        new = [
            n
            for n in names.cat.categories
            if n in self.files or n.rpartition(" [")[0] in self.files
        ]
        return names.isin(new)

    def _repeated_rows(self) -> int:
        ledger = self.after.records.ledger
        merged = ledger[
            (ledger["status"] == "merged") & ledger["reason"].str.contains("another table|export")
        ]
        return int((self._is_new(merged["source"]) != self._is_new(merged["into_source"])).sum())

    def _closed_orders(self) -> int:
        def numbers(study: Study) -> set[str]:
            orders = study.records.backlog
            return set() if orders is None else set(orders["order"][orders["closed"].isna()])

        return len(numbers(self.before) - numbers(self.after) - {""})


def _rows(study: Study, name: str) -> pd.DataFrame:
    return study.records.orders.rows if name == "orders" else getattr(study.records, name)


def _difference(before: Study, after: Study, name: str) -> Difference:
    noun, keys, values = _COMPARED[name]
    old, new = (_rows(study, name)[[*keys, *values]] for study in (before, after))
    both = pd.concat([old, new], keys=[False, True], names=["is_new", "id"]).reset_index()
    # Equal rows pair off first. Those left pair by their number, or else by what they are known by.
    both = both[~_pairing(both, both[[*keys, *values]]).duplicated(keep=False)]
    known_by = both[keys]
    if "order" in keys:
        known_by = known_by.assign(
            **{key: both[key].where(both["order"] == "") for key in keys[1:]}
        )
    pair = _pairing(both, known_by)
    is_paired = pair.duplicated(keep=False)
    sides = [both[is_paired & (both["is_new"] == side)] for side in (False, True)]
    was, now = (side.set_axis(pair[side.index]).sort_index() for side in sides)
    changes = []
    for field in (*keys, *values):
        first, second = was[field].astype(object), now[field].astype(object)
        differs = (first != second) & ~(first.isna() & second.isna())
        own = {"field": field, "before": first.map(_text), "after": second.map(_text)}
        changes.append(now[keys].assign(**own)[differs])
    alone = [
        both.loc[~is_paired & (both["is_new"] == side), [*keys, *values]] for side in (True, False)
    ]
    return Difference(
        noun, alone[0], pd.concat(changes).sort_index(kind="stable"), len(now), alone[1]
    )


def _text(value: Any) -> str:
    return "" if pd.isna(value) else f"{value:.6g}" if isinstance(value, float) else str(value)


def _pairing(rows: pd.DataFrame, keys: pd.DataFrame) -> pd.Series:
    """The same number for the n-th old row and the n-th new row with equal keys."""
    groups = group_numbers(keys)
    return group_numbers(
        pd.DataFrame({"key": groups, "nth": groups.groupby([groups, rows["is_new"]]).cumcount()})
    )


def _repeats_a_table(study: Study, known: int) -> bool:
    old, new = (
        {proposal.kind for reading in side for proposal in reading.proposals if proposal.kind}
        for side in (study.readings[:known], study.readings[known:])
    )
    return bool(old & new)


def last_export(study: Study) -> str | None:
    """The last file's name, if it added to a kind of table that an earlier one has."""
    return study.files[-1].name if _repeats_a_table(study, len(study.files) - 1) else None
