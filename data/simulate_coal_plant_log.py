"""Write coal_plant_log_simulated.csv: three SIMULATED years of the coal plant's 23 conveyors.

The rates are the published ones in coal_plant_segments.csv (Selvam and Mukhopadhyay), shared
equally among the conveyors of a track. The names, dates, causes and planned services are invented.
The script uses nothing of Wearline, so its logs are also an outside check on the estimates.

    python data/simulate_coal_plant_log.py
"""

import csv
import math
import random
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

FOLDER = Path(__file__).parent
SEED = 23
OPENED = datetime(2022, 1, 1, 6)
SERVICE_EVERY_DAYS = 30
SERVICE_DAYS = 0.5
# Repeats make a cause more likely.
CAUSES = (
    *["Splice failure"] * 4,
    *["Belt tear"] * 3,
    *["Pulley bearing"] * 2,
    *["Gearbox"] * 2,
    "Drive motor",
    "Belt run-off",
)

Stop = tuple[float, float, str, str, str]  # start and end in days, conveyor, type, cause


@dataclass
class Segment:
    tracks: list[list[str]]  # those able to run; the first one is running
    failure_rate: float
    repair_rate: float
    broken: list[tuple[list[str], str, float]] = field(default_factory=list)  # in order of repair


def read_segments() -> list[Segment]:
    segments = []
    with (FOLDER / "coal_plant_segments.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            letters = "ABCDEF"[: int(row["units"])] if row["units"] != "1" else [""]
            places = range(1, int(row["conveyors"]) + 1)
            tracks = [[f"{row['segment']}{side}-C{place}" for place in places] for side in letters]
            rates = float(row["failure_rate_per_day"]), float(row["repair_rate_per_day"])
            segments.append(Segment(tracks, *rates))
    return segments


def simulate(days: float, seed: int) -> list[Stop]:
    """While the plant is stopped nothing fails, and only the segment at fault is repaired."""
    # Only random() is promised to give the same numbers in every version of Python.
    uniform = random.Random(seed).random
    segments = read_segments()
    stops: list[Stop] = []
    now, services = 0.0, 0
    while now < days:
        active = [segment for segment in segments if not segment.tracks] or segments
        events = [(each.failure_rate, True, each) for each in active if each.tracks]
        events += [(each.repair_rate, False, each) for each in active if each.broken]
        waits = [-math.log(1 - uniform()) / rate for rate, _, _ in events]
        due = max(now, services * SERVICE_EVERY_DAYS)
        if due < now + min(waits) and not any(segment.broken for segment in segments):
            now = due + SERVICE_DAYS
            for track in segments[services % len(segments)].tracks:
                stops += [(due, now, name, "Planned", "Planned service") for name in track]
            services += 1
            continue
        now += min(waits)
        _, fails, segment = events[waits.index(min(waits))]
        if fails:
            track = segment.tracks.pop(0)
            segment.broken.append((track, track[int(uniform() * len(track))], now))
        else:
            track, name, since = segment.broken.pop(0)
            segment.tracks.append(track)
            stops.append((since, now, name, "Breakdown", CAUSES[int(uniform() * len(CAUSES))]))
    return sorted(stop for stop in stops if stop[1] <= days)


def log_text(days: float = 1096, seed: int = SEED) -> str:
    def clock(day: float) -> str:
        return f"{OPENED + timedelta(minutes=round(day * 1440)):%Y-%m-%d %H:%M}"

    lines = ["Conveyor,Start,End,Type,Cause,Description"]
    lines += [
        f"{name},{clock(start)},{clock(end)},{kind},{cause},Simulated record"
        for start, end, name, kind, cause in simulate(days, seed)
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    (FOLDER / "coal_plant_log_simulated.csv").write_text(log_text(), newline="\n")
