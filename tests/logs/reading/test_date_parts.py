"""Dates in several columns, and periods that are less than a date. Answers are calendar sums."""

import datetime as dt
import random

import pandas as pd
import pytest

from tests.logs.findings import told

STOPS = [(2024, 1, 15, 2), (2024, 2, 3, 3), (2024, 12, 31, 1)]
DAYS = ["2024-01-15", "2024-02-03", "2024-12-31"]


def written(moments):
    return moments.dt.strftime("%Y-%m-%d").tolist()


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Year,Month,Day,Equipment,Downtime (h)", "{y},{m},{d},A,{h}"),
        ("Equipment,DD,MM,YY,Downtime (h)", "A,{d:02},{m:02},24,{h}"),
        ("Year,Month,Date,Equipment,Hours", "{y},{name},{d},A,{h}"),
        ("Tag;Monat;Jahr;Anlage;Ausfalldauer (h)", "{d};{m};{y};A;{h}"),
        ("Año;Mes;Día;Equipo;Duración (h)", "{y}.0;{m}.0;{d}.0;A;{h}"),
        ("Year of failure,Month of failure,Day of failure,Asset,Downtime", "{y},{m},{d},A,{h}"),
    ],
)
def test_year_month_and_day_date_a_stop(read, header, row):
    rows = [row.format(y=y, m=m, d=d, h=h, name=f"{dt.date(y, m, d):%b}") for y, m, d, h in STOPS]
    reading = read("\n".join([header, *rows]))
    (stops,) = reading.tables
    assert written(stops.frame["start"]) == DAYS
    assert stops.frame["duration"].tolist() == [2, 3, 1]
    assert told(reading, "put together").level == "info"


def test_a_workbook_with_the_year_and_month_written_once(table, xlsx):
    rows = [[2024, "January", 15, "A", 2], [None, "February", 3, "A", 3], [None, None, 9, "B", 1]]
    stops = table(xlsx(Log=[["Year", "Month", "Day", "Equipment", "Downtime (h)"], *rows]))
    assert written(stops.frame["start"]) == ["2024-01-15", "2024-02-03", "2024-02-09"]


def test_random_starts_and_ends_in_parts_come_back(table):
    draw = random.Random(1)
    starts = [
        dt.datetime(2019, 1, 1) + dt.timedelta(minutes=draw.randrange(3 * 10**6)) for _ in range(99)
    ]
    ends = [start + dt.timedelta(minutes=draw.randrange(1, 3000)) for start in starts]
    parts = [(e, p) for e in ("start", "end") for p in ("year", "month", "day", "hour", "minute")]
    draw.shuffle(parts)
    lines = ["asset," + ",".join(f"{edge}_{part}" for edge, part in parts)]
    for start, end in zip(starts, ends, strict=True):
        moments = {"start": start, "end": end}
        lines.append("A," + ",".join(str(getattr(moments[edge], part)) for edge, part in parts))
    frame = table("\n".join(lines)).frame
    assert (frame["start"].tolist(), frame["end"].tolist()) == (starts, ends)


def test_a_day_that_does_not_exist_is_set_aside_by_row(read):
    reading = read("Year,Month,Day,Asset,Downtime (h)\n2024,1,15,A,2\n2024,2,31,A,3\n2024,3,1,A,1")
    assert told(reading, "“2024-02-31” is not a date").rows == (3,)
    assert written(reading.tables[0].frame["start"]) == ["2024-01-15", "2024-03-01"]


def test_parts_beside_a_whole_date_and_fiscal_years_are_not_joined(read):
    beside = read("Date,Year,Month,Day,Asset,Hours\n2020-01-14,2020,1,14,A,12")
    fiscal = read("Fiscal year,Fiscal month,Fiscal day,Asset,Downtime (h)\n2020,1,14,A,12")
    assert list(beside.proposals[0].roles) == ["Date", "Year", "Month", "Day", "Asset", "Hours"]
    assert "start" not in fiscal.tables[0].frame
    assert [one.tables[0].frame["duration"].item() for one in (beside, fiscal)] == [12, 12]


@pytest.mark.parametrize(
    "header",
    [
        "Belt,Install year,Install month,Install day,Removal year,Removal month,Removal day",
        "Gurt,Einbaujahr,Einbaumonat,Einbautag,Ausbaujahr,Ausbaumonat,Ausbautag",
    ],
)
def test_a_diary_in_parts_gives_lives_to_the_day(make_study, header):
    study = make_study(("belts.csv", f"{header}\nA,2020,1,15,2021,1,1\nA,2021,2,3,2021,12,1"))
    assert study.records.lives["time"].tolist() == [352, 301]


@pytest.mark.parametrize(
    "text",
    [
        "Belt,Installed,Removed\nA,Jan 2020,Feb 2021\nA,Feb 2021,Dec 2021",
        "Belt,Installed,Removed\nA,Jan-20,Feb-21\nA,Feb-21,15 Dec 2021",
        "Belt,Month installed,Month removed\nA,2020-01,2021-02\nA,2021-02,2021-12",
        "Gurt;Einbau;Ausbau\nA;01.2020;02.2021\nA;02.2021;12.2021",
        "Belt,Year installed,Month installed,Year removed,Month removed\nA,2020,1,2021,2\n"
        "A,2021,2,2021,12",
    ],
)
def test_a_part_dated_by_month_is_changed_on_the_15th_with_a_warning(make_study, text):
    study = make_study(("belts.csv", text))
    assert study.records.lives["time"].tolist() == [397, 303]
    assert [f.level for f in study.findings if "the 15th" in f.message] == ["warning"] * 2


def test_a_part_dated_by_year_has_a_warning(read):
    reading = read("Belt,Year installed,Year removed\nA,2010,2013\nA,2013,2015")
    assert reading.tables[0].frame["time"].tolist() == [3, 2]
    assert told(reading, "only the year is given").level == "warning"


MONTHS = [
    ("Year,Month", "2024,1", "2024,2"),
    ("Month", "Jan 2024", "Feb 2024"),
    ("Date", "2024-01", "2024-02"),
]
UNDATED = [
    ("Month", "January", "February"),
    ("Week", "1", "52"),
    ("Quarter", "Q1 2024", "Q2 2024"),
    ("Date", "15 Jan", "16 Jan"),
]


@pytest.mark.parametrize(("header", "first", "second"), MONTHS + UNDATED)
def test_hours_for_each_period_are_totals(table, header, first, second):
    totals = table(f"{header},Equipment,Hours\n{first},A,12\n{second},B,9")
    assert (totals.kind, totals.frame["duration"].tolist()) == ("totals", [12, 9])


@pytest.mark.parametrize(("header", "first", "second"), UNDATED)
def test_stops_by_period_keep_their_hours_and_are_said_to_be_undated(read, header, first, second):
    reading = read(f"{header},Equipment,Hours,Cause\n{first},A,12,Tear\n{second},B,9,Idler")
    (stops,) = reading.tables
    assert stops.frame["duration"].tolist() == [12, 9]
    assert "start" not in stops.frame
    assert told(reading, "not a whole date").level == "warning"


@pytest.mark.parametrize(("header", "first", "second"), MONTHS)
def test_stops_dated_by_month_are_on_record_for_whole_months(make_study, header, first, second):
    text = f"{header},Equipment,Hours,Cause\n{first},A,12,Tear\n{second},B,9,Idler"
    records = make_study(("log.csv", text)).records
    assert written(records.stops["start"]) == ["2024-01-15", "2024-02-15"]
    assert (records.opened, records.closed) == (dt.datetime(2024, 1, 1), dt.datetime(2024, 3, 1))


@pytest.mark.parametrize(
    ("text", "lives", "unit"),
    [
        ("Year,Equipment,Hours\n2020,A,1200\n2021,A,900", [1200, 900], "h"),
        ("Belt,Year,Days\nA,2020,100\nA,2021,200", [100, 200], "d"),
        ("Part,Month,Hours\nA,1,1200\nA,7,900", [1200, 900], "h"),
        ("Part,Month\nA,11\nA,7", [11, 7], "mo"),
        ("Part,Year\nA,3\nA,7", [3, 7], "y"),
    ],
)
def test_a_calendar_period_is_not_a_life(table, text, lives, unit):
    read = table(text)
    assert (read.frame["time"].tolist(), read.units["time"]) == (lives, unit)


def test_days_beside_wear_are_still_its_ages(table):
    assert table("Day,Wear (mm)\n1,0.1\n10,0.9\n20,2.1").frame["age"].tolist() == [1, 10, 20]


@pytest.mark.parametrize("more", ["", "000", ".25"])
def test_unix_time(table, more):
    frame = table(f"asset,start,end\nA,1705305600{more},1705309200{more}").frame
    assert frame["start"].item() == dt.datetime(1970, 1, 1) + dt.timedelta(seconds=1705305600)
    assert frame["end"].item() - frame["start"].item() == dt.timedelta(hours=1)


@pytest.mark.parametrize(
    ("other", "hours", "level"),
    [
        ("9:00,10:15", 1.75, "warning"),
        ("21:00,22:15", 13.75, "info"),
        ("9 pm,10 pm", 13.75, "info"),
    ],
)
def test_an_end_before_its_start_is_past_noon_on_a_12_hour_clock(read, other, hours, level):
    reading = read(f"Date,Conveyor,From,To\n2024-01-15,A,11:30,1:15\n2024-01-16,A,{other}")
    stop = reading.tables[0].frame.iloc[0]
    assert stop["end"] - stop["start"] == dt.timedelta(hours=hours)
    assert told(reading, "the end is earlier").level == level


def test_a_date_in_five_columns_gives_the_stops_of_its_iso_form(make_study):
    draw = random.Random(2)
    minutes = sorted(draw.sample(range(10**6), 300))
    moments = [(dt.datetime(2022, 1, 1) + dt.timedelta(minutes=m)).timetuple()[:5] for m in minutes]
    dates = [(one, "{}-{:02}-{:02} {:02}:{:02}".format(*one)) for one in moments]
    wrong = [
        ((2023, 13, 1, 8, 30), "2023-13-01 08:30"),
        ((2023, 2, 31, 8, 30), "2023-02-31 08:30"),
        ((2023, 3, "", 8, 30), "2023-03- 08:30"),
        ((2023, 3, 1, 25, 30), "2023-03-01 25:30"),
        ((2023, 3, 1, 8, 60), "2023-03-01 08:60"),
    ]
    blank = [
        ((2023, 3, 2, 8, ""), "2023-03-02 08:00"),
        (("", "", 3, 8, 30), "2023-03-03 08:30"),
        ((2023, 3, 4, "", ""), "2023-03-04"),
        (("", "", "", "", ""), ""),
    ]
    dates[200:200] = wrong + blank
    rest = [f"CV-{draw.randrange(3)},{draw.randrange(1, 99) / 2},Belt tear" for _ in dates]

    def records(header, cells):
        rows = map(",".join, zip(cells, rest, strict=True))
        text = "\n".join([f"{header},Asset,Downtime (h),Cause", *rows])
        return make_study(("log.csv", text)).records

    apart = records("Year,Month,Day,Hour,Minute", [",".join(map(str, one)) for one, _ in dates])
    whole = records("Date", [iso for _, iso in dates])
    pd.testing.assert_frame_equal(apart.stops, whole.stops)
    pd.testing.assert_frame_equal(apart.ledger, whole.ledger)
    refused = apart.ledger[apart.ledger["reason"].str.contains("is not a date")]
    assert refused["row"].tolist() == [202, 203, 204, 205, 206]
    assert apart.stops["start"].isna().sum() == 1
