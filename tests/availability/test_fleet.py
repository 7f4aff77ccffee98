"""A fleet's formulas against SciPy, enumeration and simulated fleets with a known truth."""

import itertools

import numpy as np
import pytest
from scipy import stats

from core.availability.fleet.bad_actors import bad_actors
from core.availability.fleet.machines_up import chance_at_least, machines_needed, share_at_least
from core.availability.fleet.usage import spread
from core.availability.spans import Spans
from core.life.discoveries import adjusted_p


def test_unlike_machines_give_the_sum_over_every_state():
    shares = np.array([0.9, 0.8, 0.95, 0.5, 0.7])
    states = np.array(list(itertools.product([False, True], repeat=5)))
    chances = np.where(states, shares, 1 - shares).prod(axis=1)
    expected = [chances[states.sum(axis=1) >= k].sum() for k in range(6)]
    assert chance_at_least(shares) == pytest.approx(expected)


@pytest.mark.parametrize("wanted", [1, 6, 10, 12, 40])
@pytest.mark.parametrize("share", [0.6, 0.9])
def test_machines_needed_are_the_smallest_binomial_fleet(wanted, share):
    expected = next(n for n in range(999) if stats.binom.sf(wanted - 1, n, share) >= 0.95)
    assert machines_needed(np.full(12, share), wanted, 0.95) == expected


def test_no_number_of_machines_that_never_run_is_enough():
    assert machines_needed(np.zeros(3), 1, 0.9) is None


def test_the_logged_share_counts_the_hours_with_each_number_up():
    down = [Spans(np.array([0.0]), np.array([4.0])), Spans(np.array([3.0]), np.array([5.0]))]
    assert share_at_least(down, 0, 10) == pytest.approx([1, 0.9, 0.5])


@pytest.mark.parametrize("seed", range(5))
def test_hours_spread_over_periods_are_their_overlaps(seed):
    random = np.random.default_rng(seed)
    owners, starts = random.integers(0, 3, 50), random.uniform(-20, 120, 50)
    hours, edges = random.exponential(20, 50), np.array([0, 10, 45, 50, 100.0])
    overlap = np.minimum((starts + hours)[:, None], edges[1:]) - np.maximum(
        starts[:, None], edges[:-1]
    )
    expected = [overlap.clip(0)[owners == n].sum(axis=0) for n in range(3)]
    found = spread(owners, starts, hours, edges, 3)
    assert found[:, :-1] == pytest.approx(np.array(expected), abs=1e-5)
    assert found.sum() == pytest.approx(hours.sum())


def test_adjusted_p_values_are_scipys():
    values = np.random.default_rng(0).random(30) ** 3
    assert adjusted_p(values) == pytest.approx(stats.false_discovery_control(values))


def flagged(random, rates, sigma=1.2):
    repairs = [random.lognormal(1, sigma, count) for count in random.poisson(rates)]
    sums = (np.array([(each**power).sum() for each in repairs]) for power in (0, 1, 2))
    found = bad_actors(np.zeros(len(rates), int), np.full(len(rates), 8000.0), *sums)
    return (found["fails_often"] | found["loses_hours"]).to_numpy()


@pytest.mark.parametrize(("machines", "failures"), [(4, 5), (20, 8), (20, 60)])
def test_few_fleets_of_like_machines_are_given_a_bad_actor(machines, failures):
    random = np.random.default_rng(machines + failures)
    assert np.mean([flagged(random, [failures] * machines).any() for _ in range(1000)]) < 0.06


def test_a_machine_that_fails_twice_as_often_is_found():
    random = np.random.default_rng(1)
    assert np.mean([flagged(random, [80] + [40] * 19)[0] for _ in range(100)]) > 0.9
