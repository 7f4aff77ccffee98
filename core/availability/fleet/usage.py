"""The figures of the time usage model (Global Mining Guidelines Group, 2020)."""

import numpy as np
import pandas as pd

from ...life.model import Floats, Indices

# NaN where the file does not tell. `operating` is `working` and `operating_delay` together, and
# `up` is the time in which failures were watched for, on the operating clock or else the calendar.
SUMS = (
    "calendar",
    "unscheduled",
    "scheduled",
    "down",
    "planned_down",
    "failure_down",
    "standby",
    "other_delay",
    "operating",
    "operating_delay",
    "working",
    "up",
    "failures",
    "timed_failures",
    "repair_hours",  # of the failures that began in the period, as are their squares
    "repair_squares",
)
# Each ratio as what stands above the line and what stands below it.
_RATIOS = {
    "availability": ("available", "scheduled"),
    "mechanical_availability": ("operating", "operating_or_down"),
    "use_of_availability": ("operating", "available"),
    "operating_utilisation": ("operating", "scheduled"),
    "utilisation": ("working", "scheduled"),
    "operating_mtbf_h": ("operating", "failures"),
    "mtbf_h": ("up", "failures"),
    "mttr_h": ("repair_hours", "timed_failures"),
    "planned_share": ("planned_down", "down"),
}


def usage_figures(periods: pd.DataFrame, groups: Indices, count: int) -> pd.DataFrame:
    """The sums and ratios of `count` groups of rows. A ratio takes rows with both its sides."""

    def total(values: Floats) -> Floats:
        known = ~np.isnan(values)
        sums = np.bincount(groups[known], values[known], count)
        return np.where(np.bincount(groups[known], minlength=count) > 0, sums, np.nan)

    sides = {name: periods[name].to_numpy(float) for name in SUMS}
    sides["available"] = sides["scheduled"] - sides["down"]
    sides["operating_or_down"] = sides["operating"] + sides["down"]
    figures = {name: total(sides[name]) for name in SUMS}
    for name, (above, below) in _RATIOS.items():
        lower = total(sides[below] + 0 * sides[above])
        ratio = total(sides[above] + 0 * sides[below]) / np.where(lower > 0, lower, np.nan)
        figures[name] = ratio.clip(0, np.inf if name.endswith("_h") else 1)
    return pd.DataFrame(figures)


def time_steps(periods: pd.DataFrame) -> list[tuple[str, float, bool]]:
    """From calendar time down to the last level known: (name, hours, whether it is a level).

    Between two levels, the losses add up to the difference.
    """
    hours = periods.loc[periods["down"].notna(), list(SUMS)].sum()
    available = hours["scheduled"] - hours["down"]
    stages = [
        ("Scheduled time", hours["scheduled"], "Not logged", {"unscheduled": "Not scheduled"}),
        (
            "Available time",
            available,
            "Down, cause not given",
            {"planned_down": "Planned work", "failure_down": "Failures"},
        ),
    ]
    idle = {"standby": "Standby", "other_delay": "Delays"}
    if hours["operating"]:
        stages.append(("Operating time", hours["operating"], "Use not recorded", idle))
        if hours["operating_delay"]:
            delays = {"operating_delay": "Operating delays"}
            stages.append(("Working time", hours["working"], "Use not recorded", delays))
    elif stood := hours[list(idle)].sum():
        stages.append(("No stop logged", available - stood, "", idle))
    above = hours["calendar"]
    steps, least = [("Calendar time", above, True)], 1e-6 * above
    for level, left, rest, losses in stages:
        lost = {name: hours[key] for key, name in losses.items()}
        gap = above - left - sum(lost.values())
        lost[rest if gap > 0 else "Counted twice"] = gap
        taken = [(name, value, False) for name, value in lost.items() if abs(value) > least]
        if taken or level != "Scheduled time":
            steps += [*taken, (level, left, True)]
        above = left
    return steps


def spread(owners: Indices, starts: Floats, hours: Floats, edges: Floats, count: int) -> Floats:
    """The hours of each of `count` owners (rows) between each two `edges` (columns).

    A last column has the rest: hours with no start, or outside the edges.
    """
    hours, periods = np.nan_to_num(hours), len(edges) - 1
    totals = np.bincount(owners, hours, count)
    if periods < 1:
        return totals[:, None].astype(float)
    dated = ~np.isnan(starts)
    begin, end = (np.clip(t[dated], edges[0], edges[-1]) for t in (starts, starts + hours))
    first, last = (np.searchsorted(edges[1:-1], t, side="right") for t in (begin, end))

    def cells(period: Indices, weights: Floats | None) -> Floats:
        sums = np.bincount(owners[dated] * periods + period, weights, count * periods)
        return sums.reshape(count, periods).astype(float)

    through = np.cumsum(cells(first, None) - cells(last, None), axis=1) * np.diff(edges)
    inside = through + cells(last, end - edges[last]) - cells(first, begin - edges[first])
    return np.column_stack([inside, totals - inside.sum(axis=1)]).round(6).clip(min=0)
