"""The textbook Kolmogorov-Smirnov and χ² tests of complete lives against a given model."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..common.findings import InputError
from .model import Floats, LifeModel
from .sample import checked_lives


@dataclass(frozen=True)
class FitTest:
    """A small `p_value` says that the model does not describe the lives."""

    statistic: float
    p_value: float


@dataclass(frozen=True, eq=False)
class ChiSquareTest:
    statistic: float
    p_value: float
    degrees_of_freedom: int
    edges: Floats
    observed: Floats
    expected: Floats

    def critical_value(self, significance: float) -> float:
        return float(special.chdtri(self.degrees_of_freedom, significance))


def ks_test(times: ArrayLike, model: LifeModel, *, asymptotic: bool = False) -> FitTest:
    """The K-S test for a model whose parameters were known beforehand.

    It passes almost any model that was fitted to the same lives: use `goodness_of_fit` for that.
    """
    fitted = model.unreliability(np.sort(checked_lives(times, None)[0]))
    size = fitted.size
    above = np.arange(1, size + 1) / size - fitted
    distance = float(max(above.max(), (1 / size - above).max()))
    if asymptotic:
        return FitTest(distance, float(special.kolmogorov(distance * np.sqrt(size))))
    from scipy.stats import kstwo

    return FitTest(distance, float(kstwo.sf(distance, size)))


def chi_square_test(
    times: ArrayLike, model: LifeModel, classes: int, estimated: int = 0
) -> ChiSquareTest:
    """Pearson's test on `classes` of equal width from the shortest life to the longest.

    The end classes take the model's tails. Each `estimated` parameter costs a degree of freedom.
    """
    lives = checked_lives(times, None)[0]
    freedom = classes - 1 - estimated
    if freedom < 1 or lives.min() == lives.max():
        raise InputError(
            f"The χ² test needs lives that differ, in at least {estimated + 2} classes."
        )
    observed, edges = np.histogram(lives, classes)
    surviving = np.concatenate([[1.0], model.reliability(edges[1:-1]), [0.0]])
    expected = -np.diff(surviving) * lives.size
    statistic = float(np.sum((observed - expected) ** 2 / np.maximum(expected, 1e-200)))
    p_value = float(special.chdtrc(freedom, statistic))
    return ChiSquareTest(statistic, p_value, freedom, edges, observed.astype(float), expected)
