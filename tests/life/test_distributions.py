import numpy as np
import pytest
from scipy import stats

from core.common.findings import InputError
from core.life import (
    Exponential,
    Gamma,
    LogLogistic,
    Lognormal,
    ThresholdWeibull,
    TruncatedNormal,
    Weibull,
)

PAIRS = [
    (Weibull(3.4, 2400), stats.weibull_min(3.4, scale=2400)),
    (Weibull(0.6, 90), stats.weibull_min(0.6, scale=90)),
    (ThresholdWeibull(1.3, 93, 92), stats.weibull_min(1.3, 92, 93)),
    (Exponential(0.004), stats.expon(scale=250)),
    (Lognormal(7, 0.5), stats.lognorm(0.5, scale=np.exp(7))),
    (TruncatedNormal(900, 500), stats.truncnorm(-1.8, np.inf, 900, 500)),
    (TruncatedNormal(-400, 500), stats.truncnorm(0.8, np.inf, -400, 500)),
    (Gamma(2.5, 300), stats.gamma(2.5, scale=300)),
    (LogLogistic(3, 700), stats.fisk(3, scale=700)),
]


@pytest.mark.parametrize(("model", "peer"), PAIRS, ids=[repr(model) for model, _ in PAIRS])
def test_matches_scipy(model, peer):
    fractions = np.array([1e-6, 0.1, 0.5, 0.9, 0.9999])
    ages = peer.ppf(fractions)
    assert model.quantile(fractions) == pytest.approx(ages, rel=1e-7)
    assert model.unreliability(ages) == pytest.approx(fractions, rel=1e-7)
    assert model.density(ages) == pytest.approx(peer.pdf(ages), rel=1e-7)
    assert model.mean == pytest.approx(peer.mean(), rel=1e-9)


@pytest.mark.parametrize("model", [model for model, _ in PAIRS], ids=repr)
def test_the_ends_of_the_age_axis_give_limits_not_nan(model):
    assert model.reliability([0, np.inf]).tolist() == [1, 0]
    assert (model.hazard([0, 1e-9, 1e9]) >= 0).all()
    assert model.quantile(1.0) == np.inf


def test_the_gamma_hazard_levels_off_where_its_tail_underflows():
    assert Gamma(2, 1).hazard(5000) == pytest.approx(5000 / 5001, rel=1e-6)


@pytest.mark.parametrize("beta", [0, -1, np.nan, np.inf])
def test_a_bad_parameter_is_named(beta):
    with pytest.raises(InputError, match="beta"):
        Weibull(beta, 100)
