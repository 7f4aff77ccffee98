"""A quick run of the coverage study. The limits allow for three standard errors of chance."""

import numpy as np
import pytest

from benchmarks.interval_coverage import DESIGNS, coverage, family_coverage


@pytest.mark.parametrize("name", DESIGNS)
@pytest.mark.slow
def test_nominal_90_percent_intervals_hold_the_truth(name):
    design, (least, most) = DESIGNS[name]
    trials = 100 if "inspected" in name else 250 if "old" in name else 500
    chance = 3 * np.sqrt(0.9 * 0.1 / trials)
    shares = coverage(design, trials)
    assert shares.min() >= min(least, 0.9 - chance)
    assert shares.max() <= max(most, 0.9 + chance)


def test_the_study_exposes_fisher_bounds_on_five_failures():
    def fisher(fit):
        return [fit.beta_interval(0.9, "fisher")] * 5

    assert coverage(DESIGNS["5 complete"][0], 500, fisher)[0] < 0.83


def test_the_truncated_normal_is_not_drawn_along_its_ridge_to_the_exponential():
    assert family_coverage("normal", 20, 0.6, trials=80).min() > 0.8
