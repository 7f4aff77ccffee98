"""The monthly figures that have moved by more than they do by chance."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ...availability.fleet.usage import usage_figures
from ...life.discoveries import adjusted_p
from ..availability.fleet.figures import Fleet

FALSE_DISCOVERIES = 0.05
EARLIER_MONTHS = 12
_FEWEST_MONTHS = 3  # to tell the usual scatter from
_LEAST_SHIFT = 0.005  # of a share, or in the logarithm of hours; less is not worth a line


@dataclass(frozen=True)
class Shift:
    fleet: str
    figure: str
    before: float
    after: float
    p_value: float


def shifts(whole: Fleet, new: Collection[str], figures: Sequence[str]) -> list[Shift] | None:
    """The `new` months against the year before, for all machines and each class. Surest first.

    None where the earlier record is too short to test anything.
    """
    fleets = [whole, *(each for each in whole.parts.values() if each is not whole)]
    tested = [shift for fleet in fleets for shift in _tested(fleet, new, figures)]
    if not tested:
        return None
    adjusted = adjusted_p(np.array([each.p_value for each in tested]))
    found = [each for each, p in zip(tested, adjusted, strict=True) if p <= FALSE_DISCOVERIES]
    return sorted(found, key=lambda each: each.p_value)


def _tested(fleet: Fleet, new: Collection[str], figures: Sequence[str]) -> Iterator[Shift]:
    months = fleet.months
    is_new = months.index.isin(new)
    if not is_new.any() or is_new[0]:
        return
    earlier, later = months.iloc[: is_new.argmax()].tail(EARLIER_MONTHS), months[is_new]
    before, after = (_summed(fleet, own.index) for own in (earlier, later))
    for figure in figures:
        scale = np.log if figure.endswith("_h") else np.asarray
        with np.errstate(divide="ignore", invalid="ignore"):
            gap, each = (
                scale(after[figure]) - scale(before[figure]),
                scale(earlier[figure].to_numpy()),
            )
            by_events = _by_events(figure, before, after)
        each = each[np.isfinite(each)]
        p_values = [2 * special.ndtr(-abs(gap) / by_events)] if 0 < by_events < np.inf else []
        if len(each) >= _FEWEST_MONTHS:
            weight = 1 / len(each) + earlier["scheduled"].mean() / after["scheduled"]
            score = abs(gap) / max(each.std(ddof=1) * np.sqrt(weight), 1e-12)
            # Beside a model of single failures, the months need only show any wider scatter.
            p_values.append(2 * special.stdtr(len(each) - 1 + 30 * len(p_values), -score))
        if p_values and np.isfinite(gap):
            p_value = max(p_values) if abs(gap) >= _LEAST_SHIFT else 1.0
            yield Shift(fleet.name, figure, before[figure], after[figure], float(p_value))


def _summed(fleet: Fleet, months: pd.Index) -> pd.Series:
    rows = fleet.book[fleet.book["month"].isin(months)]
    return usage_figures(rows, np.zeros(len(rows), np.intp), 1).iloc[0]


def _by_events(figure: str, before: pd.Series, after: pd.Series) -> float:
    """The standard error of the change if failures came at random; NaN where that says nothing.

    Both periods give the scatter, so that one long repair is no proof of a change.
    """
    both = before + after
    if figure.endswith("mtbf_h"):
        return float(np.sqrt(1 / before["failures"] + 1 / after["failures"]))
    if figure == "mttr_h":
        uneven = both["repair_squares"] * both["timed_failures"] / both["repair_hours"] ** 2 - 1
        return float(np.sqrt(uneven * (1 / before["timed_failures"] + 1 / after["timed_failures"])))
    if figure != "availability":
        return np.nan
    # Planned work is taken to come in pieces like the repairs.
    squares = [own["repair_squares"] * own["down"] / own["repair_hours"] for own in (before, after)]
    per_hour = max(sum(squares) / both["scheduled"], squares[1] / after["scheduled"])
    return float(np.sqrt(per_hour * (1 / before["scheduled"] + 1 / after["scheduled"])))
