"""Columns and tables that resemble downtime or lives, and are something else."""

import pytest


def warnings(reading):
    return " ".join(f.message for f in reading.findings if f.level == "warning")


@pytest.mark.parametrize("own", ["Hours", "Downtime (h)", "Number of hours lost"])
@pytest.mark.parametrize(
    "other",
    [
        "Downtime cost",
        "Downtime cost per hour",
        "Downtime ($)",
        "Downtime (%)",
        "Downtime loss (t)",
        "Downtime YTD (h)",
        "Cumulative downtime (h)",
        "Downtime ID",
        "Delay code",
        "Outage No",
        "Stillstand Kosten",
        "Number of outages",
        "Time since last outage (h)",
        "Max downtime (h)",
        "Allowed downtime (h)",
        "Shift duration (h)",
        "Run duration (h)",
    ],
)
def test_a_column_about_downtime_is_not_the_downtime(table, other, own):
    stops = table(f"Date,Equipment,{other},{own}\n2024-01-15,A,830,2\n2024-01-19,A,950,3")
    assert stops.frame["duration"].tolist() == [2, 3]


@pytest.mark.parametrize("header", ["Downtime cost", "Downtime ($)"])
def test_the_cost_of_downtime_is_a_cost(table, header):
    stops = table(f"Date,Equipment,{header},Hours\n2024-01-15,A,830,2\n2024-01-19,A,950,3")
    assert stops.frame["cost"].tolist() == [830, 950]


def test_a_share_of_downtime_gives_no_hours_and_says_so(read):
    reading = read("Date,Equipment,Downtime (%),Cause\n2024-01-15,A,8.3,Jam")
    assert "duration" not in reading.tables[0].frame
    assert "not the length of a stop" in reading.findings[0].message


def test_uptime_beside_downtime_is_not_a_pair_of_meter_readings(table):
    stops = table("Date,Equipment,Uptime (h),Downtime (h)\n2024-01-15,A,22,2\n2024-01-16,A,21,3")
    assert stops.frame["duration"].tolist() == [2, 3]


def test_a_monthly_report_is_totals_and_no_single_stops(table):
    totals = table(
        "Month,Equipment,Running hours,Downtime (h),Failures\n"
        "Jan 2024,A,620,12,3\nFeb 2024,A,580,9,2"
    )
    figures = totals.frame[["calendar", "operating", "duration", "failure_count"]]
    assert figures.to_numpy().tolist() == [[744, 620, 12, 3], [696, 580, 9, 2]]


@pytest.mark.parametrize(
    "other", ["Weight (t)", "Warranty (months)", "Lead time (days)", "Remaining life (h)"]
)
def test_a_fact_about_a_part_is_not_its_life(table, other):
    lives = table(f"Part,{other},Hours to change\nA,12,3000\nA,14,3400")
    assert (lives.frame["time"].tolist(), lives.units["time"]) == ([3000, 3400], "h")


@pytest.mark.parametrize(
    "text",
    [
        "Part,Lead time (days),Price\nA,30,3000\nB,45,3400",
        "Part,Qty on hand,Min,Max\nA,3,2,8\nB,5,4,12",
        "Date,Equipment,Operating hours\n2024-01-15,A,22\n2024-01-16,A,21\n2024-01-17,A,24",
        "Date,Equipment,Running hours\n2024-01-31,A,620\n2024-02-29,A,580\n2024-03-31,A,640",
        "Date,Conveyor,Tonnes\n2024-01-15,A,22000\n2024-01-16,A,21000",
        "Date,Belt,Tonnes\n2024-01-15,A,22000\n2024-01-16,A,21000\n2024-01-17,A,23000",
    ],
)
def test_stock_lists_and_routine_reports_give_no_lives(read, text):
    reading = read(text)
    assert not reading.tables
    assert "not a table that Wearline knows" in reading.findings[0].message


def test_running_hours_by_month_are_totals_and_no_lives(read):
    (table,) = read("Month,Equipment,Running hours\nJan 2024,A,620\nFeb 2024,A,580").tables
    assert (table.kind, table.frame["operating"].tolist()) == ("totals", [620, 580])


def test_the_duration_of_a_run_is_a_life(table):
    assert table("Part,Run duration (h)\nA,3000\nA,700").frame["time"].tolist() == [3000, 700]


def test_lives_that_end_on_successive_days_are_still_lives(table):
    text = "Date,Part,Operating hours\n2024-01-15,A,2200\n2024-01-16,A,900\n2024-01-17,A,1400"
    assert table(text).frame["time"].tolist() == [2200, 900, 1400]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Part,Stock cover (days),Hours to change\nA,12,3000\nA,14,3400", "not “Hours to change”"),
        ("Date,Asset,Belt delay,Minutes\n2024-01-15,A,4,20\n2024-01-19,A,7,9", "not “Minutes”"),
        ("Date,Asset,Start hours,End hours\n2024-01-15,A,1200,1220", "no life is over 24 h"),
        ("Part,Average life (h),Qty\nA,3000,12\nB,3400,8", "each average was taken as a life"),
    ],
)
def test_a_doubtful_reading_has_a_warning(read, text, words):
    assert words in warnings(read(text))


@pytest.mark.parametrize(
    "header",
    ["Cost code", "Cost element", "Cost/h", "Hourly cost", "Cost ($/t)", "Cost YTD", "Amount (t)"],
)
def test_a_column_about_cost_is_not_added_up_and_says_so(read, header):
    reading = read(f"Date,Equipment,{header},Downtime (h)\n2024-01-15,A,4100,2")
    assert "cost" not in reading.tables[0].frame
    assert [f.column for f in reading.findings if "not the cost" in f.message] == [header]


@pytest.mark.parametrize(
    "header",
    [
        "Left life (h),Right life (h)",
        "OEM life (h),Aftermarket life (h)",
        "L10 life,L11 life",
        "Type A life,Type B life",
        "Belt no 1 life,Belt no 2 life",
        "Delivery belt (h),Return belt (h)",
        "High speed (h),Low speed (h)",
    ],
)
def test_such_words_in_the_names_of_parts_lose_no_lives(table, header):
    assert table(f"{header}\n100,300\n200,400").frame["time"].tolist() == [100, 200, 300, 400]


@pytest.mark.parametrize("header", ["Current age (h)", "Hours to date", "Hours since last change"])
def test_ages_so_far_are_parts_in_service(make_study, header):
    lives = make_study(("fitted.csv", f"Part,{header}\nA,3000\nA,700")).records.lives
    assert (lives["time"].tolist(), lives["failed"].tolist()) == ([3000, 700], [False, False])


def test_a_shift_report_with_meter_readings_gives_its_downtime(table):
    stops = table("Date,Equipment,SMU start,SMU end,Downtime (h)\n2024-01-15,A,1200,1220,4")
    assert stops.frame["duration"].tolist() == [4]


def test_a_count_of_stops_needs_no_downtime(table):
    assert len(table("Date,Equipment,Stops\n2024-01-15,A,3\n2024-01-19,A,2").frame) == 5


@pytest.mark.parametrize("other", ["Min thickness (mm)", "Nominal thickness (mm)"])
def test_the_thickness_is_the_one_that_was_measured(table, other):
    wear = table(f"Belt,Hours,{other},Measured thickness (mm)\nA,0,5,20\nA,900,5,18")
    assert wear.frame["thickness"].tolist() == [20, 18]


def test_one_thickness_for_each_belt_is_a_condition_of_its_life(table):
    lives = table("Belt,Belt thickness (mm),Hours\nA,20,3000\nB,25,3500")
    assert (lives.kind, lives.frame["time"].tolist()) == ("lives", [3000, 3500])
