import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.common.findings import InputError
from core.conditions.wear import fit_wear, forecast_limit

DATA = Path(__file__).parents[2] / "data"
AGES = np.linspace(0, 1000, 11)


def noisy(wear, seed, scatter=0.2):
    return wear + np.random.default_rng(seed).normal(0, scatter, np.shape(wear))


def test_an_exact_line_reaches_the_limit_where_arithmetic_says():
    fit = fit_wear(AGES, 0.5 + 0.01 * AGES)
    forecast = forecast_limit(fit, 20)
    assert fit.change is None
    assert fit.paths[""].rate()[0] == pytest.approx(0.01)
    assert (forecast.lower, forecast.age, forecast.upper) == pytest.approx((1950,) * 3, rel=1e-5)


def test_the_fit_without_drift_is_numpys_least_squares_line():
    wear = noisy(0.01 * AGES, 1)
    level, rate = fit_wear(AGES, wear).paths[""].coefficients[0, 0]
    assert (rate / 1000, level) == pytest.approx(np.polyfit(AGES, wear, 1))


def test_the_speed_ups_put_into_the_simulated_example_are_found_again():
    script = runpy.run_path(str(DATA / "simulate_roller_wear.py"))
    readings = pd.read_csv(DATA / "roller_wear_simulated.csv")
    pd.testing.assert_frame_equal(readings, script["simulate"](), check_dtype=False)
    for site, rows in readings.groupby("component"):
        fit = fit_wear(rows.hours, rows.wear_mm, rows.position)
        assert fit.change.age == pytest.approx(script["SPEEDS_UP_AT"][site], rel=0.02)
        assert fit.change.rate_after / fit.change.rate_before == pytest.approx(3.5, rel=0.1)
        assert forecast_limit(fit, 10).position == fit.most_worn == "Outer tread"


def test_a_speed_up_at_one_position_is_found_and_makes_it_the_worst():
    wear = np.outer([0.010, 0.008, 0.009, 0.009], AGES)
    wear[1] += 0.012 * (AGES - 700).clip(min=0)
    fit = fit_wear(np.tile(AGES, 4), noisy(wear, 2, 0.05).ravel(), np.repeat(list("abcd"), 11))
    forecast = forecast_limit(fit, 20)
    assert fit.positions["b"].change.age == pytest.approx(700, abs=30)
    assert forecast.position == "b"
    assert forecast.lower < 1420 < forecast.upper < 2000


def test_steady_wear_seldom_gets_a_change_and_the_interval_holds_its_life():
    random = np.random.default_rng(3)
    changes = covered = 0
    for _ in range(100):
        ages = np.arange(400.0)
        true = 0.1 * ages + np.cumsum(random.normal(0, 0.1, ages.size))
        fit = fit_wear(ages[:100:11], true[:100:11] + random.normal(0, 0.3, 10))
        forecast = forecast_limit(fit, 20)
        changes += fit.change is not None
        covered += forecast.lower <= (true >= 20).argmax() <= forecast.upper
    assert changes <= 8
    assert 85 <= covered <= 98


def test_order_units_and_repeats_change_nothing():
    wear = noisy(0.01 * AGES + 0.02 * (AGES - 600).clip(min=0), 4)
    base = forecast_limit(fit_wear(AGES, wear), 30)
    other = forecast_limit(fit_wear(np.tile(AGES[::-1], 2) / 24, np.tile(wear[::-1], 2) * 10), 300)
    assert np.multiply([other.lower, other.age, other.upper], 24) == pytest.approx(
        [base.lower, base.age, base.upper]
    )


@pytest.mark.parametrize("wear", [np.zeros(11), -0.01 * AGES])
def test_a_part_that_does_not_wear_never_reaches_the_limit(wear):
    assert forecast_limit(fit_wear(AGES, wear), 5).age == np.inf


def test_a_limit_already_passed_is_dated_within_the_readings():
    assert forecast_limit(fit_wear(AGES, noisy(0.01 * AGES, 5)), 5).age == pytest.approx(
        500, abs=30
    )


def test_a_sensor_log_is_averaged_rather_than_solved_whole():
    ages = np.linspace(0, 1000, 50_000)
    assert forecast_limit(fit_wear(ages, noisy(0.01 * ages, 6)), 20).age == pytest.approx(
        2000, abs=9
    )


def test_too_few_readings_and_a_bad_limit_are_refused_in_words():
    with pytest.raises(InputError, match="3 or more different ages"):
        fit_wear([0, 100, 100], [0, 1, 1.1])
    with pytest.raises(InputError, match="above zero"):
        forecast_limit(fit_wear(AGES, AGES), 0)


def test_early_inspections_of_real_belts_foresee_the_last_one(public_file):
    for _, rows in pd.read_csv(public_file("conveyor_belt_wear.csv")).groupby("belt"):
        last = rows.tonnes == rows.tonnes.max()
        fit = fit_wear(rows.tonnes[~last], rows.wear[~last], rows.measurement_pos[~last])
        forecast = forecast_limit(fit, rows.wear[last].max())
        assert forecast.lower < rows.tonnes.max() < forecast.upper


def test_a_speed_up_too_faint_to_claim_still_brings_the_early_end_forward():
    ages = np.linspace(0, 1, 8)
    fit = fit_wear(ages, noisy(6 * ages + 6 * (ages - 0.6).clip(min=0), 1, 0.3))
    forecast = forecast_limit(fit, 20)
    assert fit.change is None
    assert fit.positions[""].suspected
    assert forecast.lower < (20 + 3.6) / 12 < forecast.age <= forecast.upper


def test_a_position_far_from_the_limit_does_not_widen_the_interval():
    ages, wear = AGES[:5], noisy(np.outer([0.01, 0.003], AGES[:5]), 7, 0.05)
    alone = forecast_limit(fit_wear(ages, wear[0]), 8)
    both = forecast_limit(fit_wear(np.tile(ages, 2), wear.ravel(), np.repeat(["a", "b"], 5)), 8)
    assert (both.lower, both.upper) == pytest.approx((alone.lower, alone.upper))
