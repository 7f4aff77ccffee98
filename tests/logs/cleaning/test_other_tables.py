"""Layouts, known parameters, histories and wear."""

import pytest


def test_mean_times_become_rates_in_one_unit(table, clean):
    layout = clean(table("layout", "name,mtbf,mttr\nPit,50,6", mtbf="d", mttr="h")).layout
    row = layout.iloc[0]
    assert (row["failure_rate"], row["repair_rate"]) == pytest.approx((0.02, 4))
    assert list(row[["segment", "unit", "units", "required", "standby"]]) == [
        "Pit",
        "d",
        1,
        1,
        "cold",
    ]


def test_an_impossible_segment_is_an_error(table, clean):
    layout = "segment,units,required,failure_rate,repair_rate,standby\nA,1,2,1,1,\nB,2,1,1,1,Hot"
    records = clean(table("layout", layout))
    assert [(f.level, f.rows) for f in records.findings] == [("error", (2,))]
    assert list(records.layout["standby"]) == ["running"]


def test_parameters_must_be_positive_and_the_later_row_stands(table, clean, said):
    records = clean(table("parameters", "component,beta,eta\nA,2,10\nB,0,10\nA,3,10", eta="h"))
    assert list(records.parameters["beta"]) == [3]
    assert (said(records, "above zero"), said(records, "other figures")) == ((3,), (2,))


def test_gaps_add_up_to_ages_for_each_asset(table, clean):
    histories = clean(table("histories", "asset,gap\nA,5\nB,7\nA,3", gap="h")).histories
    assert histories.values.tolist() == [
        ["A", 5, True, "h"],
        ["A", 8, True, "h"],
        ["B", 7, True, "h"],
    ]


def test_thickness_and_dates_become_wear_and_age(table, clean):
    readings = "position,date,thickness\nx,2024-01-31,17\nx,2024-01-01,20\ny,2024-01-01,19"
    wear = clean(table("wear", readings, thickness="mm")).wear
    assert wear[["age", "wear"]].values.tolist() == [[30, 3], [0, 0], [0, 0]]
    assert list(wear.loc[0, ["unit", "wear_unit"]]) == ["d", "mm"]


def test_a_segment_with_no_rates_stays_for_a_log_to_supply_them(table, clean):
    records = clean(table("layout", "segment,failure_rate,repair_rate\nA,,\nB,1,2"))
    assert list(records.layout["failure_rate"].isna()) == [True, False]
    assert not records.findings
