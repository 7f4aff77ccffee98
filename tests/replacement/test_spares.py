import numpy as np
import pytest
from scipy import stats

from core.life import Weibull
from core.life.competing import stacked
from core.replacement.curves import Family
from core.replacement.policies import RUN_TO_FAILURE, AgePolicy, IntervalPolicy
from core.replacement.spares import policy_demand, settled_demand

MODEL = Weibull(2.5, 1000)
SCATTERED = AgePolicy((400.0, 730.0, np.inf), (0.3, 0.5, 0.2))
CAPPED = AgePolicy((410.0, 730.0), (0.4, 0.6))
RUNS = 20_000


def change_times(policy, age, until, rng, first_joint=None):
    """Every change on one position, event by event; later ones are infinite."""
    now, age, times = np.zeros(RUNS), np.full(RUNS, float(age)), []
    joint = np.full(RUNS, first_joint or np.inf, dtype=float)
    while now.min() <= until:
        fails = now - age + 1000 * ((age / 1000) ** 2.5 + rng.exponential(size=RUNS)) ** 0.4
        if isinstance(policy, IntervalPolicy):
            now = np.minimum(fails, joint)
            joint = np.where(now == joint, joint + policy.interval, joint)
        else:
            shares = np.array(policy.shares) * (np.array(policy.ages) > age[0])
            intended = rng.choice(policy.ages, RUNS, p=shares / shares.sum())
            now = np.minimum(fails, now - age + intended)
        age = np.zeros(RUNS)
        times.append(now)
    return np.array(times)


def assert_same_distribution(found, counts):
    size = found.probabilities.size
    simulated = np.cumsum(np.bincount(counts, minlength=size))[:size] / RUNS
    assert np.cumsum(found.probabilities) == pytest.approx(simulated, abs=0.013)


@pytest.mark.parametrize(
    "policy", [RUN_TO_FAILURE, AgePolicy.at(600), SCATTERED, CAPPED, IntervalPolicy(3, 250)]
)
def test_demand_from_present_ages_matches_a_simulation(policy):
    rng, ages = np.random.default_rng(1), (0.0, 120.0, 450.0)
    # The oldest part is 450 h old, so the shutdown at 40 + 250 h is the last before 750 h.
    counts = sum((change_times(policy, a, 3333, rng, 290) <= 3333).sum(axis=0) for a in ages)
    assert_same_distribution(policy_demand(MODEL, policy, 3333, ages, 40), counts)


@pytest.mark.parametrize("policy", [RUN_TO_FAILURE, AgePolicy.at(600), SCATTERED, CAPPED])
@pytest.mark.parametrize("lead_time", [90, 1400])
def test_settled_demand_matches_a_window_late_in_a_simulation(policy, lead_time):
    rng = np.random.default_rng(2)
    times, start = change_times(policy, 0, 22_000, rng), rng.uniform(8000, 20_000, RUNS)
    counts = ((times > start) & (times <= start + lead_time)).sum(axis=0)
    assert_same_distribution(settled_demand(MODEL, policy, lead_time, 1), counts)


def test_settled_demand_at_a_constant_hazard_is_poisson():
    found = settled_demand(Weibull(1, 500), RUN_TO_FAILURE, 200, 12)
    counts = np.arange(found.probabilities.size)
    assert found.probabilities == pytest.approx(stats.poisson.pmf(counts, 4.8), abs=1e-5)


def test_a_fixed_interval_needs_a_whole_set_within_the_lead_time():
    assert settled_demand(Weibull(5, 1e5), IntervalPolicy(2, 300), 100, 8).stock(0.95) == 8


@pytest.mark.parametrize(
    "policy",
    [
        AgePolicy.at(np.inf),
        AgePolicy.at(700),
        AgePolicy((500.0, 900.0, np.inf), (0.3, 0.5, 0.2)),
        IntervalPolicy(2, 400),
    ],
)
@pytest.mark.parametrize("horizon", [150, 3000, 40_000])
def test_a_family_counted_together_equals_each_counted_alone(policy, horizon):
    draws = [Weibull(beta, eta) for beta in (0.7, 2, 6) for eta in (600, 1500)]
    family, ages = Family(stacked(draws), Weibull(2, 1000)), (0.0, 0.0, 250.0, 650.0)
    for count in (
        lambda model: policy_demand(model, policy, horizon, ages, 100.0),
        lambda model: settled_demand(model, policy, horizon, 5),
    ):
        for share, draw in zip(np.eye(len(draws)), draws, strict=True):
            together, alone = count(family).mixed(share), count(draw)
            assert together.expected == pytest.approx(alone.expected, rel=0.01, abs=0.01)
            assert abs(together.stock(0.95) - alone.stock(0.95)) <= 1 + 0.01 * alone.expected
