"""Logs whose rows are not one stop each on its own date. Answers are worked out by hand."""

import pytest

from tests.logs.findings import told

STATUS = "ASSETNUM,ISRUNNING,CHANGEDATE,DOWNTIME,CODE,WONUM"
CHANGES = [
    "B,1,2024-01-15 02:00,4,LEAK,1000",  # went down before the export begins
    "A,0,2024-01-15 06:00,0,BRKDWN,1001",
    "A,1,2024-01-15 09:00,3,,1001",
    "B,0,2024-01-16 06:00,0,,1002",
    "A,0,2024-01-16 07:00,0,BRKDWN,1003",
    "B,1,2024-01-16 07:30,1.5,JAM,1002",
    "A,0,2024-01-16 08:00,0,BRKDWN,1004",
    "A,1,2024-01-16 12:00,5,BRKDWN,1003",
    "B,0,2024-01-17 06:00,0,JAM,1005",
]


def stops_of(study):
    stops = study.records.stops
    starts = stops["start"].dt.strftime("%d %H:%M")
    return list(zip(stops["asset"], starts, stops["hours"], strict=True))


@pytest.mark.parametrize("order", [1, -1])
def test_maximo_status_history_has_one_stop_for_each_down_and_up(make_study, order):
    study = make_study(("status.csv", "\n".join([STATUS, *CHANGES[::order]])))
    assert stops_of(study) == [
        ("B", "14 22:00", 4),
        ("A", "15 06:00", 3),
        ("B", "16 06:00", 1.5),
        ("A", "16 07:00", 5),
    ]
    assert study.records.stops["cause"].tolist() == ["LEAK", "BRKDWN", "JAM", "BRKDWN"]
    assert told(study, "still open").rows == ((10,) if order == 1 else (2,))


@pytest.mark.parametrize(
    ("header", "down", "up", "again"),
    [
        ("ASSETNUM,CHANGEDATE,ISRUNNING", "0", "1", "1"),
        ("Asset,Changed Date,Asset Up?,Downtime", "N,0:00", "Y,1:30", "Y,0:30"),
        ("Asset,Date Time,Status,Downtime (min)", "Down,", "Up,90", "Up,30"),
        ("Asset,Timestamp,Event", "Stop", "Start", "Start"),
    ],
)
def test_other_ways_to_write_down_and_up(make_study, header, down, up, again):
    text = (
        f"{header}\nA,2024-03-14 08:00,{down}\nA,2024-03-14 09:30,{up}\n"
        f"A,2024-03-15 08:00,{down}\nA,2024-03-15 08:30,{again}\n"
    )
    assert stops_of(make_study(("log.csv", text))) == [
        ("A", "14 08:00", 1.5),
        ("A", "15 08:00", 0.5),
    ]


def test_downtimes_of_one_hour_are_not_a_yes_or_no(make_study):
    text = f"{STATUS}\nA,0,2024-01-15 08:00,0,JAM,1\nA,1,2024-01-15 09:00,1,JAM,1"
    assert stops_of(make_study(("status.csv", text))) == [("A", "15 08:00", 1)]


def test_running_beside_the_changes_of_a_part_is_no_log_of_states(make_study):
    text = "Part,Change date,Running\nP,2024-01-15,N\nP,2024-02-15,N\nP,2024-03-15,Y"
    assert make_study(("log.csv", text)).records.lives["time"].tolist() == [31, 29]


def test_the_state_of_the_asset_on_a_work_order_ends_no_stop(make_study):
    text = "WONUM,ASSETNUM,REPORTDATE,ISRUNNING,Cost\n1,A,2024-01-15,1,10\n2,A,2024-01-16,1,20"
    assert make_study(("orders.csv", text)).records.stops["cost"].tolist() == [10, 20]


def test_running_again_on_a_row_with_its_own_fault_is_still_a_stop(make_study):
    text = (
        "Asset,Date,Downtime (h),Cause,Running\n"
        "A,2024-03-14 08:00,2,Belt,Y\nA,2024-03-15 08:00,3,Motor,Y\nA,2024-03-16 08:00,4,Belt,N\n"
    )
    assert make_study(("log.csv", text)).records.stops["hours"].tolist() == [2, 3, 4]


@pytest.mark.parametrize(
    ("date", "night", "order"),
    [("Shift Date", "Night", -1), *(("Date", name, 1) for name in ("N", "Nacht", "Noite", "3"))],
)
def test_night_rows_after_midnight_are_on_the_next_day(make_study, date, night, order):
    rows = [
        f"2024-03-13,{night},A,01:00,02:00",
        "2024-03-14,1,A,09:00,10:00",
        f"2024-03-14,{night},A,23:30,00:30",
        f"2024-03-14,{night},A,00:30,01:30",
    ]
    study = make_study(("log.csv", "\n".join([f"{date},Shift,Asset,From,To", *rows[::order]])))
    assert stops_of(study) == [("A", "14 01:00", 1), ("A", "14 09:00", 1), ("A", "14 23:30", 2)]
    assumed = told(study, "the day after their date")
    undone = study.with_settings({assumed.setting: assumed.options[0][0]})
    assert [start for _, start, _ in stops_of(undone)][:2] == ["13 01:00", "14 00:30"]


def test_night_rows_in_calendar_order_keep_their_date_until_the_user_says_not(make_study):
    text = (
        "Date,Shift,Asset,From,To\n2024-03-14,Night,A,23:00,24:00\n"
        "2024-03-15,Night,A,00:00,01:00\n2024-03-15,Day,A,09:00,10:00\n"
    )
    study = make_study(("log.csv", text))
    assert stops_of(study) == [("A", "14 23:00", 2), ("A", "15 09:00", 1)]
    assumed = told(study, "taken as the calendar day")
    moved = study.with_settings({assumed.setting: assumed.options[0][0]})
    assert stops_of(moved)[-1] == ("A", "16 00:00", 1)
