"""Which family describes the lives best, and whether the lives can tell."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import cast

import numpy as np

from .distributions import Weibull
from .errors import NoFiniteEstimateError
from .families import SINGLE_MODES, Family, ModelFit, fit_model
from .mixture import WeibullMixture
from .sample import LifeSample

# Differences in AICc: the usual reading is that under 2 is a tie, and over 10 leaves no support.
TIED = 2.0
CLEARLY_BETTER = 10.0
_TWO_MODES_BETTER = 5.0  # after the 6 or 7 that AICc charges for three more parameters
_MOST_MEAN_RATIO = 1.25
_STRAIGHT = 2.0  # a score statistic for bend; a clear lead in AICc goes with about 10


@dataclass(frozen=True, eq=False)
class ModelRanking:
    """`fits` runs from the lowest AICc. `withheld` gives the reason for each family left out."""

    fits: Mapping[Family, ModelFit]
    withheld: Mapping[Family, str]

    @property
    def best(self) -> ModelFit | None:
        return next(iter(self.fits.values()), None)

    def shortfall(self, family: Family) -> float:
        """How far a family's AICc is above the best; NaN where it was not ranked."""
        best = self.best
        return self.fits[family].aicc - best.aicc if best and family in self.fits else math.nan

    @property
    def tied(self) -> list[Family]:
        """The families that the lives cannot tell from the best, that one included."""
        return [family for family in self.fits if self.shortfall(family) < TIED]

    @property
    def clear_winner(self) -> ModelFit | None:
        """The best model, if it leaves the Weibull with no support.

        One whose mean is well above the Weibull's is passed over: that mean comes from a long tail
        beyond the records, and would understate the spares needed.
        """
        if "weibull" not in self.fits:
            return None
        longest_mean = _MOST_MEAN_RATIO * self.fits["weibull"].model.mean
        usable = (fit for fit in self.fits.values() if fit.model.mean <= longest_mean)
        leader = next(usable, None)
        if leader and self.shortfall("weibull") - self.shortfall(leader.family) >= CLEARLY_BETTER:
            return leader
        return None


def rank_models(sample: LifeSample) -> ModelRanking:
    """Fit all seven families by maximum likelihood, and order them by AICc."""
    fits: list[ModelFit] = []
    withheld: dict[Family, str] = {}
    for family in SINGLE_MODES:
        try:
            fit = fit_model(sample, family)
        except NoFiniteEstimateError as error:
            withheld[family] = str(error)
            continue
        if math.isfinite(fit.aicc):
            fits.append(fit)
        else:
            withheld[family] = "There are too few lives to rank it."
    return ModelRanking({f.family: f for f in sorted(fits, key=lambda f: f.aicc)}, withheld)


def two_modes(sample: LifeSample, ranking: ModelRanking) -> ModelFit | None:
    """The mixture, if it beats the Weibull clearly and every other family too."""
    try:
        fit = fit_model(sample, "mixture")
    except NoFiniteEstimateError:
        return None
    weibull, mixture = ranking.fits.get("weibull"), cast(WeibullMixture, fit.model)
    if weibull is None or mixture.late.quantile(0.1) > sample.times.max():
        return None
    rival = ranking.clear_winner or weibull
    return fit if fit.aicc < min(weibull.aicc - _TWO_MODES_BETTER, rival.aicc - TIED) else None


@np.errstate(divide="ignore", invalid="ignore")
def lies_straight(sample: LifeSample, weibull: Weibull) -> bool:
    """A quick screen: do the lives bend so little on Weibull paper that ranking is not worth it?

    It is the score test for a term in (ln H)² in the log hazard, at the maximum-likelihood fit.
    """
    if sample.inspected:
        return False

    def expected(ages: np.ndarray) -> float:
        hazards = weibull.cumulative_hazard(ages)
        return float(sample.counts @ np.nan_to_num(hazards * ((np.log(hazards) - 1) ** 2 + 1)))

    counts = sample.counts[sample.failed]
    logs = weibull.beta * np.log(sample.times[sample.failed] / weibull.eta)
    score = counts @ logs**2 - expected(sample.times) + expected(sample.entry)
    (squares, both), (_, plain) = np.cov([logs**2, logs], aweights=counts, ddof=0) * sample.failures
    return bool(score**2 < _STRAIGHT * (squares - both**2 / plain))
