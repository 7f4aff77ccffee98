"""Failures, repairs and crews in many histories at once. Arrays have a column per history."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ...life.model import Floats, Indices
from .draws import Draws
from .line import Line

_NEVER = 1e200
_NOT_URGENT = 1e9  # hours added to a repair's place in the queue


class Upkeep:
    """`left` has a row for each station, with the running hours to its next failure, and then one
    for each place in a station's queue of repairs, with the work to be done. The oldest is first.
    """

    def __init__(self, line: Line, random: Generator, failures: Floats, repairs: Floats) -> None:
        """`failures` and `repairs` scale each station's failure rate and mean repair time."""
        stations = line.stations
        self._count, self._histories = failures.shape
        rates = np.array([[each.failure_rate] for each in stations]) * failures
        means = np.array([[each.mean_repair] for each in stations], float) * repairs
        self._lives = Draws(1 / np.maximum(rates, 1 / _NEVER), [None] * self._count, random)
        self._repairs = Draws(means, [each.repair_sigma for each in stations], random)

        self._tracks = tracks = np.array([each.arrangement.tracks for each in stations])
        self._first = np.cumsum(tracks) - tracks
        self._owner = owner = np.repeat(np.arange(self._count), tracks)
        self._place = (np.arange(len(owner)) - self._first[owner]).astype(np.int8)[:, None]
        crews = [s.arrangement.crews if s.pool is None else s.arrangement.tracks for s in stations]
        self._has_crew = self._place < np.array(crews)[owner, None]
        self._spares = (tracks - [line.duty(each) for each in stations])[owner, None]
        self._pools = [
            (np.flatnonzero([stations[n].pool == number for n in owner]), size)
            for number, size in enumerate(line.pools)
        ]
        self._running = np.array(
            [
                [line.running(each, min(n, each.arrangement.tracks)) for each in stations]
                for n in range(tracks.max() + 1)
            ],
            np.int8,
        )

        self.failed = np.zeros(failures.shape, np.int8)
        self.running = np.repeat(self._running[0][:, None], self._histories, axis=1)
        self.left = np.ones((self._count + len(owner), self._histories))
        self.left.ravel()[: failures.size] = self._lives.take(np.arange(failures.size))
        self._since = np.zeros((len(owner), self._histories))
        self._speeds = np.zeros(self.left.shape, np.int8)

    def speeds(
        self, wearing: NDArray[np.bool_] | None, down: NDArray[np.bool_]
    ) -> NDArray[np.int8]:
        """How fast each clock runs. A station that is not `wearing` is repaired only if `down`."""
        failed = self.failed[self._owner]
        in_hand = (self._place < failed) & self._has_crew
        if wearing is not None:
            in_hand &= (wearing | down)[self._owner]
        for rows, crews in self._pools:
            short = np.flatnonzero(in_hand[rows].sum(axis=0, dtype=np.int16) > crews)
            if len(short):
                cells = np.ix_(rows, short)
                can_wait = self._place[rows] >= failed[cells] - self._spares[rows]
                turn = np.where(in_hand[cells], self._since[cells] + _NOT_URGENT * can_wait, np.inf)
                in_hand[cells] = turn.argsort(axis=0).argsort(axis=0) < crews
        self._speeds[: self._count] = self.running if wearing is None else self.running * wearing
        self._speeds[self._count :] = in_hand
        return self._speeds

    def fire(self, cells: Indices, now: Floats) -> Indices:
        """Act on the clocks that ran out. Takes and gives sorted positions in flattened arrays:
        in `left`, and in `failed` for the stations that changed.
        """
        width, lives = self._histories, self.failed.size
        failed, work = self.failed.ravel(), self.left.ravel()[lives:]
        failing, ended = np.split(cells, [cells.searchsorted(lives)])
        station, history = np.divmod(failing, width)
        joined = (self._first[station] + failed[failing]) * width + history
        work[joined] = self._repairs.take(failing)
        self._since.ravel()[joined] = now[history]
        self.left.ravel()[failing] = self._lives.take(failing)
        failed[failing] += 1

        slot, history = np.divmod(ended - lives, width)
        mended = self._owner[slot] * width + history
        failed[mended] -= 1
        at, behind = ended - lives, failed[mended] - self._place[slot, 0]
        while (moves := behind > 0).any():  # the queue closes up
            at, behind = at[moves] + width, behind[moves] - 1
            for values in (work, self._since.ravel()):
                values[at - width] = values[at]

        changed = np.concatenate([failing, mended])
        self.running.ravel()[changed] = self._running[failed[changed], changed // width]
        return changed
