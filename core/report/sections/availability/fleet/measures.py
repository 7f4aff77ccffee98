"""The figures of a fleet: what each is called, what it needs, and how it meets its target."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from .....common.findings import Finding
from .....common.formatting import listed, lower_first, number, percent, quantity, with_unit
from .....study.availability.fleet.figures import MOST_UNCLEAR, Fleet
from ....section import Column, KeyFigure

_OPERATING = "a column of operating hours, or a log of every state"
_COUNT = "a column with the number of failures"

METHOD = (
    "Hours follow the time usage model of the Global Mining Guidelines Group (2020): calendar time "
    "is scheduled or not; scheduled time is downtime or available; available time is standby or "
    "operating; operating time is operating delay or working. Failures and planned work are "
    "downtime. Delays and standby are not.",
    "Scheduled time is as a table of totals gives it, or the hours of a log of every state less "
    "those not scheduled, and otherwise the calendar time of the log. A figure for several "
    "machines divides their summed hours; it is not a mean of their percentages. All logged "
    "downtime is taken to fall in scheduled time.",
)


@dataclass(frozen=True)
class Measure:
    """`key` is its column and `target` its setting. `unit` is "%", "h", or "" for a count."""

    key: str
    target: str
    label: str
    unit: str
    more_is_better: bool
    help: str
    needs: str = ""

    @property
    def title(self) -> str:
        return with_unit(self.label, "h" if self.unit == "h" else "")

    @property
    def column(self) -> Column:
        if self.unit == "%":
            return Column(self.key, self.title, "percent", help=self.help)
        return Column(self.key, self.title, "number" if self.unit else "count", help=self.help)

    def text(self, value: float) -> str:
        if self.unit == "%":
            return percent(value, 1)
        return quantity(value, "h") if self.unit else number(value, 6)

    def goal(self, targets: Mapping[str, float], machines: int) -> float | None:
        goal = targets.get(self.target)
        return goal * machines if goal is not None and self.key == "backlog" else goal

    def misses(self, values: pd.Series, goal: float | pd.Series) -> pd.Series:
        return values < goal if self.more_is_better else values > goal


AVAILABILITY = Measure(
    "availability",
    "availability",
    "Physical availability",
    "%",
    True,
    "The share of the scheduled time in which a machine was not down for repair or maintenance.",
)
_MTBF = Measure(
    "operating_mtbf_h",
    "mtbf_h",
    "MTBF",
    "h",
    True,
    "Operating hours per failure. They include operating delays, and leave out standby.",
    _COUNT,
)
_CALENDAR_MTBF = replace(
    _MTBF,
    key="mtbf_h",
    label="MTBF, calendar time",
    help="Hours with no stop logged, per failure. Time parked counts too, so it is longer than "
    "the MTBF on operating hours.",
)
_WORKING_MTBF = replace(
    _CALENDAR_MTBF,
    label="MTBF, working time",
    help="Working hours per failure. Operating delays would add to it.",
)
MEASURES = (
    AVAILABILITY,
    Measure(
        "mechanical_availability",
        "mechanical_availability",
        "Mechanical availability",
        "%",
        True,
        "Operating time over operating time and downtime. Standby does not raise it.",
        _OPERATING,
    ),
    Measure(
        "use_of_availability",
        "use_of_availability",
        "Use of availability",
        "%",
        True,
        "The share of the available time spent operating, operating delays included.",
        _OPERATING,
    ),
    Measure(
        "utilisation",
        "utilisation",
        "Utilisation",
        "%",
        True,
        "The share of the scheduled time spent working, without operating delays.",
        _OPERATING,
    ),
    _MTBF,
    Measure(
        "mttr_h",
        "mttr_h",
        "MTTR",
        "h",
        False,
        "Hours down per failure, waiting included.",
        f"{_COUNT}, and one with their hours",
    ),
    Measure(
        "planned_share",
        "planned_share",
        "Planned share",
        "%",
        True,
        "The share of the downtime hours that was planned work.",
        "planned work in the file, in a column of its own or marked by a work type",
    ),
    Measure(
        "backlog",
        "backlog",
        "Open orders",
        "",
        False,
        "The backlog: work orders raised and not yet closed, at the end of the period.",
        "work orders with a status column",
    ),
)


def measures(fleet: Fleet) -> tuple[Measure, ...]:
    """Those that the files support."""
    clock = _WORKING_MTBF if pd.notna(fleet.whole["working"]) else _CALENDAR_MTBF
    clock = _MTBF if pd.notna(fleet.whole[_MTBF.key]) else clock
    offered = (clock if measure is _MTBF else measure for measure in MEASURES)
    return tuple(measure for measure in offered if pd.notna(fleet.whole[measure.key]))


def key_figure(measure: Measure, value: float, goal: float | None, note: str = "") -> KeyFigure:
    if goal is not None:
        verdict = "misses" if measure.misses(pd.Series([value]), goal).iloc[0] else "meets"
        if verdict == "misses" and measure.text(value) == measure.text(goal):
            verdict = "just misses"
        note = f"{note}{'; ' * bool(note)}{verdict} the target of {measure.text(goal)}"
    return KeyFigure(measure.label, measure.text(value), note, measure.help)


def left_out(fleet: Fleet) -> Iterator[Finding]:
    """What the files do not support, each with the column it needs."""
    shown, lacking = measures(fleet), dict[str, list[str]]()
    for measure in MEASURES:
        name, needs = lower_first(measure.label), measure.needs
        if measure.unit == "h":
            name = measure.label
        if measure is _MTBF:
            name = "MTBF on operating hours"
            needs = needs if pd.isna(fleet.whole["failures"]) else _OPERATING
        has_no_failure = measure.unit == "h" and fleet.whole["failures"] == 0
        if measure not in shown and not has_no_failure:
            lacking.setdefault(needs, []).append(name)
    if fleet.unclear > MOST_UNCLEAR and (names := lacking.pop(_OPERATING, None)):
        yield Finding(
            "warning",
            f"Left out: {listed(names)}. {percent(fleet.unclear, 1)} of the scheduled time is in "
            "delays that could be operating time or standby. Say which under “Classes and "
            "delays” on the Availability page.",
        )
    if lacking:
        parts = [f"{listed(names)}, for lack of {needs}" for needs, names in lacking.items()]
        yield Finding("info", f"Left out: {'; '.join(parts)}.")
    for measure in shown:
        blank = fleet.machines.index[fleet.machines[measure.key].isna()]
        if measure.key == "use_of_availability" and len(blank):
            yield Finding(
                "info",
                f"Figures on operating time leave out {listed(blank, 3)}: none is on record.",
            )
