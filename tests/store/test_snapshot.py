import json
from dataclasses import replace

import pandas as pd
import pytest

from core.report.export import publish, to_html
from core.report.section import Column, Report, Section, Table
from core.store.errors import StoreError
from core.store.snapshot import dump_snapshot, load_snapshot
from tests.report.made_up_report import LIVES, made_up_report


def test_a_snapshot_shows_exactly_what_was_frozen():
    edition = publish(made_up_report(), note="For the board", raw=True)
    thawed = load_snapshot(dump_snapshot(edition))
    assert to_html(thawed) == to_html(edition)
    assert replace(thawed, sections=()) == replace(edition, sections=())
    table = thawed.sections[1].tables[0].build()
    assert table["mttf"][0] == LIVES[0]
    assert table["due"][0] == pd.Timestamp("2026-03-01 06:30")


@pytest.mark.parametrize(
    ("rows", "kept", "title"),
    [(0, 0, "Stops"), (20_001, 20_000, "Stops (the first 20,000 of 20,001 rows)")],
)
def test_a_table_that_is_cut_short_says_so(rows, kept, title):
    frame = pd.DataFrame({"start": pd.date_range("2020-01-01", periods=rows, freq="h")})
    table = Table("stops", "Stops", lambda: frame, (Column("start", "Start", "date"),))
    report = Report("", (Section("a", "a", "", "", tables=(table,)),))
    (thawed,) = load_snapshot(dump_snapshot(publish(report))).sections[0].tables
    assert (len(thawed.build()), thawed.title) == (kept, title)


def test_a_newer_snapshot_is_refused_by_name():
    with pytest.raises(StoreError, match="shared report has format version 2"):
        load_snapshot(json.dumps({"version": 2}))
