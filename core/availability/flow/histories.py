"""Histories of a line, all advanced together by one event a step. Material flows continuously."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...life.model import Floats, Indices
from .line import Line
from .upkeep import Upkeep

Progress = Callable[[float], None]

_TINY = 1e-200  # keeps a clock that rounding took past zero from giving 0 / 0


@dataclass(frozen=True)
class RunSize:
    """Each history has a warm-up, and then `periods` of `hours` that count."""

    histories: int
    periods: int
    hours: float
    warm_up: float
    seed: int


@dataclass(frozen=True, eq=False)
class Start:
    """For each history: what each stockpile holds, and the section at which losses are counted."""

    stock: Floats
    anchors: Indices


@dataclass(frozen=True, eq=False)
class Histories:
    """`moved` and `stock` have the tonnes at the start of each period and at the end of the last:
    [period, section or stockpile, history]. The rest has a value for each station.
    """

    moved: Floats
    stock: Floats
    blame: Floats  # tonnes, to be read as shares
    down: Floats  # shares of the time, as are the next two
    starved: Floats
    blocked: Floats


class _Limits:
    """A flow and the station that limits it, as one integer: a minimum then finds both."""

    def __init__(self, line: Line, histories: int) -> None:
        stations = line.stations
        most = max(each.arrangement.tracks for each in stations)
        passes = [
            [*(line.passes(each, min(n, each.arrangement.tracks)) for each in stations), line.rate]
            for n in range(most + 1)
        ]
        flows, ranks = np.unique(passes, return_inverse=True)
        # The end of the line counts as one more station. Half of the histories break ties upstream
        # and half downstream, so that two that are down together share the blame.
        count = len(stations) + 1
        order = np.concatenate([np.arange(count), np.arange(count)[::-1]])
        self.flow, self.station = np.repeat(flows, 2 * count), np.tile(order, len(flows))
        self.first_moving = 2 * count
        self._ranks = (2 * count * ranks.reshape(-1, count)).astype(np.int32)
        self._ties = np.where(
            np.arange(histories) % 2, order[count:, None] + count, order[:count, None]
        )
        keys = (self._ranks[0][:, None] + self._ties).astype(np.int32)
        self.keys, self._outlet = keys[:-1], keys[-1]
        self._sections = line.sections

    def update(self, cells: Indices, failed: NDArray[np.int8]) -> None:
        ranks = self._ranks[failed.ravel()[cells], cells // failed.shape[1]]
        self.keys.ravel()[cells] = ranks + self._ties.ravel()[cells]

    def by_section(self, empty: NDArray[np.bool_], full: NDArray[np.bool_]) -> NDArray[np.int32]:
        """An empty stockpile passes a limit downstream, and a full one upstream."""
        limits = np.array([self.keys[rows].min(axis=0) for rows in self._sections])
        np.minimum(limits[-1], self._outlet, out=limits[-1])
        for n in range(len(empty)):
            limits[n + 1] = np.where(empty[n], np.minimum(limits[n], limits[n + 1]), limits[n + 1])
        for n in reversed(range(len(full))):
            limits[n] = np.where(full[n], np.minimum(limits[n], limits[n + 1]), limits[n])
        return limits


class _Blame:
    """Each section's lost tonnes by the station at fault: [section, history, station].

    What a section lost before it was starved or blocked would have been lost anyway, so it then
    passes to the stations that emptied or filled the stockpile. Blame travels towards the anchor;
    a section that is held up from the anchor's side just takes over that side's account.
    """

    def __init__(self, line: Line, section_of: Indices, anchors: Indices) -> None:
        self._anchors, histories = anchors, len(anchors)
        self._top, self._section_of = line.top_rate, np.append(section_of, section_of[-1])
        self._own = np.arange(len(line.sections))[:, None]
        self._source = np.repeat(self._own, histories, axis=1)
        self.lost = np.zeros((len(line.sections), histories, len(line.stations)))

    def add(self, flows: Floats, culprits: Indices, hours: Floats) -> None:
        source = self._section_of[culprits]
        section, history = np.nonzero((source != self._source) & (source != self._own))
        self._source = source
        if len(section):
            holder = source[section, history]
            own, other = self.lost[section, history], self.lost[holder, history]
            inward = np.flatnonzero((holder - section) * (self._anchors[history] - section) <= 0)
            common = np.minimum(own[inward], other[inward])
            mine, theirs = own[inward] - common, other[inward] - common
            passed, weight = (each.sum(axis=1, keepdims=True) for each in (mine, theirs))
            other[inward] = common + np.where(weight > 0, passed * theirs / weight, mine)
            self.lost[section, history] = other
        short = ((self._top - flows) * hours).ravel()
        cells = np.flatnonzero(short > 0)
        self.lost.ravel()[cells * self.lost.shape[2] + culprits.ravel()[cells]] += short[cells]

    def total(self) -> Floats:
        return self.lost[self._anchors, np.arange(len(self._anchors))].sum(axis=0)


def play(
    line: Line,
    size: RunSize,
    start: Start | None,
    factors: tuple[Floats, Floats] | None = None,
    detailed: bool = False,
    progress: Progress | None = None,
) -> Histories:
    """With no `start`, no stockpile is ever empty or full.

    `factors` scale the failure rates and the repair times. Only a `detailed` run finds the blame
    and the shares of time.
    """
    count, width = len(line.stations), size.histories
    ones = np.ones((count, width))
    upkeep = Upkeep(line, np.random.default_rng(size.seed), *(factors or (ones, ones)))
    limits = _Limits(line, width)
    section_of = np.repeat(np.arange(len(line.sections)), [s.stop - s.start for s in line.sections])
    sizes = np.array(line.sizes, float)[:, None]
    if start is None:
        sizes = np.full_like(sizes, 2e30)
        start = Start(np.full((len(sizes), width), 1e30), np.zeros(width, np.intp))
    blame, places = _Blame(line, section_of, start.anchors), np.arange(count)[:, None]
    level = start.stock.copy()

    now, moved = np.zeros(width), np.zeros((len(line.sections), width))
    period, to_edge = np.zeros(width, np.intp), np.full(width, size.warm_up, float)
    moved_at, stock_at = (np.zeros((size.periods + 2, *each.shape)) for each in (moved, level))
    shares, counts = np.zeros((3, count)), np.zeros(width)
    waits, told = np.empty_like(upkeep.left), 0.0
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        while period.min() <= size.periods:
            keys = limits.by_section(level <= 0, level >= sizes)
            flows = limits.flow.take(keys)
            down = limits.keys < limits.first_moving
            moving = (flows > 0)[section_of]
            speeds = upkeep.speeds(moving if line.during_stop == "pause" else None, down)
            np.divide(upkeep.left, speeds, out=waits)
            net = flows[:-1] - flows[1:]
            to_limit = (np.where(net > 0, sizes - level, level) + _TINY) / np.abs(net)
            hours = np.minimum(waits.min(axis=0), to_limit.min(axis=0, initial=np.inf))
            np.minimum(hours, to_edge, out=hours)

            if detailed:
                counted, culprits = hours * counts, limits.station.take(keys)
                blame.add(flows, culprits, counted)
                idle = ~(moving | down)
                starved = idle & (culprits[section_of] < places)
                shares += np.array([down, starved, idle ^ starved]) @ counted
            now += hours
            moved += flows * hours
            level += net * hours
            level = np.where(to_limit <= hours, sizes * (net > 0), np.clip(level, 0, sizes))
            fired = np.flatnonzero(waits <= hours)
            upkeep.left -= np.multiply(speeds, hours, out=waits)
            np.maximum(upkeep.left, _TINY, out=upkeep.left)
            limits.update(upkeep.fire(fired, now), upkeep.failed)

            to_edge -= hours
            if len(ended := np.flatnonzero(to_edge <= 0)):
                at = np.minimum(period[ended], size.periods + 1)  # later ones go to a spare row
                moved_at[at, :, ended], stock_at[at, :, ended] = moved.T[ended], level.T[ended]
                counts[ended] = at < size.periods
                period[ended] += 1
                to_edge[ended] = size.hours
            if progress and (done := now.min() / (size.warm_up + size.periods * size.hours)) > told:
                progress(min(done, 1.0))
                told = done + 0.1
    shares /= width * size.periods * size.hours
    return Histories(moved_at[:-1], stock_at[:-1], blame.total(), *shares)
