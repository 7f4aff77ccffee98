import numpy as np
import pytest
from scipy import integrate

from core.life import CompetingRisks, Exponential, LifeSample, Lognormal, ThresholdWeibull, Weibull
from core.life.causes import fit_causes


def test_mill_liners_in_series_match_the_published_study():
    mill = CompetingRisks(
        [Weibull(3.3872, 2476.8), Weibull(2.019, 2102.4), Weibull(3.3606, 4654.2)]
    )
    assert mill.reliability(1000) == pytest.approx(0.7595, abs=5e-5)
    assert mill.mean == pytest.approx(1510.36, abs=0.005)


@pytest.mark.parametrize("beta", [0.3, 1, 4, 30])
def test_equal_shapes_combine_in_closed_form(beta):
    rates = np.array([100.0, 130.0]) ** -beta
    both = CompetingRisks([Weibull(beta, 100), Weibull(beta, 130)])
    single, fractions = Weibull(beta, rates.sum() ** (-1 / beta)), [0, 1e-9, 0.1, 0.999, 1]
    assert both.mean == pytest.approx(single.mean, rel=1e-8)
    assert both.quantile(fractions) == pytest.approx(single.quantile(fractions), rel=1e-9)
    assert both.shares == pytest.approx(rates / rates.sum())


def test_unlike_models_match_quadrature():
    both = CompetingRisks([Exponential(1e-3), ThresholdWeibull(1.3, 90, 400), Lognormal(7, 1)])
    mean = integrate.quad(both.reliability, 0, 5000, points=[400])[0]
    assert both.mean == pytest.approx(mean, rel=1e-5)
    assert both.shares[0] == pytest.approx(1e-3 * mean, rel=2e-3)


def test_each_cause_is_recovered_from_lives_that_the_others_cut_short():
    random = np.random.default_rng(0)
    wear, tear = 1000 * random.weibull(4, 40_000), random.exponential(1500, 40_000)
    causes = np.where(wear < tear, "wear", "tear")
    causes[0] = "fire"
    fits = fit_causes(LifeSample(np.minimum(wear, tear)), causes)
    assert (fits["wear"].beta, fits["wear"].eta) == pytest.approx((4, 1000), rel=0.04)
    assert (fits["tear"].beta, fits["tear"].eta) == pytest.approx((1, 1500), rel=0.06)
    assert (fits["fire"].method, fits["fire"].beta) == ("fixed_beta", 1)
