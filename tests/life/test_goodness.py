import numpy as np
import pytest
from scipy import stats

from core.common.findings import InputError
from core.life import (
    Exponential,
    LifeSample,
    Weibull,
    chi_square_test,
    fit_weibull,
    goodness_of_fit,
    ks_test,
)

LIVES = np.random.default_rng(4).lognormal(0, 0.7, 40)


@pytest.mark.parametrize("asymptotic", [False, True])
def test_textbook_ks_matches_scipy(asymptotic):
    peer = stats.kstest(LIVES, "weibull_min", (1.5,), method="asymp" if asymptotic else "exact")
    test = ks_test(LIVES, Weibull(1.5, 1), asymptotic=asymptotic)
    assert (test.statistic, test.p_value) == pytest.approx((peer.statistic, peer.pvalue))


def test_chi_square_matches_scipy():
    test = chi_square_test(LIVES, Exponential(0.8), 5, estimated=1)
    expected = 40 * np.diff([0, *stats.expon.cdf(0.8 * test.edges[1:-1]), 1])
    peer = stats.chisquare(np.histogram(LIVES, 5)[0], expected, ddof=1)
    assert (test.statistic, test.p_value) == pytest.approx((peer.statistic, peer.pvalue))
    assert test.critical_value(0.01) == pytest.approx(11.345, abs=1e-3)


def test_p_values_that_allow_for_estimation_match_scipys_monte_carlo():
    ours = goodness_of_fit(LifeSample(LIVES))
    for name, test in (("ks", ours.kolmogorov_smirnov), ("ad", ours.anderson_darling)):
        peer = stats.goodness_of_fit(
            stats.gumbel_l, np.log(LIVES), statistic=name, n_mc_samples=599, rng=1
        )
        assert test.statistic == pytest.approx(peer.statistic, rel=1e-6)
        assert test.p_value == pytest.approx(peer.pvalue, abs=0.05)
    assert ours.kolmogorov_smirnov.p_value < ks_test(LIVES, fit_weibull(LIVES).model).p_value / 2


def test_p_values_are_uniform_on_true_weibulls_with_suspensions():
    random, p_values = np.random.default_rng(6), []
    for _ in range(80):
        lives, limits = random.weibull(2, (2, 16))
        tests = goodness_of_fit(LifeSample(np.minimum(lives, limits * 1.3), lives <= limits * 1.3))
        p_values.append([tests.kolmogorov_smirnov.p_value, tests.anderson_darling.p_value])
    assert (stats.kstest(p_values, "uniform").pvalue > 0.01).all()


@pytest.mark.parametrize(
    ("family", "entry"), [("weibull", 0), ("lognormal", 0), ("exponential", 5)]
)
def test_two_populations_are_rejected(family, entry):
    lives = np.concatenate([np.linspace(90, 110, 15), np.linspace(900, 1100, 15)])
    assert goodness_of_fit(LifeSample(lives, entry=np.full(30, entry)), family).rejected


def test_inspection_data_gets_a_reason_instead_of_a_p_value():
    with pytest.raises(InputError, match="age at each failure"):
        goodness_of_fit(LifeSample(LIVES, last_good=LIVES / 2))
