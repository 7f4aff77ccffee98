"""From work orders to lives: against sums by hand, and against simulated parts of known life."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.orders import simulated_orders
from core.report.catalog import build_report
from core.report.export import publish
from core.report.sections.life.orders import evidence_section
from core.study.life.all_parts import part_fits
from core.study.life.orders import evidence, outcome_counts

HEADER = "Asset,Date,Description,Order type,Cost"


def log(*orders, header=HEADER):
    """Each order is (day, text, further cells); all are of one machine, closed on day 1000."""
    rows = [header]
    for day, text, *more in (*orders, (1000, "oil leak")):
        cells = [*more, *["Breakdown", 100, "", ""][len(more) :]][: header.count(",") - 2]
        date = pd.Timestamp("2020-01-13") + pd.Timedelta(days=day)
        rows.append(",".join(map(str, ["EX1", f"{date:%Y-%m-%d}", text, *cells])))
    return "orders.csv", "\n".join(rows)


def lives_of(study, part):
    lives = study.records.lives.query("component == @part").sort_values(["asset", "start"])
    return [f"{r.asset} {r.time:g}{'+' * (not r.failed)}" for r in lives.itertuples()]


MOTORS = (
    (0, "Replace both slew motors"),
    (50, "replace slew motor hose"),
    (90, "LH slew motor leaking"),
    (200, "C/O LH swing mtr"),
    (202, "Change out left slew motor - labour"),
    (300, "rebuild slew motor ex EX1"),
    (350, "R/H SLEW MOTOR CHANGEOUT"),
    (500, "replace left slew moter", "Preventive"),
    (800, "Replace RH slew motor"),
)
MOTOR_LIVES = ["EX1 left 200", "EX1 left 300+", "EX1 left 500+"]
MOTOR_LIVES += ["EX1 right 350", "EX1 right 450", "EX1 right 200+"]


def test_lives_run_by_position_from_one_replacement_to_the_next(make_study):
    assert lives_of(make_study(log(*MOTORS)), "Slew motor") == MOTOR_LIVES


def test_a_rule_counts_only_replacements_of_the_part_itself(make_study):
    rule = {"records.parts": [{"name": "Swinger", "keywords": ["slew motor"]}]}
    study = make_study(log(*MOTORS), settings=rule)
    assert lives_of(study, "Swinger") == MOTOR_LIVES
    assert study.records.orders.parts["part"].tolist() == ["Swinger"]


def test_an_order_with_no_position_goes_to_the_oldest_and_is_listed_first(make_study):
    study = make_study(log(*MOTORS, (900, "replace slew motor")))
    assert lives_of(study, "Slew motor")[2:4] == ["EX1 left 400", "EX1 left 100+"]
    assert "taken as left" in evidence(study, "Slew motor")["doubt"].iloc[:2].sum()


@pytest.mark.parametrize(
    "texts",
    [
        ["replace bucket tooth", "fit new teeth"] * 3,
        ["replace LH boom hose", "change RH hyd hose"] * 3,
        ["replace return idler", "replace idler frame 12"] * 3,
        ["replace LH fan motor", "replace fan motor", "replace RH fan motor"] * 2,
        ["change wiper blades"] * 6,
    ],
)
def test_parts_that_cannot_be_told_apart_get_a_rate_and_no_life(make_study, texts):
    study = make_study(log(*zip(range(0, 600, 100), texts, strict=True)))
    (part,) = study.records.orders.parts.itertuples()
    assert (part.kind, part.per_machine_year) == ("rate", pytest.approx(6 / (1000 / 365)))
    assert study.records.lives.empty


def test_cost_shows_a_replacement_that_the_text_does_not_name(make_study):
    changes = [(day, "replace LH gearbox", "Breakdown", 50_000) for day in (0, 200, 400, 600)]
    others = [(day, "LH gearbox leaking") for day in range(10, 900, 70)]
    study = make_study(log(*changes, *others, (750, "LH gearbox seized", "Breakdown", 48_000)))
    assert lives_of(study, "Gearbox")[3:] == ["EX1 left 150", "EX1 left 250+"]


def test_coded_columns_fill_in_what_the_text_leaves_out(make_study):
    orders = [
        (day, "noisy", "Breakdown", 9, "Drive motor", "Replaced") for day in range(0, 900, 200)
    ]
    hose = (100, "replace hose", "Breakdown", 9, "Drive motor", "Replaced")
    study = make_study(log(*orders, hose, header=f"{HEADER},Object part,Remedy"))
    assert lives_of(study, "Drive motor") == [*["EX1 200"] * 4, "EX1 200+"]


def test_empty_and_unreadable_texts_are_counted(make_study):
    counts = outcome_counts(make_study(log(*MOTORS, (5, ""), (6, "#?!"), (7, "4711"))))
    assert dict(counts.query("orders > 0").to_numpy()) == {
        "replace": 7,
        "repair": 1,
        "no action": 2,
        "unreadable": 2,
        "empty": 1,
    }


@pytest.mark.parametrize("seed", range(3))
def test_eta_of_simulated_parts_among_three_times_as_many_other_orders(make_study, seed):
    text, truths = simulated_orders(machines=12, seed=seed)
    fits = part_fits(make_study(("orders.csv", text)))
    assert {name.removesuffix(" seal") for name in fits} == truths.keys()
    for name, eta in truths.items():
        assert fits[name].weibull.eta == pytest.approx(eta, rel=0.15)


@pytest.mark.parametrize(
    ("part", "changes", "lives"),
    [
        ("Slew motor", {"B": 3, "C": 7, "D": 5, "E": 4}, (6, 5, 8)),
        ("Slew gearbox", {"B": 4, "C": 6, "D": 4}, (4, 4, 6)),
        ("Final drive", {"B": 2, "C": 2, "D": 3, "E": 2}, (0, 0, 0)),
    ],
)
def test_the_excavators(make_study, public_file, part, changes, lives):
    """Model-labelled, order by order. `lives` are failures, planned changes and parts fitted."""
    records = make_study(public_file("excavators_raw.csv")).records
    found = records.orders.renewals.query("name == @part and not is_repeat")
    assert found["asset"].astype("str").value_counts().to_dict() == changes
    assert set(found["place"]) == {"left", "right"}
    own = records.lives[records.lives["component"] == part]
    planned = own["cause_class"] == "preventive"
    assert tuple(np.sum([own["failed"], planned, own["in_service"]], axis=1)) == lives


@pytest.mark.parametrize("seed", range(12))
def test_any_log_of_orders_gives_a_report_and_lives_within_the_record(make_study, seed):
    draw = np.random.default_rng(seed)
    texts = [text for _, text, *_ in MOTORS] + ["", "C/O all tyres", "fit teeth and tips"]
    texts += ["replace pump 1 & 2", "replace pump no 3", "replace", "gearbox", "change gearbox"]
    size, days = draw.choice([3, 40, 150]), draw.choice([1, 30, 3000])
    dates = pd.Timestamp("2020-01-13") + pd.to_timedelta(draw.integers(0, days, size), "D")
    rows = pd.DataFrame(
        {
            "Asset": draw.choice(["A", "B", ""][: draw.integers(1, 4)], size),
            "Date": pd.Series(dates).mask(draw.random(size) < 0.1),
            "Description": draw.choice(texts, size),
            "Order type": draw.choice(["Breakdown", "Preventive"], size),
            "Cost": draw.choice([np.nan, 0, -50, 100, 90_000], size),
            "Downtime (h)": draw.choice([np.nan, 1, 8], size),
        }
    )
    rows = rows.drop(columns=draw.choice(["Asset", "Cost", "Downtime (h)", "Order type"]))
    study = make_study(("orders.csv", rows.to_csv(index=False)))
    edition = publish(build_report(study), study)
    assert not [f.message for s in edition.sections for f in s.findings if f.level == "error"]
    assert study.records.lives["time"].between(0, days, "right").all()
    for part in study.records.orders.parts["part"]:
        assert evidence_section(study, part).charts[0].draw().data
