"""Lives on an evenly spaced time grid, where a sum of lives is a product of transforms."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..life.model import Floats

Spectrum = NDArray[np.complex128]

# Mass that wraps around the transform's period is damped by exp(-_DAMPING).
_DAMPING = 24.0


def gauss_rule(starts: Floats, ends: Floats, points: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights, one row for each interval."""
    nodes, weights = _LEGENDRE[points]
    half = (ends - starts)[:, None] / 2
    return starts[:, None] + half * (1 + nodes), half * weights


_LEGENDRE = {points: np.polynomial.legendre.leggauss(points) for points in (2, 3, 4)}
# R can fall infinitely steeply from age zero, so the first cell is split ever finer towards it.
_SPLITS = np.append(0.0, np.geomspace(1e-6, 1.0, 11))
_FIRST_NODES, _FIRST_WEIGHTS = (
    values.ravel() for values in gauss_rule(_SPLITS[:-1], _SPLITS[1:], 4)
)


@dataclass(frozen=True)
class Lattice:
    """The times 0, step, ..., (points - 1) × step."""

    step: float
    points: int

    @classmethod
    def covering(cls, horizon: float, step: float) -> "Lattice":
        return cls(step, int(horizon / step) + 3)

    @cached_property
    def times(self) -> Floats:
        return np.arange(self.points, dtype=np.float64) * self.step

    @cached_property
    def _period(self) -> int:
        least = 2 * self.points
        return min(base << (-(-least // base) - 1).bit_length() for base in (4, 5, 6))

    @cached_property
    def _tilt(self) -> Floats:
        return np.exp(np.arange(self.points) * (-_DAMPING / self._period))

    def masses(self, survival: Callable[[Floats], Floats], end: float = np.inf) -> Floats:
        """The chance of a life at each time, for lives that are cut short at `end`.

        Each life is shared between its two nearest times so that its mean is kept. Rounding
        instead would bias every life, and the bias would add up over a long horizon.
        `survival` may return several curves, one per row.
        """
        cells = int(min(self.points, end / self.step + 2))
        edges = np.minimum(np.arange(cells + 1) * self.step, end)
        nodes, weights = gauss_rule(edges[1:-1], edges[2:], 2)
        values = survival(np.concatenate([edges[1] * _FIRST_NODES, nodes.ravel()]))
        first = values[..., : _FIRST_NODES.size] @ _FIRST_WEIGHTS * edges[1]
        later = values[..., _FIRST_NODES.size :] * weights.ravel()
        alive = np.concatenate([first[..., None], later[..., ::2] + later[..., 1::2]], axis=-1)
        return -np.diff(alive / self.step, prepend=1.0, axis=-1)

    def transform(self, masses: Floats) -> Spectrum:
        return np.fft.rfft(masses * self._tilt[: masses.shape[-1]], self._period)

    def invert(self, spectrum: Spectrum) -> Floats:
        return np.fft.irfft(spectrum, self._period)[..., : self.points] / self._tilt

    def share_within(self, horizon: float) -> Floats:
        """How much of the mass at each time lies at or before `horizon`."""
        return np.clip((horizon - self.times) / self.step + 0.5, 0.0, 1.0)

    def reader(self, horizon: float) -> Spectrum:
        """The vector whose product with a transform gives the mass up to `horizon`."""
        vector = np.fft.rfft(self.share_within(horizon) / self._tilt, self._period).conj()
        vector[1:-1] *= 2
        return vector / self._period
