"""From files and settings to the availability tables, findings and actions."""

import json
import runpy
from pathlib import Path

import pandas as pd
import pytest

from core.common.findings import InputError
from core.report.json_view import to_json
from core.report.section import Report
from core.report.sections.availability.page import sections, simulation_section
from core.study.availability import editing, evidence
from core.study.availability.model import plant_model
from core.study.availability.simulation import simulate_plant
from core.study.examples import load_example

DATA = Path(__file__).parents[3] / "data"
LAYOUT, LOG = "data/coal_plant_segments.csv", "data/coal_plant_log_simulated.csv"
SMALL_LOG = (
    "log.csv",
    "Asset,Start,End,Type\n"
    "CV1,2024-01-01 06:00,2024-01-01 10:00,Breakdown\n"
    "CV2,2024-01-02 06:00,2024-01-02 12:00,Breakdown\n"
    "CV1,2024-01-05 08:00,2024-01-05 10:00,Breakdown\n",
)


def result(study):
    """The JSON of the page's sections, having also drawn every chart."""
    found = tuple(sections(study))
    for chart in (chart for section in found for chart in section.charts):
        assert chart.draw().data
    document = json.loads(to_json(Report("", found)))
    return document["tables"], " ".join(finding["message"] for finding in document["findings"])


@pytest.fixture
def assigned():
    return load_example("coal_log").study


def test_the_published_layout_gives_the_published_figures_in_days(make_study):
    tables, remarks = result(make_study(LAYOUT))
    (row,) = tables["availability"]
    assert row["availability"] == pytest.approx(0.9153789, abs=5e-8)
    found = [row["mtbf"], row["mean_up_time"], row["mttff"]]
    assert found == pytest.approx([40.8430, 37.3869, 37.3958], abs=5e-5)
    assert (row["unit"], row["availability_lower"], remarks) == ("d", None, "")
    assert tables["plant_segments"][0]["segment"] == "S5"


def test_a_log_alone_puts_its_assets_in_series(make_study):
    (row,) = result(make_study(SMALL_LOG))[0]["availability"]
    assert [row["availability"], row["observed_availability"]] == pytest.approx([0.88, 0.88])
    assert (row["mtbf"], row["unit"]) == (pytest.approx(100 / 3), "h")
    assert row["availability_lower"] < 0.88 < row["availability_upper"]


def test_planned_work_around_a_failure_keeps_its_whole_length(make_study):
    planned = "CV1,2024-01-01 08:00,2024-01-01 16:00,Planned\n"
    totals = plant_model(make_study(("log.csv", SMALL_LOG[1] + planned))).evidence.totals
    assert (totals.failed, totals.running) == (12, 82)


def test_a_segment_that_cannot_fail_takes_nothing_away(make_study):
    table = "segment,failure_rate_per_day,repair_rate_per_day\nA,0,1\nB,0.25,1\n"
    tables, remarks = result(make_study(("plant.csv", table)))
    assert tables["availability"][0]["availability"] == pytest.approx(0.8)
    assert "A cannot stop the plant" in remarks


def test_rates_from_a_long_simulated_log_contain_the_true_ones(make_study, assigned):
    text = runpy.run_path(str(DATA / "simulate_coal_plant_log.py"))["log_text"](25_000, seed=1)
    study = make_study(("long.csv", text)).with_settings(assigned.settings)
    tables, remarks = result(study.with_settings({"plant.confidence": 0.99}))
    truth = pd.read_csv(DATA / "coal_plant_segments.csv", index_col="segment")
    assert len(tables["segment_rates"]) == 6
    for row in tables["segment_rates"]:
        for rate in ("failure_rate", "repair_rate"):
            true = truth.loc[row["segment"], f"{rate}_per_day"] / 24
            assert row[f"{rate}_lower"] < true < row[f"{rate}_upper"]
    (row,) = tables["availability"]
    assert row["availability_lower"] < 0.9153789 < row["availability_upper"]
    assert row["availability"] == pytest.approx(row["observed_availability"], abs=1e-3)
    assert remarks == ""


def test_a_conveyor_that_never_failed_has_a_bound_and_no_rate(assigned):
    tables, _ = result(assigned)
    row = next(row for row in tables["conveyor_rates"] if row["conveyor"] == "S4-C1")
    assert (row["failures"], row["failure_rate"]) == (0, None)
    assert row["failure_rate_upper"] * row["exposure"] == pytest.approx(2.9957, abs=1e-4)
    segment = next(row for row in tables["plant_segments"] if row["segment"] == "S4")
    assert 0 < segment["failure_rate"] < row["failure_rate_upper"]


def test_an_asset_with_only_planned_work_is_allowed_for_but_gets_no_action(make_study):
    study = make_study(("log.csv", SMALL_LOG[1] + "CV3,2024-01-03 08:00,2024-01-03 16:00,Planned"))
    tables, remarks = result(study)
    assert tables["availability"][0]["availability"] == pytest.approx(80 / (80 + 12 + 0.5 * 4))
    assert "no failure in CV3" in remarks
    assert {a.subject for section in sections(study) for a in section.actions} == {"CV1", "CV2"}


def test_typed_rates_override_the_log_for_a_conveyor_or_a_segment(make_study):
    typed = {
        "plant.conveyors": {"CV1": {"segment": "A", "mtbf_h": 200}, "CV2": {"segment": "A"}},
    }
    study = make_study(SMALL_LOG, settings=typed)
    assert plant_model(study).steady.availability == pytest.approx(1 / (1 + 3 / 200 + 6 / 88))
    study = study.with_settings({"plant.segments.A": {"failure_rate_per_day": 2.4, "mttr_h": 5}})
    assert plant_model(study).steady.availability == pytest.approx(1 / 1.5)
    assert plant_model(study).availability_interval is None


def test_a_log_beside_a_layout_table_is_used_once_it_is_assigned(make_study, assigned):
    both = make_study(LAYOUT, LOG)
    tables, remarks = result(both)
    assert tables["availability"][0]["availability"] == pytest.approx(0.9153789)
    assert "23 conveyors with no segment" in remarks
    tables, _ = result(both.with_settings(assigned.settings))
    sources = {row["segment"]: row["rates_from"] for row in tables["plant_segments"]}
    assert (sources["S5"], sources["S4"]) == ("log", "layout table")


@pytest.mark.parametrize("cells", ["two,1,0.015", "1,3,0.015", "1,1,-1"])
def test_a_layout_row_that_could_not_be_read_is_named_beside_the_result(make_study, cells):
    table = (DATA / "coal_plant_segments.csv").read_text().replace("1,1,0.015", cells)
    study = make_study(("plant.csv", table))
    remarks = result(study)[1]
    assert "row 6" in remarks
    assert "leaves that segment out" in remarks or "without this segment" in remarks
    assert any(i.doubt and "too high" in i.text for s in sections(study) for i in s.insights)


def test_a_segment_whose_rate_could_not_be_read_gives_no_availability(make_study):
    table = (DATA / "coal_plant_segments.csv").read_text().replace("0.015", "high")
    tables, remarks = result(make_study(("plant.csv", table)))
    assert not len(tables["availability"])
    assert "Segment S5: It has no MTBF" in remarks


def test_the_log_is_measured_once_whatever_is_typed(make_study, monkeypatch):
    study = make_study(SMALL_LOG)
    before = plant_model(study).steady.availability
    monkeypatch.setattr(evidence, "measure_exposure", None)
    monkeypatch.setattr(evidence, "reduce_stops", None)
    typed = study.with_settings({"plant.conveyors.CV1.mttr_h": 1, "plant.budget": 5})
    assert plant_model(typed).steady.availability > before
    assert plant_model(typed.with_settings({"plant.budget": 6})) is plant_model(typed)


@pytest.mark.parametrize(
    "file, settings, message",
    [
        (("o.csv", "Equipment,Order,Start date\nA,1,2024-01-13\nA,2,2024-02-19"), {}, "how long"),
        (("o.csv", "Asset,Start,End\nA,2024-01-13 06:00,2024-01-13 09:00"), {}, "never ran"),
        (LAYOUT, {"plant.segments.S6.required": 3}, "Segment S6: It needs 3 tracks but has 2"),
        (LAYOUT, {"plant.segments.S7.mtbf_h": 100}, "Segment S7: It has no MTTR"),
        (SMALL_LOG, {"plant.conveyors.CV1.track": 2, "plant.segments.CV1.tracks": 1}, "track 2"),
        (SMALL_LOG, {"plant.conveyors": {n: {"exclude": True} for n in ("CV1", "CV2")}}, "no segm"),
    ],
)
def test_what_cannot_be_modelled_says_why(make_study, file, settings, message):
    tables, remarks = result(make_study(file, settings=settings))
    assert tables["availability"] == []
    assert message in remarks


def test_regular_failures_contradict_constant_rates_and_narrow_the_years(make_study):
    starts = pd.Timestamp("2024-01-01 06:00") + pd.to_timedelta(
        [100 * n + 7 * (n % 3) for n in range(40)], unit="h"
    )
    log = pd.DataFrame({"Asset": "A", "Start": starts, "Downtime hours": [4, 5] * 20})
    study = make_study(("log.csv", log.to_csv(index=False)), settings={"plant.simulation.years": 1})
    assert "contradicts constant rates" in result(study)[1]
    fitted = simulate_plant(study).simulation
    constant = simulate_plant(
        study.with_settings({"plant.simulation.rates": "constant"})
    ).simulation
    assert fitted.downtime.std() < constant.downtime.std() / 5
    assert fitted.availability == pytest.approx(constant.availability, abs=1e-3)


def test_costs_give_payback_scenarios_and_the_best_set(make_study):
    changes = [
        {"target": "S5", "kind": "standby", "cost": 600_000, "scenarios": ["Build"]},
        {"target": "S5", "kind": "fewer_failures", "cut": 0.8, "cost": 500_000},
        {"target": "S1", "kind": "standby", "cost": 400_000, "scenarios": ["Build"]},
        {"target": "S9", "kind": "standby", "cost": 1},
    ]
    settings = {"plant.changes": changes, "plant.budget": 1_100_000, "plant.tonnes_per_hour": 800}
    study = make_study(LAYOUT, settings=settings | {"cost.downtime_per_hour": 1000})
    tables, remarks = result(study)
    hours, row = (0.9570983 - 0.9153789) * 8760, tables["plant_changes"][0]
    found = [row[key] for key in ("tonnes_per_year", "money_per_year", "payback_months")]
    assert found == pytest.approx([800 * hours, 1000 * hours, 12 * 600 / hours], rel=1e-5)
    build, best = tables["plant_scenarios"]
    assert (build["cost"], build["includes"]) == (1_000_000, best["includes"])
    assert "S9" in remarks


def test_the_overview_gets_ranged_hours_and_money_only_from_a_cost(assigned):
    def first_action(study):
        return next(action for section in sections(study) for action in section.actions)

    action = first_action(assigned.with_settings({"cost.downtime_per_hour": None}))
    assert (action.subject, action.money) == ("S5", None)
    assert action.hours.low < action.hours.value < action.hours.high
    priced = first_action(assigned.with_settings({"cost.downtime_per_hour": 10}))
    assert priced.money.high == pytest.approx(10 * action.hours.high)


def test_the_simulation_joins_a_report_only_on_request(make_study):
    study = make_study(LAYOUT)
    assert "availability_simulation" not in [section.key for section in sections(study)]
    tables, remarks = result(study.with_settings({"plant.simulation.in_reports": True}))
    assert [row["percentile"] for row in tables["plant_years"]] == [10, 50, 90]
    assert "agrees with the Markov model" in remarks


def test_preventive_replacement_pays_only_with_wear_out(make_study):
    def verdict(beta):
        typed = {"beta": beta, "replace_after_h": 5000, "replacement_takes_h": 8}
        study = make_study(LAYOUT, settings={"plant.segments.S5": typed})
        return simulation_section(study).findings[0].message

    assert "replacement avoids" in verdict(3)
    assert "replacement adds" in verdict(1)


def test_a_plant_of_200_conveyors_with_20_standbys_has_every_view(make_study):
    rows = "".join(f"S{n},{2 - (n >= 20)},1,{0.001 + n / 1e5},0.5\n" for n in range(180))
    header = "segment,units,required,failure_rate_per_day,repair_rate_per_day\n"
    tables, _ = result(make_study(("plant.csv", header + rows)))
    last = tables["plant_point_availability"][-1]
    steady = tables["availability"][0]["availability"]
    assert last["availability"] == pytest.approx(steady, abs=4 * last["standard_error"])


def test_editing_the_layout_writes_only_what_changed(make_study):
    study = make_study(LAYOUT)
    shown = editing.segment_frame(study, per_day=False)
    assert editing.segment_changes(study, shown, shown) == {}
    edited = shown.copy()
    edited.loc[4, "tracks"] = 2
    changes = editing.segment_changes(study, shown, edited)
    assert changes == {("plant", "segments", "S5", "tracks"): 2}
    assert plant_model(study.with_settings(changes)).steady.availability == pytest.approx(0.9570983)

    added = pd.DataFrame([{"segment": "S.7", "mtbf_h": 1000.0, "mttr_h": 5.0}])
    study = study.with_settings(
        editing.segment_changes(study, shown, pd.concat([shown[1:], added]))
    )
    assert [s.key for s in plant_model(study).layout.segments][::5] == ["S2", "S.7"]
    with pytest.raises(InputError, match="Two rows have the segment S1"):
        editing.segment_changes(study, shown, pd.concat([shown, shown[:1]]))


def test_renaming_a_segment_keeps_its_conveyors(make_study):
    study = make_study(SMALL_LOG)
    shown = editing.segment_frame(study, per_day=False)
    changes = editing.segment_changes(study, shown, shown.replace({"segment": {"CV1": "Feed"}}))
    model = plant_model(study.with_settings(changes))
    assert [segment.key for segment in model.layout.segments] == ["Feed", "CV2"]
    assert model.steady.availability == pytest.approx(0.88)


def test_a_simulation_that_is_refused_leaves_the_other_results(make_study):
    settings = {"plant.simulation.in_reports": True, "plant.segments.S5.replace_after_h": 900}
    tables, remarks = result(make_study(LAYOUT, settings=settings))
    assert tables["availability"] and "no time for the replacement" in remarks


def test_a_rate_typed_one_way_replaces_the_other(make_study):
    study = make_study(LAYOUT, settings={"plant.segments.S1.mtbf_h": 48})
    shown = editing.segment_frame(study, per_day=True)
    assert shown.loc[0, "failure_rate_per_day"] == 0.5
    edited = shown.replace({"failure_rate_per_day": {0.5: 0.006}})
    study = study.with_settings(editing.segment_changes(study, shown, edited))
    assert plant_model(study).steady.availability == pytest.approx(0.9153789)


def test_costs_typed_beside_the_suggestions_become_settings(make_study):
    study = make_study(LAYOUT)
    edited = editing.change_frame(study)
    edited.loc[0, ["cut_percent", "cost", "scenarios"]] = [45, 1000, "A, B"]
    first, second, *_ = study.with_settings(
        editing.change_changes(study, edited)
    ).settings.plant.changes
    assert (first.target, first.cut, first.cost, first.scenarios) == ("S5", 0.45, 1000, ("A", "B"))
    assert (second.cut, second.cost) == (None, None)


def test_the_overview_is_told_when_the_layout_leaves_the_log_unused(make_study):
    study = make_study("data/coal_plant_log_simulated.csv", "data/coal_plant_segments.csv")
    doubts = [i.text for section in sections(study) for i in section.insights if i.doubt]
    assert any("leaves out the stops of 23 assets" in text for text in doubts)
