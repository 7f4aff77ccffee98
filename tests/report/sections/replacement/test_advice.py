"""Advice under doubt about the life: one answer everywhere, pooling, two modes, the back-test."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import special

from core.life.mixture import WeibullMixture
from core.report.catalog import build_report
from core.report.json_view import to_json
from core.study.replacement.advice import all_advice
from core.study.replacement.back_test import back_tests
from core.study.replacement.likeness import kind_of

COSTS = {"replacement.planned_cost": 1000, "replacement.failure_cost": 5000}
ALONE = COSTS | {"replacement.pooling": False}


def lives_file(samples):
    lines = (f"{name},{life + 0.01:.2f}" for name, lives in samples.items() for life in lives)
    return "lives.csv", "\n".join(["component,hours", *lines])


def weibulls(beta, parts, failures, seed=0, name="P"):
    lives = 1000 * np.random.default_rng(seed).weibull(beta, (parts, failures))
    return {f"{name}{n}": sample for n, sample in enumerate(lives)}


def true_saving(age, beta):
    mean, spent = 1000 * special.gamma(1 + 1 / beta), (age / 1000) ** beta
    return 5000 / mean - (5000 - 4000 * np.exp(-spent)) / (mean * special.gammainc(1 / beta, spent))


def report(study):
    built = build_report(study)
    return json.loads(to_json(built)), {each.key: each for each in built.sections}


def test_parts_that_do_not_wear_out_are_seldom_told_to_change(make_study):
    advice = all_advice(make_study(lives_file(weibulls(1, 1000, 5)), settings=COSTS)).values()
    assert np.mean([each.advised_age is not None for each in advice]) <= 0.12


def test_the_saving_claimed_is_about_the_saving_got(make_study):
    random = np.random.default_rng(1)
    betas = random.uniform(0.8, 4, 600)
    samples = {
        f"P{n}": 1000 * random.weibull(b, random.integers(3, 16)) for n, b in enumerate(betas)
    }
    advice = all_advice(make_study(lives_file(samples), settings=ALONE)).values()
    pairs = [
        (a.saving, true_saving(a.advised_age, b))
        for a, b in zip(advice, betas, strict=True)
        if a.saving
    ]
    claimed, got = np.sum(pairs, axis=0)
    assert 0.9 < claimed / got < 1.1


def test_every_view_has_one_age_one_saving_and_one_stock(make_study):
    settings = COSTS | {"replacement.parts.Pump.positions": 10}
    file = lives_file({"Pump": [620, 840, 930, 1100, 1350]})
    document, sections = report(make_study(file, settings=settings))
    (row,), (spares,), (action,) = (
        document["tables"]["replacement"],
        document["tables"]["spares"],
        document["actions"],
    )
    age, stock = f"{row['advised_age']:.0f}\xa0h", spares["advised_stock"]
    assert action["worth_per_year"] == pytest.approx(row["saving_per_year"])
    assert action["worth_lower"] == pytest.approx(row["saving_lower"])
    assert age in action["text"] and age in sections["replacement"].headline
    assert sections["replacement"].figures[0].value == age
    assert stock > spares["stock"] and sections["spares"].figures[0].value == str(stock)
    assert f"{stock} for Pump" in sections["spares"].headline
    assert f"{stock} for Pump" in " ".join(each.text for each in sections["overview"].insights)


def test_the_failures_asked_for_do_settle_most_open_questions(make_study):
    random = np.random.default_rng(2)
    lives = {
        f"P{n}": 1000 * random.weibull(b, 600)
        for n, b in enumerate(random.lognormal(0.57, 0.65, 400))
    }
    first = all_advice(make_study(lives_file({n: t[:5] for n, t in lives.items()}), settings=ALONE))
    more = {
        n: lives[n][: 5 + a.failures_to_settle] for n, a in first.items() if a.failures_to_settle
    }
    later = all_advice(make_study(lives_file(more), settings=ALONE | {"life.model": "weibull"}))
    assert len(more) > 80
    assert 0.55 < np.mean([each.failures_to_settle is None for each in later.values()]) < 0.9


@pytest.mark.parametrize(
    ("names", "kind"),
    [
        (["CV-101 return roller", "Return Roller CV102", "return_roller_3 LH"], "return roller"),
        (["Bomba 1", "BOMBA 12 izq"], "bomba"),
        (["P17", "Part 3", "Component A"], ""),
    ],
)
def test_like_parts_differ_only_in_a_tag_or_a_position(names, kind):
    assert set(map(kind_of, names)) == {kind}


def test_like_rollers_lend_each_other_strength_and_it_is_said(make_study):
    samples = weibulls(3, 12, 2, seed=3, name="Roller CV") | {"Gearbox": [4000, 9000]}
    name, text = lives_file(samples)
    study = make_study((name, text + "\nRoller CV99,900"), settings=COSTS)
    pooled, alone = all_advice(study), all_advice(study.with_settings(ALONE))
    got = [
        sum(true_saving(a.advised_age, 3) for n, a in found.items() if a.saving and "CV" in n)
        for found in (pooled, alone)
    ]
    assert got[0] > 2 * got[1] and got[0] > 0.8 * 13 * true_saving(503, 3)
    assert pooled["Gearbox"].rate(pooled["Gearbox"].advised) == alone["Gearbox"].rate(
        alone["Gearbox"].advised
    )
    moved = next(name for name, each in alone.items() if not each.saving and "CV" in name)
    for part, words in ((moved, "moved the answer"), ("Roller CV99", "its life rests on like")):
        findings = report(study.with_settings({"replacement.part": part}))[1][
            "replacement"
        ].findings
        assert words in " ".join(each.message for each in findings)


def test_a_stated_range_of_beta_moves_the_answer_and_it_is_said(make_study):
    study = make_study(lives_file({"Pump": [300, 800, 1700]}), settings=COSTS)
    assert all_advice(study)["Pump"].advised_age is None
    told = study.with_settings({"replacement.parts.Pump": {"beta_low": 2.5, "beta_high": 4}})
    section = report(told)[1]["replacement"]
    assert section.actions
    assert "Without it, no change would be advised" in section.findings[0].message


def test_an_early_mode_is_an_action_of_its_own_beside_the_age(make_study):
    lives = WeibullMixture(0.3, 0.7, 200, 4, 2000).quantile(np.random.default_rng(0).random(60))
    document, sections = report(make_study(lives_file({"Liner": lives}), settings=COSTS))
    texts = sorted(action["text"] for action in document["actions"])
    assert texts[0].startswith("Change Liner at 1,")
    assert texts[1] == "Look into the fitting and supply of Liner."
    assert all(
        a["worth_lower"] < a["worth_per_year"] < a["worth_upper"] for a in document["actions"]
    )
    for section in sections.values():
        assert all(chart.draw().data for chart in section.charts)


def diary(parts, later_life=1.0, seed=0):
    """Six positions of each part for five years. After three, lives are `later_life` as long."""
    random, opened, rows = np.random.default_rng(seed), pd.Timestamp("2020-01-01"), []
    for part, place in np.ndindex(parts, 6):
        day = 0
        while day < 1825:
            life = max(1, round(200 * random.weibull(2.5) * (later_life if day > 1095 else 1)))
            ends = [opened + pd.Timedelta(days=d) for d in (day, day + life)]
            rows.append((f"P{part}", f"CV{place}", ends[0], ends[1] if day + life < 1825 else None))
            day += life
    frame = pd.DataFrame(rows, columns=["Component", "Conveyor", "Installed", "Removed"])
    return "diary.csv", frame.to_csv(index=False)


def test_the_back_test_holds_where_lives_stay_the_same(make_study):
    study = make_study(diary(25))
    found, lives = back_tests(study), study.records.lives
    first = lives[(lives["component"] == found[0].component) & lives["failed"]]
    assert found[0].happened == (first["end"] > found[0].cut).sum()
    assert sum(each.low <= each.happened <= each.high for each in found) >= 20
    assert sum(t.predicted for t in found) == pytest.approx(
        sum(t.happened for t in found), rel=0.06
    )
    assert not any(each.is_missed for each in found)


def test_the_back_test_warns_where_lives_have_halved(make_study):
    sections = report(make_study(diary(1, later_life=0.5)))[1]
    assert "failed more often" in sections["back_test"].findings[0].message
    assert any("did not foretell" in each.text for each in sections["overview"].insights)


def test_a_what_if_is_no_advice_and_never_the_headline(make_study):
    document, sections = report(make_study("data/coal_plant_segments.csv"))
    assert document["actions"] == []
    assert "by 30%" in document["what_ifs"][0]["text"]
    assert "30%" not in sections["overview"].headline
