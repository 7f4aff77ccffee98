from types import SimpleNamespace

import numpy as np
import pytest
from scipy import optimize, special

from core.life import (
    CompetingRisks,
    Exponential,
    Gamma,
    LifeSample,
    Lognormal,
    ThresholdWeibull,
    TruncatedNormal,
    Weibull,
)
from core.life.competing import stacked
from core.replacement.cheapest import Spread, best_age, best_interval, near_best
from core.replacement.curves import Family, life_curve
from core.replacement.policies import (
    RUN_TO_FAILURE,
    AgePolicy,
    ChangeCosts,
    IntervalPolicy,
    age_cost_rates,
    interval_cost_rates,
)
from core.replacement.practice import ServiceLife, logged_practice
from core.replacement.remaining import remaining_life

COSTS = ChangeCosts(1000, 5000)
RUNS = 400_000


def weibull_rate(age, beta, eta, planned, failure):
    """Barlow and Proschan's cost rate, with the integral of R in closed form."""
    spent = (age / eta) ** beta
    served = eta * special.gamma(1 + 1 / beta) * special.gammainc(1 / beta, spent)
    return (failure - (failure - planned) * np.exp(-spent)) / served


def rate(policy, model, costs=COSTS):
    return float(policy.cost_rate(life_curve(model), costs))


def optimum(model, costs):
    age = best_age(model, costs)
    low, high = near_best(model, costs, age)
    return SimpleNamespace(
        age=age, cost_rate=rate(AgePolicy.at(age), model, costs), low=low, high=high
    )


@pytest.mark.parametrize("seed", range(25))
def test_optimum_matches_the_closed_form_and_cost_rises_on_both_sides(seed):
    rng = np.random.default_rng(seed)
    beta, eta, ratio = np.exp(rng.uniform(np.log([1.5, 1e-2, 3]), np.log([200, 1e7, 1e4])))
    found = optimum(Weibull(beta, eta), ChangeCosts(1, ratio))

    def exact(age):
        return weibull_rate(age, beta, eta, 1, ratio)

    solved = optimize.minimize_scalar(
        lambda x: exact(x * eta), bounds=(1e-4, 5 ** (1 / beta)), options={"xatol": 1e-10}
    )
    assert found.age == pytest.approx(solved.x * eta, rel=1e-4)
    assert found.cost_rate == pytest.approx(solved.fun, rel=1e-7)
    assert exact(found.age * 0.999) > found.cost_rate < exact(found.age * 1.001)
    assert found.low < found.age < found.high
    assert exact(found.low) == pytest.approx(1.05 * found.cost_rate, rel=1e-4)
    if np.isfinite(found.high):
        assert exact(found.high) == pytest.approx(1.05 * found.cost_rate, rel=1e-4)
    else:
        assert exact(100 * eta) <= 1.05 * found.cost_rate


@pytest.mark.parametrize(
    "model",
    [
        Lognormal(7, 0.3),
        Gamma(6, 200),
        TruncatedNormal(1000, 300),
        ThresholdWeibull(1.4, 500, 800),
        ThresholdWeibull(0.8, 500, 800),
        CompetingRisks([Weibull(5, 1000), Exponential(1 / 3000)]),
        CompetingRisks([Weibull(60, 1000), Weibull(0.5, 50_000)]),
    ],
    ids=repr,
)
def test_optimum_of_any_family_matches_a_brute_force_sum(model):
    ages = np.arange(1, 400_001) * 0.01
    alive = model.reliability(ages)
    rates = (5000 - 4000 * alive) / (np.cumsum(model.reliability(ages - 0.005)) * 0.01)
    found = optimum(model, COSTS)
    assert found.age == pytest.approx(ages[rates.argmin()], rel=1e-3)
    assert found.cost_rate == pytest.approx(rates.min(), rel=1e-4)
    near = ages[rates <= 1.05 * rates.min()]
    assert (found.low, found.high) == pytest.approx((near[0], near[-1]), rel=1e-3)


@pytest.mark.parametrize(
    ("model", "costs"),
    [
        *((Weibull(beta, 100), ChangeCosts(1, 1e6)) for beta in (0.1, 0.5, 0.99, 1)),
        (Exponential(0.01), COSTS),
        (Weibull(6, 100), ChangeCosts(5, 5)),
        (Weibull(6, 100), ChangeCosts(9, 5)),
        (Weibull(1.05, 100), ChangeCosts(1, 2)),
    ],
)
def test_run_to_failure_where_hazard_does_not_rise_or_planning_is_no_cheaper(model, costs):
    assert best_age(model, costs) is None


@pytest.mark.parametrize("age", [400, 900, np.inf])
def test_age_policy_matches_a_simulation(age):
    lives = 1000 * np.random.default_rng(1).weibull(2.5, RUNS)
    simulated = np.where(lives < age, 5000, 1000).sum() / np.minimum(lives, age).sum()
    assert rate(AgePolicy.at(age), Weibull(2.5, 1000)) == pytest.approx(simulated, rel=0.005)


@pytest.mark.parametrize(("beta", "shutdowns"), [(3, 2), (3, 9), (0.6, 4), (3, 400)])
def test_interval_policy_matches_a_simulation(beta, shutdowns):
    rng, interval, runs = np.random.default_rng(2), shutdowns * 250, RUNS // shutdowns
    clock, failures = np.zeros(runs), 0
    while clock.size:
        clock = clock + 1000 * rng.weibull(beta, clock.size)
        clock = clock[clock < interval]
        failures += clock.size
    simulated = (300 + 5000 * failures / runs) / interval
    found = rate(IntervalPolicy(shutdowns, 250), Weibull(beta, 1000), ChangeCosts(1000, 5000, 300))
    assert found == pytest.approx(simulated, rel=0.01)


def test_best_interval_is_dearer_than_the_best_age_and_cheaper_than_its_neighbours():
    model = Weibull(3, 1000)
    found = best_interval(model, COSTS, 60)
    around = (found.shutdowns + np.array([-1, 0, 1])) * 60
    before, at, after = interval_cost_rates(life_curve(model), COSTS, around)
    assert before > at < after
    assert at > optimum(model, COSTS).cost_rate


@pytest.mark.parametrize("wear_is_planned", [False, True])
def test_sudden_failures_match_a_simulation_and_no_age_prevents_them(wear_is_planned):
    rng = np.random.default_rng(3)
    worn, torn = 1000 * rng.weibull(4, RUNS), rng.exponential(2000, RUNS)
    model = CompetingRisks([Weibull(4, 1000), Exponential(1 / 2000)])
    costs = COSTS.sudden_only(1 / 2000) if wear_is_planned else COSTS
    for age in (200, 700, np.inf):
        served = np.minimum(np.minimum(worn, torn), age)
        unplanned = (torn == served) if wear_is_planned else (served < age)
        simulated = np.where(unplanned, 5000, 1000).sum() / served.sum()
        assert rate(AgePolicy.at(age), model, costs) == pytest.approx(simulated, rel=0.005)
        assert np.sum(torn == served) / served.sum() == pytest.approx(1 / 2000, rel=0.02)
    assert (best_age(model, costs) is None) == wear_is_planned


def test_practice_read_from_a_simulated_log_gives_that_logs_cost():
    rng, model = np.random.default_rng(4), Weibull(3, 1000)
    lives = 1000 * rng.weibull(3, 100_000)
    intended = np.where(rng.random(lives.size) < 0.7, rng.uniform(500, 1300, lives.size), np.inf)
    served, planned = np.minimum(lives, intended), intended < lives
    practice = logged_practice(LifeSample(served, planned))
    assert practice.planned_share == pytest.approx(0.7, abs=0.02)
    assert practice.typical_age == pytest.approx(900, rel=0.03)
    spent = np.where(planned, 1000, 5000).sum()
    assert rate(practice, model) == pytest.approx(spent / served.sum(), rel=0.01)
    fitted = ServiceLife(model, practice)
    assert fitted.mean == pytest.approx(served.mean(), rel=0.005)
    shares = [0.05, 0.5, 0.99]
    assert fitted.quantile(shares) == pytest.approx(np.quantile(served, shares), rel=0.02)


@pytest.mark.parametrize("policy", [RUN_TO_FAILURE, AgePolicy.at(600), IntervalPolicy(2, 300)])
def test_draws_costed_together_equal_each_costed_alone(policy):
    def risks(beta, eta):
        return CompetingRisks([Weibull(beta, eta), Exponential(eta**-1.2)])

    draws = [risks(beta, eta) for beta in (0.5, 1.2, 3, 9) for eta in (500, 1000, 4000)]
    together = policy.cost_rate(Family(stacked(draws), risks(3, 1000)).curve, COSTS)
    assert together == pytest.approx([rate(policy, draw) for draw in draws], rel=2e-3)


def test_cost_curve_holds_far_beyond_the_tabulated_ages():
    model = Weibull(3, 1000)
    assert age_cost_rates(life_curve(model), COSTS, [1e9]) == pytest.approx(5000 / model.mean)


def test_spread_never_claims_certainty():
    spread = Spread.of(np.arange(1.0, 102.0), 0.9)
    assert (spread.low, spread.high) == pytest.approx((6, 96))
    assert 0.99 < spread.chance < 1


@pytest.mark.parametrize("age", [0, 800, 2500, 4000, 1e5])
def test_remaining_life_matches_the_weibull_closed_form(age):
    further = -np.log1p(-np.array([0.1, 0.5, 0.9]))
    exact = 1000 * ((age / 1000) ** 3 + further) ** (1 / 3) - age
    found = remaining_life(Weibull(3, 1000), [age], [0.1, 0.5, 0.9])[0]
    assert found == pytest.approx(exact, rel=0.02 if age > 2500 else 1e-6)
