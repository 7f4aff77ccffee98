"""Do a repairable machine's failures come faster or slower as it ages?"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ...life.discoveries import adjusted_p
from ...life.model import Floats, Indices

Direction = Literal["worsening", "improving"]

SIGNIFICANCE = 0.05
_SEPARATE_CHANCES = 2  # what the three tests amount to, since they mostly agree
FEWEST_FAILURES = 3  # below this the normal form of the Laplace statistic does not hold


@dataclass(frozen=True, eq=False)
class Histories:
    """Failures of one or more machines, each watched from age 0 to its own `ends`.

    `ages` is sorted within each machine and the machines follow in order; `owners` holds each
    failure's machine. `ends_on_failure` marks records that stop because a failure happened.
    """

    ages: Floats
    owners: Indices
    ends: Floats
    ends_on_failure: NDArray[np.bool_]

    @cached_property
    def counts(self) -> Indices:
        return np.bincount(self.owners, minlength=self.ends.size)

    @cached_property
    def _offsets(self) -> Indices:
        return np.concatenate([[0], np.cumsum(self.counts)])

    def of(self, machine: int) -> "Histories":
        ages = self.ages[self._offsets[machine] : self._offsets[machine + 1]]
        one = slice(machine, machine + 1)
        owners = np.zeros(ages.size, dtype=np.intp)
        return Histories(ages, owners, self.ends[one], self.ends_on_failure[one])

    def total(self, values: Floats) -> Floats:
        """The sum, for each machine, of one value per failure."""
        return np.bincount(self.owners, values, minlength=self.ends.size).astype(float)


@dataclass(frozen=True)
class TrendTest:
    """Three two-sided tests of "no trend". A statistic is NaN where failures are too few.

    Laplace and MIL-HDBK-189 assume failures at random. Lewis-Robinson assumes only that the
    times between them are alike, so bursts do not fool it and regular wear-out does not blind it.
    """

    failures: int
    laplace: float
    laplace_p: float
    mil_hdbk: float
    mil_hdbk_df: int
    mil_hdbk_p: float
    lewis_robinson: float
    lewis_robinson_p: float
    gap_variation: float  # standard deviation over mean of the times between failures
    adjusted_p: float | None = None  # for the number tested, where this is one of several

    @property
    def tested(self) -> bool:
        return not np.isnan(self.laplace)

    @property
    def direction(self) -> Direction | None:
        """Which way the failure rate moves, if any of the tests finds that it does."""
        if (self.adjusted_p or 0) >= SIGNIFICANCE:
            return None
        for p_value, lateness in (
            (self.laplace_p, self.laplace),
            (self.lewis_robinson_p, self.lewis_robinson),
            (self.mil_hdbk_p, self.mil_hdbk_df - self.mil_hdbk),
        ):
            if p_value < SIGNIFICANCE:
                return "worsening" if lateness > 0 else "improving"
        return None

    @property
    def clear(self) -> bool:
        """Whether the trend stands both with and without the assumption of random failures."""
        both = self.laplace_p < SIGNIFICANCE and self.lewis_robinson_p < SIGNIFICANCE
        return both and self.laplace * self.lewis_robinson > 0 and self.direction is not None

    @property
    def burstiness(self) -> float:
        """`gap_variation` where it is clearly above that of random failures, and otherwise 1."""
        bursts = self.tested and self.gap_variation > 1 + 2 / np.sqrt(self.failures)
        return self.gap_variation if bursts else 1.0


def trend_test(histories: Histories) -> TrendTest:
    """One test for all the machines, which lets each have a failure rate of its own."""
    return trend_tests(histories, np.zeros(histories.ends.size, dtype=np.intp))[0]


def trend_tests(histories: Histories, groups: Indices | None = None) -> list[TrendTest]:
    """A test for each machine, or for each of the numbered `groups` that they belong to."""
    terms = _terms(histories)
    if groups is not None:
        terms = np.array([np.bincount(groups, term) for term in terms])
    return _tests(terms)


def among_many(tests: list[TrendTest]) -> list[TrendTest]:
    """The same tests, each calling a trend only if it stands out from so many."""
    each = np.reshape([(t.laplace_p, t.mil_hdbk_p, t.lewis_robinson_p) for t in tests], (-1, 3))
    least = np.fmin.reduce(each, axis=1)
    if np.count_nonzero(~np.isnan(least)) < 2:
        return tests
    adjusted = adjusted_p(np.minimum(_SEPARATE_CHANCES * least, 1))
    return [replace(t, adjusted_p=p) for t, p in zip(tests, adjusted.tolist(), strict=True)]


def _terms(histories: Histories) -> Floats:
    """Per machine, the sums that the tests need. They add across machines."""
    ages, owners, ends, counts = histories.ages, histories.owners, histories.ends, histories.counts
    # A failure that closes the record was bound to be last, so it says nothing about trend.
    free = counts - histories.ends_on_failure
    age_sum = histories.total(ages)
    lateness = age_sum - histories.ends_on_failure * ends - free * ends / 2
    log_ratio = histories.total(np.log(ends[owners] / ages))

    gaps = np.diff(ages, prepend=0.0)
    first = np.flatnonzero(np.diff(owners, prepend=-1))
    gaps[first] = ages[first]
    gap_df = np.maximum(counts - 1, 0)
    mean_gap = histories.total(gaps) / np.maximum(counts, 1)
    scatter = histories.total((gaps / mean_gap[owners] - 1) ** 2)
    # Lewis-Robinson: lateness up to the last failure, and its variance over all orders of the gaps.
    pairs = counts * (counts + 1.0)
    gap_terms = [age_sum - mean_gap * pairs / 2, pairs * scatter * mean_gap**2 / 12]
    return np.array(
        [counts, free, lateness, free * ends**2 / 12, log_ratio, *gap_terms, scatter, gap_df]
    )


def _tests(terms: Floats) -> list[TrendTest]:
    counts, free, lateness, variance, log_ratio, gap_lateness, gap_variance, scatter, gap_df = terms
    enough = free >= FEWEST_FAILURES
    with np.errstate(divide="ignore", invalid="ignore"):
        laplace = np.where(enough, lateness / np.sqrt(variance), np.nan)
        variation = np.sqrt(scatter / gap_df)
        varied = (variation > 1e-9) & (gap_df >= FEWEST_FAILURES)
        robinson = np.where(varied, gap_lateness / np.sqrt(gap_variance), np.nan)
    half = np.where(enough, log_ratio, np.nan)
    columns = (
        counts.astype(int),
        laplace,
        2 * special.ndtr(-np.abs(laplace)),
        2 * half,
        2 * free.astype(int),
        2 * np.minimum(special.gammainc(free, half), special.gammaincc(free, half)),
        robinson,
        2 * special.ndtr(-np.abs(robinson)),
        variation,
    )
    return [TrendTest(*row) for row in zip(*(c.tolist() for c in columns), strict=True)]
