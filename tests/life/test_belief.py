"""The posterior against brute force, and what lending does for like and unlike parts."""

import numpy as np
import pytest
from scipy import stats

from core.life import LifeSample, Weibull
from core.life.belief.lending import lent_betas, lent_etas
from core.life.belief.posterior import USUAL_BETAS, Evidence, beta_between

USUAL = beta_between(*USUAL_BETAS)
SAMPLES = {
    "complete": LifeSample([410, 760, 980, 1300, 1500]),
    "suspended": LifeSample.from_lives([300, 900], [500, 1000, 1200, 1200]),
    "one failure": LifeSample.from_lives([700], [900, 1000]),
    "late entry": LifeSample([900, 1100, 1400, 800], [1, 1, 1, 0], entry=[500, 0, 1000, 200]),
    "inspected": LifeSample([500, 1000, 1000, 1500, 1500], last_good=[0, 500, 500, 1000, 1000]),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_draws_follow_the_posterior_summed_over_a_grid(name):
    log_betas, log_etas = (axis.ravel() for axis in np.mgrid[-1.38:3:200j, 2:16:700j])
    grid = Weibull(np.exp(log_betas)[:, None], np.exp(log_etas)[:, None])
    low, high = np.log(USUAL_BETAS)
    logs = SAMPLES[name].log_likelihood(grid)
    logs += stats.norm.logpdf(log_betas, (low + high) / 2, (high - low) / 3.29)
    weights = np.exp(logs - logs.max())
    drawn = Evidence(SAMPLES[name], None).draws(USUAL, None, 400)
    ages = [200, 800, 2000]
    expected = np.average(grid.reliability(ages), axis=0, weights=weights)
    assert drawn.reliability(ages).mean(axis=0) == pytest.approx(expected, abs=0.01)
    assert np.log(drawn.beta).mean() == pytest.approx(
        np.average(log_betas, weights=weights), abs=0.02
    )


def test_many_lives_outweigh_the_prior():
    lives = 1000 * np.random.default_rng(0).weibull(12, 5000)
    drawn = Evidence(LifeSample(lives), 12).draws(USUAL, None, 400)
    assert np.median(drawn.beta) == pytest.approx(
        stats.weibull_min.fit(lives, floc=0)[0], rel=0.003
    )
    assert np.log(drawn.beta).std() == pytest.approx(0.78 / 5000**0.5, rel=0.1)  # Fisher's


def pooled_draws(samples):
    parts = [Evidence(sample, None) for sample in samples]
    on_betas = lent_betas(parts, USUAL)
    priors = zip(parts, on_betas, lent_etas(parts, on_betas), strict=True)
    return [part.draws(on_beta, on_eta, 400) for part, on_beta, on_eta in priors]


def test_like_parts_lend_their_beta_and_a_life_to_one_that_never_failed():
    lives = 1000 * np.random.default_rng(1).weibull(4, (30, 2))
    *_, last, unfailed = pooled_draws([*map(LifeSample, lives), LifeSample([300], [False])])
    alone = Evidence(LifeSample(lives[-1]), None).draws(USUAL, None, 400)
    assert abs(np.log(last.beta / 4)).mean() < 0.7 * abs(np.log(alone.beta / 4)).mean()
    assert np.median(unfailed.eta) == pytest.approx(1000, rel=0.12)


def test_parts_that_prove_unlike_lend_next_to_nothing():
    random = np.random.default_rng(2)
    truths = zip([0.8, 4] * 6, np.geomspace(100, 30_000, 12), strict=True)
    samples = [LifeSample(eta * random.weibull(beta, 12)) for beta, eta in truths]
    for sample, pooled in zip(samples, pooled_draws(samples), strict=True):
        alone = Evidence(sample, None).draws(USUAL, None, 400)
        assert np.median(pooled.beta) == pytest.approx(np.median(alone.beta), rel=0.03)
        assert np.median(pooled.eta) == pytest.approx(np.median(alone.eta), rel=0.15)
