"""Is this a table of totals for each period, or a register with one row for each machine?"""

import re
from collections.abc import Iterator

import numpy as np

from ...keywords import classify
from ..roles import FIGURES
from ..values.wide import UNNAMED_FIGURE
from .agreement import adds_up, groups, rhythm
from .amounts import cost_claims, counts_failures, free_amounts, is_hours
from .columns import Column
from .evidence import Cast, Claim, Clue, claim, when
from .moments import is_planned
from .names import asset_claims, label_claims, order_claims

_NAMED = "the header says so"


def _roster(timed: list[Column]) -> dict[str, Column]:
    """The calendar, the part of it that is scheduled, and the part that is not."""
    plain = [c for c in timed if not c.about("down maintenance derived")]
    denied = [c for c in plain if classify([c.header], "uses")[0] == "unscheduled"]
    wholes = [c for c in plain if c.about("calendar") and c not in denied]
    wholes = sorted(wholes, key=lambda column: -column.median)[:2]
    found = {}
    if len(wholes) == 2 and wholes[1].median > 0.2 * wholes[0].median:
        wholes.sort(key=lambda column: -np.nansum(column.numbers) + column.about("preventive"))
        found = {"calendar": wholes[0], "scheduled": wholes[1]}
    for column in denied:
        # "Unscheduled hours" are breakdowns too, unless the sums say otherwise.
        is_rest = bool(found) and adds_up(wholes[0], [wholes[1], column])
        if is_rest or not column.about("failure"):
            found["unscheduled"] = column
    return found


def _hours_claims(cast: Cast) -> Iterator[Claim]:
    """Columns of hours by state. Several for one role, as "Mechanical" and "Electrical", add up."""
    columns = [c for c in free_amounts(cast) if is_hours(c) and not c.about("labour production")]
    timed = [c for c in columns if c.about("time") or not counts_failures(c).points]
    roster = _roster(timed)
    for role, column in roster.items():
        yield claim(role, column, Clue(6, "it agrees with the other hours of the period"))
    timed = [c for c in timed if c not in roster.values()]
    idle = [c for c in timed if c.about("idle") and not c.about("down maintenance failure derived")]
    uses = classify([c.header for c in idle], "uses", "reasons")
    for use in ("standby", "operating_delay"):
        named = [c for c, own in zip(idle, uses, strict=True) if own == use]
        yield claim(use, named, Clue(3.2, _NAMED))
    has_down = any(c.about("down") for c in columns)
    broken = [c for c in timed if c.about("failure") and not c.about("idle")]
    broken = [c for c in broken if c.about("time down")] or broken
    down = [c for c in timed if c.is_called("duration")]
    planned = [
        c
        for c in timed
        if c.about("preventive")
        and not (down and c.median > 3 * down[0].known.max(initial=0))  # planned to run
        and c not in broken
        and not c.about("done")
        and (c.about("time maintenance down") or not c.is_whole or broken)
        and (c.about("maintenance down") or not c.about("calendar operating"))
    ]
    yield claim("failure_down", broken, Clue(4.5, "it is the time lost to breakdowns"))
    yield claim("planned_down", planned, Clue(4.4, "it is the time in planned maintenance"))
    for column in timed:
        others = [c for c in timed if c is not column]
        is_sum = column not in broken + planned and adds_up(column, broken + planned)
        is_bare = column.is_bare_unit("time") and not (has_down or others)
        is_bare &= column.is_short_as_stops
        yield claim(
            "duration",
            column,
            max(
                column.says("duration", 0.9),
                when(column.about("down maintenance"), 3, _NAMED),
                when(is_bare, 0.5, "it is the only length of time"),
                when(column.header == UNNAMED_FIGURE, 0.5, "it is the only figure"),
            ),
            when(is_sum, 3, "it is the sum of planned and unplanned"),
            when(column.about("idle") and not column.about("down maintenance"), -4),
        )
        is_calendar = column.about("calendar") or (column.about("total") and column.about("time"))
        is_constant = len(column.known) > 3 and np.ptp(column.known) <= 0.12 * column.known.max()
        yield claim(
            "calendar",
            column,
            when(is_calendar and not column.about("down maintenance operating"), 2, _NAMED),
            when(is_calendar and is_constant, 3, "it is much the same in every period"),
            when(
                not column.about("available")
                and adds_up(column, [c for c in others if c in down or c.about("operating")]),
                3,
                "it is the sum of operating and down",
            ),
        )
        yield claim(
            "available", column, when(column.about("available") and column.median > 1, 2.5, _NAMED)
        )
    # Failures of the last year cannot be set against the hours of a whole life.
    is_recent = cast.has("start", "period") or any(
        counts_failures(c).points and re.search(r"\d|ytd|last|year", c.name)
        for c in free_amounts(cast)
    )
    for column in free_amounts(cast):
        is_run = column.about("operating") or column.means("age") > 0
        is_lifetime = column.about("cumulative") or column.is_called("reading")
        is_time = column.unit is None or column.measures("time")
        yield claim(
            "operating",
            column,
            when(is_run and is_time and not column.about("derived estimate cost"), 3, _NAMED),
            when(column.is_bare_unit("time") or column.is_called("time"), 0.4, _NAMED),
            when(is_lifetime, -4 if is_recent else -2),
            when(column.about("down idle labour count failure"), -3),
        )
        yield claim(
            "failure_count", column, counts_failures(column), when(column.about("cumulative"), -1)
        )


def _share_claims(cast: Cast) -> Iterator[Claim]:
    """Availability as a percentage, which stands in where no hours down are given."""
    for column in free_amounts(cast):
        is_share = column.about("available") and 0 < column.known.max(initial=0) <= 100
        is_other = column.about("estimate cumulative operating failure") or " of " in column.name
        yield claim("availability", column, when(is_share, 3, _NAMED), when(is_other, -2.5))


def _period_claims(cast: Cast) -> Iterator[Claim]:
    for column in cast.free("date"):
        every = rhythm(column)
        yield claim(
            "start",
            column,
            Clue(1, "it holds dates"),
            when(every, 3, f"there is one date for each {every}"),
            when(is_planned(column) or column.mentions("installed"), -4),
        )
    periods = [column for column in cast.table.periods if column.header not in cast.roles]
    yield claim("period", periods[:2], Clue(3.5, "it names a period"))


def _signs_of_single_jobs(cast: Cast) -> list[Clue]:
    """Totals have no order numbers, times of day or causes."""
    log = Cast(cast.table, {h: role for h, role in cast.roles.items() if role != "category"})
    log.settle(order_claims(log), label_claims(log))
    order, text = log.get("order"), log.get("description")
    tells = text and text.work_share > 0.3
    timed = any(column.is_timed for column in cast.table.of("date"))
    clocks = any(column.mentions("start end clock") for column in cast.free("clock"))
    return [
        when(order and log.support("order") > 2 and order.repeats < 1.5, -7),
        when(timed or clocks, -7),
        when(log.support("cause") > 1.7, -6),
        when(tells and text and text.filled > 0.5, -4),
    ]


def _figure_clues(cast: Cast) -> list[Clue]:
    hours = cast.all("duration", "failure_down", "planned_down", "operating", "calendar")
    return [
        when(cast.support("duration", "failure_down", "planned_down") > 1, 3, "hours down"),
        when(cast.has("availability"), 4, "availability"),
        when(cast.has("cost"), 1.5, "costs"),
        when(cast.has("failure_count"), 2, "counts of failures"),
        when(cast.support("operating", "calendar", "available") > 2, 1.5, "hours in service"),
        when(cast.support("asset") > 0.5, 1.5, "names of machines"),
        when(_sum_to_a_constant(cast, hours), 2, "hours that sum to the period"),
    ]


def _sum_to_a_constant(cast: Cast, hours: list[Column]) -> bool:
    parts = [c for c in cast.table.amounts if c in hours or c.about("idle")]
    if whole := cast.get("calendar"):
        return adds_up(whole, [column for column in parts if column is not whole])
    sums = np.nansum([column.numbers for column in parts], axis=0) if len(parts) > 1 else []
    return len(sums) > 5 and bool(np.ptp(sums) < 0.12 * np.max(sums))


def totals(cast: Cast) -> list[Clue]:
    cast.settle(_period_claims(cast))
    if not cast.has("start", "period"):
        return [Clue(-9)]
    labels = (one for one in label_claims(cast) if "category" in one.roles.values())
    cast.settle(asset_claims(cast), _hours_claims(cast), cost_claims(cast), labels)
    if not cast.has(*FIGURES[:4]):
        cast.settle(_share_claims(cast))
    start, rows = cast.get("start"), cast.table.rows
    every = rhythm(start) if start else None
    keys = groups(cast.table, cast.all("asset", "start", "period", "category"))
    periods = len(np.unique(groups(cast.table, cast.all("start", "period"))))
    assets = asset.distinct if (asset := cast.get("asset")) else 1
    is_grid = rows >= 0.7 * periods * assets
    once = len(np.unique(keys)) >= 0.97 * rows
    has_figure = cast.has(*FIGURES, "availability") or cast.support("operating") > 2
    return [
        Clue(-3),
        *_figure_clues(cast),
        *_signs_of_single_jobs(cast),
        when(cast.has("period") and not start, 6, "a month or week on each row"),
        when(every not in (None, "day") and rows > 3, 7, f"one date for each {every}"),
        when(every == "day" and is_grid and rows > 5, 5.5, "a row for each machine and day"),
        when(start and not every, -4),
        when(once, 1, "one row for each machine and period"),
        when(not once, -2 if cast.has("failure_count", "operating", "calendar") else -4.5),
        when(not is_grid and rows > 12, -3),
        when(not has_figure, -20),
    ]


def register(cast: Cast) -> list[Clue]:
    cast.settle(asset_claims(cast, recurs=False), _hours_claims(cast), cost_claims(cast))
    asset, rows = cast.get("asset"), cast.table.rows
    once = asset is not None and asset.repeats < 1.05
    others = [c for c in cast.free("date") if not is_planned(c) and not c.mentions("installed")]
    counted = cast.get("failure_count")
    return [
        Clue(-3),
        *_figure_clues(cast),
        *_signs_of_single_jobs(cast),
        when(once, 3 if rows > 3 else 1, "one row for each machine"),
        when(once and counted and not counted.is_flag, 3, "a count of failures for each machine"),
        when(not once, -6),
        when(counted and counted.is_flag, -4),
        when(others and not counted, -5),
        when(not cast.has(*FIGURES[:3], "failure_count"), -3),
    ]
