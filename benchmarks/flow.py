"""Tonnes: speed against a plain SimPy model, and agreement with it. Needs the `bench` extra.

    python -m benchmarks.flow

Speed is simulated hours that count, per CPU second. Exits 1 if a target is missed.
"""

import math
import sys
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.plant import timed, verdict
from benchmarks.simpy_line import Segment, run_line
from core.availability.flow.line import Line, Station
from core.availability.flow.output import Output, run_size, simulate_output, standard_error
from core.availability.layout import Arrangement

RATE, YEAR, FAILURES = 1000.0, 8760.0, 600_000
SPEED_UP, MOST_ERRORS = 20, 3.5
PEER_RUNS, PEER_YEARS = 12, 8

PLAIN = (
    Segment(180, 4),
    Segment(90, 3, stockpile=6000),
    Segment(300, 8),
    Segment(150, 2),
    Segment(120, 5, stockpile=10_000),
    Segment(400, 12),
    Segment(200, 3, stockpile=4000),
    Segment(250, 6),
    Segment(140, 2),
    Segment(500, 10),
)
_MIXED = {
    0: {"capacity": 1300},
    1: {"tracks": 2, "capacity": 650, "pool": "Fitters"},
    2: {"tracks": 2, "pool": "Fitters"},
    4: {"sigma": 1.0, "pool": "Fitters"},
    5: {"tracks": 3, "required": 2, "cold": False, "crews": 2},
    7: {"tracks": 2, "capacity": 500, "pool": "Fitters"},
}
MIXED = tuple(replace(each, **_MIXED.get(n, {})) for n, each in enumerate(PLAIN))


def ours(segments: tuple[Segment, ...], pause: bool) -> Output:
    """As the page runs it, with the blame and the time starved and blocked."""
    stations = tuple(
        Station(
            str(number),
            1 / each.mtbf,
            each.mttr,
            Arrangement(each.tracks, each.required, "cold" if each.cold else "running", each.crews),
            each.capacity,
            each.sigma,
            0 if each.pool else None,
            each.stockpile,
        )
        for number, each in enumerate(segments)
    )
    line = Line(stations, RATE, (1,), "pause" if pause else "run_on")
    return simulate_output(line, run_size(line, YEAR, FAILURES, seed=1), detailed=True)


def theirs(segments: tuple[Segment, ...], pause: bool) -> np.ndarray:
    run = partial(run_line, segments, RATE, {"Fitters": 1}, pause, PEER_YEARS * YEAR, 500)
    return np.array([run(seed).efficiency for seed in range(PEER_RUNS)])


def main() -> int:
    met = True
    for name, segments in (("single tracks", PLAIN), ("tracks and a shared crew", MIXED)):
        for pause in (True, False):
            seconds, output = timed(partial(ours, segments, pause), 2)
            peer_seconds, peer = timed(partial(theirs, segments, pause), 1)
            hours = output.size.histories * output.size.periods * output.size.hours
            ratio = hours / seconds / (PEER_RUNS * PEER_YEARS * YEAR / peer_seconds)
            error = math.hypot(output.standard_error, standard_error(peer))
            apart = (output.efficiency - peer.mean()) / error
            met &= verdict(
                ratio >= SPEED_UP and abs(apart) <= MOST_ERRORS,
                f"{name}, {'pause' if pause else 'run_on'}: {ratio:.0f}× (target {SPEED_UP}×), "
                f"{hours / YEAR:,.0f} years in {seconds:.1f} s; efficiency {output.efficiency:.4f} "
                f"against {peer.mean():.4f}, {apart:+.1f} standard errors",
            )
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
