"""Typed tables written as CSV with role names for headers, so these tests need no reader."""

import io

import pandas as pd
import pytest

from core.logs.cleaning import RecordSettings, build_records
from core.logs.typed import ROLES, TypedTable


def _table(kind, text, source="file.csv", sheet=None, **units):
    lines = "\n".join(line.strip() for line in text.strip().splitlines())
    cells = pd.read_csv(io.StringIO(lines), dtype=str, keep_default_na=False)
    cells.index += 2
    convert = {
        "text": lambda column: column,
        "number": lambda column: pd.to_numeric(column, errors="coerce").astype(float),
        "date": lambda column: pd.to_datetime(column, format="ISO8601"),
        "flag": lambda column: column.map({"1": True, "0": False}).astype("boolean"),
    }
    roles = {role: convert[of](cells[role]) for role, of in ROLES[kind].items() if role in cells}
    extras = cells.drop(columns=list(roles))
    for name in extras:
        if (numbers := convert["number"](extras[name])).notna().all():
            extras[name] = numbers
    set_aside = pd.DataFrame({"row": [1], "reason": ["the header"]})
    return TypedTable(source, sheet, kind, pd.DataFrame(roles), extras, set_aside, units, {})


@pytest.fixture
def table():
    return _table


@pytest.fixture
def clean():
    """Build records, and check on the way that the ledger has every row."""

    def build(*tables, **settings):
        records = build_records(tables, RecordSettings(**settings))
        assert len(records.ledger) == sum(len(t.frame) + len(t.set_aside) for t in tables)
        assert len(records.conditions) == len(records.lives)
        return records

    return build


@pytest.fixture
def said():
    """The rows named by the one finding that has these words."""

    def rows(records, words):
        (finding,) = (finding for finding in records.findings if words in finding.message)
        return finding.rows

    return rows
