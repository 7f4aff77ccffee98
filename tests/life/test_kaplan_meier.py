import numpy as np
import pytest
from scipy import stats

from core.life import LifeSample, kaplan_meier


def test_matches_scipy_with_ties():
    random = np.random.default_rng(0)
    times, failed = random.integers(1, 15, 60), random.random(60) < 0.6
    peer = stats.ecdf(stats.CensoredData.right_censored(times, ~failed)).sf
    ages = np.arange(0, 16, 0.5)
    assert kaplan_meier(LifeSample(times, failed)).at(ages) == pytest.approx(peer.evaluate(ages))


def test_a_part_is_at_risk_only_after_its_entry():
    curve = kaplan_meier(LifeSample([2, 4, 5, 6], [1, 1, 0, 1], entry=[0, 0, 2, 4.5]))
    assert curve.reliability == pytest.approx([1 / 2, 1 / 4, 0])


def test_one_inspection_each_gives_the_isotonic_fractions():
    # Found failed: 1 of 4 at age 1, 3 of 4 at age 2, 2 of 4 at age 3; the last two pool to 5 of 8.
    sample = LifeSample([1, 1, 2, 2, 3, 3], [1, 0] * 3, [1, 3, 3, 1, 2, 2], last_good=[0] * 6)
    assert kaplan_meier(sample).at([1, 2, 3]) == pytest.approx([3 / 4, 3 / 8, 3 / 8], abs=1e-4)
