"""The availability of machines that work apart from each other."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import pandas as pd

from .....availability.fleet.usage import time_steps
from .....charts.availability import fleet as charts
from .....common.formatting import counted, percent
from .....study.availability.arrangement import arrangement
from .....study.availability.fleet.classes import ALL
from .....study.availability.fleet.figures import Fleet, all_machines, fleet_on_show, targets
from .....study.cost.downtime_hour import downtime_cost
from .....study.study import Study
from ....section import Chart, Column, Insight, KeyFigure, Section, Table
from . import bad_actors
from .gaps import gaps
from .measures import AVAILABILITY, MEASURES, METHOD, key_figure, left_out, measures

# For programs, beside what people see.
FIGURE_KEYS = [*(measure.key for measure in MEASURES), "mtbf_h", "operating_utilisation"]
HOUR_KEYS = ["calendar", "scheduled", "operating", "standby", "planned_down", "failure_down"]


def fleet_section(study: Study) -> Section | None:
    """None for a line with a log, or where no machine's availability is known."""
    arranged = arrangement(study)
    if arranged.kind != "fleet" and not study.records.stops.empty:
        return None
    if (whole := all_machines(study)) is None:
        return None
    fleet = fleet_on_show(study, whole)
    goals = targets(study.settings.plant, fleet.name)
    headline, verdict = _headline(fleet, goals), bad_actors.verdict(fleet)
    classed = (f"The classes come from {fleet.classed_by}.",) if fleet.classed_by else ()
    return Section(
        key="fleet",
        page="availability",
        title="Availability of the machines",
        headline=f"{headline} {verdict}".strip(),
        figures=_figures(fleet, goals),
        charts=tuple(_charts(fleet, goals)),
        tables=tuple(_tables(study, fleet, whole if arranged.kind == "fleet" else None)),
        findings=(
            *([arranged.question] if arranged.question else []),
            *gaps(study, fleet),
            *left_out(fleet),
        ),
        method=(
            "Each machine is taken by itself: one that stops is not taken to stop the others.",
            *classed,
            *METHOD,
            bad_actors.METHOD,
        ),
        summary=_summary(whole, targets(study.settings.plant, whole.name)),
        insights=(Insight(headline, 0.9), *_class_insight(fleet)),
        actions=tuple(bad_actors.actions(whole, downtime_cost(study))),
    )


def machines_text(fleet: Fleet, names: pd.Index) -> str:
    """ "the 12 machines of class Truck", or the one machine's name."""
    if len(names) == 1:
        return str(names[0])
    of = "" if fleet.name == ALL else f" of the class “{fleet.name}”"
    return f"the {counted(len(names), 'machine')}{of}"


def time_text(fleet: Fleet) -> str:
    return "the scheduled time" if fleet.whole["unscheduled"] > 0 else "the time"


def with_figures(rows: pd.DataFrame, *first: str) -> pd.DataFrame:
    """The columns that go into JSON and downloads."""
    hours = {key: f"{key}_h" for key in HOUR_KEYS}
    return rows[[*first, *FIGURE_KEYS, "failures", *hours]].rename(columns=hours)


def _headline(fleet: Fleet, goals: Mapping[str, float]) -> str:
    shares = fleet.machines["availability"]
    said = f"available {percent(fleet.whole['availability'], 1)} of {time_text(fleet)}"
    goal = goals.get("availability")
    against = "" if goal is None else f", against a target of {percent(goal, 1)}"
    if len(shares) == 1:
        return f"{shares.index[0]} was {said}{against}."
    headline = f"T{machines_text(fleet, shares.index)[1:]} were {said}, on average{against}."
    if percent(shares.iloc[0], 1) != percent(shares.iloc[1], 1):
        headline += f" The lowest is {shares.index[0]}, at {percent(shares.iloc[0], 1)}."
    return headline


def _figures(fleet: Fleet, goals: Mapping[str, float]) -> tuple[KeyFigure, ...]:
    shares = fleet.machines["availability"]
    spread = f"machines range from {percent(shares.min(), 1)} to {percent(shares.max(), 1)}"
    notes = {
        "availability": spread if len(shares) > 1 else "",
        "operating_mtbf_h": "operating hours per failure",
        "mtbf_h": "per machine",
        "mttr_h": "per failure",
        "planned_share": "of the downtime",
        "backlog": "at the end of the record",
    }
    return tuple(
        key_figure(m, fleet.whole[m.key], m.goal(goals, len(shares)), notes.get(m.key, ""))
        for m in measures(fleet)
    )


def _summary(whole: Fleet, goals: Mapping[str, float]) -> tuple[KeyFigure, ...]:
    _, *rest = (
        figure
        for figure, measure in zip(_figures(whole, goals), measures(whole), strict=True)
        if measure.target in ("availability", "utilisation", "mtbf_h", "mttr_h")
    )
    note = f"over {counted(len(whole.classes), 'machine')} and the whole record"
    first = key_figure(AVAILABILITY, whole.whole["availability"], goals.get("availability"), note)
    return replace(first, label="Machine availability"), *rest


def _class_insight(fleet: Fleet) -> Iterator[Insight]:
    shares = fleet.by_class["availability"].sort_values()
    if shares.iloc[-1] - shares.iloc[0] >= 0.02:
        yield Insight(
            f"Of the {len(shares)} classes of machine, “{shares.index[0]}” is the least available, "
            f"at {percent(shares.iloc[0], 1)}, and “{shares.index[-1]}” the most, at "
            f"{percent(shares.iloc[-1], 1)}.",
            0.7,
        )


def _charts(fleet: Fleet, goals: Mapping[str, float]) -> Iterator[Chart]:
    shares, goal = fleet.machines["availability"], goals.get("availability")
    marked = list(fleet.bad_actors.index)
    target = "" if goal is None else " The dashed line is the target."
    is_cut = len(shares) > charts.MOST_MACHINES
    yield Chart(
        "By machine",
        lambda: charts.availability_bars(shares, marked, goal),
        f"The lowest {charts.MOST_MACHINES} of {len(shares):,}. " * is_cut
        + AVAILABILITY.help
        + " Bad actors are orange." * bool(marked)
        + target,
    )
    if len(classes := fleet.by_class["availability"].sort_values()) > 1:
        yield Chart(
            "By class",
            lambda: charts.availability_bars(classes, (), goal),
            f"The classes come from {fleet.classed_by}.{target}",
        )
    yield waterfall_chart(fleet)


def waterfall_chart(fleet: Fleet) -> Chart:
    return Chart(
        "Where the hours go",
        lambda: charts.waterfall(time_steps(fleet.book)),
        "All machines' hours added up, and each as a share of the calendar time.",
    )


def _tables(study: Study, fleet: Fleet, whole: Fleet | None) -> Iterator[Table]:
    """`whole` has the classes, unless the machines are one line."""
    plant, named = study.settings.plant, Column("fleet", "Class", "text")

    def missed(rows: pd.DataFrame, counts: pd.Series | int) -> pd.Series:
        """The names of the targets that each row misses, by those of its own class."""
        goals = pd.DataFrame([targets(plant, name) for name in rows["fleet"]], rows.index)
        names = pd.Series("", rows.index)
        for m in measures(whole or fleet):
            if m.target in goals:
                goal = goals[m.target] * (counts if m.key == "backlog" else 1)
                names = names.mask(m.misses(rows[m.key], goal), names + f", {m.label}")
        return names.str.removeprefix(", ")

    has_targets = any(targets(plant, name) for name in (whole or fleet).parts)
    verdict = (Column("targets_missed", "Targets missed", "text"),) if has_targets else ()
    if whole:
        classes = whole.by_class.reset_index(names="fleet")
        yield Table(
            "fleets",
            "Each class" if len(classes) > 1 else "The fleet",
            lambda: with_figures(classes, "fleet", "machines", "lowest", "highest").assign(
                targets_missed=missed(classes, classes["machines"])
            ),
            (
                named,
                Column("machines", "Machines", "count"),
                AVAILABILITY.column,
                Column("lowest", "Lowest", "percent"),
                Column("highest", "Highest", "percent"),
                *(m.column for m in measures(whole)[1:]),
                *verdict,
            ),
        )
    machines = fleet.machines.reset_index(names="asset")
    yield Table(
        "fleet_machines",
        "Each machine",
        lambda: with_figures(machines, "asset", "fleet").assign(targets_missed=missed(machines, 1)),
        (
            Column("asset", "Machine", "text"),
            *([named] if len(fleet.parts) > 1 else []),
            *(m.column for m in measures(fleet)),
            *verdict,
        ),
    )
    if len(fleet.bad_actors):
        yield bad_actors.table(fleet)
