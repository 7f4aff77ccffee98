"""One part's lives, with the slow results that no setting changes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from ...life import LifeSample, ModelFit, WeibullFit, fit_weibull
from ...life.causes import fit_causes
from ...life.families import Family
from ...life.goodness import GoodnessOfFit, goodness_of_fit
from ...life.model import Floats
from ...life.ranking import ModelRanking, lies_straight, rank_models, two_modes

OTHER_CAUSE = "other"
MOST_CAUSES = 7
_SAMPLE_COLUMNS = ("time", "failed", "count", "last_good", "entry")
COLUMNS = (*_SAMPLE_COLUMNS, "unit", "asset", "machine", "in_service", "cause", "cause_class")


def life_sample(lives: pd.DataFrame | Mapping[str, np.ndarray]) -> LifeSample:
    """Rows of `records.lives` as a sample."""
    return LifeSample(*(lives[column] for column in _SAMPLE_COLUMNS))


@dataclass(frozen=True, eq=False)
class PartData:
    """`columns` holds the part's rows of `records.lives`, as arrays."""

    columns: Mapping[str, np.ndarray]
    _tests: dict[Family, GoodnessOfFit] = field(default_factory=dict, repr=False)

    @cached_property
    def sample(self) -> LifeSample:
        return life_sample(self.columns)

    @cached_property
    def machines(self) -> tuple[str, ...]:
        return tuple(name for name in dict.fromkeys(self.columns["machine"]) if name)

    @property
    def places(self) -> set[str]:
        return {*self.machines, *self.columns["asset"]}

    @cached_property
    def ages_in_service(self) -> Floats:
        fitted = self.columns["in_service"]
        return np.repeat(self.columns["time"][fitted], self.columns["count"][fitted])

    @cached_property
    def ranking(self) -> ModelRanking:
        return rank_models(self.sample)

    @cached_property
    def clear_winner(self) -> ModelFit | None:
        """The screen spares most of the work on hundreds of parts. Needs a finite Weibull fit."""
        if lies_straight(self.sample, fit_weibull(self.sample).model):
            return None
        return two_modes(self.sample, self.ranking) or self.ranking.clear_winner

    @cached_property
    def by_cause_class(self) -> Mapping[str, WeibullFit]:
        return self._fit_causes("cause_class")

    @cached_property
    def by_cause(self) -> Mapping[str, WeibullFit]:
        return self._fit_causes("cause")

    def goodness(self, family: Family) -> GoodnessOfFit:
        if family not in self._tests:
            self._tests[family] = goodness_of_fit(self.sample, family)
        return self._tests[family]

    def _fit_causes(self, column: str) -> Mapping[str, WeibullFit]:
        """Blank and rare causes are pooled, so the causes' hazards always add up to the whole."""
        rows = self.columns
        names = rows[column][(rows["count"] > 0) & (rows["time"] > rows["entry"])]
        named = self.sample.failed & (names != "")
        if not named.any():
            return {}
        distinct, codes = np.unique(names[named].astype(str), return_inverse=True)
        order = np.argsort(-np.bincount(codes, self.sample.counts[named]), kind="stable")
        common = np.isin(names, distinct[order[:MOST_CAUSES]].astype(object))
        return fit_causes(self.sample, np.where(common, names, OTHER_CAUSE))
