"""Numbers, durations, dates and statuses, as people write them."""

import pandas as pd
import pytest


def column(header, *cells):
    return "\n".join([f"Asset;{header}", *(f"CV1;{cell}" for cell in cells)])


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 234,5", 1234.5), ("1'234.5", 1234.5),
        ("1\u00a0234", 1234), ("1.234.567", 1234567), ("12,34,567", 1234567), ("0,125", 0.125),
        ("1.5E+3", 1500), ("€ 12,50", 12.5), ("12.50 EUR", 12.5), ("234,50-", -234.5),
        ("(12.50)", -12.5), ("−3", -3), ("１２", 12), ('="0012"', 12),
    ],
)  # fmt: skip
def test_numbers(table, cell, value):
    assert table(column("Date;Cost", f"2024-01-15;{cell}")).frame["cost"].item() == value


@pytest.mark.parametrize(
    ("header", "cell", "hours"),
    [
        ("Downtime", "3:30", 3.5), ("Downtime", "40:00:00", 40), ("Downtime (min)", "90", 1.5),
        ("Downtime (min)", "1:30", 1.5), ("Downtime days", "2", 48), ("Downtime", "1h 30m", 1.5),
        ("Downtime", "45 min", 0.75), ("Downtime", "1 day 02:00:00", 26),
        ("Duration", "PT90M", 1.5),
        ("Ausfalldauer;Einheit", "330,00;MIN", 5.5),
    ],
)  # fmt: skip
def test_durations(table, header, cell, hours):
    assert table(column(header, cell)).frame["duration"].item() == pytest.approx(hours)


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-14 20:00", "2024-03-14T20:00:00.000Z", "2024/3/14 20:00:00", "14/03/2024 20:00",
        "3/14/24 8:00 PM", "14.03.2024 20:00 Uhr", "Mar 14, 2024 8:00 p.m.", "14-Mar-24 8 pm",
        "Thursday, 14 March 2024 20:00", "14. März 2024 20:00", "14 de marzo de 2024 20:00",
        "14-MAR-24 08.00.00.000000 PM", "20240314T200000", "45365.8333333333", "14/03/2024 20h00",
    ],
)  # fmt: skip
def test_dates(table, cell):
    assert table(column("Start", cell)).frame["start"].item() == pd.Timestamp("2024-03-14 20:00")


@pytest.mark.parametrize(
    "cell", ["2024-02-30", "2024-01-15 25:00", "2024-01-15 08:61", "#REF!", "soon"]
)
def test_an_unreadable_end_is_set_aside_not_left_open(read, cell):
    good = "2024-01-14 08:00;2024-01-14 09:00"
    reading = read(column("Start;End", good, good, f"2024-01-15 07:00;{cell}"))
    assert reading.tables[0].frame.index.tolist() == [2, 3]
    assert [(f.column, f.rows) for f in reading.findings] == [("End", (4,))]


@pytest.mark.parametrize("cell", ["", "-", "00.00.0000", "31.12.9999", "still running"])
def test_an_open_end(table, cell):
    frame = table(column("Installed;Removed", "14.01.2020;14.01.2021", f"14.01.2021;{cell}")).frame
    assert frame["removed"].isna().tolist() == [False, True]


def hours(typed):
    return ((typed.frame["end"] - typed.frame["start"]).dt.total_seconds() / 3600).tolist()


def test_offsets_give_true_hours_across_summer_time(table):
    rows = (
        "2024-03-31T01:00+01:00;2024-03-31T04:00+02:00",
        "2024-04-02 08:00 CEST;2024-04-02 07:00Z",
    )
    assert hours(table(column("Start;End", *rows))) == [2, 1]


def test_a_time_zone_gives_true_hours_for_local_times(table):
    text = column("Start;End", "2024-03-31 01:00;2024-03-31 04:00")
    assert hours(table(text)) == [3]
    assert hours(table(text, time_zone="Europe/Berlin")) == [2]


def test_a_night_shift_stop_ends_on_the_next_day(table):
    assert hours(
        table(column("Date;From;To", "2024-01-15;22:30;01:00", "2024-01-16;23:00;24:00"))
    ) == [2.5, 1]


@pytest.mark.parametrize(
    ("header", "cells", "failed"),
    [
        ("Status", "F S f", [True, False, True]),
        ("Status", "1 0", [True, False]),
        ("Censored", "1 0", [False, True]),
        ("Censor", "F C", [True, False]),
        ("Failed", "T F", [True, False]),
        ("Falla", "S N", [True, False]),
        ("Failed", "X ", [True, False]),
        ("Status", "S ", [False, True]),
        ("Anything", "Failure Suspension", [True, False]),
    ],
)
def test_statuses(table, header, cells, failed):
    text = column(f"Life;{header}", *(f"100;{cell}" for cell in cells.split(" ")))
    assert table(text).frame["failed"].tolist() == failed


def test_a_diary_keeps_its_status_beside_its_cause(table):
    rows = (
        "2020-01-14;2021-01-14;Upgrade;Suspended",
        "2021-01-14;2022-01-14;Tear;Failed",
        "2022-01-14;;;",
    )
    frame = table(column("Installed;Removed;Cause;Status", *rows)).frame
    assert frame["failed"].tolist() == [False, True, pd.NA]


@pytest.mark.parametrize("cells", [("53", "47"), ("53%", "47 %"), ("0.53", "0.47")])
def test_utilisation_is_a_fraction(table, cells):
    frame = table("Year,Utilisation (%),Coal (Mt)\n2019,{},9.5\n2020,{},9\n".format(*cells)).frame
    assert frame["time_utilisation"].tolist() == [0.53, 0.47]
    assert frame["product_t"].tolist() == [9.5e6, 9e6]


def test_lives_in_two_units_are_never_pooled(read):
    tables = read("Part,Life,Unit\nA,100,h\nB,20,days\n").tables
    assert [(t.units["time"], t.frame["time"].item()) for t in tables] == [("h", 100), ("d", 20)]


@pytest.mark.parametrize(
    ("text", "role", "value"),
    [
        ("Asset,Date,Cost (k€)\nA,2024-01-15,1.5", "cost", 1500),
        ("Part,Life (1000 h)\nA,1.5", "time", 1500),
        ("Part,Life (1000 t)\nA,1.5", "time", 1.5),
        ("Segment,Failure rate (per 1000 h),MTTR (h)\nA,2,5", "failure_rate", 0.002),
        ("Belt,Length (ft),Hours\nA,100,5", "length_m", 30.48),
        ("Year,Utilisation,Coal (MT)\n2020,0.5,9500000", "product_t", 9.5e6),
    ],
)
def test_scales_in_headers(table, text, role, value):
    assert table(text).frame[role].item() == pytest.approx(value)


def test_running_among_the_causes_does_not_make_the_others_failures(table):
    frame = table("Hours,Cause\n100,wear\n200,preventive\n300,running\n").frame
    assert "failed" not in frame
    assert frame["in_service"].tolist() == [False, False, True]


def test_a_preventive_status_is_also_the_cause(table):
    frame = table("Hours,Status\n100,failed\n200,Preventive\n").frame
    assert frame[["cause", "failed"]].to_numpy().tolist() == [["", True], ["Preventive", False]]


@pytest.mark.parametrize(
    ("name", "page"),
    [("Ćirikovac", "cp1250"), ("Nuë Bälâ-Boçnöfü", "cp1252"), ("Ørsted på vej", "cp1252")],
)
def test_a_few_accents_are_enough_to_tell_the_code_page(table, name, page):
    assert table(f"Site,Hours\n{name},812\n".encode(page)).frame["component"].item() == name
