"""From bytes to records: the awkward files, the public logs and the templates."""

import pytest

from core.logs.templates import KIND_LABELS, template_csv

INPUTS = "tests/fixtures/inputs/"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("sap_notifications.csv", {"000010023": (3, 7.5), "000010024": (2, 39)}),
        ("overlapping_orders.csv", {"CV-01": (2, 13.5), "CV-02": (2, 6)}),
        ("sheet_per_conveyor.xlsx", {"CV-11": (2, 7.5), "CV-12": (2, 6.75)}),
    ],
)
def test_stops_and_hours(make_study, name, expected):
    stops = make_study(INPUTS + name).records.stops
    assert {a: (len(h), h.sum()) for a, h in stops.groupby("asset")["hours"]} == expected


def test_the_ledger_names_each_line_of_the_file(make_study):
    ledger = make_study(INPUTS + "overlapping_orders.csv").records.ledger.set_index("row")
    assert list(ledger.index) == list(range(2, 12))  # row 1 is the header
    assert ledger["into_row"][ledger["status"] == "merged"].to_dict() == {3: 2, 4: 2, 6: 5, 8: 7}
    assert list(ledger.index[ledger["status"] == "set aside"]) == [9, 11]


def test_a_duration_that_the_times_contradict_is_a_finding(make_study, said):
    assert said(make_study(INPUTS + "sap_notifications.csv").records, "contradicts") == (8,)


def test_replacement_dates(make_study):
    study = make_study(INPUTS + "replacement_dates.csv")
    lives = study.records.lives
    assert list(lives["time"]) == [233, 89, 232, 276, 49, 261]
    assert "".join(lives["cause_class"].str[0]) == "gsggss"
    closed = study.with_settings({"records.closing_date": "2022-12-31"}).records.lives
    assert closed[["time", "failed", "in_service"]].values.tolist()[6:] == [[248, False, True]]


def test_liner_tonnage(make_study):
    lives = make_study(INPUTS + "liner_tonnage.csv").records.lives
    kilotonnes = (lives["time"] / 1000).groupby(lives["component"]).agg(list).to_dict()
    assert kilotonnes == {"Feed side": [540, 670, 450, 715], "Cylinder": [380, 660, 525]}


def test_excavator_orders_and_cost_are_those_of_the_file(make_study, public_file, said):
    study = make_study(public_file("excavators_raw.csv"))
    stops = study.records.stops
    counts = {"A": 151, "B": 1017, "C": 992, "D": 2374, "E": 951}
    assert stops["asset"].value_counts().to_dict() == counts
    assert stops["cost"].sum() == pytest.approx(17_506_068.13, abs=0.005)
    assert len(said(study.records, "358 exact duplicate")) == 358
    assert len(study.with_settings({"records.duplicates": "drop"}).records.stops) == 5485 - 358


def test_chiller_and_loader_logs(make_study, public_file):
    chillers = make_study(public_file("ibm_chiller_work_orders.csv")).records
    assert len(chillers.assets) == 11
    assert (chillers.stops["stop_class"] == "failure").sum() == 720  # those not `preventive`
    histories = make_study(public_file("lhd_kumar_1989.csv")).records.histories
    assert histories["asset"].value_counts().to_dict() == {"A": 44, "B": 44, "C": 50}


@pytest.mark.parametrize("kind", KIND_LABELS)
def test_each_template_reads_as_its_kind_without_a_doubt(make_study, kind):
    study = make_study(("template.csv", template_csv(kind)))
    assert [table.kind for table in study.readings[0].tables] == [kind]
    assert [f.message for f in study.findings if f.level != "info"] == []


def test_a_preventive_status_is_a_preventive_suspension(make_study):
    lives = make_study(
        ("a.csv", "hours,status\n50,failed\n60,preventive\n70,running")
    ).records.lives
    assert lives[["failed", "cause_class", "in_service"]].values.tolist() == [
        [True, "", False],
        [False, "preventive", False],
        [False, "", True],
    ]
