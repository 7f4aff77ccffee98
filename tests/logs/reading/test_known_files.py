"""The study tables, the awkward files and other people's data, against their stated answers."""

import csv
import io
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
INPUTS = ROOT / "tests/fixtures/inputs"


@pytest.mark.parametrize(
    ("path", "kind", "rows", "roles"),
    [
        ("data/roller_lives.csv", "lives", 43, "component time"),
        ("data/mill_liners.csv", "parameters", 3, "machine component beta eta"),
        ("data/tamnava_belt_diary.csv", "diary", 78, "component length_m cause installed removed"),
        (
            "data/tamnava_belt_days.csv",
            "days_per_year",
            153,
            "component length_m cause life_no year days",
        ),
        (
            "data/tamnava_utilisation.csv",
            "utilisation",
            20,
            "year time_utilisation capacity_utilisation overburden_m3 product_t",
        ),
        (
            "data/coal_plant_segments.csv",
            "layout",
            6,
            "segment name conveyors units required failure_rate repair_rate",
        ),
        (INPUTS / "four_lives.csv", "lives", 4, "time failed count"),
        (INPUTS / "liner_tonnage.csv", "meter", 9, "component reading"),
        (INPUTS / "replacement_dates.csv", "changes", 7, "component cause date"),
        (INPUTS / "overlapping_orders.csv", "events", 10, "asset order start end cause"),
    ],
)
def test_tables_of_the_project(table, path, kind, rows, roles):
    typed = table((ROOT / path).read_bytes())
    assert (typed.kind, len(typed.frame), list(typed.frame)) == (kind, rows, roles.split())


@pytest.mark.parametrize(
    ("name", "kind", "rows", "roles"),
    [
        ("alloy_t7987", "lives", 68, "time failed count"),
        ("capacitor_two_covariates", "lives", 64, "time failed"),
        ("conveyor_belt_wear", "wear", 460, "component position age tonnes wear"),
        ("engine_fans", "lives", 70, "time failed"),
        ("excavators_raw", "events", 5485, "asset start category description cost"),
        (
            "ibm_chiller_work_orders",
            "events",
            4249,
            "asset order end duration cause description preventive",
        ),
        ("insulating_fluid", "lives", 41, "time"),
        ("lhd_kumar_1989", "histories", 138, "asset age gap"),
        ("shock_absorber", "lives", 38, "cause time failed"),
        ("valve_seats", "histories", 89, "asset age failed"),
    ],
)
def test_public_data(table, public_file, name, kind, rows, roles):
    typed = table(public_file(f"{name}.csv").read_bytes())
    assert (typed.kind, len(typed.frame), list(typed.frame)) == (kind, rows, roles.split())


def test_shifted_excavator_order_keeps_its_place_but_not_its_cost(read, public_file):
    reading = read(public_file("excavators_raw.csv").read_bytes())
    assert reading.tables[0].frame["cost"].sum() == pytest.approx(17_506_068.13, abs=0.005)
    assert [finding.rows for finding in reading.findings] == [(3454,)]


def test_sap_notifications(table):
    typed = table((INPUTS / "sap_notifications.csv").read_bytes())
    frame = typed.frame
    hours = (frame["end"] - frame["start"]).dt.total_seconds() / 3600
    assert hours.groupby(frame["asset"]).sum().to_dict() == {"000010023": 7.5, "000010024": 39}
    assert frame["duration"].tolist() == [5.5, 1.25, 3, 0, 0.75]
    assert sorted([*frame.index, *typed.set_aside["row"]]) == list(range(1, 12))


def test_sheet_per_conveyor(read):
    tables = read((INPUTS / "sheet_per_conveyor.xlsx").read_bytes()).tables
    hours = {
        t.sheet: (t.frame["end"] - t.frame["start"]).sum().total_seconds() / 3600 for t in tables
    }
    assert hours == {"CV-11": 7.5, "CV-12": 6.75}
    assert tables[0].frame.index.tolist() == [3, 4]


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_lives_side_by_side(table, separator):
    rows = csv.reader((INPUTS / "lives_side_by_side.csv").read_text().splitlines())
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    typed = table(text.getvalue())
    summary = typed.frame.groupby("component")[["time", "failed", "in_service"]].sum()
    assert summary.to_numpy().tolist() == [[8070, 5, 2], [9780, 4, 1]]
    assert typed.units == {"time": "h"}
