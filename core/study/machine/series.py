"""The study's machines: parts in series, as the tables name them or as the user picks them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ...common.findings import Finding, InputError
from ...common.formatting import listed, unit_name
from ...life import CompetingRisks
from ...life.model import Floats, LifeModel
from ...machine.uncertainty import MachineDraws, draw_machines
from ...replacement.policies import RUN_TO_FAILURE
from ...replacement.renewal import Demand
from ..life.all_parts import PartFit, part_fits, parts_by_machine
from ..replacement.in_service import DECIDING, installed_parts
from ..replacement.spares import SparesPlan, horizon_for
from ..study import Study, cached

OWN_MACHINE = "My machine"

_LANDMARKS = (0.1, 0.3, 0.99)
_DRAWS = 400
_MOST_PARTS_DRAWN = 30


@dataclass(frozen=True, eq=False)
class PartSet:
    """Parts of which any one stops the machine. Machines with the same parts share one."""

    parts: tuple[PartFit, ...]

    @cached_property
    def models(self) -> dict[str, LifeModel]:
        """The parts that have a life model."""
        return {part.component: model for part in self.parts if (model := part.model)}

    @cached_property
    def fitted(self) -> tuple[PartFit, ...]:
        return tuple(part for part in self.parts if part.component in self.models)

    @cached_property
    def units(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(part.unit for part in self.fitted))

    @property
    def unit(self) -> str:
        return self.units[0] if len(self.units) == 1 else ""

    @cached_property
    def life(self) -> CompetingRisks | None:
        """None where no part has a model, or where the parts' lives are in different units."""
        return CompetingRisks(self.models.values()) if len(self.units) == 1 else None

    @cached_property
    def mttf(self) -> float | None:
        return self.life.mean if self.life else None

    @cached_property
    def age_at(self) -> dict[float, float]:
        """The ages by which set shares of such machines have stopped, solved for in one go."""
        assert self.life is not None
        return dict(zip(_LANDMARKS, self.life.quantile(_LANDMARKS).tolist(), strict=True))

    @cached_property
    def shares(self) -> dict[str, float]:
        """Each part's chance of being the first to fail, largest first."""
        shares: Floats | list[float] = self.life.shares if self.life else []
        pairs = zip(self.models, map(float, shares), strict=False)
        return dict(sorted(pairs, key=lambda pair: -pair[1]))

    @cached_property
    def draws(self) -> MachineDraws | None:
        """None where every part's parameters are given, or the parts are too many to draw."""
        if not self.life or len(self.fitted) > _MOST_PARTS_DRAWN:
            return None
        draws = [part.draws(_DRAWS) for part in self.fitted]
        return draw_machines(self.life, draws) if any(draws) else None


@dataclass(frozen=True, eq=False)
class Machine:
    name: str
    series: PartSet
    unknown: tuple[str, ...]  # parts that the settings name and the tables do not

    @property
    def findings(self) -> tuple[Finding, ...]:
        series, problems = self.series, []
        if self.unknown:
            problems.append(
                f"the study has no part named {listed(self.unknown)}. Choose the parts again."
            )
        if len(series.units) > 1:
            by_unit = (
                f"{listed(p.component for p in series.fitted if p.unit == unit)} in "
                f"{unit_name(unit) or 'no stated unit'}"
                for unit in series.units
            )
            problems.append(
                f"its parts' lives are in different units ({'; '.join(by_unit)}), so they cannot "
                "be combined. Give them in one unit, or choose fewer parts."
            )
        if unfitted := [p.component for p in series.parts if p.component not in series.models]:
            problems.append(
                f"no life could be estimated for {listed(unfitted)}, so the machine's figures "
                "leave that out and are too hopeful. Fix β on the Part life page to include it."
            )
        return tuple(Finding("warning", f"{self.name}: {problem}") for problem in problems)


def machines(study: Study) -> Mapping[str, Machine]:
    """Parts belong together only where a table or the user says so."""
    return _machines(study, tuple(study.settings.machine.parts.items()))


def machine_in_view(study: Study) -> Machine | None:
    found, name = machines(study), study.settings.machine.name
    if name and (name in found or name == OWN_MACHINE):
        return found.get(name)
    return next(iter(found.values()), None)


def spares_horizon(study: Study, series: PartSet) -> float | None:
    """As on the Replacement and spares page; the longest, should its parts' use differ."""
    parts = installed_parts(study)
    spans = (horizon_for(study, parts[name]) for name in series.models if name in parts)
    return max(filter(None, spans), default=None)


def several_fitted(study: Study, machine: Machine) -> list[Finding]:
    """A machine is taken to have one of each part, which the records may contradict."""
    parts = installed_parts(study)
    several = [
        f"{part.positions:,} of {name}"
        for name in machine.series.models
        if (part := parts.get(name)) and part.wear.fit.machine and part.positions > 1
    ]
    message = (
        f"{machine.name}: these figures are for one of each part, but the study has "
        f"{listed(several, 3)}. If they are all on one machine, it stops sooner than shown and "
        "needs more spares: see Replacement and spares."
    )
    return [Finding("warning", message)] if several else []


@cached("life")
def _machines(study: Study, picked: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[str, Machine]:
    fits = part_fits(study)
    members = parts_by_machine(study) | {name: list(parts) for name, parts in picked if parts}
    sets: dict[tuple[str, ...], PartSet] = {}
    found = {}
    for name, parts in members.items():
        known = tuple(part for part in dict.fromkeys(parts) if part in fits)
        series = sets.setdefault(known, PartSet(tuple(fits[part] for part in known)))
        found[name] = Machine(name, series, tuple(part for part in parts if part not in fits))
    return found


def spares_needed(study: Study, series: PartSet, horizon: float) -> list[Demand | None]:
    """For each fitted part, from new; None where the horizon holds too many lives to count."""
    return _needed(study, tuple(series.models), horizon)


@cached(*DECIDING, "spares")
def _needed(study: Study, names: tuple[str, ...], horizon: float) -> list[Demand | None]:
    parts, level = installed_parts(study), study.settings.spares.service_level

    def one(name: str) -> Demand | None:
        part = replace(parts[name], positions=1, ages=())
        try:
            return SparesPlan(part, RUN_TO_FAILURE, horizon, level, None, None, 0.0, False).demand
        except InputError:
            return None

    return [one(name) if name in parts else None for name in names]
