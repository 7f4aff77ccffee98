"""Lives of two kinds in one sample, such as badly fitted parts among those that wear out."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..common.findings import InputError
from .distributions import Weibull
from .model import Floats, LifeModel

_HALVINGS = 46


@dataclass(frozen=True)
class WeibullMixture(LifeModel):
    """`early_share` of the parts follow the early Weibull, and the rest the late one."""

    early_share: float
    early_beta: float
    early_eta: float
    late_beta: float
    late_eta: float

    def __post_init__(self) -> None:
        if not np.all((self.early_share > 0) & (self.early_share < 1)):
            raise InputError(f"early_share must lie between 0 and 1, not {self.early_share}.")

    @property
    def early(self) -> Weibull:
        return Weibull(self.early_beta, self.early_eta)

    @property
    def late(self) -> Weibull:
        return Weibull(self.late_beta, self.late_eta)

    @np.errstate(divide="ignore", invalid="ignore")
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        first, second = self.early.cumulative_hazard(age), self.late.cumulative_hazard(age)
        share = self.early_share
        failed = -share * np.expm1(-first) - (1 - share) * np.expm1(-second)
        far = -np.logaddexp(np.log(share) - first, np.log1p(-share) - second)
        return np.where(failed < 0.5, -np.log1p(-failed), far)[()]

    @np.errstate(over="ignore", invalid="ignore")
    def hazard(self, age: ArrayLike) -> Floats:
        early, late, share = self.early, self.late, self.early_share
        ahead = np.nan_to_num(early.cumulative_hazard(age) - late.cumulative_hazard(age))
        left = 1 / (1 + (1 - share) / share * np.exp(ahead))  # early ones among the survivors
        parts = ((left, early), (1 - left, late))
        return sum(np.where(w > 0, w * mode.hazard(age), 0.0) for w, mode in parts)[()]  # type: ignore[index]

    @np.errstate(divide="ignore", invalid="ignore")
    def quantile(self, fraction: ArrayLike) -> Floats:
        ends = np.log([self.early.quantile(fraction), self.late.quantile(fraction)])
        low, high, target = ends.min(axis=0), ends.max(axis=0), -np.log1p(-np.asarray(fraction))
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_short = self.cumulative_hazard(np.exp(middle)) < target
            low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
        return np.exp(high)

    @property
    def mean(self) -> float:
        return self.early_share * self.early.mean + (1 - self.early_share) * self.late.mean
