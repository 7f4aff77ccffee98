import numpy as np
import pandas as pd
import pytest

from core.report.sections.downtime.page import sections
from core.study.downtime.pareto import downtime
from core.study.downtime.trend import whole_fleet
from core.study.life.trend_check import part_trend_findings

LOG = (
    "log.csv",
    "Asset,Start,End,Type,Cause,Cost\n"
    "A,2024-01-01 00:00,2024-01-01 04:00,Breakdown,Idler,100\n"
    "A,2024-01-15 08:00,2024-01-15 10:00,Breakdown,Tear,50\n"
    "A,2024-01-20 08:00,2024-01-20 18:00,Planned,Service,\n"
    "B,2024-01-25 08:00,2024-01-25 09:00,Breakdown,Idler,10\n"
    "C,2024-03-10 23:30,2024-03-11 00:00,Shift change,,\n",
)
HOURS_COVERED = 70 * 24


def tables(study):
    return {table.key: table.build() for section in sections(study) for table in section.tables}


def orders(**days_by_asset):
    start = pd.Timestamp("2015-01-01")
    rows = [
        f"{asset},{start + pd.Timedelta(days=day):%Y-%m-%d %H:%M},0.1\n"
        for asset, days in days_by_asset.items()
        for day in days
    ]
    return "orders.csv", "Asset,Start,Downtime (h)\n" + "".join(rows)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("sap_notifications.csv", {"000010023": [3, 7.5], "000010024": [2, 39]}),
        ("overlapping_orders.csv", {"CV-01": [2, 13.5], "CV-02": [2, 6]}),
        ("sheet_per_conveyor.xlsx", {"CV-11": [2, 7.5], "CV-12": [2, 6.75]}),
    ],
)
def test_awkward_logs_give_their_known_totals(make_study, name, expected):
    table = tables(make_study(f"tests/fixtures/inputs/{name}"))["downtime"].set_index("asset")
    assert table[["stops", "downtime_h"]].T.to_dict("list") == expected


def test_mtbf_and_mttr_count_failures_only_whatever_is_included(make_study):
    for planned, stops, hours in ((True, 3, 16), (False, 2, 6)):
        study = make_study(LOG, settings={"downtime.include_planned": planned})
        a = tables(study)["downtime"].set_index("asset").loc["A"]
        assert (a.stops, a.downtime_h, a.mttr_h) == (stops, hours, 3)
        assert a.mtbf_h == pytest.approx((HOURS_COVERED - 16) / 2)
    assert downtime(study).total["mtbf_h"] == pytest.approx((3 * HOURS_COVERED - 17.5) / 3)


def test_delays_can_be_left_out_and_the_page_says_so(make_study):
    study = make_study(LOG, settings={"downtime.include_delays": False})
    assert tables(study)["downtime"].set_index("asset").stops.to_dict() == {"A": 3, "B": 1, "C": 0}
    assert any("delays: 1 stop" in finding.message for finding in sections(study)[0].findings)


def test_lost_production_is_added_to_the_logged_cost_unless_turned_off(make_study):
    study = make_study(LOG, settings={"cost.downtime_per_hour": 1000})
    assert downtime(study).total["cost"] == 160 + 17_500
    assert (
        downtime(study.with_settings({"downtime.add_lost_production": False})).total["cost"] == 160
    )


def test_every_split_adds_up_to_the_same_total_and_empty_months_are_kept(make_study):
    found = tables(make_study(LOG))
    for key in ("downtime", "downtime_by_cause", "downtime_by_category", "downtime_by_month"):
        assert (found[key].stops.sum(), found[key].downtime_h.sum()) == (5, 17.5)
    assert found["downtime_by_month"].downtime_h.tolist() == [17, 0, 0.5]


def test_looking_into_one_asset_changes_neither_the_asset_table_nor_the_overview(make_study):
    study = make_study(LOG)
    only_b = study.with_settings({"downtime.asset": "B"})
    assert tables(only_b)["downtime_by_cause"].cause.tolist() == ["Idler"]
    assert tables(only_b)["downtime"].equals(tables(study)["downtime"])
    assert sections(only_b)[0].insights == sections(study)[0].insights


def test_an_asset_bought_late_or_sold_early_is_not_credited_with_the_quiet_years(make_study):
    steady = {"Old": range(0, 2001, 10), "New": range(1500, 2001, 10), "Sold": range(0, 501, 10)}
    study = make_study(orders(**steady))
    assert downtime(study).assets.frame().mtbf_h.tolist() == pytest.approx([240] * 3, rel=0.03)
    fleet = whole_fleet(study, "stops")
    assert not fleet.worsening
    assert fleet.forecast(100, 0.9).expected == pytest.approx(20, rel=0.1)
    whole_log = study.with_settings({"downtime.record_span": "log"})
    assert downtime(whole_log).assets.frame().mtbf_h["New"] > 900


def test_a_hole_in_the_records_is_pointed_out(make_study):
    study = make_study(orders(A=[*range(100), *range(600, 700)], B=range(0, 700, 7)))
    warnings = [f.message for f in sections(study)[0].findings if f.level == "warning"]
    assert len(warnings) == 1
    assert "for A (501\u00a0d)." in warnings[0]


def test_the_overview_is_told_of_failures_and_not_of_planned_work(make_study):
    texts = [insight.text for insight in sections(make_study(LOG))[0].insights]
    assert "only failures, the cause with the most downtime is Idler: 5" in texts[1]


def test_the_jack_knife_leaves_out_planned_work(make_study):
    assert set(downtime(make_study(LOG)).jack_knife().groups.names) == {"Idler", "Tear"}


def test_orders_with_no_cause_are_ranked_by_the_parts_that_their_words_name(make_study):
    log = "Order,Asset,Date,Description,Cost\n1,A,2024-01-13,Fit tooth,5\n2,A,2024-01-14,Oil,9\n"
    rules = {"records.parts": [{"name": "Teeth", "keywords": ["tooth"]}]}
    study = make_study(("log.csv", log), settings=rules)
    assert tables(study)["downtime_by_part"].part.tolist() == ["(no part matched)", "Teeth"]
    assert "Teeth has the highest cost" in sections(study)[0].headline


def test_the_asset_that_is_getting_worse_is_named(make_study):
    rng = np.random.default_rng(0)
    steady = {f"S{i}": 1000 * rng.random(40) for i in range(5)}
    study = make_study(orders(Bad=1000 * rng.random(80) ** 0.4, **steady))
    assert whole_fleet(study, "stops").worsening == ["Bad"]
    assert "Bad" in sections(study)[1].actions[0].text


@pytest.mark.parametrize(
    "content",
    [
        "Asset,Start,Downtime (h)\nA,2024-01-13 08:00,2\n",
        "Asset,Start,Cause,Downtime (h)\nA,2024-01-13 08:00,Trip,0\nB,2024-01-13 08:00,Trip,0\n",
        "Asset,Cause,Downtime (h)\nA,Idler,2\nB,Tear,\nB,,1\n",
        "Asset,Start,Cause,Downtime (h)\nA,2024-01-13,Idler,2\nB,,Tear,3\nA,2024-02-13,Idler,\n",
        "Order,Asset,Start,Cost\n1,A,2024-01-13,-50\n2,B,2024-01-14,20\n3,C,2024-01-15,\n",
        "Asset,Start,End,Type\nA,2024-01-13 08:00,2024-01-13 09:00,Planned\n",
        "Start,End,Cause\n2024-01-13 08:00,2024-01-13 09:00,<b>%{x}</b>\n",
    ],
)
@pytest.mark.parametrize("settings", [{}, {"downtime.include_planned": False}])
def test_thin_logs_give_every_chart_and_table(make_study, content, settings):
    found = sections(make_study(("log.csv", content), settings=settings))
    assert found
    for section in found:
        words = [section.headline, *(figure.value + figure.note for figure in section.figures)]
        assert "nan" not in " ".join(words).lower()
        assert all("<b>" not in str(chart.draw().to_dict()) for chart in section.charts)
        assert all(len(table.build()) or table.key != "downtime" for table in section.tables)


def test_excavator_orders_give_the_known_cost(make_study, public_file):
    study = make_study(public_file("excavators_raw.csv"), settings={"records.duplicates": "keep"})
    view = downtime(study)
    assert view.measures == ("cost", "stops")
    assert view.total["cost"] == pytest.approx(17_506_068.13)


def test_valve_seat_histories_give_the_mcf_of_r_survival(make_study, public_file):
    mcf = tables(make_study(public_file("valve_seats.csv")))["history_trend_mcf"].set_index("age")
    at = mcf.mcf[[98, 377, 586, 653]].tolist()
    assert at == pytest.approx([0.146, 0.659, 1.014, 1.543], abs=5e-4)


def test_loader_histories_give_the_laplace_values_of_surpyval(make_study, public_file):
    trend = tables(make_study(public_file("lhd_kumar_1989.csv")))["history_trend"]
    assert trend.failures.tolist() == [44, 44, 50]
    assert trend.laplace.tolist() == pytest.approx([0.608838, 0.43313, 1.11215], rel=1e-5)


def changes(lives_by_part):
    rows = [
        f"{part},{pd.Timestamp('2010-01-01') + pd.Timedelta(days=int(day)):%Y-%m-%d}\n"
        for part, lives in lives_by_part.items()
        for day in np.cumsum([0, *lives])
    ]
    return "changes.csv", "Part,Date changed\n" + "".join(rows)


def test_lives_that_shorten_one_after_another_are_flagged(make_study):
    falling = [400, 380, 340, 300, 290, 220, 200, 150, 120, 90]
    mixed = [300, 120, 400, 200, 90, 380, 220, 290, 150, 340]
    findings = part_trend_findings(make_study(changes({"Liner": falling, "Belt": mixed})))
    assert list(findings) == ["Liner"]
    assert "getting shorter" in findings["Liner"].message


def test_a_table_of_lives_sorted_by_size_is_no_trend(make_study):
    assert not part_trend_findings(make_study("data/roller_lives.csv"))


@pytest.mark.parametrize(("blank", "level"), [(1, "info"), (5, "warning")])
def test_many_stops_without_downtime_get_a_warning(make_study, blank, level):
    rows = [f"A,2024-01-{day:02},{'' if day <= blank else 2},Jam" for day in range(1, 21)]
    study = make_study(("log.csv", "\n".join(["Asset,Date,Downtime (h),Cause", *rows])))
    found = [f for f in sections(study)[0].findings if "No downtime is given" in f.message]
    assert [finding.level for finding in found] == [level]


def steady_log(seed, rising=()):
    random = np.random.default_rng(seed)
    assets = np.repeat(np.arange(40), random.poisson(40, 40))
    days = 730 * random.random(len(assets)) ** np.where(np.isin(assets, rising), 1 / 2.5, 1)
    starts = (pd.Timestamp("2024") + pd.to_timedelta(days, "D")).round("min")
    rows = {"Truck": [f"T{n}" for n in assets], "Start": starts, "Downtime (h)": 1}
    return "log.csv", pd.DataFrame(rows).assign(Type="Breakdown").to_csv(index=False)


def test_among_forty_steady_assets_a_trend_is_seldom_called_and_a_real_one_is(make_study):
    def called(*log):
        fleet = whole_fleet(make_study(steady_log(*log)), "stops")
        return [name for name, test in zip(fleet.names, fleet.tests, strict=True) if test.direction]

    assert sum(bool(called(seed)) for seed in range(12)) <= 2
    assert "T7" in called(0, [7])


def test_the_forecast_is_tried_on_the_last_third_of_the_log(make_study):
    study = make_study(steady_log(1))
    days, forecast, seen = whole_fleet(study, "stops").back_test(0.99)
    starts = study.records.stops["start"]
    assert seen == (starts > study.records.closed - pd.Timedelta(days=days)).sum()
    assert forecast.lower < seen < forecast.upper
