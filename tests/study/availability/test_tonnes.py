"""From a layout with stockpiles, capacities and crews to tonnes, changes and messages."""

import json

import pytest

from core.common.findings import InputError
from core.report.catalog import build_report
from core.report.export import to_html
from core.report.json_view import to_json
from core.report.section import Report
from core.report.sections.availability.page import sections
from core.study.availability import editing
from core.study.availability.outline import plant_outline
from core.study.examples import load_example

TWINS = ("layout.csv", "Segment,MTBF (h),MTTR (h)\nCrusher,100,10\nMill,100,10\n")
PILE = {
    "plant.tonnes_per_hour": 1000,
    "plant.stockpiles": {"Coarse ore": {"after": "Crusher", "tonnes": 10_000}},
}
FULL = 1000 * 8760


def result(study):
    document = json.loads(to_json(Report("", tuple(sections(study)))))
    return document["tables"], " ".join(finding["message"] for finding in document["findings"])


def closed_form(hours):
    return 1 / (1.1 + 0.2 / (2 + 0.11 * hours))


def test_tonnes_the_curve_and_a_larger_stockpile_follow_the_closed_form(make_study):
    larger = [{"target": "Coarse ore", "kind": "stockpile", "tonnes": 30_000, "cost": 1}]
    tables, _ = result(make_study(TWINS, settings=PILE | {"plant.changes": larger}))
    (row,) = tables["throughput"]
    assert row["efficiency"] == pytest.approx(0.858726, abs=0.001)
    assert row["tonnes_per_year"] == pytest.approx(row["efficiency"] * FULL)
    assert row["tonnes_lower"] < row["tonnes_per_year"] < row["tonnes_upper"]
    for point in tables["stockpile_sizes"]:
        hours = 1e12 if point["tonnes"] is None else point["tonnes"] / 1000
        assert point["efficiency"] == pytest.approx(closed_form(hours), abs=0.002)
    (change,) = tables["plant_changes"]
    gain = (closed_form(40) - closed_form(10)) * FULL
    assert change["tonnes_per_year"] == pytest.approx(gain, rel=0.04)


def test_another_crew_gains_what_the_repair_queue_says_and_wins_the_budget(make_study):
    settings = {
        "plant.tonnes_per_hour": 1000,
        "plant.during_stop": "run_on",
        "plant.crews": {"Fitters": {"size": 1}},
        "plant.budget": 100,
        "plant.changes": [
            {"target": "Fitters", "kind": "crew", "cost": 100},
            {"target": "Mill", "kind": "faster_repair", "cut": 0.02, "cost": 100},
        ],
    }
    study = make_study(TWINS, settings=settings)
    best = result(study)[0]["plant_changes"][0]
    assert best["tonnes_per_year"] == pytest.approx((1 / 1.21 - 1 / 1.22) * FULL, rel=0.08)
    advice = next(each for each in sections(study) if each.key == "availability_changes")
    assert "add a crew to Fitters." in advice.headline


def test_the_silos_leave_the_published_figures_and_are_drawn_in_the_report():
    study = load_example("coal_silos").study
    tables, _ = result(study)
    assert tables["availability"][0]["availability"] == pytest.approx(0.9153789, abs=1e-7)
    # No stockpile can do better than the part of the line after it.
    assert 0.9153789 < tables["throughput"][0]["efficiency"] < 0.939
    layout = next(each for each in sections(study) if each.key == "availability_layout")
    assert "Silos" in layout.charts[0].draw().to_json()
    assert layout.charts[0].caption in to_html(build_report(study))


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        (
            {"plant.segments": {"Mill": {"after": "Crusher"}, "Crusher": {"after": "Mill"}}},
            "a loop: “Crusher” follows “Mill” follows “Crusher”",
        ),
        ({"plant.segments": {"Crusher": {"after": "Coarse ore"}}}, "a loop"),
        ({"plant.stockpiles": {"Fines": {"after": "Screen", "tonnes": 5}}}, "Screen"),
        ({"plant.crews": {"Fitters": {"segments": ["Kiln"]}}}, "Kiln"),
    ],
)
def test_a_loop_or_a_missing_segment_is_named_and_gives_no_tonnes(make_study, settings, named):
    tables, remarks = result(make_study(TWINS, settings=PILE | settings))
    assert named in remarks
    assert not tables.get("throughput")


def test_a_negative_size_is_named(make_study):
    with pytest.raises(InputError, match=r"Coarse ore.*tonnes"):
        make_study(
            TWINS, settings={"plant.stockpiles": {"Coarse ore": {"after": "A", "tonnes": -5}}}
        )


def test_a_stockpile_without_a_throughput_is_said_to_be_left_out(make_study):
    tables, remarks = result(make_study(TWINS, settings=PILE | {"plant.tonnes_per_hour": None}))
    assert "throughput in t/h" in remarks
    assert not tables.get("throughput")


def test_a_layout_table_can_hold_capacities_and_stockpiles(make_study):
    text = (
        "Segment,MTBF (h),MTTR (h),Capacity (t/h),Stockpile (t)\n"
        "Crusher,100,10,1000,40000\nMill,100,10,1000,\n"
    )
    tables, _ = result(make_study(("layout.csv", text), settings={"plant.tonnes_per_hour": 1000}))
    assert tables["throughput"][0]["efficiency"] == pytest.approx(0.883978, abs=0.001)


def test_a_renamed_segment_keeps_its_stockpile_and_its_crew(make_study):
    typed = {name: {"mtbf_h": 100, "mttr_h": 10} for name in ("Crusher", "Mill")}
    crews = {"Fitters": {"segments": ["Crusher"]}}
    study = make_study(settings=PILE | {"plant.segments": typed, "plant.crews": crews})
    shown = editing.segment_frame(study, per_day=False)
    edited = shown.replace({"segment": {"Crusher": "Sizer"}})
    route = plant_outline(study.with_settings(editing.segment_changes(study, shown, edited))).route
    assert (route.order, route.problems) == (("Sizer", "Mill"), ())
    assert (route.stockpiles[0].after, route.crews[0].segments) == ("Sizer", ("Sizer",))


def test_a_segment_that_is_too_small_is_the_first_action(make_study):
    settings = {"plant.tonnes_per_hour": 1000, "plant.segments.Mill.capacity_tph": 600}
    first = build_report(make_study(TWINS, settings=settings)).sections[0].actions[0]
    assert first.text.startswith("Raise the capacity of Mill to 1,000")
    assert first.tonnes.value == pytest.approx(0.4 * FULL / 1.2, rel=0.005)
