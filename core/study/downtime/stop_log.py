"""The study's stops as arrays and totals. The rows are read once; settings touch only totals."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...common.findings import Finding
from ...common.formatting import listed, quantity
from ...downtime.pareto import STOP_CLASSES, Tally
from ...life.model import Floats, Indices
from ..settings.downtime import Grouping, RecordSpan
from ..study import Study, cached

HOUR = np.timedelta64(1, "h")
_BLANK = {
    "asset": "(no asset named)",
    "cause": "(no cause given)",
    "part": "(no part matched)",
    "category": "(no category)",
}
# A silence of 15 mean gaps happens by chance about once in three million logs.
_SILENT_GAPS = 15
_FEWEST_FOR_OWN_SPAN = 20
_FEWEST_AT_THE_USUAL_PACE = 6


@dataclass(frozen=True, eq=False)
class Spans:
    """When each asset was on record, in hours from the opening of the log."""

    starts: Floats
    ends: Floats
    own_end: NDArray[np.bool_]  # its record closes with its last stop
    findings: tuple[Finding, ...]


@dataclass(frozen=True, eq=False)
class StopLog:
    stops: pd.DataFrame
    opened: pd.Timestamp | None
    closed: pd.Timestamp | None

    @cached_property
    def assets(self) -> tuple[Indices, pd.Index]:
        """With the machines that never stopped, which only a log of every state can name."""
        codes, names = _coded(self.stops["asset"], _BLANK["asset"])
        known = pd.Index(self.stops["asset"].astype("category").cat.categories.astype("str"))
        return codes, names.append(known.difference([*names, ""]))

    @cached_property
    def classes(self) -> Indices:
        named = self.stops["stop_class"].astype("category").cat.set_categories(STOP_CLASSES)
        return named.cat.codes.to_numpy(np.intp)

    @cached_property
    def starts(self) -> Floats:
        """Hours from the opening of the log; NaN where a stop has no date."""
        if self.opened is None:
            return np.full(len(self.stops), np.nan)
        return (self.stops["start"].to_numpy() - self.opened.to_datetime64()) / HOUR

    @property
    def hours_covered(self) -> float:
        if self.opened is None or self.closed is None:
            return np.nan
        return float((self.closed - self.opened) / HOUR)

    @cached_property
    def by_asset(self) -> Indices:
        """The rows, asset by asset and each in order of time."""
        codes, names = self.assets
        # The narrowest type, since NumPy sorts 16-bit keys in one pass.
        return np.argsort(codes.astype(np.min_scalar_type(len(names))), kind="stable")

    @cached_property
    def groupings(self) -> tuple[Grouping, ...]:
        """What the log can be split by, besides asset."""
        others: tuple[Grouping, ...] = ("cause", "part", "category")
        return tuple(name for name in others if (self.stops[name] != "").any())

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """The classes of stop that occur."""
        return tuple(STOP_CLASSES[code] for code in np.flatnonzero(np.bincount(self.classes)))

    def rows(self, asset: str | None) -> Indices | slice:
        if asset is None:
            return slice(None)
        code = self.assets[1].get_loc(asset)
        return self.by_asset[self._offsets[code] : self._offsets[code + 1]]

    @cached_property
    def _offsets(self) -> Indices:
        return np.concatenate(
            [[0], np.cumsum(np.bincount(self.assets[0], minlength=len(self.assets[1])))]
        )


@cached()
def stop_log(study: Study) -> StopLog:
    return StopLog(study.records.stops, study.records.opened, study.records.closed)


@cached()
def tally(study: Study, by: Grouping | Literal["month"], asset: str | None = None) -> Tally:
    """Totals of all the stops, or of one asset's. Undated stops are in the last "month", NaT."""
    log = stop_log(study)
    codes, names = log.assets if by == "asset" else _group_codes(study, by)
    rows = log.rows(asset)
    hours, cost = (log.stops[column].to_numpy()[rows] for column in ("hours", "cost"))
    return Tally.count(names, codes[rows], log.classes[rows], hours, cost)


@cached()
def _group_codes(study: Study, by: str) -> tuple[Indices, pd.Index]:
    log = stop_log(study)
    if by != "month":
        return _coded(log.stops[by], _BLANK[by])
    starts = log.stops["start"]
    if starts.isna().all():
        return np.zeros(len(starts), np.intp), pd.DatetimeIndex([pd.NaT])
    first, last = (np.datetime64(when, "M") for when in (starts.min(), starts.max()))
    months = np.arange(first, last + 1).astype(starts.dtype)
    # NaT sorts last, so undated stops fall into the extra class.
    edges = np.append(months, np.datetime64("NaT"))
    return np.searchsorted(edges, starts.to_numpy(), side="right") - 1, pd.DatetimeIndex(edges)


@cached()
def record_spans(study: Study, rule: RecordSpan) -> Spans:
    """An asset bought late or sold early must not be credited with years free of failures."""
    log = stop_log(study)
    codes, names = log.assets
    dated = log.by_asset[~np.isnan(log.starts[log.by_asset])]
    owners, starts = codes[dated], log.starts[dated]
    first, last, longest = np.zeros((3, len(names)))
    counts = np.bincount(owners, minlength=len(names))
    if dated.size:
        heads = np.flatnonzero(np.diff(owners, prepend=-1))
        finishes = starts + np.nan_to_num(log.stops["hours"].to_numpy()[dated])
        gaps = starts - np.roll(finishes, 1)
        gaps[heads] = 0
        first[owners[heads]] = starts[heads]
        last[owners[heads]] = np.maximum.reduceat(finishes, heads)
        longest[owners[heads]] = np.maximum.reduceat(gaps, heads)

    whole = log.hours_covered
    own_start = own_end = (counts > 0) & (rule == "asset")
    busy = (counts >= _FEWEST_FOR_OWN_SPAN) & (last > first)
    silence = _SILENT_GAPS * (last - first) / np.maximum(counts, 1)
    findings = []
    if rule == "auto":
        unlikely = np.maximum(silence, 2 * longest)
        # A few stops at the pace of the busy assets are a short record, and no burst.
        pace = np.median(silence[busy]) if busy.sum() > 1 else np.inf
        judged = busy | (counts >= _FEWEST_AT_THE_USUAL_PACE) & (silence > pace / 2)
        own_start, own_end = judged & (first > unlikely), judged & (whole - last > unlikely)
        if (own_start | own_end).any():
            message = (
                f"{listed(names[own_start | own_end])}: stops begin long after the log opens, or "
                "end long before it closes. That time is taken as out of service, and is left out "
                "of MTBF and trends. Change this under “Time on record”."
            )
            findings.append(Finding("info", message, setting=("downtime", "record_span")))
    if (gapped := busy & (longest > np.maximum(2 * silence, (last - first) / 10))).any():
        silent = (f"{names[i]} ({quantity(longest[i] / 24, 'd')})" for i in np.flatnonzero(gapped))
        message = (
            "The log has long stretches with no stop at all for "
            f"{listed(silent)}. If that is "
            "idle time or missing records, MTBF is too high and the trend may be false. Narrow "
            "the dates on the Data page."
        )
        findings.append(Finding("warning", message))
    starts, ends = np.where(own_start, first, 0.0), np.where(own_end, np.fmin(last, whole), whole)
    return Spans(starts, ends, own_end, tuple(findings))


def _coded(column: pd.Series, blank: str) -> tuple[Indices, pd.Index]:
    codes, names = pd.factorize(column)
    names = pd.Index(names.astype("str"))
    return codes, names.where(names != "", blank)


def is_blank(name: str) -> bool:
    """Whether a group is the one for stops that name none."""
    return name in _BLANK.values()
