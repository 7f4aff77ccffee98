import json
import re
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from core.common.findings import InputError
from core.life import fit_weibull
from core.report.json_view import to_json
from core.report.section import Report
from core.report.sections.replacement.page import sections
from core.study.examples import load_example
from core.study.replacement.advice import all_advice
from core.study.replacement.editing import entry_changes, entry_frame

ROLLERS, MILL = "data/roller_lives.csv", "data/mill_liners.csv"
TONNES = "tests/fixtures/inputs/liner_tonnage.csv"
COSTS = {"replacement.planned_cost": 1000, "replacement.failure_cost": 5000}
HOURS = {"cost.planned_hours": 4, "cost.unplanned_hours": 10}


def known(beta, eta=1000, unit="h"):
    return "known.csv", f"component,beta,eta_{unit}\nPump,{beta},{eta}\n"


def pump(**values):
    return {("replacement", "parts", "Pump", key): value for key, value in values.items()}


def section(study, key="replacement"):
    return next(found for found in sections(study) if found.key == key)


def rows(study, table):
    return json.loads(to_json(Report("", tuple(sections(study)))))["tables"][table]


def row(study, table, component="Pump"):
    return next(found for found in rows(study, table) if found["component"] == component)


def test_drmno_policy_figures(make_study):
    study = make_study(ROLLERS, settings=COSTS | {"life.method": "rank_y"})
    drmno = row(study, "replacement", "Drmno")
    assert drmno["age"] == pytest.approx(830.3, abs=0.05)
    assert drmno["cost_rate"] == pytest.approx(1.5417, abs=5e-5)
    assert drmno["reliability_age"] == pytest.approx(1182, abs=0.5)
    assert drmno["reliability_cost_rate"] == pytest.approx(1.9740, abs=1e-4)
    assert drmno["run_to_failure_cost_rate"] == pytest.approx(3.7089, abs=5e-5)
    assert drmno["present_per_year"] == pytest.approx(3.7089 * 8760, rel=1e-4)
    # Doubt about the life leaves a little less to gain than the fitted curve shows.
    assert 0.85 < drmno["saving_per_year"] / ((3.7089 - 1.5417) * 8760) < 1
    assert drmno["saving_lower"] < drmno["saving_per_year"] < drmno["saving_upper"]


@pytest.mark.parametrize("costs", [{}, COSTS])
def test_mill_spares_figures(make_study, costs):
    settings = costs | {"spares.horizon": 8000, "spares.service_level": 0.95}
    found = pd.DataFrame(rows(make_study(MILL, settings=settings), "spares"))
    assert found["expected"].tolist() == pytest.approx([3.15, 3.93, 1.455], abs=0.0015)
    assert found["stock"].tolist() == [4, 6, 2]
    assert found["habit"].tolist() == pytest.approx([3.60, 4.29, 1.91], abs=0.005)


def test_with_no_settings_spares_cover_a_stated_year_and_no_cost_is_made_up(make_study):
    study = make_study(MILL)
    assert {found["horizon"] for found in rows(study, "spares")} == {8760}
    assert "one year" in section(study, "spares").headline
    assert "8,760\xa0h a year" in section(study, "spares").method[0]
    assert rows(study, "replacement") == []
    assert not any(found.actions or "€" in found.headline for found in sections(study))


@pytest.mark.parametrize(
    ("beta", "planned", "reason"),
    [(0.7, 1, "no more likely"), (1, 1, "no more likely"), (4, 5000, "at least as much")],
)
def test_run_to_failure_is_an_answer_with_its_reason(make_study, beta, planned, reason):
    study = make_study(known(beta), settings=COSTS | {"replacement.planned_cost": planned})
    found = row(study, "replacement")
    assert (found["age"], found["advice"]) == (None, "run_to_failure")
    assert found["cost_rate"] == pytest.approx(5 / special.gamma(1 + 1 / beta))
    assert reason in section(study).headline


def test_early_changes_that_prevent_nothing_are_to_stop(make_study):
    study = make_study(known(1), settings=COSTS | pump(changed_at=500, positions=3))
    (action,) = section(study).actions
    assert action.text.startswith("Stop changing Pump early")
    # With a constant hazard, the planned changes are pure waste: R(T) of them in each ∫R.
    waste = 1000 * np.exp(-0.5) / (1000 * (1 - np.exp(-0.5)))
    assert action.money.value == pytest.approx(waste * 8760 * 3)


def test_a_practice_near_the_best_is_left_alone(make_study):
    study = make_study(known(3), settings=COSTS | pump(changed_at=510))
    assert section(study).headline.startswith("Keep changing Pump as you do now")
    assert not section(study).actions


def log(header, failed, removed):
    lives = [(t, failed) for t in (420, 610, 700, 760, 850)] + [(900, removed)] * 8
    return "log.csv", f"component,hours,{header}\n" + "".join(f"Pump,{t},{w}\n" for t, w in lives)


@pytest.mark.parametrize("words", [("cause", "worn"), ("status", "failed")])
def test_present_practice_is_read_from_planned_changes_in_the_log(make_study, words):
    study = make_study(log(*words, "preventive"), settings=COSTS)
    logged = row(study, "replacement")
    typed = row(study.with_settings(pump(changed_at=900)), "replacement")
    assert logged["present_age"] == 900
    assert logged["present_cost_rate"] == typed["present_cost_rate"]
    assert logged["present_cost_rate"] < logged["run_to_failure_cost_rate"]


def test_suspensions_with_no_reason_count_as_practice_only_when_the_user_says_so(make_study):
    study = make_study(log("status", "F", "S"), settings=COSTS)
    assert row(study, "replacement")["present_age"] is None
    assert "no reason for 8 suspensions" in section(study).findings[0].message
    told = study.with_settings({"replacement.suspensions_were_planned": True})
    assert row(told, "replacement")["present_age"] == 900


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        (HOURS | pump(price=300, labour=50), (750, 1350)),
        (HOURS | pump(price=300, unplanned_hours=20), (700, 2300)),
        (HOURS | COSTS | pump(price=300), (700, 1300)),
        (HOURS | COSTS, (1000, 5000)),
        (COSTS | pump(price=300), (1000, 5000)),
        (HOURS | pump(price=300, failure_cost=9000), (700, 9000)),
        (COSTS | pump(planned_cost=200), (200, 5000)),
    ],
)
def test_the_most_specific_costs_win(make_study, settings, expected):
    study = make_study(known(3), settings=settings | {"cost.downtime_per_hour": 100})
    found = row(study, "replacement")
    assert (found["planned_cost"], found["failure_cost"]) == expected


def test_without_costs_actions_are_in_hours(make_study):
    study = make_study(ROLLERS, settings=HOURS)
    action = section(study).actions[0]
    assert action.money is None
    assert action.hours.low < action.hours.value < action.hours.high
    assert row(study, "replacement", "Drmno")["cost_rate"] is None


def test_an_action_says_so_when_the_price_of_the_parts_is_missing(make_study):
    study = make_study(known(3), settings=HOURS | {"cost.downtime_per_hour": 100})
    assert "price of the parts is not counted" in section(study).actions[0].detail
    assert "price" not in section(study.with_settings(pump(price=50))).actions[0].detail


def test_work_that_fits_in_a_shutdown_makes_the_fixed_interval_the_advice(make_study):
    settings = HOURS | pump(price=100) | {"cost.downtime_per_hour": 500}
    settings |= {"replacement.shutdown_every_days": 7}
    assert row(make_study(known(3), settings=settings), "replacement")["advice"] == "best_age"
    free = make_study(known(3), settings=settings | {"replacement.shutdown_hours": 8})
    assert row(free, "replacement")["advice"] == "shutdown"
    # (100 + 5,100 × F(T)) ÷ T is 0.74 at one week and 0.87 at two.
    assert "at every shutdown" in section(free).actions[0].text


def test_lives_in_tonnes_ask_for_the_yearly_use(make_study):
    study = make_study(TONNES, settings=COSTS)
    assert row(study, "replacement", "Cylinder")["saving_per_year"] is None
    assert all(action.money is None for action in section(study).actions)
    assert rows(study, "spares") == []
    assert "use a year" in section(study, "spares").findings[0].message
    told = study.with_settings({"replacement.usage_per_year": {"t": 2e6}})
    found = row(told, "replacement", "Cylinder")
    assert found["present_per_year"] == pytest.approx(found["run_to_failure_cost_rate"] * 2e6)
    assert found["saving_per_year"] == pytest.approx(all_advice(told)["Cylinder"].saving * 2e6)
    assert row(told, "spares", "Cylinder")["horizon"] == 2e6


def test_a_horizon_in_hours_is_converted_for_a_part_whose_lives_are_in_days(make_study):
    study = make_study(MILL, known(1, 50, "d"), settings={"spares.horizon": 4380})
    assert row(study, "spares")["expected"] == pytest.approx(182.5 / 50, rel=1e-4)


def test_sudden_belt_failures_are_not_prevented_by_early_changes():
    study = load_example("belts").study
    assert {found["age"] for found in rows(study, "replacement")} == {None}
    compared = rows(study, "replacement_policies")
    assert len({round(found["failures_per_year"], 9) for found in compared}) == 1
    # The published log: 99.75 € an hour for this belt, besides the belting itself.
    assert row(study, "replacement", "L1")["cost_rate"] == pytest.approx(99.75, rel=0.03)
    belt = row(study, "spares", "L6")
    assert belt["year_expected_m"] == pytest.approx(belt["habit"] * 158.2, rel=1e-3)
    assert belt["budget"] == pytest.approx(belt["year_expected_m"] * 200)


def test_range_of_the_saving_covers_the_truth_with_five_failures(make_study):
    lives = 1000 * np.random.default_rng(5).weibull(3, (120, 5))
    text = "".join(f"P{n},{t:.2f}\n" for n, sample in enumerate(lives) for t in sample)
    study = make_study(
        ("five.csv", f"component,hours\n{text}"), settings=COSTS | {"replacement.pooling": False}
    )
    covered = []
    for advice in all_advice(study).values():
        if advice.saving:
            mean, spent = 1000 * special.gamma(4 / 3), (advice.advised_age / 1000) ** 3
            cost = (5000 - 4000 * np.exp(-spent)) / (mean * special.gammainc(1 / 3, spent))
            covered.append(advice.spread.low < 5000 / mean - cost < advice.spread.high)
    assert len(covered) > 100
    assert 0.83 < np.mean(covered) < 0.96


def test_a_saving_that_may_well_be_a_loss_is_not_advised(make_study):
    study = make_study("tests/fixtures/inputs/five_failures_in_1588.csv", settings=COSTS)
    found = section(study)
    assert not found.actions
    assert "more failures would probably settle it" in found.headline
    assert all(insight.doubt for insight in found.insights)


def test_changing_together_replaces_the_parts_own_actions_only_where_it_pays():
    study = load_example("mill").study
    assert [a.subject for found in sections(study) for a in found.actions] == ["SAG mill"]
    limit = rows(study, "together")[0]["break_even_joint_cost"]
    dear = study.with_settings({("replacement", "together", "SAG mill", "cost"): limit * 1.05})
    assert "one by one" in section(dear, "together").headline
    assert {a.subject for found in sections(dear) for a in found.actions} == {
        "Feed side",
        "Cylinder",
        "Output side",
    }


@pytest.mark.parametrize("joint_cost", [1500, 2800])
def test_changing_fitted_parts_together_has_a_range(make_study, joint_cost):
    rng = np.random.default_rng(1)
    text = "".join(f"Mill,{p},{t:.0f}\n" for p in "ABCD" for t in 1000 * rng.weibull(3, 12))
    settings = COSTS | {"replacement.together": {"Mill": {"cost": joint_cost}}}
    study = make_study(("mill.csv", f"machine,component,hours\n{text}"), settings=settings)
    (action,) = section(study, "together").actions
    assert 0.6 < action.money.low / action.money.value < 1 < action.money.high / action.money.value


def test_due_list_matches_the_weibull_closed_forms(make_study):
    settings = pump(ages=[100, 900]) | {"replacement.ages_on": "2030-01-01"}
    settings |= {"replacement.next_shutdown_days": 10}
    old, young = rows(make_study(known(2), settings=settings), "due")
    assert old["remaining"] == pytest.approx(1000 * np.sqrt(0.81 + np.log(2)) - 900)
    assert old["chance_before_shutdown"] == pytest.approx(1 - np.exp(0.81 - 1.14**2))
    assert (old["due_date"][:10], young["age"]) == ("2030-01-14", 100)
    costed = make_study(known(2), settings=settings | COSTS)
    old, young = rows(costed, "due")
    assert (old["due_in"], old["reason"]) == (0, "planned change")
    assert young["due_in"] == pytest.approx(row(costed, "replacement")["age"] - 100)


def test_present_ages_and_their_date_come_from_the_records(make_study):
    file = "tests/fixtures/inputs/replacement_dates.csv"
    study = make_study(file, settings={"records.closing_date": "2022-12-31"})
    (due,) = rows(study, "due")
    assert due["age"] == 248
    assert due["due_date"].startswith("2023-0")
    assert "31 Dec 2022" in section(study, "due").headline


def test_reorder_point_and_budget_at_a_constant_hazard_are_poisson(make_study):
    settings = pump(positions=10, price=70) | {"spares.lead_time_days": 30}
    found = row(make_study(known(1, 2000), settings=settings), "spares")
    assert found["lead_expected"] == pytest.approx(3.6, rel=1e-4)
    assert found["reorder_point"] == 7
    assert found["budget"] == pytest.approx(43.8 * 70, rel=1e-4)


def test_new_parts_do_not_talk_the_reorder_point_down_to_zero(make_study):
    settings = pump(ages=[0] * 10) | {"spares.lead_time_days": 10}
    assert row(make_study(known(6, 2000), settings=settings), "spares")["reorder_point"] == 3


@pytest.mark.parametrize("policy", ["advised", "best_age", "reliability", "shutdown"])
def test_spares_follow_the_chosen_policy(make_study, policy):
    settings = COSTS | {"spares.policy": policy, "replacement.shutdown_every_days": 5}
    study = make_study(known(4), settings=settings | {"spares.horizon": 87_600})
    name = "best_age" if policy == "advised" else policy
    (costed,) = (found for found in rows(study, "replacement_policies") if found["policy"] == name)
    assert row(study, "spares")["expected"] == pytest.approx(10 * costed["parts_per_year"], abs=1)


def test_the_actions_are_the_largest_savings_of_many_parts(make_study):
    rng = np.random.default_rng(3)
    text = "".join(f"P{n},{rng.uniform(0.7, 5)},{rng.uniform(500, 5000)}\n" for n in range(120))
    study = make_study(("many.csv", f"component,beta,eta_h\n{text}"), settings=COSTS)
    savings = sorted(found["saving_per_year"] for found in rows(study, "replacement"))
    assert [a.money.value for a in section(study).actions] == pytest.approx(savings[:-7:-1])


def test_one_part_that_cannot_be_counted_stops_no_other(make_study):
    study = make_study(MILL, known(2, 0.001))
    assert len(rows(study, "spares")) == 3
    assert "too many to count" in section(study, "spares").findings[0].message


@pytest.mark.parametrize("example", ["rollers", "mill", "belts"])
def test_managers_get_no_statistical_terms_and_every_chart_draws(example):
    found = sections(load_example(example).study)
    plain = [i.text for s in found for i in s.insights]
    plain += [f"{a.text} {a.detail}" for s in found for a in s.actions]
    assert plain
    assert not re.search("Weibull|β|hazard|MTTF|confidence|median|suspension", " ".join(plain))
    assert all(chart.draw().data for s in found for chart in s.charts)


def test_typed_ages_round_trip_and_are_pinned_to_a_day(make_study):
    study = make_study(known(2))
    edited = entry_frame(study, ("ages", "positions")).assign(ages="250; 900.5, 0", positions=4.0)
    study = study.with_settings(entry_changes(study, edited))
    assert study.settings.replacement.parts["Pump"].ages == (250, 900.5, 0)
    assert study.settings.replacement.ages_on
    assert entry_changes(study, entry_frame(study, ("ages", "positions", "price"))) == {}


@pytest.mark.parametrize("text", ["1,400", "1 400", "-5", "900 h", "nan"])
def test_an_age_that_could_be_misread_is_refused(make_study, text):
    study = make_study(known(2))
    with pytest.raises(InputError, match=r"Pump.*semicolon"):
        entry_changes(study, entry_frame(study, ("ages",)).assign(ages=text))


def lives_table(times, part="Pump"):
    return "lives.csv", "part,hours\n" + "".join(f"{part},{time}\n" for time in times)


def test_the_cautious_stock_matches_the_negative_binomial_of_an_exponential_life(make_study):
    # With β fixed at 1, the rate is Gamma(5, 5000 h), so demand is negative binomial.
    settings = pump(positions=10) | {("life", "parts", "Pump", "beta"): 1, "spares.horizon": 3000}
    study = make_study(lives_table([200, 500, 900, 1400, 2000]), settings=settings)
    found, truth = row(study, "spares"), stats.nbinom(5, 5000 / 35_000)
    assert found["stock"] == stats.poisson(30).ppf(0.95)
    assert found["cautious_stock"] == pytest.approx(truth.ppf(0.95), abs=1)
    spares = section(study, "spares")
    assert f"provide {found['cautious_stock']} for Pump" in spares.headline
    assert spares.figures[0].note.startswith(f"{truth.cdf(found['advised_stock']):.0%} sure")
    assert f"{truth.cdf(found['stock']):.0%} sure to last" in spares.method[-1]
    assert row(make_study(known(2)), "spares")["cautious_stock"] is None


@pytest.mark.parametrize(
    "half",
    [{"records.hours_per_day": 12}, {"cost.time_utilisation": 0.5}, {"plant.hours_per_year": 4380}],
)
def test_money_a_year_follows_the_hours_run_wherever_they_are_entered(make_study, half):
    study = make_study(known(3), settings=COSTS)
    whole = row(study, "replacement")["saving_per_year"]
    halved = row(study.with_settings(half), "replacement")["saving_per_year"]
    assert halved == pytest.approx(whole / 2)


def test_no_saving_is_claimed_for_a_part_that_has_never_failed(make_study):
    table = "lives.csv", "part,hours,status\nPump,500,in service\nPump,700,in service\n"
    study = make_study(table, settings=COSTS | {"life.fixed_beta": 2.5})
    policy = section(study)
    assert policy.headline.startswith("Leave Pump as it is")
    assert not policy.actions
    assert all(insight.doubt for insight in (*policy.insights, *section(study, "spares").insights))


def orders(**last_days):
    """Each machine has its teeth changed up to day 300, and a last order of another kind."""
    start, lines = pd.Timestamp("2020-01-01"), ["asset,date,description,cost"]
    for asset, last in last_days.items():
        work = [*((day, "change teeth") for day in (0, 90, 210, 300)), (last, "oil leak")]
        lines += [f"{asset},{start + pd.Timedelta(days=d):%Y-%m-%d},{t},100" for d, t in work]
    return "orders.csv", "\n".join(lines)


def test_present_ages_are_all_of_one_day_and_retired_machines_do_not_count(make_study):
    rule = {"records.parts": [{"name": "Pump", "keywords": ["teeth"]}]}
    study = make_study(orders(North=800, South=700, West=320), settings=rule)
    assert {(r["position"], r["age"]) for r in rows(study, "due")} == {
        ("North", 500),
        ("South", 500),
    }
    assert row(study, "spares")["positions"] == 2
    assert any("West left out" in f.message for f in section(study, "spares").findings)
    closed = study.with_settings({"records.closing_date": "2022-03-11"})
    assert [r["age"] for r in rows(closed, "due")] == [500] * 3


def test_an_old_file_gives_no_present_ages_and_no_date_to_a_newer_one(make_study):
    def diary(part, year):
        dates = [f"{year}-{month:02}-01" for month in (1, 3, 6, 8)]
        lines = [f"{part},{a},{b}" for a, b in zip(dates, [*dates[1:], ""], strict=True)]
        lines.append(f"{part} seal,{year}-01-01,{year}-09-01")
        return f"{part}.csv", "part,installed,removed\n" + "\n".join(lines)

    study = make_study(diary("Fan", 2010), diary("Pump", 2020))
    assert [(r["component"], r["age"]) for r in rows(study, "due")] == [("Pump", 31)]
    assert row(study, "spares", "Fan")["positions"] == 1
    assert any("records of Fan close" in f.message for f in section(study, "due").findings)


def test_the_chosen_model_and_method_reach_a_part_with_sudden_failures(make_study):
    worn = [900, 1100, 1300, 1400, 1700, 2100]
    lines = [*(f"Pump,{time},worn" for time in worn), "Pump,300,impact", "Pump,1200,impact"]
    study = make_study(("lives.csv", "part,hours,cause\n" + "\n".join(lines)), settings=COSTS)
    assert row(study, "replacement")["age"]
    random = row(study.with_settings({"life.model": "exponential"}), "replacement")
    assert random["age"] is None
    assert random["run_to_failure_cost_rate"] == pytest.approx(5000 * 8 / (sum(worn) + 1500))
    ranked = study.with_settings({"life.method": "rank_y"})
    by_ranks = fit_weibull([*worn, 300, 1200], [True] * 6 + [False] * 2, method="rank_y")
    assert all_advice(ranked)["Pump"].part.wear.causes[0].beta == pytest.approx(by_ranks.beta)
    assert "rank regression on Y" in section(ranked).method[0]


def test_units_that_served_one_after_another_are_one_position(make_study):
    dates = ["2020-01-01", "2020-06-01", "2021-01-01", "2021-05-01", "2022-01-01"]
    lines = [f"Pump,X{n},{a},{b}" for n, (a, b) in enumerate(pairwise(dates))]
    table = "part,asset,installed,removed\n" + "\n".join(lines)
    assert row(make_study(("diary.csv", table)), "spares")["positions"] == 1
    beside = make_study(("diary.csv", table + "\nPump,Y,2020-03-01,2020-09-01"))
    assert row(beside, "spares")["positions"] == 2
    assert "2 positions (assumed)" in section(beside, "spares").method[0]
