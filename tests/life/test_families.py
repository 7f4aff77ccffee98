import numpy as np
import pytest
from scipy import stats

from core.life import LifeSample, NoFiniteEstimateError, fit_model, fit_weibull, rank_models
from core.life.families import FAMILY_NAMES
from core.life.ranking import lies_straight

LIVES = np.array([812.0, 1082, 1102, 1297, 1356, 1382, 1437, 1521, 1688, 1820])


@pytest.mark.parametrize(
    ("family", "peer"),
    [
        ("exponential", stats.expon),
        ("lognormal", stats.lognorm),
        ("gamma", stats.gamma),
        ("loglogistic", stats.fisk),
    ],
)
def test_censored_fits_match_scipy(family, peer):
    times, failed = LIVES / 1000, np.arange(10) % 4 != 3
    censored = stats.CensoredData(times[failed][1:], right=times[~failed], interval=[[0.5, 0.812]])
    expected = peer(*peer.fit(censored, floc=0)).ppf([0.1, 0.9])
    sample = LifeSample(times, failed, last_good=[0.5, *[np.nan] * 9])
    assert fit_model(sample, family).model.quantile([0.1, 0.9]) == pytest.approx(expected, rel=3e-4)


def test_a_truncated_normal_matches_the_first_two_moments():
    lives = np.array([50.0, 200, 420, 600, 640, 900, 1300, 1700])
    model = fit_model(LifeSample(lives), "normal").model
    peer = stats.truncnorm(-model.mu / model.sigma, np.inf, model.mu, model.sigma)
    assert (peer.mean(), peer.std()) == pytest.approx((lives.mean(), lives.std()), rel=1e-5)


def test_a_truncated_normal_cannot_be_wider_than_an_exponential():
    with pytest.raises(NoFiniteEstimateError):
        fit_model(LifeSample([1, 2, 4, 9, 30, 100, 900]), "normal")


def test_lognormal_b10_interval_matches_the_exact_noncentral_t():
    logs = np.log(LIVES[::2])
    factors = stats.nct.ppf([0.95, 0.05], 4, stats.norm.ppf(0.9) * np.sqrt(5)) / np.sqrt(5)
    band = fit_model(LifeSample(LIVES[::2]), "lognormal").b_life_band(0.1)
    assert np.ravel(band) == pytest.approx(
        np.exp(logs.mean() - factors * logs.std(ddof=1)), rel=0.04
    )


def test_aicc_by_hand():
    fit = fit_model(LifeSample(LIVES), "exponential")
    assert fit.aicc == pytest.approx(20 * (np.log(LIVES.mean()) + 1) + 2 + 4 / 8)


@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_every_family_has_seeded_draws_around_its_fit(family):
    lives = 500 + 900 * np.random.default_rng(2).weibull(2, 60)
    fit = fit_model(LifeSample(np.minimum(lives, 1700), lives < 1700), family)
    draws = fit.draws(200)
    assert draws == fit.draws(200)
    assert [type(model) for model in draws] == [type(fit.model)] * 200
    means = np.array([model.mean for model in draws])
    assert np.median(means) == pytest.approx(fit.model.mean, rel=0.03)
    assert 0.02 < means.std() / fit.model.mean < 0.2


def test_many_lognormal_lives_beat_the_weibull_and_ten_rollers_cannot():
    lives = np.random.default_rng(1).lognormal(7, 0.8, 20_000)
    winner = rank_models(LifeSample(lives)).clear_winner
    logs = np.log(lives)
    assert winner.parameters == pytest.approx({"mu": logs.mean(), "sigma": logs.std()}, abs=1e-4)
    rollers = rank_models(LifeSample(LIVES))
    assert rollers.clear_winner is None
    assert {"weibull", "lognormal", "gamma"} <= set(rollers.tied)


def test_the_screen_spares_most_weibulls_and_hides_no_clear_winner():
    random = np.random.default_rng(7)

    def screened(lives):
        limits = np.median(lives) * random.uniform(0.7, 4, lives.size)
        sample = LifeSample(np.minimum(lives, limits), lives <= limits)
        return sample, lies_straight(sample, fit_weibull(sample).model)

    assert np.mean([screened(random.weibull(2, 40))[1] for _ in range(100)]) > 0.6
    others = [screened(random.lognormal(0, 1, 120)) for _ in range(20)]
    others += [screened(1 + random.weibull(1.6, 50)) for _ in range(20)]
    hidden = [straight for sample, straight in others if rank_models(sample).clear_winner]
    assert len(hidden) > 10
    assert not any(hidden)


def test_a_better_fit_is_passed_over_when_its_mean_rests_on_an_unseen_tail():
    lives = stats.fisk.ppf((np.arange(300) + 0.5) / 300, 1.15)
    ranking = rank_models(LifeSample(lives))
    assert ranking.best.family == "loglogistic"
    assert ranking.best.model.mean > 1.5 * lives.mean()
    assert ranking.clear_winner.model.mean < 1.1 * lives.mean()
