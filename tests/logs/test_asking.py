"""Where the evidence is close or a result cannot be right, there is a question and no figure."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from core.cli import main
from core.report.catalog import build_report
from core.report.export import publish, to_html
from core.study.data.understood import understood
from core.study.downtime.trend import whole_fleet


def orders(types, texts=None, first="2024-01-03", seed=0):
    """60 orders on two pumps at uneven dates, each with 2 h down and a cost of 100."""
    days = np.random.default_rng(seed).integers(1, 9, 60).cumsum()
    rows = pd.DataFrame(
        {
            "Order": 4000 + np.arange(60),
            "Equipment": np.repeat(["PU-1", "PU-2"], 30),
            "Date": pd.Timestamp(first) + pd.to_timedelta(days, "D"),
            "Order type": np.resize(types, 60),
            "Downtime (h)": 2,
            "Actual cost": 100,
        }
    )
    return rows if texts is None else rows.assign(Description=np.resize(texts, 60))


def csv(rows):
    return rows.to_csv(index=False)


def summed(found, key):
    values = [row[key] for row in found["assets"].values()]
    return None if None in values else sum(values)


def test_codes_that_say_nothing_hold_back_failures_but_not_hours_or_cost(document):
    found = document(csv(orders(["ZA", "ZB", "ZB"])))
    (question,) = found["questions"]
    assert "which of these order types are breakdowns?" in question["message"]
    assert (question["source"], question["column"]) == ("export.csv", "Order type")
    assert question["setting"] == "records.categories"
    assert [(code["code"], code["rows"]) for code in question["codes"]] == [("ZB", 40), ("ZA", 20)]
    assert question["message"] in [
        f["message"] for f in found["findings"] if f["level"] == "warning"
    ]
    assert [summed(found, key) for key in ("failures", "mtbf_h", "mttr_h")] == [None] * 3
    assert [summed(found, key) for key in ("stops", "downtime_h", "logged_cost")] == [60, 120, 6000]


def test_report_exits_0_with_a_question_open(tmp_path, capsys):
    (tmp_path / "orders.csv").write_text(csv(orders(["ZA", "ZB"])))
    assert main(["report", str(tmp_path / "orders.csv")]) == 0
    assert len(json.loads(capsys.readouterr().out)["questions"]) == 1


def test_an_answer_holds_for_next_months_file(document):
    answer = {"records.categories": {"ZA": "failure", "ZB": "planned"}}
    found = document(csv(orders(["ZB", "ZA", "ZB"], first="2025-02-01", seed=1)), answer)
    assert found["questions"] == []
    assert summed(found, "failures") == 20


def test_a_code_is_judged_by_the_text_of_its_rows(document):
    texts = ["Bearing seized", "Monthly inspection", "Gland leaking", "500 h service"]
    found = document(csv(orders(["ZA", "ZB"], texts)))
    assert found["questions"] == []
    assert summed(found, "failures") == 30


def test_a_code_that_keeps_a_timetable_is_planned(document):
    breakdowns = orders(["Breakdown"])
    routine = orders(["ZP"]).assign(
        Order=5000 + np.arange(60),
        Date=np.resize(pd.date_range("2024-01-05", periods=30, freq="7D"), 60),
    )
    found = document(csv(pd.concat([breakdowns, routine])))
    assert found["questions"] == []
    assert summed(found, "failures") == 60


def test_hours_above_the_calendar_ask_for_their_unit(document):
    rows = orders(["Breakdown"]).drop(columns="Downtime (h)").assign(Downtime=240)
    found = document(csv(rows))
    (question,) = found["questions"]
    assert question["options"][0] == "min"
    assert (summed(found, "downtime_h"), summed(found, "failures")) == (None, 60)
    answered = document(csv(rows), {question["setting"]: "min"})
    assert (answered["questions"], summed(answered, "downtime_h")) == ([], 240)


def test_one_stop_as_long_as_the_log_is_asked_about(document):
    starts = pd.date_range("2024-03-13 06:00", periods=12, freq="71h")
    rows = pd.DataFrame({"Asset": "CV-1", "Start": starts, "End": starts + pd.Timedelta("2h")})
    rows.loc[0, "End"] = pd.Timestamp("2025-03-13 08:00")  # the year was mistyped
    found = document(csv(rows))
    (question,) = found["questions"]
    assert question["setting"] == "records.long_stops"
    assert (summed(found, "downtime_h"), summed(found, "failures")) == (None, None)
    answered = document(csv(rows), {"records.long_stops": "leave_out"})
    assert (answered["questions"], summed(answered, "downtime_h")) == ([], 22)
    assert summed(answered, "failures") == 11


def test_a_table_whose_rows_are_all_set_aside_is_asked_about(document):
    starts = pd.date_range("2024-03-13 06:00", periods=8, freq="71h")
    rows = pd.DataFrame({"Asset": "CV-1", "Start": starts, "Downtime (h)": -np.arange(1.5, 9)})
    (question,) = document(csv(rows))["questions"]
    assert "all 8 rows were set aside" in question["message"]


def test_a_log_that_loses_a_third_of_its_rows_is_asked_about(document):
    starts = pd.date_range("2024-03-13 06:00", periods=30, freq="71h")
    ends = starts + pd.to_timedelta(np.resize([2, 2, -2], 30), "h")
    text = csv(pd.DataFrame({"Asset": "CV-1", "Start": starts, "End": ends}))
    found = document(text)
    (question,) = found["questions"]
    assert "10 of its 30 rows were set aside" in question["message"]
    assert summed(found, "failures") is None
    assert summed(document(text, {question["setting"]: "leave_out"}), "downtime_h") == 40


def test_a_forecast_far_from_the_last_year_is_asked_about(make_study, document):
    rng = np.random.default_rng(3)
    days = np.sort(
        np.r_[
            0, rng.uniform(0, 1095, 60), rng.uniform(1095, 1460, 400), rng.uniform(1460, 1825, 30)
        ]
    )
    starts = (pd.Timestamp("2020-01-01") + pd.to_timedelta(days, "D")).round("min")
    text = csv(pd.DataFrame({"Asset": "CV-1", "Start": starts, "Downtime (min)": 1}))
    (question,) = document(text)["questions"]
    assert question["setting"] == "downtime.forecast_from"
    study = make_study(("log.csv", text))
    assert whole_fleet(study, "stops").forecast(365, 0.9) is None
    recent = whole_fleet(study.with_settings({question["setting"]: "recent"}), "stops")
    assert recent.forecast(365, 0.9).expected == (days > days[-1] - 365).sum()


def test_a_stray_date_does_not_stretch_the_record(document):
    rows = orders(["Breakdown"])
    usual = document(csv(rows))["assets"]["PU-2"]["mtbf_h"]
    rows.loc[3, "Date"] = pd.Timestamp("2004-01-20")
    found = document(csv(rows))
    assert found["assets"]["PU-2"]["mtbf_h"] == approx(usual)
    assert any("dated long apart" in finding["message"] for finding in found["findings"])


def test_a_bare_age_is_asked_about(document):
    text = "Roller,Age (h)\n" + "\n".join(f"R{n},{n * 731 % 1900 + 300}" for n in range(1, 9))
    found = document(text)
    (question,) = found["questions"]
    assert found["tables"]["life"] == []
    answered = document(text, {question["setting"]: "failed"})
    assert sum(row["failures"] for row in answered["tables"]["life"]) == 8


def test_machines_of_unknown_arrangement_are_not_put_in_series_unasked(document):
    starts = pd.date_range("2024-03-13 06:00", periods=90, freq="7h")
    assets = np.resize(["Alpha", "Bravo", "Charlie", "Delta", "Echo"], 90)
    text = csv(pd.DataFrame({"Asset": assets, "Start": starts, "Downtime (h)": 4}))
    found = document(text)
    assert [question["setting"] for question in found["questions"]] == ["plant.arrangement"]
    assert found["tables"]["availability"] == []
    line = document(text, {"plant.arrangement": "line"})
    assert (line["questions"], len(line["tables"]["availability"])) == ([], 1)


@pytest.mark.parametrize(
    ("text", "seems"),
    [
        ("Part no,Description,Unit price,Supplier\nA1,Idler,45.5,X\nA2,Belt,900,Y", "prices"),
        (
            "Employee,Date,Shift,Crew,Hours\nE1,2024-03-13,Day,A,12\nE2,2024-03-13,Night,B,12",
            "roster",
        ),
        (
            "Timestamp,Asset,Temperature,Vibration\n"
            + "\n".join(f"2024-03-13 0{n}:00,CV-1,6{n}.5,2.{n}" for n in range(9)),
            "sensor",
        ),
    ],
)
def test_another_sort_of_table_is_refused_by_what_it_seems(make_study, text, seems):
    study = make_study(("other.csv", text))
    (finding,) = (finding for finding in study.findings if finding.level == "error")
    assert seems in finding.message
    assert study.records.stops.empty and study.records.lives.empty


@pytest.mark.parametrize(("header", "sign"), [("Actual cost", ""), ("Actual cost (£)", "£")])
def test_a_currency_is_shown_only_if_the_file_gives_one(make_study, header, sign):
    rows = orders(["Breakdown"]).rename(columns={"Actual cost": header})
    assert make_study(("orders.csv", csv(rows))).currency == sign


def test_the_sample_cells_of_a_question_stay_out_of_a_report(make_study):
    study = make_study(
        (
            "lives.csv",
            "Life (h),End code\n" + "\n".join(f"{n + 9}00,ACC-{n % 2 + 1}00" for n in range(12)),
        )
    )
    assert any("ACC-100" in finding.message for finding in study.findings)
    page = to_html(publish(build_report(study), study))
    assert "a question is open" in page and "ACC-100" not in page


def test_a_machine_that_only_ran_counts_in_its_fleet(document):
    days = pd.date_range("2024-03-13", periods=11)
    rows = pd.DataFrame(
        {"Start": days[:-1] + pd.Timedelta("6h"), "End": days[1:] + pd.Timedelta("6h")}
    )
    first = rows.assign(Truck="HT-1", State=np.resize(["Operating", "Breakdown"], 10))
    found = document(csv(pd.concat([first, rows.assign(Truck="HT-2", State="Operating")])))
    assert [row["availability"] for row in found["assets"].values()] == [0.5, 1]
    assert found["tables"]["fleets"][0]["availability"] == 0.75


def test_months_across_the_page_are_totals(document):
    text = "Downtime hours\n\nMachine,Jan 2024,Feb 2024,Mar 2024\nCV-1,5,7.5,0\nCV-2,12,1,3"
    found = document(text)
    assert {name: row["downtime_h"] for name, row in found["assets"].items()} == {
        "CV-1": 12.5,
        "CV-2": 16,
    }
    assert summed(found, "failures") is None


def test_months_as_excel_serials_are_dates(document):
    rows = [f"{day},WL-{n},400,{n * 8}" for day in (45748, 45778, 45809) for n in (1, 2)]
    found = document("\n".join(["Month,Equipment,Scheduled,Down", *rows]))
    assert [row["availability"] for row in found["assets"].values()] == approx([0.98, 0.96])


def test_inspections_with_survivors(document):
    text = "Inspection (h),Found cracked,Still in service\n1000,2,48\n2000,5,43\n3000,9,34"
    (life,) = document(text)["tables"]["life"]
    assert (life["failures"], life["suspensions"]) == (16, 34)


@pytest.mark.parametrize("header", ["Conveyor", "Where"])
def test_each_inspected_set_has_its_own_survivors(document, header):
    rows = [f"{header},Inspection (h),Found cracked,Still in service"]
    rows += ["North,1000,2,48", "North,2000,5,43", "North,3000,9,34"]
    rows += ["South,1000,1,29", "South,2000,3,26", "South,3000,6,20"]
    found = document("\n".join(rows))["tables"]["life"]
    assert [sum(life[key] for life in found) for key in ("failures", "suspensions")] == [26, 54]


def test_an_age_since_new_at_failure_is_no_survivor(document):
    text = "Age at failure (h since new)\n900\n400\n1500\n700"
    (life,) = document(text)["tables"]["life"]
    assert (life["failures"], life["suspensions"]) == (4, 0)


def test_a_stray_word_does_not_turn_a_corrective_order_into_a_delay(document):
    rows = orders(["Repair"] * 14 + ["Filling Operations"] + ["Inspection"] * 15)
    rows["Preventive"] = (rows == "Inspection").any(axis=1)
    assert summed(document(csv(rows)), "failures") == (~rows["Preventive"]).sum() == 30


def test_two_kinds_of_total_row_are_both_in_the_ledger(make_study):
    rows = [f"CV1,2024-01-{day},1" for day in range(13, 19)]
    text = "\n".join(["Asset,Date,Downtime (h)", *rows, "Total,,6", "CV2,2024-01-20,4", ",,10"])
    assert make_study(("log.csv", text)).records.ledger["row"].tolist() == list(range(2, 11))


def test_every_column_of_downtime_is_named(make_study):
    rows = [f"2024-01-{day},CV{day % 2},{day % 3},{day % 5}" for day in range(13, 29)]
    study = make_study(("log.csv", "\n".join(["Date,Conveyor,Mech hrs,Elec hrs", *rows])))
    assert understood(study).endswith("Downtime is from “Mech hrs” and “Elec hrs”.")


def test_what_was_understood_is_said(make_study):
    rows = orders(["Breakdown", "Preventive", "Preventive"]).drop(columns="Downtime (h)")
    last = f"{rows['Date'].max():%B %Y}"
    assert understood(make_study(("orders.csv", csv(rows)))) == (
        f"60 work orders of 2 machines, January 2024 to {last}: 20 breakdowns and repairs, "
        "40 planned. No downtime column. Cost is from “Actual cost”."
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_order_of_rows_and_columns_changes_nothing(document, seed):
    texts = ["Bearing seized", "Monthly inspection", "Gland leaking", "500 h service"]
    rows = orders(["ZA", "ZB"], texts).assign(**{"Labour hours": 7, "Estimated cost": 90})
    shuffled = rows.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
    found = document(csv(shuffled))
    assert [summed(found, key) for key in ("failures", "downtime_h", "logged_cost")] == [
        30,
        120,
        6000,
    ]
