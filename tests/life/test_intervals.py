"""Each kind of bound against a slow, direct calculation of its definition."""

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from core.common.findings import InputError
from core.life import LifeSample, Weibull, fit_weibull

TIMES = np.array([0.812, 1.082, 1.102, 1.297, 1.356, 1.521, 0.9])
FAILED = np.array([1, 1, 1, 0, 1, 1, 0], dtype=bool)
FIT = fit_weibull(TIMES, FAILED)


def conditional_mean(of_beta):
    def density(beta):
        return beta**3 * np.prod(TIMES[FAILED] ** (beta - 1)) / np.sum(TIMES**beta) ** 5

    def total(function):
        return integrate.quad(function, 0, 60, points=FIT.beta_interval(), epsrel=1e-9)[0]

    return total(lambda beta: density(beta) * of_beta(beta)) / total(density)


def chance_eta_is_below(eta, beta):
    return special.gammaincc(5, np.sum((TIMES / eta) ** beta))


def test_conditional_bounds_match_lawless_integral():
    for side, tail in enumerate([0.05, 0.95]):
        beta, b10 = FIT.beta_interval()[side], FIT.b_life_interval(0.1)[side]
        mttf = FIT.mttf_interval()[side]
        chances = [
            conditional_mean(lambda b, beta=beta: b < beta),
            conditional_mean(
                lambda b, x=b10: chance_eta_is_below(x / (-np.log(0.9)) ** (1 / b), b)
            ),
            conditional_mean(
                lambda b, x=mttf: chance_eta_is_below(x / special.gamma(1 + 1 / b), b)
            ),
        ]
        assert chances == pytest.approx([tail] * 3, abs=5e-5)


@pytest.mark.parametrize("bounds", ["conditional", "fisher", "likelihood_ratio"])
def test_the_band_on_reliability_meets_the_b_life_bounds(bounds):
    early, late = FIT.b_life_interval(0.1, 0.9, bounds)
    lower, upper = FIT.reliability_band([early, late], 0.9, bounds)
    # Fisher bounds are linearised on each axis separately, so they meet only roughly.
    assert (lower[0], upper[1]) == pytest.approx(
        (0.9, 0.9), abs=0.1 if bounds == "fisher" else 1e-5
    )


@pytest.mark.parametrize(
    "sample",
    [FIT.sample, LifeSample(TIMES, FAILED, None, TIMES - 0.2 * (TIMES > 1), 0.7 * (TIMES > 1.2))],
)
def test_likelihood_ratio_bounds_lie_where_the_profile_drops_by_chi_square(sample):
    fit = fit_weibull(sample)

    def loss(beta, b10):
        return -sample.log_likelihood(Weibull(beta, b10 / (-np.log(0.9)) ** (1 / beta)))

    for b10 in fit.b_life_interval(0.1, 0.9, "likelihood_ratio"):
        best = optimize.minimize_scalar(loss, args=(b10,), bounds=(0.5, 40))
        assert 2 * (fit.log_likelihood + best.fun) == pytest.approx(
            stats.chi2.ppf(0.9, 1), abs=1e-4
        )


def test_draws_are_seeded_and_spread_as_the_intervals_are():
    draws = FIT.draws(4000)
    assert draws == FIT.draws(4000) != FIT.draws(4000, seed=1)
    b10s = [model.quantile(0.1) for model in draws]
    assert np.quantile(b10s, [0.05, 0.95]) == pytest.approx(FIT.b_life_interval(0.1), rel=0.03)


def test_one_failure_leaves_the_default_interval_open():
    assert fit_weibull([5, 9, 12], [1, 0, 0]).b_life_interval() == (0, np.inf)


def test_on_many_lives_the_three_methods_agree():
    fit = fit_weibull(np.random.default_rng(0).weibull(2, 20_000))
    for bounds in ("fisher", "likelihood_ratio"):
        assert fit.b_life_interval(0.1, 0.9, bounds) == pytest.approx(
            fit.b_life_interval(), rel=3e-4
        )


@pytest.mark.parametrize(
    ("arguments", "name"),
    [((10,), "fraction"), ((0.1, 90), "confidence"), ((0.1, 0.9, "x"), "bounds")],
)
def test_a_bad_argument_is_named(arguments, name):
    with pytest.raises(InputError, match=name):
        FIT.b_life_interval(*arguments)
