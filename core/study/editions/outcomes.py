"""The failures before an action was done, against those after."""

import datetime
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ..availability.outline import has_plant, plant_outline
from ..study import Study

LONGEST_BEFORE = pd.Timedelta(days=365)
SHORTEST = pd.Timedelta(days=14)
_MONTH = LONGEST_BEFORE / 12


@dataclass(frozen=True)
class Outcome:
    """Failures, and their hours, a month. `of` is the machine, cause or part; "" for all."""

    of: str
    days_after: int
    failures: tuple[float, float]
    hours: tuple[float, float]
    p_value: float


def outcome(study: Study, subject: str, done: datetime.date) -> Outcome | None:
    """None until the record has two weeks on either side of the day."""
    of, events, opened, closed = _events(study, subject)
    day = pd.Timestamp(done)
    if pd.isna(opened) or min(day - opened, closed - day) < SHORTEST:
        return None
    opened = max(opened, day - LONGEST_BEFORE)
    sides = events[events["start"].between(opened, day, "left")], events[events["start"] >= day]
    months = np.array([day - opened, closed - day]) / _MONTH
    counts, hours = (
        np.array([side[key].sum(min_count=0) for side in sides]) for key in ("count", "hours")
    )
    # Given their total, the failures after are binomial if nothing has changed.
    later, total, share = int(counts[1]), int(counts.sum()), float(months[1] / months.sum())
    tails = special.bdtr(later, total, share), special.bdtrc(later - 1, total, share)
    return Outcome(
        of,
        (closed - day).days,
        tuple(counts / months),
        tuple(hours / months) if events["hours"].notna().any() else (np.nan, np.nan),
        min(1.0, 2 * min(tails)),
    )


def _events(study: Study, subject: str) -> tuple[str, pd.DataFrame, pd.Timestamp, pd.Timestamp]:
    """Whose failures they are; their `start`, `count` and `hours`; and the ends of their record."""
    records = study.records
    # A subject may be a name with words after it, as in "CV-1 trend".
    names = [
        subject[:end].rstrip(",")
        for end in range(len(subject), 0, -1)
        if subject[end : end + 1] in ("", " ")
    ]
    lives, totals = (
        records.lives.dropna(subset="end"),
        records.totals.dropna(subset=["start", "failure_count"]),
    )
    stops = records.stops[records.stops["stop_class"] == "failure"].assign(count=1)
    span = records.opened or pd.NaT, records.closed or pd.NaT
    segments = (
        {each.key: each for each in plant_outline(study).segments} if has_plant(study) else {}
    )
    for name in names:
        if len(own := lives[lives["component"] == name]):
            ended = own[own["failed"]].assign(start=own["end"], hours=np.nan)
            return (
                name,
                ended,
                own["start"].min(),
                max(filter(pd.notna, (lives["end"].max(), span[1]))),
            )
        conveyors = [each.name for each in segments[name].conveyors] if name in segments else []
        for is_own in (stops["asset"].isin([name, *conveyors]), stops["cause"] == name):
            if is_own.any():
                return name, stops[is_own], *span
        if len(own := totals[totals["asset"] == name]):
            months = own.assign(count=own["failure_count"], hours=own["failure_down"])
            return name, months, own["start"].min(), own["start"].max() + _MONTH
    return "", stops, *span
