"""Arithmetic on the time spans of many assets at once."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Seconds = NDArray[np.int64]

# Each asset has its own stretch of one long axis, wide enough for the years 1 to 9999,
# so that one sort and one running maximum serve all assets.
_STRETCH = 1 << 39


def on_axis(assets: ArrayLike, when: pd.Series) -> Seconds:
    return np.asarray(assets, np.int64) * _STRETCH + when.to_numpy("datetime64[s]").view(np.int64)


def unite(start: Seconds, end: Seconds) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The order of the spans, and where in it each run of overlapping or touching spans begins."""
    # Logs come in order of time, so a quick sort by asset is mostly all that it takes.
    order = np.argsort(((start + _STRETCH // 2) // _STRETCH).astype(np.uint16), kind="stable")
    if (np.diff(starts := start[order]) < 0).any():
        order = order[np.argsort(starts, kind="stable")]
        starts = start[order]
    begins = np.ones(len(order), bool)
    begins[1:] = starts[1:] > np.maximum.accumulate(end[order])[:-1]
    return order, np.flatnonzero(begins)


def covered(start: Seconds, end: Seconds, by_start: Seconds, by_end: Seconds) -> Seconds:
    """The seconds of each span that lie within any of the other spans."""
    if not len(by_start):
        return np.zeros(len(start), np.int64)
    order, firsts = unite(by_start, by_end)
    begins = by_start[order[firsts]]
    lengths = np.maximum.reduceat(by_end[order], firsts) - begins
    before = np.cumsum(lengths) - lengths

    def up_to(moment: Seconds) -> Seconds:
        span = np.maximum(np.searchsorted(begins, moment, "right") - 1, 0)
        return before[span] + np.clip(moment - begins[span], 0, lengths[span])

    return up_to(end) - up_to(start)
