"""The simulated mine, read like any upload, against the run of the line that wrote its files."""

import runpy
from datetime import timedelta
from pathlib import Path

import pytest

from core.common.findings import is_question
from core.report.catalog import PAGES, build_report
from core.study.data.rows import reason_counts
from core.study.examples import load_example

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "data" / "simulate_larkspur.py"))
LINE = SCRIPT["simulate"]()
STUDY = load_example("larkspur").study


def test_the_files_are_the_scripts_and_each_says_that_it_is_simulated():
    files = {file.name: file.data.decode().splitlines() for file in STUDY.files}
    assert files == {name: text.splitlines() for name, text in SCRIPT["exports"]().items()}
    assert all("simulated" in name and "SIMULATED" in rows[0] for name, rows in files.items())


def test_it_feeds_every_page_with_no_question_open():
    report = build_report(STUDY)
    assert {section.page for section in report.sections if section.charts} == {"overview", *PAGES}
    findings = [*report.findings, *(f for section in report.sections for f in section.findings)]
    assert not [f for f in findings if is_question(f) or f.level == "error"]


def test_every_stop_is_read_once_through_both_styles_of_date():
    true = [stop for stop in LINE.stops if stop.start >= SCRIPT["LOG_OPENED"]]
    read = STUDY.records.stops.sort_values("start")
    assert read[["asset", "start", "end"]].to_numpy().tolist() == [
        [stop.asset, stop.start, stop.end] for stop in true
    ]
    assert list(read["stop_class"] == "failure") == [stop.kind == "Breakdown" for stop in true]


def test_the_belts_hours_from_their_dates_are_near_the_hours_that_they_ran():
    true = sorted((life for life in LINE.lives if life.part == "Belt"), key=lambda b: b.asset)
    read = STUDY.records.lives.dropna(subset="length_m").sort_values("row")
    assert list(read["failed"]) == [belt.removed is not None for belt in true]
    assert all(
        abs(b.fitted - start) < timedelta(1) for b, start in zip(true, read["start"], strict=True)
    )
    ran = [min(belt.due_at, LINE.meter) - belt.fitted_at for belt in true]
    assert list(read["time"]) == pytest.approx(ran, rel=0.03, abs=72)


def test_bad_rows_are_set_aside_but_a_header_is_not():
    reasons = set(reason_counts(STUDY)["reason"])
    assert {"Title", "Repeated header", "“Hours Run” is not a number"} <= reasons
    assert "Header" not in reasons
