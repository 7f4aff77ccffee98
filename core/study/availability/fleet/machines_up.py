"""How many machines of a class are up at a time, by the model and by the log."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....availability.fleet.machines_up import chance_at_least, machines_needed, share_at_least
from ....life.model import Floats
from ...downtime.stop_log import record_spans, stop_log
from ...study import Study, cached
from ..arrangement import arrangement
from .classes import UNCLASSED
from .down_spans import down_spans
from .figures import Fleet, all_machines


@dataclass(frozen=True, eq=False)
class MachinesUp:
    """Item k of `modelled` and `logged` is the share of the time with k or more machines up."""

    fleet: str
    shares: Floats
    retired: tuple[str, ...]
    modelled: Floats
    logged: Floats | None
    chance: float
    asked: int | None

    @property
    def count_on(self) -> int:
        """The most that are up with the wanted chance."""
        return int(np.count_nonzero(self.modelled >= self.chance - 1e-12)) - 1

    @property
    def wanted(self) -> int:
        return self.asked or max(self.count_on, 1)

    def chance_of(self, up: int) -> float:
        return float(self.modelled[up]) if up < len(self.modelled) else 0.0

    def needed(self, up: int) -> int | None:
        return machines_needed(self.shares, up, self.chance)


def classes_up(study: Study) -> list[Fleet]:
    """The classes with several machines that work apart: the one on show, then the largest."""
    whole = all_machines(study) if arrangement(study).kind == "fleet" else None
    if whole is None or arrangement(study).question:
        return []
    several = [each for each in whole.parts.values() if len(each.classes) > 1]
    alike = [each for each in several if each.name != UNCLASSED]
    chosen = study.settings.plant.fleet
    return sorted(alike, key=lambda each: (each.name != chosen, -len(each.classes)))


def machines_up(study: Study, fleet: Fleet) -> MachinesUp:
    """Of one class, without the machines whose record ended early."""
    shares, plant = fleet.machines["availability"], study.settings.plant
    recent = fleet.book["month"].isin(fleet.months.index[-2:]) & (fleet.book["scheduled"] > 0)
    is_here = shares.index.isin(fleet.book["asset"][recent]) | (not recent.any())
    own = plant.fleets.get(fleet.name)
    return MachinesUp(
        fleet.name,
        shares[is_here].to_numpy(),
        tuple(shares.index[~is_here]),
        chance_at_least(shares[is_here].to_numpy()),
        _logged(
            study, tuple(shares.index[is_here]), fleet.whole["scheduled"] / fleet.whole["calendar"]
        ),
        plant.chance_up,
        own.needed if own else None,
    )


@cached("downtime")
def _logged(study: Study, machines: tuple[str, ...], scheduled: float) -> Floats | None:
    """Over the time in which all were on record, if that is most of the log.

    `scheduled` is a share of that time, within which all downtime is taken to fall.
    """
    if (down := down_spans(study, machines)) is None:
        return None
    log, spans = stop_log(study), record_spans(study, study.settings.downtime.record_span)
    codes = log.assets[1].get_indexer(pd.Index(machines))
    opened, closed = spans.starts[codes].max(), spans.ends[codes].min()
    if closed - opened <= log.hours_covered / 2:
        return None
    return (1 - (1 - share_at_least(down, opened, closed)) / scheduled).clip(min=0)
