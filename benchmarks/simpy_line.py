"""A bulk-material line in plain SimPy: a second opinion and a speed baseline for the simulator.

It shares no code with `core`, so that the two are unlikely to share a mistake. Material is a
continuous flow, which changes only when a track fails or is repaired, or a stockpile fills or
empties. Times are in hours and amounts in tonnes.
"""

import math
import random
from collections import defaultdict
from collections.abc import Generator, Sequence
from dataclasses import dataclass

import simpy

Steps = Generator[simpy.Event, None, None]


@dataclass(frozen=True)
class Segment:
    mtbf: float
    mttr: float
    tracks: int = 1
    required: int = 1
    cold: bool = True
    crews: int = 1  # ignored in a pool
    capacity: float | None = None  # t/h of one track; None: the line's rate or nothing
    sigma: float | None = None  # log standard deviation of a repair; None: exponential
    pool: str | None = None
    stockpile: float | None = None  # tonnes, directly after the segment


@dataclass(frozen=True)
class Outcome:
    efficiency: float
    down: tuple[float, ...]  # by segment, the share of time with no capacity
    idle: tuple[float, ...]  # by segment, the share of time with capacity but no flow


class Track:
    """Alternates between a life and a repair, on a clock that the line stops and starts."""

    def __init__(self, line: "Line", stage: "Stage") -> None:
        self.env = line.env
        self.clock_runs = False
        self.failed_at = 0.0
        self.process = self.env.process(self.live(line, stage))

    def live(self, line: "Line", stage: "Stage") -> Steps:
        while True:
            yield from self.spend(line.random.expovariate(1 / stage.segment.mtbf))
            self.failed_at = self.env.now
            stage.sound.remove(self)
            stage.failed.append(self)
            line.process.interrupt()
            yield from self.spend(stage.repair_time(line.random))
            stage.failed.remove(self)
            stage.sound.append(self)
            line.process.interrupt()

    def spend(self, hours: float) -> Steps:
        while True:
            started, was_running = self.env.now, self.clock_runs
            try:
                yield self.env.timeout(hours) if was_running else self.env.event()
                return
            except simpy.Interrupt:
                if was_running:
                    hours = max(0.0, hours - (self.env.now - started))

    def set_clock(self, runs: bool) -> None:
        if runs != self.clock_runs:
            self.clock_runs = runs
            self.process.interrupt()


class Stage:
    """The state of one segment and of the stockpile after it."""

    def __init__(self, line: "Line", segment: Segment) -> None:
        self.segment = segment
        self.duty = segment.required
        if segment.capacity is not None:
            needed = math.ceil(line.rate / segment.capacity)
            self.duty = min(segment.tracks, max(segment.required, needed))
        self.sound = [Track(line, self) for _ in range(segment.tracks)]
        self.failed: list[Track] = []  # oldest first
        # No stockpile is one of size 0: being both empty and full, it ties the two flows together.
        self.size = segment.stockpile or 0.0
        self.level = self.size / 2
        self.capacity = self.flow = self.filling = 0.0
        self.down_hours = self.idle_hours = 0.0

    def running(self) -> int:
        return min(len(self.sound), self.duty) if self.segment.cold else len(self.sound)

    def can_pass(self, rate: float) -> float:
        if self.segment.capacity is not None:
            return self.segment.capacity * self.running()
        return rate if len(self.sound) >= self.segment.required else 0.0

    def repair_time(self, draw: random.Random) -> float:
        mean, sigma = self.segment.mttr, self.segment.sigma
        if sigma is None:
            return draw.expovariate(1 / mean)
        return draw.lognormvariate(math.log(mean) - sigma**2 / 2, sigma)

    def hours_to_limit(self) -> float:
        if self.filling == 0:
            return math.inf
        return (self.size - self.level if self.filling > 0 else -self.level) / self.filling


class Line:
    def __init__(
        self,
        segments: Sequence[Segment],
        rate: float,
        pools: dict[str, int],
        pause: bool,
        warm_up: float,
        seed: int,
    ) -> None:
        self.env = simpy.Environment()
        self.random = random.Random(seed)
        self.rate, self.pause, self.warm_up = rate, pause, warm_up
        self.stages = [Stage(self, segment) for segment in segments]
        # A segment's own crews are a pool of one segment, where the urgent are the oldest anyway.
        members = defaultdict(list)
        for stage in self.stages:
            members[stage.segment.pool].append(stage)
        self.pools = [(stage.segment.crews, [stage]) for stage in members.pop(None, [])]
        self.pools += [(pools[name], stages) for name, stages in members.items()]
        self.outflow = self.delivered = self.booked_until = 0.0
        self.process = self.env.process(self.operate())

    def operate(self) -> Steps:
        while True:
            self.set_flows()
            self.set_clocks()
            first = min(self.stages, key=Stage.hours_to_limit)
            wait = first.hours_to_limit()
            try:
                yield self.env.timeout(wait) if wait < math.inf else self.env.event()
            except simpy.Interrupt:
                self.book()
            else:
                self.book()
                # Rounding could leave a remainder too small to move the time on.
                first.level = first.size if first.filling > 0 else 0.0

    def set_flows(self) -> None:
        for stage in self.stages:
            stage.capacity = stage.can_pass(self.rate)
        flows = [stage.capacity for stage in self.stages] + [self.rate]
        for i, stage in enumerate(self.stages):  # starving travels down the line
            if stage.level <= 0:
                flows[i + 1] = min(flows[i + 1], flows[i])
        for i, stage in reversed(list(enumerate(self.stages))):  # blocking travels up it
            if stage.level >= stage.size:
                flows[i] = min(flows[i], flows[i + 1])
            stage.flow, stage.filling = flows[i], flows[i] - flows[i + 1]
        self.outflow = flows[-1]

    def set_clocks(self) -> None:
        # Crews are dealt out afresh, because a request to a SimPy resource cannot change its
        # priority, and a repair's urgency changes with the other tracks of its segment.
        for crews, stages in self.pools:
            queue = []
            for stage in stages:
                stopped = self.pause and stage.flow == 0
                wearing = 0 if stopped else stage.running()
                for place, track in enumerate(stage.sound):
                    track.set_clock(place < wearing)
                urgent = len(stage.failed) - (stage.segment.tracks - stage.duty)
                for place, track in enumerate(stage.failed):
                    if stopped and stage.capacity > 0:
                        track.set_clock(False)
                    else:
                        queue.append((place >= urgent, track.failed_at, track))
            queue.sort(key=lambda job: job[:2])
            for place, (_, _, track) in enumerate(queue):
                track.set_clock(place < crews)

    def book(self) -> None:
        """Bring the levels and totals up to now; no flow has changed since the last call."""
        now = self.env.now
        elapsed = now - self.booked_until
        counted = max(0.0, now - max(self.booked_until, self.warm_up))
        self.booked_until = now
        self.delivered += self.outflow * counted
        for stage in self.stages:
            stage.level = min(stage.size, max(0.0, stage.level + stage.filling * elapsed))
            if stage.capacity == 0:
                stage.down_hours += counted
            elif stage.flow == 0:
                stage.idle_hours += counted


def run_line(
    segments: Sequence[Segment],
    rate: float,
    pools: dict[str, int],
    pause: bool,
    hours: float,
    warm_up: float,
    seed: int,
) -> Outcome:
    """Run the line for `warm_up` hours, then measure it for `hours` more.

    With `pause`, a segment with no flow cannot fail, and if it could pass some, its repairs
    stand still too.
    """
    line = Line(segments, rate, pools, pause, warm_up, seed)
    line.env.run(until=warm_up + hours)
    line.book()
    return Outcome(
        efficiency=line.delivered / (rate * hours),
        down=tuple(stage.down_hours / hours for stage in line.stages),
        idle=tuple(stage.idle_hours / hours for stage in line.stages),
    )
