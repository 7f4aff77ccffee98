"""When each part now in service will need changing."""

import math
from collections import Counter

import numpy as np
import pandas as pd

from ...replacement.policies import AgePolicy, Policy
from ...replacement.remaining import remaining_life
from ...replacement.renewal import survival_from
from ...replacement.spares import first_interval_change
from ..settings.replacement import ReplacementSettings
from ..study import Study, cached
from .advice import all_advice
from .in_service import DAYS_A_YEAR, DECIDING, Part, ages_date, installed_parts

_FAILURE_WINDOW = (0.1, 0.5, 0.9)
LONGEST_DATED_DAYS = 100 * DAYS_A_YEAR


def next_shutdown_days(settings: ReplacementSettings) -> float | None:
    """As entered, or else one whole interval away."""
    entered = settings.next_shutdown_days
    return settings.shutdown_every_days if entered is None else entered


def due_list(study: Study) -> pd.DataFrame:
    """A row for each position of known age, the soonest due first."""
    frame = _due(study)
    if frame.empty:
        return frame
    days = frame["due_in_days"].where(frame["due_in_days"] < LONGEST_DATED_DAYS)
    start = pd.Timestamp(ages_date(study))
    return frame.assign(due_date=start + pd.to_timedelta(np.floor(days), unit="D"))


@cached(*DECIDING)
def _due(study: Study) -> pd.DataFrame:
    shutdown = next_shutdown_days(study.settings.replacement)
    advised = {name: each.advised for name, each in all_advice(study).items() if each.part.ages}
    blocks = [
        _positions(part, advised.get(name, part.practice), shutdown)
        for name, part in installed_parts(study).items()
        if part.ages
    ]
    if not blocks:
        return pd.DataFrame()
    frame = pd.DataFrame({key: np.concatenate([b[key] for b in blocks]) for key in blocks[0]})
    # Those due now are ordered by how soon they are likely to fail.
    order = ["due_in_days", "remaining_days", "unit", "due_in", "remaining"]
    return frame.sort_values(order, kind="stable", ignore_index=True)


def _positions(part: Part, policy: Policy, shutdown_days: float | None) -> dict[str, np.ndarray]:
    ages = np.array(part.ages)
    early, median, late = remaining_life(part.wear.likeliest, ages, _FAILURE_WINDOW).T
    to_shutdown = part.in_days(shutdown_days)
    planned = _planned_in(policy, ages, to_shutdown or 0.0)
    due = np.minimum(planned, median)
    chance = np.full(ages.size, np.nan)
    if to_shutdown is not None:
        chance = 1 - survival_from(part.wear.likeliest, ages, [to_shutdown])[:, 0]
    per_day = part.in_days(1) or math.nan
    sharing = Counter(part.places)
    places = [
        place if place and sharing[place] == 1 else f"{place} #{n}".strip()
        for n, place in enumerate(part.places, 1)
    ]
    return {
        "component": np.full(ages.size, part.name, dtype=object),
        "position": np.array(places, dtype=object),
        "unit": np.full(ages.size, part.unit, dtype=object),
        "age": ages,
        "remaining": median,
        "remaining_lower": early,
        "remaining_upper": late,
        "remaining_days": median / per_day,
        "chance_before_shutdown": chance,
        "planned": planned <= median,
        "due_in": due,
        "due_in_days": due / per_day,
        "use_per_day": np.full(ages.size, per_day),
    }


def _planned_in(policy: Policy, ages: np.ndarray, to_shutdown: float) -> np.ndarray:
    if isinstance(policy, AgePolicy):
        # Scattered planned changes set a date only where they are the rule.
        age = policy.typical_age if policy.planned_share >= 0.5 else None
        return np.maximum((age or math.inf) - ages, 0.0)
    return np.full(ages.size, first_interval_change(policy, float(ages.max()), to_shutdown))
