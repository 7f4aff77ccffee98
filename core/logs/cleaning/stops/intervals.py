"""Arithmetic on the time spans of many assets at once."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Seconds = NDArray[np.int64]
Spans = tuple[Seconds, Seconds]  # starts and ends

# Each asset has its own stretch of one long axis, wide enough for the years 1 to 9999,
# so that one sort and one running maximum serve all assets.
_STRETCH = 1 << 39


def on_axis(assets: ArrayLike, when: pd.Series) -> Seconds:
    moments = np.multiply(np.asarray(assets), _STRETCH, dtype=np.int64)
    moments += when.to_numpy("datetime64[s]").view(np.int64)
    return moments


def in_order(start: Seconds) -> tuple[NDArray[np.intp], Seconds]:
    """The stable order of these moments, and the moments in it."""
    # Logs come in order of time, so a quick sort by asset is mostly all that it takes.
    assets = start + _STRETCH // 2
    assets //= _STRETCH
    order = np.argsort(assets.astype(np.uint16), kind="stable")
    starts = start.take(order)
    if (starts[1:] < starts[:-1]).any():
        order = order[np.argsort(starts, kind="stable")]
        starts = start.take(order)
    return order, starts


def runs(starts: Seconds, ends: Seconds) -> tuple[NDArray[np.intp], Seconds]:
    """For spans in order: the first of each run that overlaps or touches, and the run's end."""
    reach = np.maximum.accumulate(ends)
    is_edge = np.ones(len(starts) + 1, bool)
    is_edge[1:-1] = starts[1:] > reach[:-1]
    return np.flatnonzero(is_edge[:-1]), reach[is_edge[1:]]


def unite(start: Seconds, end: Seconds) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The order of the spans, and where in it each run of overlapping or touching spans begins."""
    order, starts = in_order(start)
    return order, runs(starts, starts if end is start else end.take(order))[0]


def union(*groups: Spans) -> Spans:
    """Each group is in order and apart, and so is the result."""
    if len(groups) == 1:
        return groups[0]
    start, end = map(np.concatenate, zip(*groups, strict=True))
    order = np.argsort(start, kind="stable")
    firsts, ends = runs(start[order], end[order])
    return start[order[firsts]], ends


def covered(start: Seconds, end: Seconds, by: Spans) -> Seconds:
    """The seconds of each span that lie within the other spans, which are in order and apart."""
    begins, lengths = by[0], by[1] - by[0]
    before = np.cumsum(lengths) - lengths

    def up_to(moment: Seconds) -> Seconds:
        span = np.maximum(np.searchsorted(begins, moment, "right") - 1, 0)
        return before[span] + np.clip(moment - begins[span], 0, lengths[span])

    return up_to(end) - up_to(start)
