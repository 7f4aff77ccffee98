"""The lives of one kind of part, checked once."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..common.findings import InputError
from .model import Floats, LifeModel

Flags = NDArray[np.bool_]


class LifeSample:
    """Ages at failure or suspension. Treat it as read-only.

    `failed` is false for a part that was still running or was removed unfailed. `counts` repeats
    a row. `last_good` is the last inspection that a part passed before it was found failed at
    `times`, and NaN where the age at failure is known. `entry` is the age at which records began.
    A suspension that was watched for no time says nothing: it is counted, and leaves the arrays.
    """

    def __init__(
        self,
        times: ArrayLike,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        last_good: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> None:
        self.times, self.failed = checked_lives(times, failed)
        size = self.times.size
        self.counts = np.ones(size) if counts is None else _checked_counts(counts, size)
        self.entry = np.zeros(size) if entry is None else _column("entry", entry, size)
        self.last_good = np.full(size, np.nan)
        self.weighted = counts is not None and bool((self.counts != 1).any())
        self.truncated = entry is not None and self._check_entry()
        self.inspected = last_good is not None and self._set_last_good(last_good)
        if self.weighted:
            self.size, self.failures = int(self.counts.sum()), int(self.counts @ self.failed)
        else:
            self.size, self.failures = size, int(np.count_nonzero(self.failed))
        self.suspensions = self.size - self.failures
        if self.weighted or self.truncated or not self.times.all():
            self._keep((self.counts > 0) & (self.times > self.entry))

    @classmethod
    def from_lives(cls, failures: ArrayLike, suspensions: ArrayLike = ()) -> Self:
        """From one list of ages at failure and one of ages at suspension."""
        ended, running = np.ravel(failures), np.ravel(suspensions)
        times = np.concatenate([ended, running])
        return cls(times, np.arange(times.size) < ended.size)

    def __repr__(self) -> str:
        return f"LifeSample({self.failures} failures, {self.suspensions} suspensions)"

    @property
    def found(self) -> Flags:
        """Which rows are failures found at an inspection."""
        return ~np.isnan(self.last_good)

    @property
    def survived(self) -> Floats:
        """The greatest age at which each part is known to have been working."""
        return np.fmin(self.last_good, self.times) if self.inspected else self.times

    def grouped(self) -> "LifeSample":
        """The same lives in a fixed order, with equal rows merged into counts."""
        rows = np.stack([self.entry, self.survived, self.failed, self.times])
        order = np.lexsort(rows)
        rows = rows[:, order]
        first = np.flatnonzero(np.diff(rows, prepend=np.nan).any(axis=0))
        entry, survived, failed, times = rows[:, first]
        counts = np.add.reduceat(self.counts[order], first)
        return LifeSample(times, failed > 0, counts, survived, entry)

    def log_likelihood(self, model: LifeModel) -> Floats:
        """ln L of `model`; one value for each row of its parameters, if they are columns."""
        found = self.found
        exact = self.failed & ~found
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            worn = model.cumulative_hazard(self.survived)
            total = np.log(model.hazard(self.times[exact])) @ self.counts[exact]
            total = total - worn @ self.counts
            if self.truncated:
                total = total + model.cumulative_hazard(self.entry) @ self.counts
            if self.inspected:
                between = model.cumulative_hazard(self.times[found]) - worn[..., found]
                total = total + np.log(-np.expm1(-between)) @ self.counts[found]
        return np.where(np.isfinite(total), total, -np.inf)

    def _check_entry(self) -> bool:
        valid = (self.entry >= 0) & np.where(
            self.failed, self.entry < self.times, self.entry <= self.times
        )
        _require(valid, "entry", "an age from zero up to, but below, the life", self.entry)
        return bool(self.entry.any())

    def _set_last_good(self, last_good: ArrayLike) -> bool:
        ages = _column("last_good", last_good, self.times.size)
        valid = ~(self.failed & ((ages < 0) | (ages > self.times)))
        _require(valid, "last_good", "an age from zero up to the life", ages)
        found = self.failed & (ages < self.times)
        self.last_good = np.where(found, np.maximum(ages, self.entry), np.nan)
        return bool(found.any())

    def _keep(self, rows: Flags) -> None:
        self.times, self.failed = self.times[rows], self.failed[rows]
        self.counts, self.entry = self.counts[rows], self.entry[rows]
        self.last_good = self.last_good[rows]
        self.truncated, self.inspected = bool(self.entry.any()), bool(self.found.any())


def checked_lives(times: ArrayLike, failed: ArrayLike | None) -> tuple[Floats, Flags]:
    """Copies of `times` and `failed` as arrays, or an `InputError` that names the bad value."""
    ages = _column("times", times)
    if ages.size == 0:
        raise InputError("times is empty: give at least one life.")
    flags = np.ones(ages.size, dtype=bool) if failed is None else np.array(failed)
    if flags.dtype != bool or flags.shape != ages.shape:
        numbers = _column("failed", flags, ages.size)
        _require((numbers == 0) | (numbers == 1), "failed", "true or false", numbers)
        flags = numbers == 1
    if not (ages.min() > 0 and ages.max() < np.inf):
        valid = np.isfinite(ages) & ((ages > 0) | ((ages == 0) & ~flags))
        _require(valid, "times", "a number above zero", ages)
    return ages, flags


def _checked_counts(counts: ArrayLike, size: int) -> Floats:
    values = _column("counts", counts, size)
    whole = np.isfinite(values) & (values >= 0) & (values == np.floor(values))
    _require(whole, "counts", "a whole number, zero or more", values)
    return values


def _column(name: str, values: ArrayLike, size: int | None = None) -> Floats:
    try:
        given = np.asarray(values)
        if given.dtype.kind in "mM":  # these would silently become counts of clock ticks
            raise TypeError
        column = given.astype(float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold plain numbers, not text, dates or blanks.") from None
    if column.ndim != 1:
        raise InputError(f"{name} must be a flat list of values.")
    if size is not None and column.size != size:
        raise InputError(f"{name} has {column.size} values, but times has {size}.")
    return column


def _require(valid: Flags, name: str, wanted: str, values: Floats) -> None:
    if not valid.all():
        index = int(valid.argmin())
        raise InputError(f"{name}[{index}] is {values[index]:g}, but must be {wanted}.")
