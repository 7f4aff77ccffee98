"""The figures that a mine reports each month."""

from collections.abc import Iterator, Mapping

import pandas as pd

from .....charts.availability import fleet as charts
from .....common.formatting import counted, number, percent
from .....study.availability.arrangement import arrangement
from .....study.availability.fleet.figures import Fleet, all_machines, fleet_on_show, targets
from .....study.study import Study, cached
from ....section import Chart, Column, Insight, Section, Table
from .gaps import gaps
from .measures import METHOD, key_figure, left_out, measures
from .overall import machines_text, time_text, waterfall_chart, with_figures

_WHOLE_MONTH = 0.9  # a log's first and last stop seldom fall on the edge of a month


@cached("plant", "downtime")
def months_section(study: Study) -> Section | None:
    """None where the files have under two months."""
    if (fleet := _with_months(study)) is None:
        return None
    is_line = arrangement(study).kind == "line" and not study.records.stops.empty
    goals, months = targets(study.settings.plant, fleet.name), fleet.months
    names, is_whole = _names(months)
    latest = (months[is_whole] if is_whole.any() else months).index[-1]
    headline = _headline(fleet, names, latest, goals.get("availability"))
    if is_line and len(fleet.classes) > 1:
        headline += " That is each machine by itself, not the plant."
    known = [m for m in measures(fleet) if pd.notna(months.loc[latest, m.key])]
    is_missed = months.loc[latest, "availability"] < goals.get("availability", 0)
    return Section(
        key="months",
        page="availability",
        title="Month by month",
        headline=headline,
        figures=tuple(
            key_figure(
                m,
                float(months[m.key][latest]),
                m.goal(goals, len(fleet.classes)),
                f"in {names[latest]}",
            )
            for m in known
        ),
        charts=(*_charts(fleet, names, goals), *([waterfall_chart(fleet)] if is_line else [])),
        tables=tuple(_tables(fleet)),
        findings=() if is_line else tuple(gaps(study, fleet)),
        method=(
            *METHOD,
            "A stop that runs over the end of a month gives each month its own hours. As a "
            "failure, for MTBF and MTTR, it counts in the month in which it began. A month with "
            "under a week on record is left out here.",
        ),
        insights=(Insight(headline, 0.8),) if is_missed else (),
    )


def machine_heatmap(study: Study) -> Chart | None:
    """None unless the class on show has several machines and several months."""
    whole = all_machines(study)
    fleet = whole and fleet_on_show(study, whole)
    if fleet is None or len(fleet.months) < 2 or len(fleet.classes) < 2:
        return None
    goal = targets(study.settings.plant, fleet.name).get("availability")
    return _heatmap(fleet, _names(fleet.months)[0], goal)


def _with_months(study: Study) -> Fleet | None:
    whole = all_machines(study)
    if whole is None or len(whole.months) < 2:
        return None
    fleet = fleet_on_show(study, whole)
    return fleet if len(fleet.months) > 1 else whole


def _names(months: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Each month in words, and whether the record covers it."""
    dates = pd.to_datetime(months.index.to_series(), format="%Y-%m", errors="coerce")
    is_part = months["days"] < _WHOLE_MONTH * dates.dt.days_in_month
    is_part &= months["days"] < _WHOLE_MONTH * months["days"].median()
    names = dates.dt.strftime("%b %Y").fillna(months.index.to_series())
    days = months["days"].map(lambda count: f" ({number(count, 2)} d)")
    return names.mask(is_part, names + days), ~is_part


def _headline(fleet: Fleet, names: pd.Series, latest: str, goal: float | None) -> str:
    shares = fleet.months["availability"]
    rows = fleet.machine_months.dropna(subset="availability")
    here = pd.Index(rows["asset"][rows["month"] == latest])
    were = "was" if len(here) == 1 else "were"
    said = (
        f"In {names[latest]}, {machines_text(fleet, here)} {were} "
        f"available {percent(shares[latest], 1)} of {time_text(fleet)}, against "
        f"{percent(fleet.whole['availability'], 1)} over the whole record."
    )
    if goal is not None:
        met = f"{(shares >= goal).sum()} of {counted(len(shares), 'month')}"
        return f"{said} The target of {percent(goal, 1)} was met in {met}."
    worst = shares.idxmin()
    if percent(shares[worst], 1) == percent(shares[latest], 1):
        return f"{said} No month was lower."
    return f"{said} The lowest month was {names[worst]}, at {percent(shares[worst], 1)}."


def _heatmap(fleet: Fleet, names: pd.Series, goal: float | None) -> Chart:
    def shares() -> pd.DataFrame:
        cells = fleet.machine_months.pivot(index="asset", columns="month", values="availability")
        return cells.reindex(index=fleet.machines.index, columns=names.index).rename(columns=names)

    count = len(fleet.classes)
    return Chart(
        "Machine by month",
        lambda: charts.month_heatmap(shares(), goal),
        "Physical availability in percent, the least available machine on top."
        + f" The lowest {charts.MOST_MACHINES} of {count:,}." * (count > charts.MOST_MACHINES)
        + " Bold is under the target." * (goal is not None),
    )


def _charts(fleet: Fleet, names: pd.Series, goals: Mapping[str, float]) -> Iterator[Chart]:
    goal, count = goals.get("availability"), len(fleet.classes)

    if count > 1:
        yield _heatmap(fleet, names, goal)
    series = [
        charts.Monthly(m.title, values.rename(names), m.unit == "%", m.goal(goals, count))
        for m in measures(fleet)
        if (values := fleet.months[m.key]).count() > 1
    ]
    notes = ["A dashed line is a target."] * bool(goals) + [f.message for f in left_out(fleet)]
    yield Chart("Each figure", lambda: charts.monthly_lines(series), " ".join(notes))


def _tables(fleet: Fleet) -> Iterator[Table]:
    month, named = Column("month", "Month", "text"), Column("fleet", "Class", "text")
    figures = [m.column for m in measures(fleet) if fleet.months[m.key].notna().any()]

    def by_month(each: Fleet) -> pd.DataFrame:
        rows = each.months.reset_index(names="month").assign(fleet=each.name)
        return with_figures(rows, "month", "fleet", "days")

    days = Column("days", "Days", help="Of the month, on record.")
    yield Table("fleet_months", "Each month", lambda: by_month(fleet), (month, days, *figures))
    if len(fleet.parts) > 1:
        yield Table(
            "class_months",
            "Each class and month",
            lambda: pd.concat(map(by_month, fleet.parts.values()), ignore_index=True),
            (named, month, *figures),
        )
    if len(fleet.classes) > 1:
        yield Table(
            "machine_months",
            "Each machine and month",
            lambda: with_figures(fleet.machine_months, "asset", "month", "fleet"),
            (Column("asset", "Machine", "text"), month, *figures),
        )
