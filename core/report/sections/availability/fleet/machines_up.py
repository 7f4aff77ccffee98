"""How many machines of a class can be counted on, and how many it takes."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from .....charts.availability.fleet import chance_up
from .....common.findings import Finding
from .....common.formatting import counted, listed, percent
from .....study.availability.fleet.classes import ALL
from .....study.availability.fleet.machines_up import MachinesUp, classes_up, machines_up
from .....study.study import Study
from ....section import Chart, Column, Insight, KeyFigure, Section, Table

# Between the model's share of the time short of machines and the log's.
_NOTABLE_GAP, _NOTABLE_TIMES = 0.03, 1.3
_MOST_ROWS = 60
_METHOD = (
    "Each machine is up with its own physical availability, independently of the others; the "
    "chance that k or more are up is then exact (Poisson binomial). Machines that are added have "
    "the mean availability of the class, and so do those kept where fewer would do.",
    "Planned work that is spread evenly does better than independence. A shared cause, or a queue "
    "for the workshop, does worse. Where the log has times of day, its own share stands beside "
    "the model's.",
)


def machines_up_section(study: Study) -> Section | None:
    """Of the class on show, or else the largest. None for a line, or with no two like machines."""
    if not (fleets := classes_up(study)):
        return None
    found = [machines_up(study, fleet) for fleet in fleets]
    up = found[0]
    wanted, owned, needed = up.wanted, len(up.shares), up.needed(up.wanted)
    headline, chance = _headline(up), percent(up.chance, 1).replace(".0%", "%")
    logged = "" if up.logged is None or wanted > owned else percent(up.logged[wanted], 1)
    return Section(
        key="machines_up",
        page="availability",
        title="Machines up at a time",
        headline=headline,
        figures=(
            KeyFigure(
                f"{wanted:,} or more up",
                percent(up.chance_of(wanted), 1),
                f"{logged} in the log" if logged else "of the time",
            ),
            KeyFigure("Up on average", f"{up.shares.sum():,.1f}", f"of {owned:,}"),
            KeyFigure("To count on", f"{up.count_on:,}", f"{chance} of the time"),
            KeyFigure(
                "Machines needed",
                f"{needed:,}" if needed else "No number",
                f"for {wanted:,} up, {chance} of the time",
            ),
        ),
        charts=(
            Chart(
                "Machines up",
                lambda: chance_up(up.modelled, up.logged, wanted, up.chance),
                f"The dashed line is {chance} of the time.",
            ),
        ),
        tables=tuple(_tables(found, chance)),
        findings=tuple(_findings(up)),
        method=_METHOD,
        insights=(Insight(headline, 0.85 if up.asked else 0.5),),
    )


def _headline(up: MachinesUp) -> str:
    wanted, owned, needed = up.wanted, len(up.shares), up.needed(up.wanted)
    whose = f"the {owned:,} machines" + ("" if up.fleet == ALL else f" of the class “{up.fleet}”")
    if wanted > owned:
        said = f"{wanted:,} up at a time is more than {whose} can give."
    else:
        least = "All" if wanted == owned else f"At least {wanted:,}"
        share = percent(up.chance_of(wanted), 1)
        said = f"{least} of {whose} {'is' if wanted == 1 else 'are'} up {share} of the time"
        is_borne_out = up.logged is not None and abs(up.logged[wanted] - up.modelled[wanted]) < 0.01
        said += "." if is_borne_out else ", if they stop independently."
    goal = f"{wanted:,} up {percent(up.chance, 1).replace('.0%', '%')} of the time"
    if not up.asked and up.count_on:
        return said
    if needed is None:
        return f"{said} No number of such machines gives {goal}."
    more = f", {needed - owned:,} more than now" if needed > owned else ""
    return f"{said} To have {goal} takes {counted(needed, 'machine')}{more}."


def _findings(up: MachinesUp) -> Iterator[Finding]:
    if up.retired:
        names = listed(up.retired, 4)
        yield Finding("info", f"Left out, with no hours in the last two months on record: {names}.")
    if up.logged is not None and up.wanted < len(up.logged):
        logged, modelled = up.logged[up.wanted], up.chance_of(up.wanted)
        fewer, most = sorted((1 - logged, 1 - modelled))
        if most - fewer >= _NOTABLE_GAP and most >= _NOTABLE_TIMES * fewer:
            more, side = ("more", "few") if logged < modelled else ("less", "many")
            yield Finding(
                "warning" if logged < modelled else "info",
                f"In the log, {up.wanted:,} or more were up {percent(logged, 1)} of the time, not "
                f"{percent(modelled, 1)}. These machines were down together {more} often than "
                f"independent ones would be, so the machines needed may be too {side}.",
            )


def _tables(found: list[MachinesUp], chance: str) -> Iterator[Table]:
    up = found[0]

    def rows(pairs: list[tuple[MachinesUp, int]]) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "fleet": each.fleet,
                "machines": len(each.shares),
                "up": count,
                "chance": each.chance_of(count),
                "logged": np.nan
                if each.logged is None or count >= len(each.logged)
                else each.logged[count],
                "machines_needed": each.needed(count),
            }
            for each, count in pairs
        )

    columns = (
        Column("up", "Up, at least", "count"),
        Column("chance", "Share of the time", "percent"),
        *([Column("logged", "In the log", "percent")] if up.logged is not None else []),
        Column("machines_needed", f"Machines needed for {chance}", "count"),
    )
    top = len(up.shares)
    counts = sorted({*range(max(top - _MOST_ROWS, 0) + 1, top + 1), up.wanted}, reverse=True)
    yield Table("machines_up", "Each number", lambda: rows([(up, k) for k in counts]), columns)
    if len(found) > 1:
        named = (Column("fleet", "Class", "text"), Column("machines", "Machines", "count"))
        yield Table(
            "classes_up",
            "Each class",
            lambda: rows([(each, each.wanted) for each in found]),
            (*named, *columns),
        )
