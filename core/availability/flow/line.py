"""A line as the flow simulation sees it. Times are in hours, and amounts in tonnes."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from ..layout import Arrangement, DuringStop


def tracks_for(rate: float, capacity: float) -> int:
    """How many tracks of this capacity it takes to carry `rate`."""
    return math.ceil(rate / capacity - 1e-9)


@dataclass(frozen=True)
class Station:
    """A segment, with the stockpile that it feeds. Rates and `capacity` are those of one track."""

    key: str
    failure_rate: float  # 0 if it never fails
    mean_repair: float
    arrangement: Arrangement = field(default_factory=Arrangement)
    capacity: float | None = None  # None: the line's rate, while it has the tracks it requires
    repair_sigma: float | None = None  # of ln(repair time); None for exponential repairs
    pool: int | None = None  # the shared crews that repair it, in place of its own
    stockpile: float | None = None


@dataclass(frozen=True)
class Line:
    """`rate` is the most that the end of the line takes. `pools` has the size of each crew pool."""

    stations: tuple[Station, ...]
    rate: float
    pools: tuple[int, ...] = ()
    during_stop: DuringStop = "pause"

    def duty(self, station: Station) -> int:
        """The tracks that run when all is well. The rest are standbys."""
        own = station.arrangement
        needed = tracks_for(self.rate, station.capacity) if station.capacity else 0
        return min(own.tracks, max(own.required, needed))

    def running(self, station: Station, failed: int) -> int:
        sound = station.arrangement.tracks - failed
        return min(sound, self.duty(station)) if station.arrangement.standby == "cold" else sound

    def passes(self, station: Station, failed: int = 0) -> float:
        if station.capacity:
            return station.capacity * self.running(station, failed)
        return self.rate * (failed <= station.arrangement.spares)

    @cached_property
    def top_rate(self) -> float:
        """What it delivers when all is sound: less than `rate` if a segment is too small."""
        return min(self.rate, *map(self.passes, self.stations))

    @cached_property
    def sections(self) -> tuple[slice, ...]:
        """The runs of stations between stockpiles. One at the very end has nothing to feed."""
        cuts = [n + 1 for n, each in enumerate(self.stations[:-1]) if each.stockpile is not None]
        return tuple(map(slice, [0, *cuts], [*cuts, len(self.stations)]))

    @cached_property
    def sizes(self) -> tuple[float, ...]:
        return tuple(self.stations[each.stop - 1].stockpile or 0.0 for each in self.sections[:-1])

    @property
    def failures_per_hour(self) -> float:
        """At most, since stopped segments may not fail."""
        return sum(each.failure_rate * self.running(each, 0) for each in self.stations)
