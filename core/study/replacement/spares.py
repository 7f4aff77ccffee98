"""Each part's demand for spares, with the stock, the reorder point and the budget that follow."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from ...common.findings import Finding, InputError
from ...common.formatting import listed, unit_name
from ...life import LifeModel
from ...replacement.policies import RUN_TO_FAILURE, AgePolicy, Policy
from ...replacement.renewal import Demand
from ...replacement.spares import check_policy, policy_demand, settled_demand, telling_draws
from ..study import Study, cached
from .advice import Advice, all_advice, reliability_rule
from .change_costs import part_price
from .due import next_shutdown_days
from .in_service import DECIDING, Part, Usage, installed_parts, main_unit, unit_usage
from .wear import DRAWS, FEWER_DRAWS

# Draws of the life on which demand is counted. A study of many parts has fewer for each.
_LIVES_TRIED = {DRAWS: 24, FEWER_DRAWS: 7}


@dataclass(frozen=True, eq=False)
class SparesPlan:
    """Times are in the unit of the part's lives. Each demand is counted when first read.

    Demand is that over all the lives that the part may have, unless the plan is `as_fitted`.
    """

    part: Part
    policy: Policy
    horizon: float
    service_level: float
    price: float | None
    lead_time: float | None
    to_shutdown: float
    mixed_ages: bool
    as_fitted: bool = False

    @cached_property
    def fitted(self) -> "SparesPlan":
        """If the fit were exact."""
        return replace(self, as_fitted=True) if self.part.wear.family else self

    @cached_property
    def demand(self) -> Demand:
        return self._within(self.horizon, self.mixed_ages)

    @cached_property
    def stock(self) -> int:
        return self.demand.stock(self.service_level)

    @property
    def habit(self) -> float:
        """Hours ÷ MTTF, for all positions."""
        return self.part.positions * self.horizon / self.part.model.mean

    @cached_property
    def lead_demand(self) -> Demand | None:
        if self.lead_time is None:
            return None
        # A reorder point must hold today and also later, when today's young parts have aged.
        later = self._counted(self.lead_time, (), self.part.positions)
        both = self._within(self.lead_time, mixed=True), later
        return max(both, key=lambda each: (each.stock(self.service_level), each.expected))

    @property
    def reorder_point(self) -> int | None:
        return self.lead_demand.stock(self.service_level) if self.lead_demand else None

    @cached_property
    def year(self) -> Demand | None:
        usage, is_aged = self.part.usage, len(self.part.ages) == self.part.positions
        if usage and usage.per_year == self.horizon and (is_aged or self.mixed_ages):
            return self.demand
        return self._within(usage.per_year, mixed=True) if usage else None

    @property
    def budget(self) -> float | None:
        return self.year.expected * self.price if self.price is not None and self.year else None

    def _within(self, span: float, mixed: bool) -> Demand:
        """Parts of unknown age are new, or else of mixed ages as in a plant that has long run."""
        part = self.part
        if mixed and isinstance(self.policy, AgePolicy):
            return self._counted(span, part.ages, part.positions - len(part.ages))
        return self._counted(span, part.all_ages, 0)

    def _counted(self, span: float, ages: tuple[float, ...], settled: int) -> Demand:
        """The part's wear remembers it, so that a new price or cost counts nothing again."""
        memo = self.part.wear.memo
        key = (self.policy, span, ages, settled, self.to_shutdown, self.service_level)
        if (key, self.as_fitted) not in memo:
            memo[key, self.as_fitted] = self._count(span, ages, settled)
        return memo[key, self.as_fitted]

    def _count(self, span: float, ages: tuple[float, ...], settled: int) -> Demand:
        def under(model: LifeModel) -> Demand:
            aged = [policy_demand(model, self.policy, span, ages, self.to_shutdown)] if ages else []
            rest = [settled_demand(model, self.policy, span, settled)] if settled else []
            return reduce(Demand.__add__, [*aged, *rest])

        wear = self.part.wear
        if wear.family and not self.as_fitted:
            tried, weights = telling_draws(
                wear.family,
                self.policy,
                span,
                np.array(ages or [0.0]),
                self.service_level,
                _LIVES_TRIED[wear.draws],
            )
            with suppress(InputError):  # millions of parts, too many to count for each draw
                return under(tried).mixed(weights)
        return under(wear.model)


@dataclass(frozen=True)
class Spares:
    plans: Mapping[str, SparesPlan]
    findings: tuple[Finding, ...]


def ranked_plans(study: Study) -> list[SparesPlan]:
    """The most money first, and then the most parts, by a measure that needs no counting."""
    return sorted(
        spares(study).plans.values(), key=lambda p: (-p.habit * (p.price or 0.0), -p.habit)
    )


def shown_plan(study: Study) -> SparesPlan | None:
    picked = spares(study).plans.get(study.settings.replacement.part or "")
    return picked or next(iter(ranked_plans(study)), None)


@cached(*DECIDING, "spares")
def spares(study: Study) -> Spares:
    """A plan for every part that can have one, and findings for the rest."""
    parts, policy_name = installed_parts(study), study.settings.spares.policy
    typed, advice = study.settings.spares.horizon, all_advice(study)
    plans, findings, no_horizon, no_policy = {}, [], [], []
    for name, part in parts.items():
        horizon = horizon_for(study, part)
        if horizon is None:
            no_horizon.append(part)
            continue
        policy = _policy(study, part, advice.get(name))
        if policy is None:
            no_policy.append(name)
        try:
            plans[name] = _plan(study, part, policy or part.practice, horizon)
        except InputError as error:
            findings.append(Finding("warning", f"{name}: {error}", component=name))
    if no_horizon:
        units = listed(dict.fromkeys(unit_name(p.unit) or "an unstated unit" for p in no_horizon))
        instead = "" if typed else ", or a horizon"
        message = (
            f"No spares are counted for {listed((p.name for p in no_horizon), 3)}: the lives are "
            f"in {units}. Enter the use a year{instead}."
        )
        findings.append(Finding("warning", message, setting=("replacement", "usage_per_year")))
    if no_policy:
        needs = "costs and shutdown dates" if policy_name == "shutdown" else "costs"
        message = (
            f"The chosen policy needs {needs}, so present practice is used for "
            f"{listed(no_policy, 3)}."
        )
        findings.append(Finding("warning", message, setting=("spares", "policy")))
    return Spares(plans, tuple(findings))


def horizon_for(study: Study, part: Part) -> float | None:
    """The time to stock for, in the part's unit. A typed one is in the study's commonest unit."""
    typed, (unit, usage) = study.settings.spares.horizon, _main_usage(study)
    if typed and part.unit == unit:
        return typed
    years = 1.0 if typed is None else typed / usage.per_year if usage else None
    return years * part.usage.per_year if years and part.usage else None


@cached(*DECIDING)
def _main_usage(study: Study) -> tuple[str, Usage | None]:
    unit = main_unit(installed_parts(study))
    return unit, unit_usage(study, unit)


def _policy(study: Study, part: Part, advice: Advice | None) -> Policy | None:
    match study.settings.spares.policy:
        case "present":
            return part.practice
        case "run_to_failure":
            return RUN_TO_FAILURE
        case "reliability":
            return reliability_rule(part, study.settings.replacement.target_reliability)
        case "advised":
            return advice.advised if advice else None
        case "best_age":
            return advice.policies.get("best_age", RUN_TO_FAILURE) if advice else None
        case "shutdown":
            return advice.policies.get("shutdown") if advice else None


def _plan(study: Study, part: Part, policy: Policy, horizon: float) -> SparesPlan:
    settings = study.settings
    own_days = part.typed.lead_time_days
    lead_time = part.in_days(settings.spares.lead_time_days if own_days is None else own_days)

    year = part.usage.per_year if part.usage else 0.0
    check_policy(part.model, policy, max(horizon, year, lead_time or 0.0), part.positions)
    return SparesPlan(
        part=part,
        policy=policy,
        horizon=horizon,
        service_level=settings.spares.service_level,
        price=part_price(part, settings),
        lead_time=lead_time,
        to_shutdown=part.in_days(next_shutdown_days(settings.replacement)) or 0.0,
        mixed_ages=settings.spares.unknown_ages == "mixed",
    )
