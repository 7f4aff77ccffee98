"""What a line delivers in the long run, how sure that is, and who is to blame for the rest."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from ...common.findings import InputError
from ...life.bounds.base import central_range
from ...life.model import Floats, Indices
from .histories import Histories, Progress, RunSize, Start, play
from .line import Line

_FAILURES_PER_HISTORY = 150
_MOST_FAILURES_PER_HISTORY = 10_000
_HISTORIES = (64, 4096)
_MOST_YEARS = 100
_BLUR = 0.3  # of a section's spread in the short run
_SURE = 3  # standard errors, for one section to count as stronger than another
_WARM_UP = 0.1  # of a history, and no less than five of the longest mean repairs


@dataclass(frozen=True, eq=False)
class Output:
    """Figures are shares of what the line would deliver at its full rate."""

    line: Line
    size: RunSize
    histories: Histories
    anchors: Indices

    @cached_property
    def by_history(self) -> Floats:
        """In the long run all sections move the same. The weakest depends least on the start."""
        moved, size = self.histories.moved, self.size
        tonnes = (moved[-1] - moved[0])[self.anchors, np.arange(size.histories)]
        return tonnes / (self.line.rate * size.hours * size.periods)

    @property
    def efficiency(self) -> float:
        return float(self.by_history.mean())

    @property
    def standard_error(self) -> float:
        return standard_error(self.by_history)

    @property
    def shortfalls(self) -> Floats:
        """What is lost even when all is sound, put down to the smallest segments."""
        line = self.line
        is_smallest = np.array([line.passes(each) == line.top_rate for each in line.stations])
        return is_smallest * (1 - line.top_rate / line.rate) / max(1, is_smallest.sum())

    @property
    def losses(self) -> Floats:
        """By station. With `efficiency` they add up to 1."""
        blame, to_stops = self.histories.blame, 1 - self.efficiency - self.shortfalls.sum()
        return self.shortfalls + blame * max(to_stops, 0.0) / (blame.sum() or 1.0)

    def years(self, year: float) -> Floats:
        """Single years. One of several periods varies less than a period, by the root of that."""
        periods = np.diff(self.histories.moved[:, -1], axis=0) / (self.line.rate * self.size.hours)
        spread = periods.ravel() - periods.mean()
        return np.minimum(self.efficiency + spread * math.sqrt(self.size.hours / year), 1.0)


def standard_error(values: Floats) -> float:
    return float(values.std(ddof=1)) / math.sqrt(len(values))


def run_size(line: Line, year: float, failures: float, seed: int) -> RunSize:
    """A run with about this many `failures` in all. Altered copies of the line use it too."""
    per_hour = max(line.failures_per_hour, _FAILURES_PER_HISTORY / (_MOST_YEARS * year))
    settling = 5 * max(each.mean_repair for each in line.stations if each.failure_rate)
    span = max(_FAILURES_PER_HISTORY / per_hour, 2 * settling)
    if span * per_hour > _MOST_FAILURES_PER_HISTORY:
        slowest = max(line.stations, key=lambda each: each.mean_repair * bool(each.failure_rate))
        raise InputError(
            f"The plant has about {per_hour * year:,.0f} failures a year, and a repair of "
            f"{slowest.key} takes {slowest.mean_repair:,.0f} h. That is too much to simulate. "
            "Check the units of its MTTR, or leave the shortest stops out."
        )
    # A step costs more on a long line, which therefore gets fewer histories.
    histories = np.clip(failures / (span * per_hour) / max(1, len(line.stations) / 12), *_HISTORIES)
    periods, hours = max(1, round(span / year)), min(span, year)
    return RunSize(int(histories), periods, hours, max(settling, _WARM_UP * span), seed)


def simulate_output(
    line: Line,
    size: RunSize,
    factors: tuple[Floats, Floats] | None = None,
    detailed: bool = False,
    progress: Progress | None = None,
) -> Output:
    start = _settled(line, size)
    return Output(line, size, play(line, size, start, factors, detailed, progress), start.anchors)


def _settled(line: Line, size: RunSize) -> Start:
    """A large stockpile takes years to settle, so it starts as a settled random walk would stand.

    The walk's drift and spread come from a short run in which the sections do not meet.
    """
    if not line.sizes:
        return Start(np.zeros((0, size.histories)), np.zeros(size.histories, np.intp))
    trial = replace(size, periods=1, hours=size.warm_up, warm_up=size.warm_up / 2)
    moved = np.diff(play(line, trial, None).moved, axis=0)[0]
    means, spreads = moved.mean(axis=1), moved.var(axis=1)
    random = np.random.default_rng([size.seed, 1])
    chances = random.random((len(line.sizes), size.histories))
    stock = []
    for n, (tonnes, chance) in enumerate(zip(line.sizes, chances, strict=True)):
        feeder, taker = means[: n + 1].argmin(), n + 1 + means[n + 1 :].argmin()
        drift, spread = means[feeder] - means[taker], spreads[feeder] + spreads[taker] + 1e-9
        drift *= abs(drift) > _SURE * math.sqrt(spread / size.histories)
        # The level is exponential, from the end that it drifts to.
        steepness = max(2 * abs(drift) * tonnes / spread, 1e-9)
        away = -np.log1p(chance * math.expm1(-steepness)) / steepness
        stock.append(tonnes * (1 - away if drift > 0 else away))
    # Sections that are about as weak as each other take turns as the anchor.
    blur = _BLUR * np.sqrt(spreads)[:, None] * random.standard_normal(moved.shape)
    # A stronger one behind a large stockpile seldom holds the line back, however close it is.
    weakest, place = means.argmin(), np.cumsum([0, *line.sizes])
    both = spreads + spreads[weakest] + 1e-9
    lead = (means - means[weakest] - _SURE * np.sqrt(both / size.histories)).clip(min=0)
    in_turn = np.exp(-2 * lead * abs(place - place[weakest]) / both)
    blur[random.random(moved.shape) > in_turn[:, None]] = np.inf
    return Start(np.array(stock), (lead[:, None] + blur).argmin(axis=0))


def efficiency_interval(
    output: Output, drawn: Output | None, confidence: float
) -> tuple[float, float]:
    """For the long run. `drawn` gave each history its own rates, drawn from what a log allows."""
    reach = float(ndtri((1 + confidence) / 2)) * output.standard_error
    low, high = output.efficiency - reach, output.efficiency + reach
    if drawn is not None:
        # Its histories differ by chance as well as by their rates, so that part is taken out.
        values = drawn.by_history
        kept = math.sqrt(max(0.0, 1 - output.by_history.var() / (values.var() or 1.0)))
        shrunk = values.mean() + kept * (values - values.mean())
        lower, upper = central_range(shrunk, confidence)
        low, high = min(low, lower), max(high, upper)
    return max(low, 0.0), min(high, 1.0)
