"""Write larkspur/: the SIMULATED exports of an invented mine, as untidy as real ones.

One crusher and six conveyors run in series. A single run of that line gives every file, so a
belt in the register is also a stop in the delay log, and its hours are those the line ran.
The script uses nothing of Wearline, so the figures below are also an outside check on it.

    python data/simulate_larkspur.py
"""

import csv
import io
import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

FOLDER = Path(__file__).parent / "larkspur"
SEED = 7
MINE = "Larkspur Ridge (SIMULATED)"
OPENED, LOG_OPENED, CLOSED = datetime(2018, 1, 1, 6), datetime(2022, 1, 1), datetime(2025, 1, 1)

CRUSHER = "CR-01"
BELT_METRES = {"CV-01": 42, "CV-02": 68, "CV-03": 260, "CV-04": 185, "CV-05": 120, "CV-06": 90}
# A short belt passes the loading point more often, so it wears out sooner. Tears come at any age.
BELT_BETA, BELT_ETA_AT_100_M, BELT_LENGTH_POWER, HOURS_TO_A_TEAR = 6.0, 7000, 0.55, 17_000
# Weibull β and η in running hours, and the hours to change it after it fails.
CRUSHER_PARTS = {
    "Mantle": (5.0, 1700, 16),
    "Concave": (4.0, 4300, 26),
    "Spider bush": (2.4, 5200, 11),
}
# The mantle's life falls with the quartz in the ore, from 30%, and one foundry's last longer.
LOSS_PER_QUARTZ_POINT = 0.022
FOUNDRIES = {"Foundry A": 1.0, "Foundry B": 1.3}
# Stops that renew nothing: the cause, running hours between them, and their mean hours.
MISHAPS = {
    CRUSHER: (("Rock jam", 520, 2.2), ("Lube pressure trip", 1300, 1.2)),
    "CV-01": (("Belt drift trip", 1500, 0.8), ("Idler seized", 2200, 1.6)),
    "CV-02": (("Belt drift trip", 1900, 0.8), ("Motor overload trip", 3000, 2.0)),
    "CV-03": (("Chute blocked", 190, 3.4), ("Idler seized", 900, 1.8)),
    "CV-04": (("Idler seized", 1300, 1.6), ("Gearbox overheating", 4200, 6.0)),
    "CV-05": (("Belt drift trip", 1700, 0.8), ("Pull cord fault", 2400, 1.0)),
    "CV-06": (("Motor overload trip", 2600, 2.0), ("Idler seized", 2600, 1.6)),
}
SHUTDOWN_EVERY, SHUTDOWN_HOURS = timedelta(days=28), 12
PLANNED_BELT_HOURS, TORN_BELT_HOURS = 10, 26
# Chute liners, still in service: their present age, and the age at which wear speeds up.
LINERS = {"CV-01 chute liner": (5200, 4300), "CV-03 chute liner": (4400, 2900)}


@dataclass(frozen=True)
class Stop:
    start: datetime
    end: datetime
    asset: str
    kind: str
    cause: str


@dataclass
class Life:
    asset: str
    part: str
    fitted: datetime
    fitted_at: float  # on the line's hour meter, as is the next
    due_at: float
    cause: str
    quartz: int = 0
    foundry: str = ""
    removed: datetime | None = None


@dataclass
class Line:
    dice: random.Random
    now: datetime = OPENED
    meter: float = 0.0
    stops: list[Stop] = field(default_factory=list)
    lives: list[Life] = field(default_factory=list)

    # Only random() is promised to give the same numbers in every version of Python.
    def weibull(self, beta: float, eta: float) -> float:
        return eta * math.pow(-math.log(1 - self.dice.random()), 1 / beta)

    def about(self, hours: float) -> float:
        return hours * (0.8 + 0.4 * self.dice.random())

    def fit(self, asset: str, part: str) -> None:
        quartz, foundry = 0, ""
        if part == "Belt":
            eta = BELT_ETA_AT_100_M * (BELT_METRES[asset] / 100) ** BELT_LENGTH_POWER
            worn, torn = self.weibull(BELT_BETA, eta), self.weibull(1, HOURS_TO_A_TEAR)
            hours, cause = min((worn, "Worn out"), (torn, "Tear"))
        else:
            beta, eta, _ = CRUSHER_PARTS[part]
            if part == "Mantle":
                quartz = 18 + int(26 * self.dice.random())
                foundry = list(FOUNDRIES)[self.dice.random() < 0.45]
                eta *= FOUNDRIES[foundry] * math.exp(-LOSS_PER_QUARTZ_POINT * (quartz - 30))
            hours, cause = self.weibull(beta, eta), "Failed"
        life = Life(asset, part, self.now, self.meter, self.meter + hours, cause, quartz, foundry)
        self.lives.append(life)

    def stop(self, hours: float, asset: str, kind: str, cause: str) -> None:
        end = self.now + timedelta(minutes=max(10, round(hours * 60)))
        self.stops.append(Stop(self.now, end, asset, kind, cause))
        self.now = end

    def renew(self, life: Life) -> None:
        life.removed = self.now
        if life.part != "Belt":
            hours = CRUSHER_PARTS[life.part][2]
            self.stop(self.about(hours), life.asset, "Breakdown", f"{life.part} failure")
        elif life.cause == "Tear":
            self.stop(self.about(TORN_BELT_HOURS), life.asset, "Breakdown", "Belt tear")
        else:
            self.stop(self.about(PLANNED_BELT_HOURS), life.asset, "Planned", "Belt worn out")
        self.fit(life.asset, life.part)


def simulate(seed: int = SEED) -> Line:
    """While the line stands, nothing ages and nothing else fails."""
    line = Line(random.Random(seed))
    for asset in BELT_METRES:
        line.fit(asset, "Belt")
    for part in CRUSHER_PARTS:
        line.fit(CRUSHER, part)
    mishaps = [(asset, *each) for asset, own in MISHAPS.items() for each in own]
    shutdown = OPENED + SHUTDOWN_EVERY
    while True:
        life = min((each for each in line.lives if not each.removed), key=lambda each: each.due_at)
        wait, asset, cause, hours = min(
            (line.weibull(1, between), asset, cause, hours)
            for asset, cause, between, hours in mishaps
        )
        to_shutdown = max(0.0, _hours(shutdown - line.now))
        to_close, to_renewal = _hours(CLOSED - line.now), life.due_at - line.meter
        run = min(wait, to_renewal, to_shutdown, to_close)
        line.meter += run
        line.now += timedelta(minutes=round(run * 60))
        if run == to_close:
            return line
        if run == to_renewal:
            line.renew(life)
        elif run == to_shutdown:
            # Each shutdown services one machine, in turn, and is booked to it.
            asset = list(MISHAPS)[(shutdown - OPENED) // SHUTDOWN_EVERY % len(MISHAPS)]
            line.stop(line.about(SHUTDOWN_HOURS), asset, "Planned", "Scheduled shutdown")
            shutdown += SHUTDOWN_EVERY
        else:
            line.stop(line.weibull(1.2, hours), asset, "Breakdown", cause)


def _hours(span: timedelta) -> float:
    return span / timedelta(hours=1)


def _table(title: str, rows: Iterable[Sequence[object]], separator: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(
        [[f"{MINE} - {title}"], [], *rows]
    )
    return text.getvalue()


def delay_log(line: Line) -> str:
    """The control room changed its system, and with it the style of dates, in July 2023."""

    def clock(when: datetime, stop: Stop) -> str:
        is_old = stop.start < datetime(2023, 7, 1)
        return f"{when:%d/%m/%Y %H:%M}" if is_old else f"{when:%Y-%m-%d %H:%M}"

    header = ["Equipment No.", "Time Down", "Time Up", "Delay Type", "Delay Reason"]
    rows = [
        [stop.asset, clock(stop.start, stop), clock(stop.end, stop), stop.kind, stop.cause]
        for stop in line.stops
        if stop.start >= LOG_OPENED
    ]
    # The bad rows are all extra ones, so that setting them aside loses no stop.
    rows.insert(60, rows[59])
    rows.insert(140, ["CV-02", "##########", "##########", "Breakdown", "Belt drift trip"])
    rows.insert(200, header)
    rows.insert(310, rows[309])
    return _table("Control room delay report", [header, *rows])


def belt_register(line: Line) -> str:
    """Kept by hand, in two people's styles of date."""

    def day(when: datetime | None) -> str:
        if when is None:
            return ""
        return f"{when:%d-%b-%y}" if when.year < 2021 else f"{when:%d/%m/%Y}"

    belts = sorted((life for life in line.lives if life.part == "Belt"), key=lambda b: b.asset)
    header = ["Belt", "Belt Length (m)", "Date Fitted", "Date Removed", "Reason for Removal"]
    rows = [
        [
            f"{belt.asset} belt",
            BELT_METRES[belt.asset],
            day(belt.fitted),
            day(belt.removed),
            belt.cause if belt.removed else "",
        ]
        for belt in belts
    ]
    return _table("Conveyor belt register", [header, *rows])


def crusher_parts(line: Line) -> str:
    header = ["Machine", "Component", "Hours Run", "Status", "Quartz (%)", "Supplier"]
    rows = [
        [
            f"{CRUSHER} crusher",
            life.part,
            round(min(life.due_at, line.meter) - life.fitted_at),
            "Failed" if life.removed else "In service",
            life.quartz or "",
            life.foundry,
        ]
        for life in line.lives
        if life.asset == CRUSHER
    ]
    rows.insert(17, [f"{CRUSHER} crusher", "Mantle", "see job card", "Failed", "", ""])
    return _table("Crusher component history", [header, *rows], ";")


def running_time(line: Line) -> str:
    rows = []
    for year in range(OPENED.year, CLOSED.year):
        first, last = datetime(year, 1, 1), datetime(year + 1, 1, 1)
        down = sum(max(0.0, _hours(min(s.end, last) - max(s.start, first))) for s in line.stops)
        rows.append([year, f"{1 - down / _hours(last - first):.1%}"])
    return _table("Annual run time", [["Year", "Time Utilisation"], *rows])


def liner_survey(line: Line) -> str:
    rows = []
    for liner, (age, knee) in LINERS.items():
        for position, rate in (("Impact zone", 0.0030), ("Side wall", 0.0017)):
            for hours in range(0, age + 1, 400):
                worn = rate * (hours + 1.5 * max(0, hours - knee))
                error = 0.5 * (line.dice.random() - 0.5) if hours else 0
                rows.append([liner, position, hours, f"{worn + error:.1f}"])
    header = ["Component", "Position", "Hours Run", "Wear (mm)"]
    return _table("Chute liner thickness survey", [header, *rows])


def exports(seed: int = SEED) -> dict[str, str]:
    line = simulate(seed)
    writers = (delay_log, belt_register, crusher_parts, running_time, liner_survey)
    return {f"{write.__name__}_simulated.csv": write(line) for write in writers}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, text in exports().items():
        (FOLDER / name).write_text(text, encoding="utf-8", newline="\n")
