"""The machines that do worse than the rest of their class, and what that costs."""

from collections.abc import Iterator

import pandas as pd

from .....availability.fleet.bad_actors import FALSE_DISCOVERIES, FEWEST_ALIKE, LEAST_TIMES
from .....common.formatting import counted, listed, number, percent, quantity
from .....study.availability.fleet.classes import ALL, UNCLASSED
from .....study.availability.fleet.figures import Fleet
from ....section import Action, Column, Estimate, Table

METHOD = (
    f"A bad actor has at least {LEAST_TIMES:g} times the failures, or the hours lost to them, of "
    "the rest of its class for the same hours run, by more than chance gives. The tests allow for "
    f"the number of machines ({percent(FALSE_DISCOVERIES)} false discoveries, Benjamini–Hochberg) "
    f"and need {FEWEST_ALIKE} machines in a class. Harder duty or age can cause it, "
    "as well as a fault."
)
_MOST_ACTIONS = 3


def verdict(fleet: Fleet) -> str:
    """Empty where no class is large enough to tell."""
    names = list(fleet.bad_actors.index)
    if names:
        whom = "is a bad actor" if len(names) == 1 else "are bad actors"
        return f"{listed(names, 4)} {whom}, worse than like machines by more than chance."
    if not fleet.tested["is_tested"].any():
        return ""
    return "None stands out from its class as a bad actor."


def _evidence(machine: pd.Series) -> str:
    rest = "the other machines" if machine["fleet"] in (ALL, UNCLASSED) else "the rest of its class"
    had, usual = [], []
    if machine["fails_often"]:
        had.append(counted(machine["failures"], "failure"))
        usual.append(number(machine["usual_failures"], 2))
    if machine["extra"] > 0:
        had.append(f"{quantity(machine['lost_h'], 'h')} of repair")
        usual.append(quantity(machine["usual_hours"], "h"))
    return f"It had {listed(had)}, against {listed(usual)} at the rate of {rest}."


def actions(fleet: Fleet, hour_cost: float | None) -> Iterator[Action]:
    for name, machine in fleet.bad_actors.head(_MOST_ACTIONS).iterrows():
        gain = [machine["extra"], machine["extra_low"], machine["extra_high"]]
        hours = Estimate(*gain) if machine["extra"] > 0 else None
        yield Action(
            f"Find and cure what makes {name} fail more than like machines",
            str(name),
            Estimate(*(each * hour_cost for each in gain)) if hours and hour_cost else None,
            hours,
            f"{_evidence(machine)} The worth is that of a full cure.",
        )


def table(fleet: Fleet) -> Table:
    columns = (
        Column("asset", "Machine", "text"),
        Column("failures", "Failures", "count"),
        Column("usual_failures", "Expected", help="At the rate of the rest of its class."),
        Column("lost_h", "Hours lost"),
        Column("usual_hours", "Expected (h)"),
        Column("extra_h_per_year", "Extra a year (h)"),
    )
    rows = fleet.bad_actors.reset_index(names="asset").rename(columns={"extra": "extra_h_per_year"})
    shown = tuple(column for column in columns if rows[column.key].notna().any())
    return Table("bad_actors", "Bad actors", lambda: rows[[c.key for c in columns]], shown)
