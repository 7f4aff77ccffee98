"""Lives from each kind of table, against the belt study's printed hours and sums by hand."""

from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture
def tamnava(table):
    def text(name):
        raw = (ROOT / "data" / f"tamnava_{name}.csv").read_text()
        return raw.replace("belt,", "component,", 1).replace(",no,", ",life_no,", 1)

    return {
        "diary": table("diary", text("belt_diary"), "diary.csv"),
        "days": table("days_per_year", text("belt_days"), "days.csv"),
        "utilisation": table("utilisation", text("utilisation"), "years.csv"),
    }


def lives_of(records, *columns):
    return list(records.lives[list(columns or ["time"])].itertuples(index=False, name=None))


@pytest.mark.parametrize("given", [["diary"], ["days"], ["diary", "days"], ["days", "diary"]])
def test_belt_hours_are_those_printed_in_the_paper(tamnava, clean, given):
    printed = pd.read_csv(ROOT / "tests/fixtures/published/tamnava_belt_hours.csv")
    records = clean(*(tamnava[name] for name in given), tamnava["utilisation"])
    assert sorted(lives_of(records, "component", "length_m", "cause_class", "time")) == sorted(
        printed[["belt", "length_m", "cause", "hours"]].itertuples(index=False, name=None)
    )
    assert records.lives["failed"].all()
    assert set(records.lives["unit"]) == {"h"}
    assert any("count once" in f.message for f in records.findings) == (len(given) == 2)
    assert records.lives["start"].notna().all() == ("diary" in given)


def test_with_no_utilisation_lives_stay_in_days_and_say_so(tamnava, clean, said):
    records = clean(tamnava["diary"])
    assert lives_of(records, "time", "unit")[0] == (174, "d")
    said(records, "calendar days")


@pytest.mark.parametrize("kind", ["diary", "days"])
def test_a_year_with_no_utilisation_is_reported_not_guessed(tamnava, table, clean, said, kind):
    years = "".join(f"{year},0.5\n" for year in range(1991, 2010))
    records = clean(tamnava[kind], table("utilisation", "year,time_utilisation\n" + years, "u.csv"))
    assert len(records.lives) == 77
    assert len(said(records, "no utilisation is given for 2010")) == 1


DIARY = """component,installed,removed,cause
    A,,2020-01-01,worn
    A,2020-01-01,2020-01-11,Verschleiß
    A,2020-01-11,2020-01-31,preventive change
    A,2020-01-31,,
    B,2020-03-01,2020-02-01,tear
    B,2020-01-01,2020-02-10,rasgo na emenda"""


def test_diary_suspensions_and_unusable_rows(table, clean, said):
    records = clean(table("diary", DIARY), closing_date="2020-04-01", hours_per_day=10)
    assert lives_of(records, "time", "failed", "in_service", "cause_class") == [
        (100, True, False, "gradual"),
        (200, False, False, "preventive"),
        (610, False, True, ""),
        (400, True, False, "sudden"),
    ]
    assert said(records, "installation date is unknown") == (2,)
    assert said(records, "removed before") == (6,)


@pytest.mark.parametrize(
    "settings", [{"preventive_ends_life": True}, {"causes": {"Preventive  CHANGE": "gradual"}}]
)
def test_a_preventive_removal_can_count_as_end_of_life(table, clean, settings):
    records = clean(table("diary", DIARY), **settings)
    assert lives_of(records, "time", "failed", "cause_class")[1] == (20, True, "gradual")


def test_date_filter_picks_lives_by_start_and_suspends_them_at_its_end(table, clean):
    records = clean(table("diary", DIARY), from_date="2020-01-05", to_date="2020-01-21")
    assert lives_of(records, "time", "failed") == [(10, False)]


@pytest.mark.parametrize("newer_first", [False, True])
def test_a_newer_diary_completes_the_life_that_was_running(table, clean, newer_first):
    header = "component,installed,removed\nA,2020-01-01,2020-01-11\n"
    old = table("diary", header + "A,2020-01-11,", "jan.csv")
    new = table("diary", header + "A,2020-01-11,2020-02-10", "feb.csv")
    records = clean(*([new, old] if newer_first else [old, new]))
    assert sorted(lives_of(records, "time", "failed")) == [(10, True), (30, True)]


def test_changes_in_any_order_with_an_inspection_between(table, clean):
    changes = """date,component,cause
        2020-03-01,A,unplanned change
        2020-02-10,A,inspection
        2020-01-01,A,worn
        2020-02-01,A,installed
        2020-02-01,A,torn
        2020-02-20,B,"""
    records = clean(table("changes", changes))
    assert sorted(lives_of(records, "component", "time", "failed", "cause_class", "sequence")) == [
        ("A", 29, True, "", 2),
        ("A", 31, True, "sudden", 1),
        ("B", 10, False, "", 1),
    ]
    assert list(records.ledger["status"][1:]) == [
        "used",
        "set aside",
        "used",
        "merged",
        *["used"] * 2,
    ]


@pytest.mark.parametrize(
    ("readings", "lives"),
    [
        ([100, 300, 600], [200, 300]),
        ([600, 300, 100], [200, 300]),  # newest first
        ([1000, 3000, 6000, 200, 900], [2000, 3000, 700]),  # a new meter
        ([1000, 2000, 310, 4000, 5500], [1000, 1500]),  # a digit lost
        ([1000, 2000, 31000, 4000, 5500], [1000, 1500]),  # a digit too many
    ],
)
def test_meter_readings(table, clean, readings, lives):
    records = clean(table("meter", "\n".join(["reading", *map(str, readings)]), reading="h"))
    assert sorted(records.lives["time"]) == sorted(lives)
    assert any("reading falls" in f.message for f in records.findings) == (len(readings) == 5)


def test_a_present_reading_makes_a_suspension(table, clean):
    records = clean(table("meter", "reading,cause\n0,\n50,worn\n60,in service\n80,in service"))
    assert lives_of(records, "time", "in_service") == [(50, False), (30, True)]


def test_logged_downtime_is_taken_off(table, clean):
    diary = table("diary", "component,asset,installed,removed\nBelt,cv 1,2020-01-01,2020-01-11")
    log = """asset,start,end
        CV-1,2020-01-02 06:00,2020-01-02 18:00
        CV-1,2020-01-20 06:00,2020-01-20 18:00
        CV-2,2020-01-03 06:00,2020-01-03 18:00"""
    assert lives_of(clean(diary, table("events", log, "log.csv"), less_downtime=True)) == [(228,)]


def test_bad_lives_go_by_row_and_conditions_stay_in_step(table, clean, said):
    records = clean(table("lives", "time,voltage\n5,26\n-7,30\n0,32\n9,34\n9,34", "fluid.csv"))
    assert lives_of(records, "component", "time") == [("fluid", 5), ("fluid", 9), ("fluid", 9)]
    assert list(records.conditions["voltage"]) == [26, 34, 34]
    assert (said(records, "negative"), said(records, "zero")) == ((3,), (4,))


def test_the_files_own_status_beats_a_keyword(table, clean):
    records = clean(table("lives", "time,failed,cause\n5,1,planned\n6,0,worn\n7,,censored\n8,,"))
    assert lives_of(records, "time", "failed") == [(5, True), (6, False), (7, False)]


def test_one_file_under_two_names_counts_once(table, clean, said):
    records = clean(*(table("lives", "time\n5\n5\n8", name) for name in ("a.csv", "a (1).csv")))
    assert lives_of(records, "component", "time") == [("a", 5), ("a", 5), ("a", 8)]
    said(records, "same rows as a.csv")


def test_a_grown_table_replaces_the_old_but_a_chance_match_stays(table, clean):
    header = "component,time,in_service\n"
    old = table("lives", header + "A,5,0\nA,8,0\nA,2,1\nB,4,0\nB,6,0", "old.csv")
    new = table("lives", header + "A,5,0\nA,8,0\nA,7,0\nB,4,0\nB,9,0", "new.csv")
    times = clean(old, new).lives.groupby("component")["time"].agg(sorted)
    assert times.to_dict() == {"A": [5, 7, 8], "B": [4, 4, 6, 9]}


def test_units_are_converted_or_split_never_mixed(table, clean):
    tables = [
        table("lives", f"component,time\nA,{time}", f"{unit}.csv", time=unit)
        for time, unit in ((100, "h"), (90, "min"), (3, "d"))
    ]
    assert lives_of(clean(*tables), "component", "time", "unit") == [
        ("A (h)", 100, "h"),
        ("A (h)", 1.5, "h"),
        ("A (d)", 3, "d"),
    ]
    assert lives_of(clean(*tables, hours_per_day=20), "component", "time")[2] == ("A", 60)


@pytest.mark.parametrize(
    ("cause", "expected"),
    [
        ("wear and tear", "gradual"),
        ("Annual maintenance", "gradual"),
        ("desgaste", "gradual"),
        ("Längsriss", "sudden"),
        ("wear plate cracked", "sudden"),
        ("Rotura de banda", "sudden"),
        ("troca preventiva", "preventive"),
        ("não programada", "failure"),
        ("stripped", ""),
    ],
)
def test_cause_keywords(table, clean, cause, expected):
    assert list(clean(table("lives", f"time,cause\n1,{cause}")).causes["class"]) == [expected]


def test_a_censored_life_is_no_preventive_removal(table, clean):
    records = clean(table("lives", "time,cause\n5,censored\n6,planned"), preventive_ends_life=True)
    assert lives_of(records, "time", "failed") == [(5, False), (6, True)]


def test_a_failure_after_the_closing_date_is_a_suspension_at_it(table, clean, said):
    diary = (
        "installed,removed,failed\n2020-01-01,2020-01-06,0\n2020-01-06,2020-03-01,1\n2020-01-02,,1"
    )
    records = clean(table("diary", diary), closing_date="2020-01-31")
    assert lives_of(records, "time", "failed", "in_service") == [
        (5, False, False),
        (25, False, True),
    ]
    assert said(records, "no removal date") == (4,)
