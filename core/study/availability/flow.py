"""The study's plant as a line that moves tonnes, and what it delivers."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from ...availability.evidence.rates import rate_factors
from ...availability.flow.changes import resized
from ...availability.flow.histories import Progress, RunSize
from ...availability.flow.line import Line, Station
from ...availability.flow.output import Output, efficiency_interval, run_size, simulate_output
from ...availability.layout import Layout
from ...common.findings import Finding, Question
from ...life.model import Floats
from ..study import Study, cached
from .model import PlantModel, plant_model
from .outline import plant_outline
from .route import Stockpile
from .simulation import simulation_request

# Failures in all. Comparisons need fewer, since both sides meet the same luck.
_RUN, _COMPARISON = 600_000, 120_000
_CURVE = (0.25, 0.5, 1, 2, 4)
_ENDLESS = 1e15


@dataclass(frozen=True)
class Flow:
    """All that decides a run. `stockpiles` are by their feeder's place in the line."""

    line: Line
    layout: Layout
    year: float
    seed: int
    confidence: float
    stockpiles: tuple[tuple[int, Stockpile], ...]
    labels: tuple[str, ...]
    findings: tuple[Finding, ...]
    progress: Progress | None = field(default=None, compare=False)

    @property
    def full_tonnes(self) -> float:
        return self.line.rate * self.year

    @property
    def typical_stop(self) -> float:
        """In tonnes: the stop that a lost hour usually belongs to."""
        loads = [each.failure_rate * each.mean_repair for each in self.line.stations]
        repairs = [each.mean_repair for each in self.line.stations]
        return float(f"{self.line.rate * np.average(repairs, weights=loads):.1g}")


@dataclass(frozen=True, eq=False)
class Throughput:
    """Efficiencies. `interval` is for the long run, and `years` holds single years."""

    flow: Flow
    output: Output
    interval: tuple[float, float]
    years: Floats


def has_flow(study: Study) -> bool:
    """Whether the layout has anything that the Markov model cannot hold."""
    outline = plant_outline(study)
    sized = any(each.capacity for each in outline.segments if each.included)
    return bool(sized or outline.route.stockpiles or outline.route.crews)


def flow_lacks(study: Study) -> Finding | None:
    if not study.settings.plant.tonnes_per_hour:
        message = (
            "Stockpiles, capacities and shared crews count only once the plant's throughput in "
            "t/h is entered. Until then the figures leave them out."
        )
        return Finding("warning", message, setting=("plant", "tonnes_per_hour"))
    doubt = plant_outline(study).route.doubt
    return doubt if isinstance(doubt, Question) else None


def counts_tonnes(study: Study) -> bool:
    return has_flow(study) and not flow_lacks(study)


@cached("plant")
def plant_flow(study: Study) -> Flow:
    model, outline, settings = plant_model(study), plant_outline(study), study.settings.plant
    route, findings = outline.route, []
    included = [each for each in outline.segments if each.included]
    stations = _stations(study, model)
    pools = {key: n for n, crew in enumerate(route.crews) for key in crew.segments}
    line = [
        replace(
            stations.get(each.key) or Station(each.key, 0.0, 1.0),
            capacity=each.capacity and each.capacity * (1 if each.key in stations else each.tracks),
            pool=pools.get(each.key),
        )
        for each in included
    ]
    stockpiles: dict[int, Stockpile] = {}
    for each in route.stockpiles:
        upstream = route.order[: route.order.index(each.after) + 1]
        feeder = sum(segment.key in upstream for segment in included) - 1
        if 0 <= feeder < len(line) - 1 and feeder not in stockpiles:
            stockpiles[feeder] = each
            line[feeder] = replace(line[feeder], stockpile=each.tonnes)
        else:
            message = (
                f"The stockpile “{each.name}” does not stand between two segments that are in the "
                "plant, so it is left out. Check what it follows."
            )
            findings.append(Finding("warning", message, setting=("plant", "stockpiles")))
    sizes = tuple(crew.size for crew in route.crews)
    return Flow(
        Line(tuple(line), settings.tonnes_per_hour or 1.0, sizes, settings.during_stop),
        model.layout,
        model.year,
        settings.simulation.seed,
        settings.confidence,
        tuple(sorted(stockpiles.items(), key=lambda pair: pair[0])),
        tuple(each.label for each in included),
        (*findings, *filter(None, [route.doubt])),
    )


def _stations(study: Study, model: PlantModel) -> dict[str, Station]:
    shapes = simulation_request(study).behaviours
    return {
        each.key: Station(
            each.key,
            each.failure_rate,
            1 / each.repair_rate,
            each.arrangement,
            repair_sigma=shape.repair_sigma,
        )
        for each, shape in zip(model.layout.segments, shapes, strict=True)
    }


def plant_throughput(study: Study, progress: Progress | None = None) -> Throughput:
    return _throughput(study, replace(plant_flow(study), progress=progress))


@cached()
def _throughput(_: Study, flow: Flow) -> Throughput:
    line, size = flow.line, run_size(flow.line, flow.year, _RUN, flow.seed)
    factors = _drawn_rates(flow, size.histories)
    output = simulate_output(line, size, None, True, part_of(flow.progress, 0, 1 + bool(factors)))
    drawn = factors and simulate_output(line, size, factors, False, part_of(flow.progress, 1, 2))
    interval = efficiency_interval(output, drawn, flow.confidence)
    return Throughput(replace(flow, progress=None), output, interval, output.years(flow.year))


def part_of(progress: Progress | None, done: int, runs: int) -> Progress | None:
    return progress and (lambda fraction: progress((done + fraction) / runs))


def _drawn_rates(flow: Flow, histories: int) -> tuple[Floats, Floats] | None:
    if (factors := rate_factors(flow.layout)) is None:
        return None
    keys = [each.key for each in flow.line.stations]
    drawn = np.ones((2, len(keys), histories))
    for segment, own in zip(flow.layout.segments, factors, strict=True):
        drawn[:, keys.index(segment.key)] = own[:, np.arange(histories) % own.shape[1]]
    return drawn[0], drawn[1]


@lru_cache(maxsize=512)
def _by_history(line: Line, size: RunSize) -> Floats:
    return simulate_output(line, size).by_history


def gains(flow: Flow, lines: Sequence[Line], progress: Progress | None = None) -> Floats:
    """The efficiency that each of `lines` (rows) has over the plant's, history by history."""
    size = run_size(flow.line, flow.year, _COMPARISON, flow.seed)
    found = np.empty((len(lines), size.histories))
    for number, line in enumerate(lines):
        runs = _by_history.cache_info().misses
        found[number] = _by_history(line, size) - _by_history(flow.line, size)
        if progress and _by_history.cache_info().misses > runs:
            progress((number + 1) / len(lines))
    return found


def unthrottled_gain(result: Throughput) -> Floats:
    """By history, the efficiency gained if every segment could pass the plant's rate."""
    line = result.flow.line
    stations = (
        replace(each, capacity=line.rate / line.running(each, 0))
        if line.passes(each) < line.rate
        else each
        for each in line.stations
    )
    return gains(result.flow, [replace(line, stations=tuple(stations))])[0]


def stockpile_curves(result: Throughput, progress: Progress | None = None) -> pd.DataFrame:
    """Throughput as each stockpile in turn takes other sizes. An endless one has no `tonnes`."""
    flow, rows = result.flow, []
    for feeder, own in flow.stockpiles:
        unit = min(max(own.tonnes, flow.typical_stop / 2), 16 * flow.typical_stop)
        sizes = {0.0, _ENDLESS, *(unit * step for step in _CURVE)}
        sizes |= {own.tonnes} if own.tonnes <= 4 * unit else set()
        rows += [(own.name, feeder, size, size == own.tonnes) for size in sorted(sizes)]
    lines = [resized(flow.line, feeder, size) for _, feeder, size, _ in rows]
    gained = gains(flow, lines, progress).mean(axis=1)
    frame = pd.DataFrame(rows, columns=["stockpile", "feeder", "tonnes", "today"])
    efficiency = np.minimum(result.output.efficiency + gained, 1.0)
    return frame.drop(columns="feeder").assign(
        tonnes=frame["tonnes"].where(frame["tonnes"] < _ENDLESS),
        efficiency=efficiency,
        tonnes_per_year=efficiency * flow.full_tonnes,
        gain_tonnes_per_year=gained * flow.full_tonnes,
    )


def segment_losses(result: Throughput) -> pd.DataFrame:
    """A row per segment, in the order of the line."""
    flow, losses, times = result.flow, result.output.losses, result.output.histories
    return pd.DataFrame(
        {
            "segment": [each.key for each in flow.line.stations],
            "label": flow.labels,
            "capacity_tph": [flow.line.passes(each) for each in flow.line.stations],
            "loss_share": losses / (losses.sum() or 1.0),
            "lost_tonnes_per_year": losses * flow.full_tonnes,
            "down_h_per_year": times.down * flow.year,
            "starved_h_per_year": times.starved * flow.year,
            "blocked_h_per_year": times.blocked * flow.year,
        }
    )
