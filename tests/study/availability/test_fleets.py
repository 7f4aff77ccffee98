"""From a stop log, a state log or monthly hours to a fleet's figures, worked out here by hand."""

import json

import numpy as np
import pandas as pd
import pytest

from core.availability.fleet.usage import time_steps
from core.common.findings import is_question
from core.report.catalog import build_report
from core.report.json_view import to_json
from core.study.availability.arrangement import arrangement
from core.study.availability.fleet.figures import all_machines
from tests.study.availability.fleet_files import MACHINES, monthly_hours, state_log, stop_log

# A day of `state_log`: 14 h working, 2 h of delay, 3 h standby, 2 h planned and 3 h broken down.
BY_HAND = {
    "availability": 19 / 24,
    "mechanical_availability": 16 / 21,
    "use_of_availability": 16 / 19,
    "utilisation": 14 / 24,
    "operating_mtbf_h": 16,
    "mttr_h": 3,
    "planned_share": 2 / 5,
}


def report(study):
    """The tables, and the sections by key, having drawn every chart."""
    built = build_report(study)
    for section in built.sections:
        for chart in section.charts if section.page == "availability" else ():
            assert chart.draw().data
    return json.loads(to_json(built))["tables"], {each.key: each for each in built.sections}


def said(section):
    return " ".join(finding.message for finding in section.findings)


@pytest.mark.parametrize("file", [state_log(), monthly_hours(), monthly_hours(wide=True)])
def test_states_and_totals_give_the_time_usage_figures_at_every_level(make_study, file):
    tables, _ = report(make_study(file))
    assert {row["fleet"]: row["machines"] for row in tables["fleets"]} == {"Truck": 3, "Loader": 2}
    assert [row["month"] for row in tables["fleet_months"]] == ["2025-01", "2025-02"]
    assert (tables["availability"], len(tables["machine_months"])) == ([], 10)
    for name in ("fleets", "fleet_machines", "fleet_months", "class_months", "machine_months"):
        for row in tables[name]:
            assert {key: row[key] for key in BY_HAND} == pytest.approx(BY_HAND), name


def test_the_waterfall_goes_from_calendar_to_working_time(make_study):
    steps = time_steps(all_machines(make_study(state_log({"Standby": "Not rostered"}))).book)
    assert [(name, round(hours / 59 / 5, 6)) for name, hours, _ in steps] == [
        ("Calendar time", 24),
        ("Not scheduled", 3),
        ("Scheduled time", 21),
        ("Planned work", 2),
        ("Failures", 3),
        ("Available time", 16),
        ("Operating time", 16),
        ("Operating delays", 2),
        ("Working time", 14),
    ]


def test_a_delay_of_unknown_use_holds_back_operating_time_until_it_is_classed(make_study):
    study = make_study(state_log({"Delay": "Waiting"}))
    tables, sections = report(study)
    assert tables["fleets"][0]["use_of_availability"] is None
    assert "8.3% of the scheduled time is in delays" in said(sections["fleet"])
    tables, _ = report(study.with_settings({"records.delays": {"Waiting": "standby"}}))
    assert tables["fleets"][0]["use_of_availability"] == pytest.approx(14 / 19)


def test_a_stop_log_agrees_with_its_rows_and_names_the_column_it_lacks(make_study):
    rows, file = stop_log(MACHINES, rates={"HT02": 3})
    tables, sections = report(make_study(file))
    on_downtime_page = {row["asset"]: row for row in tables["downtime"]}
    span = (rows["End"].max() - rows["Start"].min()) / pd.Timedelta(hours=1)
    for row in tables["fleet_machines"]:
        down = rows.loc[rows["Asset"] == row["asset"], "Hours"].sum()
        assert row["availability"] == pytest.approx(1 - down / span, abs=1e-3)
        for key in ("availability", "mtbf_h", "mttr_h", "failures"):
            assert row[key] == pytest.approx(on_downtime_page[row["asset"]][key])
        assert row["mechanical_availability"] is row["operating_mtbf_h"] is None
    assert "for lack of a column of operating hours" in said(sections["fleet"])
    assert [row["asset"] for row in tables["bad_actors"]] == ["HT02"]
    assert sections["overview"].actions[0].subject == "HT02"
    for row in tables["machines_up"]:  # these machines are independent
        assert row["logged"] == pytest.approx(row["chance"], abs=0.03)


def test_a_stop_over_the_end_of_a_month_gives_each_month_its_hours(make_study):
    text = (
        "Truck,Start,End,Type\n"
        "T1,2025-01-01 00:00,2025-01-01 10:00,Breakdown\n"
        "T1,2025-01-31 18:00,2025-02-01 18:00,Breakdown\n"
        "T1,2025-02-28 20:00,2025-03-01 00:00,Planned\n"
    )
    january, february = report(make_study(("log.csv", text)))[0]["fleet_months"]
    assert (january["availability"], january["mttr_h"]) == pytest.approx((1 - 16 / 744, 17))
    assert (february["availability"], february["failures"]) == pytest.approx((1 - 22 / 672, 0))


def test_operating_hours_beside_a_stop_log_give_the_figures_that_need_them(make_study):
    rows, file = stop_log(MACHINES)
    months = pd.period_range("2025-01", "2025-12", freq="M")
    hours = [f"{month},{name},500" for month in months for name in MACHINES]
    meters = ("hours.csv", "\n".join(["Month,Machine,Operating hours", *hours]))
    july = report(make_study(file, meters))[0]["fleet_months"][6]
    failures = ((rows["Start"].dt.month == 7) & (rows["Type"] == "Breakdown")).sum()
    assert (july["utilisation"], july["operating_mtbf_h"]) == pytest.approx(
        (500 / 744, 2500 / failures)
    )


def test_the_backlog_counts_the_orders_open_at_each_months_end(make_study):
    text = (
        "Work order,Truck,Status,Raised,Actual start,Actual finish,Work type\n"
        "1001,T1,Closed,2025-01-02,2025-01-02 06:00,2025-01-02 10:00,Breakdown\n"
        "1002,T2,Closed,2025-01-20,2025-02-10 06:00,2025-02-10 12:00,Breakdown\n"
        "1003,T1,Open,2025-02-15,,,Breakdown\n"
        "1004,T2,Open,2025-03-05,,,Planned\n"
        "1005,T2,Closed,2025-03-20,2025-03-28 06:00,2025-03-28 09:00,Planned\n"
    )
    tables, _ = report(make_study(("orders.csv", text)))
    assert [row["backlog"] for row in tables["fleet_months"]] == [1, 1, 2]
    assert tables["fleets"][0]["backlog"] == 2


def test_each_class_is_held_against_its_own_target(make_study):
    settings = {
        "plant.targets": {"availability": 0.85, "mttr_h": 4},
        "plant.fleets": {"Loader": {"targets": {"availability": 0.75, "mttr_h": 2}}},
    }
    tables, sections = report(make_study(state_log(), settings=settings))
    missed = {row["fleet"]: row["targets_missed"] for row in tables["fleets"]}
    assert missed == {"Truck": "Physical availability", "Loader": "MTTR"}
    assert "The target of 85.0% was met in 0 of 2 months." in sections["months"].headline


def test_the_machines_needed_follow_the_binomial(make_study):
    settings = {"plant.fleets": {"Truck": {"needed": 3}}}
    headline = report(make_study(monthly_hours(), settings=settings))[1]["machines_up"].headline
    # (19/24)³ = 0.496. Three or more of four are up 0.806 of the time, and of five 0.935.
    assert "up 49.6% of the time" in headline
    assert "takes 5 machines, 2 more than now" in headline


def test_machines_that_stop_together_are_not_passed_off_as_independent(make_study):
    rows, _ = stop_log(["HT01"], rates={"HT01": 2})
    alike = pd.concat(rows.assign(Asset=f"HT0{number}") for number in range(1, 5))
    sections = report(make_study(("log.csv", alike.to_csv(index=False))))[1]
    assert "down together more often" in said(sections["machines_up"])


@pytest.mark.parametrize(
    ("names", "classes"),
    [
        (MACHINES, {"HT": 3, "WL": 2}),
        (["HT01", "HT02", "HT03"], {"All machines": 3}),
        (["Truck 1", "Truck 2", "Loader 1", "Loader 2"], {"Truck": 2, "Loader": 2}),
    ],
)
def test_classes_come_from_the_names_and_can_be_corrected(make_study, names, classes):
    study = make_study(stop_log(names)[1])
    assert all_machines(study).classes.value_counts().to_dict() == classes
    moved = study.with_settings({"plant.classes": {names[0]: "Hired"}})
    assert all_machines(moved).classes[names[0]] == "Hired"


def test_a_column_of_kinds_beside_the_tags_is_the_class_and_not_the_machine(make_study):
    name, text = state_log()
    study = make_study((name, text.replace("Machine,Class", "EQMT,UNIT")))
    assert all_machines(study).classes.to_dict() == dict(
        zip(MACHINES, ["Truck"] * 3 + ["Loader"] * 2, strict=True)
    )


def test_states_in_french_are_read(make_study):
    french = {
        "Operating": "En opération",
        "Delay": "Délai opérationnel",
        "Standby": "En attente",
        "Scheduled down": "Arrêt planifié",
        "Unscheduled down": "Arrêt non planifié",
    }
    whole = all_machines(make_study(state_log(french))).whole
    assert whole[list(BY_HAND)].to_dict() == pytest.approx(BY_HAND)


@pytest.mark.parametrize(
    ("names", "in_series", "kind", "asks"),
    [
        (["Alpha", "Bravo", "Charlie", "Delta"], False, "fleet", False),
        (["Alpha", "Bravo", "Charlie", "Delta"], True, "fleet", True),
        (["CV-1", "CV-2", "CV-3", "CV-4"], False, "line", False),
        (["CV-1", "CV-2", "CV-3", "CV-4"], True, "line", False),
    ],
)
def test_stops_that_overlap_freely_make_a_fleet_of_neutral_names(
    make_study, names, in_series, kind, asks
):
    rows, _ = stop_log(names)
    if in_series:
        rows = rows[rows["Start"] >= rows["End"].cummax().shift().fillna(rows["Start"].min())]
    found = arrangement(make_study(("log.csv", rows.to_csv(index=False))))
    assert (found.kind, bool(found.question)) == (kind, asks)


def test_a_line_has_its_months_and_says_that_they_are_not_the_plants(make_study):
    tables, sections = report(make_study(stop_log(["CV-1", "CV-2", "CV-3"])[1]))
    assert (tables["fleets"], len(tables["availability"])) == ([], 1)
    assert "not the plant" in sections["months"].headline
    assert np.mean([row["availability"] for row in tables["fleet_months"]]) > 0.9


def test_a_last_stop_with_no_end_is_asked_about_and_can_count_as_downtime(make_study):
    rows, _ = stop_log(MACHINES)
    since = pd.Timestamp("2025-10-01 06:00")
    rows = rows[(rows["Asset"] != "HT01") | (rows["End"] < since)]
    lost = rows.loc[rows["Asset"] == "HT01", "Hours"].sum()
    lost += (rows["Start"].max() - since) / pd.Timedelta(hours=1)
    study = make_study(("log.csv", rows.to_csv(index=False) + f"HT01,{since},,,Breakdown\n"))
    (question,) = filter(is_question, study.findings)
    assert "is HT01 still down?" in question.message
    answered = all_machines(study.with_settings({question.setting: "still_down"}))
    assert answered.machines.loc["HT01", "down"] == pytest.approx(lost)


def test_scheduled_hours_beside_a_stop_log_are_the_base_of_availability(make_study):
    rows, file = stop_log(MACHINES)
    hours = [f"2025-{month:02},{name},220,150" for month in range(1, 13) for name in MACHINES]
    sheet = ("hours.csv", "\n".join(["Month,Machine,Scheduled hours,Operating hours", *hours]))
    tables, _ = report(make_study(file, sheet))
    expected = 1 - rows.groupby("Asset")["Hours"].sum() / (12 * 220)
    for name in ("fleet_machines", "downtime"):
        found = {row["asset"]: row["availability"] for row in tables[name]}
        assert found == pytest.approx(expected.to_dict(), abs=0.003)


def test_a_late_joiner_is_not_credited_with_the_months_before_it_came(make_study):
    rows, _ = stop_log(MACHINES)
    rows = rows[(rows["Asset"] != "HT03") | (rows["Start"] > "2025-11-15")]
    tables, sections = report(make_study(("log.csv", rows.to_csv(index=False))))
    assert (rows["Asset"] == "HT03").sum() < 20
    months = [row["month"] for row in tables["machine_months"] if row["asset"] == "HT03"]
    assert (months, tables.get("bad_actors", [])) == (["2025-11", "2025-12"], [])
    assert "HT03" in said(sections["fleet"])


def test_a_sheet_of_percentages_gives_availability_and_names_its_missing_month(make_study):
    lines = [f"Truck {n},2025-{month:02},{95 - 5 * n}" for n in (1, 2, 3) for month in (1, 2, 4)]
    tables, sections = report(
        make_study(("pa.csv", "\n".join(["Equipment,Month,Availability %", *lines])))
    )
    assert [row["availability"] for row in tables["fleet_machines"]] == pytest.approx(
        [0.8, 0.85, 0.9]
    )
    assert (tables["life"], "Mar 2025" in said(sections["fleet"])) == ([], True)
