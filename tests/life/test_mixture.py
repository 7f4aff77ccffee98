import numpy as np
import pytest
from scipy import integrate, stats

from core.life import LifeSample, NoFiniteEstimateError, fit_model, rank_models
from core.life.mixture import WeibullMixture
from core.life.ranking import two_modes

TRUTH = WeibullMixture(0.3, 0.7, 200, 4, 2000)


def test_the_curves_are_the_weighted_sums_of_scipys():
    early, late = stats.weibull_min(0.7, scale=200), stats.weibull_min(4, scale=2000)
    ages = np.array([1e-6, 1, 300, 1500, 4000, 30_000])
    failed = 0.3 * early.cdf(ages) + 0.7 * late.cdf(ages)
    assert TRUTH.reliability(ages) == pytest.approx(0.3 * early.sf(ages) + 0.7 * late.sf(ages))
    assert TRUTH.density(ages) == pytest.approx(0.3 * early.pdf(ages) + 0.7 * late.pdf(ages))
    assert TRUTH.quantile(failed[:5]) == pytest.approx(ages[:5])
    assert TRUTH.mean == pytest.approx(
        integrate.quad(TRUTH.reliability, 0, 60_000, points=[2000])[0]
    )


@pytest.mark.parametrize(
    ("seed", "parameters", "log_likelihood"),
    [
        (0, [0.2308, 0.6649, 113.3877, 3.8288, 2093.5755], -659.2193),
        (1, [0.3539, 0.6739, 345.9440, 4.9802, 2051.3105], -633.7026),
        (4, [0.2078, 1.0735, 181.1378, 4.0130, 2003.3324], -665.1339),
    ],
)
def test_a_fit_with_suspensions_agrees_with_reliability(seed, parameters, log_likelihood):
    """The answers are those of `Fit_Weibull_Mixture` in the package reliability."""
    random = np.random.default_rng(seed)
    lives, limits = TRUTH.quantile(random.random(100)), random.uniform(500, 5000, 100)
    fit = fit_model(LifeSample(np.minimum(lives, limits), lives <= limits), "mixture")
    assert list(fit.parameters.values()) == pytest.approx(parameters, rel=5e-4)
    assert fit.log_likelihood == pytest.approx(log_likelihood, abs=1e-3)


def test_two_modes_are_found_where_they_are_and_seldom_elsewhere():
    random = np.random.default_rng(0)

    def found(lives):
        sample = LifeSample(lives)
        return two_modes(sample, rank_models(sample)) is not None

    assert sum(found(TRUTH.quantile(random.random(60))) for _ in range(15)) >= 14
    assert sum(found(random.weibull(2, 60)) for _ in range(30)) <= 2


def test_too_few_failures_give_no_mixture():
    with pytest.raises(NoFiniteEstimateError, match="two modes"):
        fit_model(LifeSample([10, 20, 900, 1000, 1100]), "mixture")
