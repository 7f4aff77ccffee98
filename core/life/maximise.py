"""Newton's method for a likelihood of two parameters that can be evaluated at many points at once.

SciPy's optimisers ask for one point at a time, which makes a small fit some twenty times slower.
"""

from collections.abc import Callable

import numpy as np

from .model import Floats

_STEP = 0.004  # in standard errors
_STENCIL = _STEP * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]])
_TRIED_LENGTHS = 0.5 ** np.arange(-2, 18)
_WIDEST = 5.0  # no standard error is taken as larger, so a flat ridge is walked and not leapt


def maximise(
    log_likelihood: Callable[[Floats], Floats], start: Floats, errors: Floats
) -> tuple[Floats, Floats] | None:
    """The peak, and axes there that are each one standard error long; None if there is no peak.

    `log_likelihood` takes one point to a row. `errors` are rough standard errors at `start`.
    """
    point, axes = start, np.diag(errors)
    for _ in range(80):
        values = log_likelihood(point + _STENCIL @ axes)
        if not np.isfinite(values).all():
            return None
        here, east, west, north, south, rising, falling = values.tolist()
        across, along = 2 * here - east - west, 2 * here - north - south
        twist = (2 * here - rising - falling - across - along) / 2
        curvatures, directions = np.linalg.eigh([[across, twist], [twist, along]])
        turned = directions.T @ axes
        scales = np.minimum(
            _STEP / np.sqrt(np.abs(curvatures) + 1e-30), _WIDEST / np.abs(turned).max(axis=1)
        )
        slope = scales * (directions.T @ [east - west, north - south]) / (2 * _STEP)
        axes = scales[:, None] * turned
        step, gain = slope @ axes, slope @ slope
        if gain < 1e-8:
            return (point + step, axes) if curvatures[0] > 0 else None
        if gain > 0.01:
            tried = log_likelihood(point + _TRIED_LENGTHS[:, None] * step)
            step = step * _TRIED_LENGTHS[tried.argmax()]
        point = point + step
    return None
