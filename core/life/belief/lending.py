"""Partial pooling: each part's prior is what the other parts say of their kind.

ln β, and then ln η, are taken to be normal across the parts, with a centre and a scatter that are
themselves uncertain. Parts that turn out to differ widely therefore lend each other little.
"""

from collections.abc import Sequence

import numpy as np

from ..model import Floats
from .posterior import LOG_BETAS, Evidence, Prior

# Standard deviations between parts. Wider ones, for β, mean that the parts are not of one kind.
_BETA_SCATTERS, _UNLIKE_BETAS = (0.08, 0.16, 0.35, 0.6), 0.3
_ETA_SCATTERS = (0.1, 0.18, 0.3, 0.5, 0.8, 1.3, 2.0)
_STRANGERS = 0.03  # the share of parts that are nothing like the rest
_ETA_CELLS, _ETA_MARGIN, _ETA_POINTS = 128, 3.0, 384


def lent_betas(parts: Sequence[Evidence], usual: Prior) -> list[Prior]:
    """A part keeps the `usual` prior as far as the parts' β prove to be unlike."""
    likelihoods = np.array([part.on_betas for part in parts])
    shares = usual.density / usual.density.sum()
    lent = _predicted(likelihoods, LOG_BETAS, _BETA_SCATTERS, shares)
    is_unlike = np.array(_BETA_SCATTERS) > _UNLIKE_BETAS
    densities = lent[~is_unlike].sum(axis=0) + lent[is_unlike].sum(axis=(0, 2))[:, None] * shares
    return [Prior(LOG_BETAS, density) for density in densities]


def lent_etas(parts: Sequence[Evidence], on_betas: Sequence[Prior]) -> list[Prior]:
    """Needs a failure among the parts."""
    drawn = [
        part.proposals(prior, _ETA_POINTS) for part, prior in zip(parts, on_betas, strict=True)
    ]
    failed = [
        log_etas for part, (_, log_etas, _) in zip(parts, drawn, strict=True) if part.failures
    ]
    middles = np.median(failed, axis=1)
    grid = np.linspace(middles.min() - _ETA_MARGIN, middles.max() + _ETA_MARGIN, _ETA_CELLS)
    likelihoods = np.array([_binned(log_etas, weights, grid) for _, log_etas, weights in drawn])
    flat = np.full(_ETA_CELLS, 1 / _ETA_CELLS)
    densities = _predicted(likelihoods, grid, _ETA_SCATTERS, flat).sum(axis=0)
    densities[:, [0, -1]] = 0  # and so beyond the grid
    return [Prior(grid, density) for density in densities]


def _binned(values: Floats, weights: Floats | float, grid: Floats) -> Floats:
    cells = np.rint((values - grid[0]) / (grid[1] - grid[0])).clip(-1, len(grid)).astype(np.intp)
    sums = np.bincount(cells + 1, weights * np.ones(len(values)), len(grid) + 2)
    return sums[1:-1].astype(float) + 1e-12


def _predicted(
    likelihoods: Floats, grid: Floats, scatters: Sequence[float], shares: Floats
) -> Floats:
    """[scatter, part, value]: the chance of that scatter and value, from the other parts alone.

    `shares` is the prior of the centre, and of a stranger's value.
    """
    widths = np.maximum(scatters, grid[1] - grid[0])[:, None, None]
    kernels = np.exp(-np.minimum(((grid - grid[:, None]) / widths) ** 2 / 2, 200))
    kernels = (1 - _STRANGERS) * kernels / kernels.sum(axis=2, keepdims=True) + _STRANGERS * shares
    own = np.log(likelihoods @ kernels.transpose(0, 2, 1) + 1e-300)
    others = own.sum(axis=1, keepdims=True) - own + np.log(shares + 1e-300)
    weights = np.exp(np.maximum(others - others.max(axis=(0, 2), keepdims=True), -200))
    return weights / weights.sum(axis=(0, 2), keepdims=True) @ kernels
