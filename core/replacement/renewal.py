"""How many parts a set of positions uses up in a given time, each change starting a new life."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial, reduce

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..common.findings import InputError
from ..life.model import Floats, Indices, LifeModel
from .lattice import Lattice, Spectrum

__all__ = ["Demand", "demand"]


_NEGLIGIBLE = 1e-9
_MOST_LIVES = 20_000
_MOST_PARTS = 5_000_000
_MOST_CELLS = 2**19
_MOST_AGES = 256
_ROUNDING = 1e-14
# Doubt about the life outweighs the grain, so a family is counted with fewer cells and ages.
_FAMILY_COARSER = 8


@dataclass(frozen=True, eq=False)
class Demand:
    """The distribution of a count: `probabilities[n]` is the chance of needing exactly n parts.

    For a family of life models it has a row for each, until they are `mixed`.
    """

    probabilities: Floats

    @classmethod
    def exactly(cls, parts: int) -> "Demand":
        return cls(np.append(np.zeros(parts), 1.0))

    @classmethod
    def any_of(cls, demands: Sequence["Demand"]) -> "Demand":
        """A demand that is equally likely to be each of `demands`."""
        chances = np.zeros(max(each.probabilities.size for each in demands))
        for each in demands:
            chances[: each.probabilities.size] += each.probabilities
        return cls(chances / len(demands))

    def mixed(self, weights: Floats) -> "Demand":
        rows = self.probabilities
        return Demand(weights @ rows) if rows.ndim > 1 else self

    @property
    def expected(self) -> float:
        return float(self.probabilities @ np.arange(self.probabilities.size))

    def stock(self, service_level: float) -> int:
        """The fewest parts that meet all demand with a chance of at least `service_level`."""
        if not 0 < service_level < 1:
            raise InputError(f"service_level must lie between 0 and 1, not {service_level:g}.")
        covered = np.cumsum(self.probabilities)
        return min(int(np.searchsorted(covered, service_level - 1e-12)), covered.size - 1)

    def chance_covered(self, stock: int) -> float:
        return float(min(1.0, self.probabilities[: stock + 1].sum()))

    def __add__(self, other: "Demand") -> "Demand":
        """The total of two independent demands."""
        (a, left), (b, right) = _trimmed(self.probabilities), _trimmed(other.probabilities)
        if left.ndim == right.ndim == 1:
            return Demand(np.concatenate([np.zeros(a + b), np.convolve(left, right)]))
        size = left.shape[-1] + right.shape[-1] - 1
        period = 1 << size.bit_length()
        both = np.fft.irfft(np.fft.rfft(left, period) * np.fft.rfft(right, period))[:, :size]
        both[both < _ROUNDING] = 0.0
        return Demand(np.hstack([np.zeros((len(both), a + b)), both]))

    def times(self, copies: int) -> "Demand":
        """The total of `copies` independent demands like this one."""
        if copies <= 1:
            return self if copies else Demand.exactly(0)
        half = self.times(copies // 2)
        return half + half + self if copies % 2 else half + half


def demand(
    model: LifeModel, horizon: float, ages: ArrayLike = (0.0,), replace_at: float | None = None
) -> Demand:
    """Parts used within `horizon` by one position for each of the present `ages`.

    A part is changed when it fails, or on reaching the age `replace_at`: at once if it is older
    already. A change that falls exactly on the horizon counts.
    """
    present = np.asarray(ages, dtype=float).ravel()
    if not 0 <= horizon < math.inf:
        raise InputError(f"The horizon must be zero or more, not {horizon:g}.")
    if not np.all(np.isfinite(present) & (present >= 0)):
        raise InputError("Present ages must be numbers of zero or more.")
    if replace_at is not None and not replace_at > 0:
        raise InputError(f"The replacement age must be above zero, not {replace_at:g}.")
    limit = math.inf if replace_at is None else float(replace_at)
    if present.size == 0:
        return Demand.exactly(0)
    if horizon == 0:
        return Demand.exactly(int(np.sum(present >= limit)))
    means = np.asarray(model.mean)
    check_countable(horizon / min(means.min(), limit), present.size * means.size)
    most = _MOST_AGES // (_FAMILY_COARSER if means.ndim else 1)
    distinct, copies = _age_classes(np.minimum(present, limit), limit, most)
    at_least = _chances_of_at_least(model, horizon, distinct, limit)
    each = (
        _demand_of(row).times(int(n))
        for row, n in zip(at_least.swapaxes(0, -2), copies, strict=True)
    )
    return reduce(Demand.__add__, each)


def steady_demand(
    model: LifeModel, horizon: float, replace_at: float | None, mean: float | Floats
) -> Demand:
    """Parts used within `horizon` by one long-running position that takes one every `mean`."""
    if horizon == 0:
        return Demand.exactly(0)
    limit = math.inf if replace_at is None else replace_at
    check_countable(horizon / np.min(mean), 1)
    lattice, reader, masses, _ = _new_life(model, horizon, limit)
    # What is left of the present life has the density R(t) / mean.
    alive = 1 - np.cumsum(masses, axis=-1)
    alive[..., 1:] += alive[..., :-1].copy()
    first = lattice.transform(alive * lattice.step / (2 * np.asarray(mean)[..., None]))[
        ..., None, :
    ]
    chances = _sums_within(lambda kept: first[..., kept], lattice.transform(masses), reader, 0)
    return _demand_of(chances[..., 0, :])


def renewal_function(
    survival: Callable[[Floats], Floats], times: ArrayLike, cells: int = 1024
) -> Floats:
    """Expected failures by each of `times` on one position that starts new.

    `survival` may return several curves, one per row; the result then has as many rows.
    """
    wanted = np.asarray(times, dtype=float)
    lattice = Lattice.covering(wanted.max(), wanted.max() / cells)
    life = lattice.transform(lattice.masses(survival))
    # The first failure is known exactly, so only the later ones come from the lattice.
    masses = lattice.invert(life * life / (1 - life))
    later = np.cumsum(masses, axis=-1) - masses / 2
    later[..., 0] = 0.0
    cell, share = np.divmod(wanted / lattice.step, 1.0)
    below = cell.astype(int)
    between = later[..., below] * (1 - share) + later[..., below + 1] * share
    return 1 - survival(wanted) + np.maximum(between, 0.0)


def survival_from(model: LifeModel, ages: Floats, further: ArrayLike) -> Floats:
    """The chance that a part of each age (rows) lasts each `further` time (columns)."""
    with np.errstate(over="ignore", invalid="ignore"):
        now, later = model.cumulative_hazard(ages)[..., None], ages[:, None] + np.asarray(further)
        chance = np.exp(now - model.cumulative_hazard(later.ravel()).reshape(*now.shape[:-1], -1))
    # A part older than the model allows fails at once.
    return np.where(np.isfinite(now), chance, 0.0)


def check_countable(lives: float, positions: int) -> None:
    if lives > _MOST_LIVES or lives * positions > _MOST_PARTS:
        raise InputError(
            f"The time asked for spans {lives:,.0f} lives on each position, too many to count. "
            "Check that the horizon and the use a year are in the unit of the lives."
        )


def _demand_of(at_least: Floats) -> Demand:
    """From P(N ≥ 1), P(N ≥ 2), ..., less the rounding noise of the transforms."""
    chances = np.minimum.accumulate(at_least.clip(0.0, 1.0), axis=-1)
    count = 1 + np.count_nonzero(_in_any_row(chances[..., 1:] > _NEGLIGIBLE))
    exactly = np.ones((*chances.shape[:-1], count + 1))
    exactly[..., 1:] = chances[..., :count]
    exactly[..., :-1] -= chances[..., :count]
    return Demand(exactly)


def _in_any_row(flags: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return flags.any(axis=0) if flags.ndim > 1 else flags  # type: ignore[return-value]


def _age_classes(ages: Floats, limit: float, most: int) -> tuple[Floats, Indices]:
    """Distinct ages and their counts. A large fleet is pooled into narrow classes of age."""
    distinct, copies = np.unique(ages, return_counts=True)
    if distinct.size <= most:
        return distinct, copies
    rank = np.arange(distinct.size) * most // distinct.size
    width = (distinct / distinct[-1] * most).astype(int)
    _, group = np.unique(rank + width + (distinct >= limit), return_inverse=True)
    sizes = np.bincount(group, copies)
    return np.minimum(np.bincount(group, distinct * copies) / sizes, limit), sizes


@lru_cache(maxsize=64)
def _lattice(horizon: float, step: float) -> tuple[Lattice, Spectrum]:
    lattice = Lattice.covering(horizon, step)
    return lattice, lattice.reader(horizon)


def _choose_step(model: LifeModel, horizon: float, limit: float, spread: float) -> float:
    cells, lives = max(256.0, 16 * horizon / max(spread, horizon / _MOST_CELLS)), horizon / limit
    if limit <= horizon:
        # Planned changes put kinks in the distribution, sharpest where new parts often fail.
        early = np.median(model.unreliability(horizon / 1024))
        cells = max(cells, 2**16 if early > 0.01 else 1024, 32 * lives)
    if np.ndim(model.mean):
        cells = max(
            min(cells, 2**13) / _FAMILY_COARSER, 16 * lives, horizon / max(spread, horizon / 2**14)
        )
    step = horizon / min(2 ** math.ceil(math.log2(cells)), _MOST_CELLS)
    # With the replacement age on the lattice, a run of planned changes stays sharp.
    return limit / math.ceil(limit / step) if limit < 2 * horizon else step


def _new_life(
    model: LifeModel, horizon: float, limit: float
) -> tuple[Lattice, Spectrum, Floats, float]:
    """A lattice that suits the model, its reader, a new part's masses, and the longest life."""
    low, high, ends = model.quantile([0.16, 0.84, 1 - 1e-13]).T
    step, longest = _choose_step(model, horizon, limit, np.min(high - low) / 2), np.max(ends)
    lattice, reader = (_lattice if horizon / step < 5000 else _lattice.__wrapped__)(horizon, step)
    return lattice, reader, lattice.masses(model.reliability, min(limit, longest)), longest


def _chances_of_at_least(model: LifeModel, horizon: float, ages: Floats, limit: float) -> Floats:
    """P(N ≥ k) for k = 1, 2, ... (columns) on a position of each age (rows)."""
    lattice, reader, masses, longest = _new_life(model, horizon, limit)
    life = lattice.transform(masses)
    first = _first_lives(model, lattice, ages, limit, life)

    # So many changes are certain even if every new part lasts as long as any can.
    lasts = survival_from(model, ages, [min(limit, longest)]).max() < _NEGLIGIBLE
    bounded = lasts or limit <= longest
    certain = max(0, int(horizon / (min(limit, longest) + lattice.step)) - 1) if bounded else 0
    later = _sums_within(first, life, reader, certain)
    chances = np.concatenate([np.ones((*later.shape[:-1], certain)), later], axis=-1)

    planned = limit - ages
    if limit < math.inf:
        # With no failure at all, the k-th change comes at a known instant: count it exactly.
        counts = np.arange(chances.shape[-1])
        instants = planned[:, None] + counts * limit
        unbroken = survival_from(model, ages, planned[:, None])
        unbroken = unbroken * model.reliability([limit])[..., None] ** counts
        smeared = np.interp(instants, lattice.times, lattice.share_within(horizon))
        correction = unbroken * ((instants <= horizon * (1 + 1e-12)) - smeared)
        chances[..., certain:] += correction[..., certain:]
    fails = 1 - survival_from(model, ages, [horizon])[..., 0]
    chances[..., 0] = np.where(planned <= horizon * (1 + 1e-12), 1.0, fails)
    return chances


def _first_lives(
    model: LifeModel, lattice: Lattice, ages: Floats, limit: float, new: Spectrum
) -> Callable[[Indices], Spectrum]:
    """Transforms of what is left of each present life, at the frequencies asked for."""

    def one(age: float) -> Spectrum:
        if age == 0:
            return new
        left = partial(survival_from, model, np.array([age]))
        return lattice.transform(lattice.masses(left, limit - age))[..., 0, :]

    if limit == math.inf and new.size * ages.size < 2**16:  # small enough to do all at once
        every = lattice.transform(lattice.masses(partial(survival_from, model, ages)))
        return lambda kept: every[..., kept]
    return lambda kept: np.stack([one(age)[..., kept] for age in ages], axis=-2)


def _sums_within(
    first: Callable[[Indices], Spectrum], life: Spectrum, reader: Spectrum, start: int
) -> Floats:
    """P(the first life and n new ones end within the horizon), for n = start, start + 1, ..."""
    term = reader * life**start
    # Sums of many lives are smooth, so ever fewer frequencies matter.
    kept = np.flatnonzero(_in_any_row(np.abs(term) > 1e-15))
    heads, life, term = first(kept), life[..., kept], term[..., kept]
    blocks: list[Floats] = []
    while not blocks or blocks[-1][..., -1].max() > _NEGLIGIBLE:
        size = min(max(4096 // max(term.shape[-1], 1), 4), 256 if term.ndim == 1 else 24)
        powers = np.empty((*term.shape, size), dtype=complex)
        powers[..., 0], powers[..., 1:] = term, life[..., None]
        np.cumprod(powers, axis=-1, out=powers)
        blocks.append((heads @ powers).real)
        term = powers[..., -1] * life
        matter = _in_any_row(np.abs(term) > 1e-15)
        if matter.sum() < 0.7 * matter.size:
            heads, life, term = heads[..., matter], life[..., matter], term[..., matter]
    return np.concatenate(blocks, axis=-1)


def _trimmed(probabilities: Floats) -> tuple[int, Floats]:
    """The first count that can occur, and the chances from there to the last."""
    likely = np.flatnonzero(_in_any_row(probabilities > 1e-15))
    return int(likely[0]), probabilities[..., likely[0] : likely[-1] + 1]
