"""The flow simulation against closed forms and the Markov model, and what it must conserve."""

from dataclasses import replace

import numpy as np
import pytest

from core.availability.flow.line import Line, Station
from core.availability.flow.output import efficiency_interval, run_size, simulate_output
from core.availability.layout import Arrangement, Layout, Segment
from core.availability.steady import steady_state

RATE = 1000


def run(line, failures=200_000, seed=1, progress=None):
    size = run_size(line, 8760, failures, seed)
    return simulate_output(line, size, detailed=True, progress=progress)


def assert_near(output, exact):
    assert output.standard_error < 0.0012
    assert output.efficiency == pytest.approx(exact, abs=4 * output.standard_error)


def twins(hours, rule):
    first = Station("A", 0.01, 10, stockpile=hours * RATE)
    return Line((first, Station("B", 0.01, 10)), RATE, during_stop=rule)


def two_machine_efficiency(hours, rule, failure=0.01, repair=0.1):
    """The continuous two-machine line, with failures that depend on operation or on time."""
    buffer, odds, alone = (
        2 + (failure + repair) * hours,
        failure / repair,
        repair / (failure + repair),
    )
    if rule == "pause":
        return 1 / (1 + odds + 2 * odds / buffer)
    return alone * (1 - 2 * (1 - alone) / buffer)


@pytest.mark.parametrize("rule", ["pause", "run_on"])
@pytest.mark.parametrize("hours", [0, 10, 40, 1e12])
def test_two_segments_and_a_stockpile_give_the_closed_form(hours, rule):
    output = run(twins(hours, rule))
    assert_near(output, two_machine_efficiency(hours, rule))
    assert output.losses[0] == pytest.approx(output.losses[1], rel=0.06)


UNLIKE = (
    Station("A", 0.01, 8),
    Station("B", 0.02, 12, Arrangement(2, 1)),
    Station("C", 0.004, 30),
    Station("D", 0.03, 5, Arrangement(3, 2, "running", 2)),
)


@pytest.mark.parametrize("rule", ["pause", "run_on"])
def test_with_no_stockpile_a_line_gives_the_markov_models_availability(rule):
    segments = (Segment(s.key, s.failure_rate, 1 / s.mean_repair, s.arrangement) for s in UNLIKE)
    exact = steady_state(Layout(tuple(segments), rule)).availability
    assert_near(run(Line(UNLIKE, RATE, during_stop=rule), 600_000), exact)


@pytest.mark.parametrize("rule", ["pause", "run_on"])
def test_with_endless_stockpiles_a_line_gives_its_worst_segment_and_blames_it(rule):
    stations = tuple(replace(each, stockpile=1e15) for each in UNLIKE)
    output = run(Line(stations, RATE, during_stop=rule), 600_000)
    assert_near(output, 1 / (1 + 0.004 * 30))
    assert output.losses[2] > 0.99 * output.losses.sum()


def test_losing_one_of_two_half_size_tracks_halves_the_flow():
    halves = Station("A", 0.01, 20, Arrangement(2, 2, crews=2), capacity=RATE / 2)
    assert_near(run(Line((halves,), RATE)), 1 / 1.2)  # each track by itself


def test_one_crew_for_two_segments_is_the_machine_repair_queue():
    """Palm's model: with odds x, no segment is down 1 / (1 + 2x + 2x²) of the time."""
    stations = (Station("A", 0.02, 10, pool=0), Station("B", 0.02, 10, pool=0))
    assert_near(run(Line(stations, RATE, (1,), "run_on")), 1 / (1 + 0.4 + 0.08))
    assert_near(run(Line(stations, RATE, (2,), "run_on")), 1 / 1.2**2)


def test_a_segment_that_is_too_small_is_blamed_for_what_it_cannot_pass():
    output = run(Line((Station("A", 0.01, 10), Station("B", 0, 1, capacity=800)), RATE))
    assert_near(output, 0.8 / 1.1)
    assert output.losses[1] == pytest.approx(0.2)


def test_time_is_running_down_starved_or_blocked():
    output = run(twins(10, "pause"))
    times = output.histories
    assert (times.starved[0], times.blocked[1]) == (0, 0)
    assert times.down + times.starved + times.blocked == pytest.approx(
        [1 - output.efficiency] * 2, abs=0.002
    )


def random_line(random):
    def station(number):
        tracks = int(random.integers(1, 4))
        return Station(
            str(number),
            random.uniform(0.002, 0.03),
            random.uniform(1, 20),
            Arrangement(tracks, 1, random.choice(["cold", "running"])),
            random.choice([None, 400, 700, 1500]),
            random.choice([None, 0.8]),
            random.choice([None, 0]),
            random.choice([None, 0, 500, 20_000]),
        )

    stations = tuple(map(station, range(random.integers(2, 7))))
    return Line(stations, RATE, (1,), random.choice(["pause", "run_on"]))


@pytest.mark.parametrize("seed", range(20))
def test_tonnes_in_equal_tonnes_out_plus_stock(seed):
    line = random_line(np.random.default_rng(seed))
    output = run(line, 5000, seed)
    moved, stock = output.histories.moved, output.histories.stock
    moved, stocked = moved[-1] - moved[0], stock[-1] - stock[0]
    assert moved[0] == pytest.approx(moved[-1] + stocked.sum(axis=0), rel=1e-9)
    assert moved[:-1] - moved[1:] == pytest.approx(stocked, abs=1e-3)
    assert (stock >= 0).all() and (stock <= np.array(line.sizes)[:, None]).all()
    assert output.efficiency + output.losses.sum() == pytest.approx(1)


def test_the_interval_holds_the_closed_form_as_often_as_it_says():
    exact = two_machine_efficiency(10, "pause")
    bounds = [efficiency_interval(run(twins(10, "pause"), 1, s), None, 0.9) for s in range(40)]
    assert sum(low < exact < high for low, high in bounds) >= 31  # 0.5% below, at 90%


def test_a_run_reports_its_progress():
    seen = []
    run(twins(10, "pause"), progress=seen.append)
    assert len(seen) > 2 and seen == sorted(seen) and 0 <= seen[0] < 0.5 < seen[-1] <= 1
