"""The policies open to each part, the one to advise, and what a switch to it is worth."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from ...life.belief.settling import failures_to_settle
from ...life.mixture import WeibullMixture
from ...life.model import Floats, LifeModel
from ...replacement.cheapest import (
    WORTH_TRYING,
    Spread,
    best_age,
    best_interval,
    cheapest,
    least_rates,
    near_best,
)
from ...replacement.curves import Family, averaged, life_curve
from ...replacement.policies import RUN_TO_FAILURE, AgePolicy, ChangeCosts, Policy, age_cost_rates
from ..cost.downtime_hour import downtime_cost
from ..settings.spares import PolicyName
from ..study import Study, cached
from .change_costs import Items, PartCosts, part_costs
from .in_service import DECIDING, Part, installed_parts

# A plant is not asked to change its ways for less than this share of the part's cost.
WORTH_A_CHANGE = 0.01
# The question stays open while a saving of this share has this chance of being there.
WORTH_KNOWING, STILL_POSSIBLE = 0.05, 0.2

Candidates = dict[PolicyName, Policy]


@dataclass(frozen=True, eq=False)
class Advice:
    """Rates are per unit of one position's life: in money, or else in hours of downtime.

    All are means over the lives that the part may have, except those named `fitted`.
    """

    part: Part
    costs: PartCosts
    deciding: ChangeCosts = field(repr=False)
    target_reliability: float
    between_shutdowns: float | None
    confidence: float

    @cached_property
    def policies(self) -> Mapping[PolicyName, Policy]:
        found: Candidates = {"present": self.part.practice}
        found |= self._candidates
        found["reliability"] = reliability_rule(self.part, self.target_reliability)
        return found

    @cached_property
    def leader(self) -> PolicyName:
        """The cheapest on average, if it beats present practice; however unsure that is."""
        names = {policy: name for name, policy in self._candidates.items()}
        best = cheapest({policy: self.rate(policy) for policy in names})
        margin = 0.0 if best == RUN_TO_FAILURE else WORTH_A_CHANGE
        is_better = self.rate(best) <= self.rate(self.part.practice) * (1 - margin + 1e-9)
        return names[best] if is_better else self._as_now

    @cached_property
    def spread(self) -> Spread | None:
        """Of the leader's saving. None where that is present practice, or the life is known."""
        return self.spread_in(self.deciding)

    @property
    def unsure(self) -> bool:
        """Whether the records are too thin to advise the leader."""
        is_a_guess = self.part.wear.never_failed and self._leading != self.part.practice
        return is_a_guess or (self.spread is not None and self.spread.chance < WORTH_TRYING)

    @cached_property
    def advised_name(self) -> PolicyName:
        return self._as_now if self.unsure else self.leader

    @property
    def advised(self) -> Policy:
        return self._candidates.get(self.advised_name, self.part.practice)

    @property
    def advised_age(self) -> float | None:
        policy = self.advised
        if isinstance(policy, AgePolicy):
            return policy.typical_age if policy.planned_share >= 0.5 else None
        return policy.interval

    @property
    def near_best(self) -> tuple[float, float] | None:
        """The ages that cost at most 5% more than the advised; the upper one may be infinite."""
        age = self.advised_age if self.advised_name == "best_age" else None
        return near_best(self.part.wear.believed, self.deciding, age) if age else None

    @cached_property
    def saving(self) -> float:
        return max(0.0, self.rate(self.part.practice) - self.rate(self.advised))

    @cached_property
    def saving_share(self) -> float:
        return self.saving / self.rate(self.part.practice) if self.saving else 0.0

    @property
    def hours_saved(self) -> float | None:
        if (hours := self.costs.hours and self.costs.charged(self.costs.hours)) is None:
            return None
        return self.rate(self.part.practice, hours) - self.rate(self.advised, hours)

    @cached_property
    def failures_to_settle(self) -> int | None:
        """None unless no change is advised, and yet one may well pay."""
        wear, family = self.part.wear, self.part.wear.family
        if self.saving or family is None:
            return None
        present = self._rates(self.part.practice, self.deciding)
        least = least_rates(family.curve, self.deciding)
        chance = float(np.mean(least < present * (1 - WORTH_KNOWING)))
        if self.spread:
            chance = min(max(chance, STILL_POSSIBLE), self.spread.chance)
        elif chance < STILL_POSSIBLE:
            return None
        known = (wear.like or wear.fit).failures - wear.sudden_failures + 1
        more = failures_to_settle(chance, STILL_POSSIBLE, WORTH_TRYING, known)
        return round(more * (1 + wear.sudden_failures / known))

    @cached_property
    def early_loss(self) -> tuple[float, Spread | None] | None:
        """What the early mode of a mixture adds to the cost under the advised policy."""
        mixture, family = self.part.early_mode, self.part.wear.family
        if mixture is None or family is None or not isinstance(family.members, WeibullMixture):
            return None
        late = Family(family.members.late, mixture.late)
        lost = self._rates(self.advised, self.deciding) - self.advised.cost_rate(
            late.curve, self.deciding
        )
        return float(lost.mean()), Spread.of(lost, self.confidence)

    def without(self, **knowledge: None) -> "Advice":
        """As it would be with no `pool`, or with no `stated_betas`."""
        return replace(self, part=replace(self.part, wear=replace(self.part.wear, **knowledge)))  # type: ignore[arg-type]

    def spread_in(self, costs: ChangeCosts) -> Spread | None:
        if self._leading == self.part.practice or self.part.wear.family is None:
            return None
        gains = self._rates(self.part.practice, costs) - self._rates(self._leading, costs)
        return Spread.of(gains, self.confidence)

    def rates_by_age(self, past: float) -> tuple[Floats, Floats]:
        """The cost curve, until most parts have failed and to beyond the age `past`."""
        end = max(float(self.part.wear.likeliest.quantile(0.95)), 1.2 * past)
        ages = np.union1d(np.linspace(end / 100, end, 100), np.geomspace(end / 1e4, end, 50))
        curve = life_curve(self.part.wear.believed)
        return ages, averaged(age_cost_rates(curve, self.deciding, ages))

    def rate(self, policy: Policy, costs: ChangeCosts | None = None) -> float:
        rates = self._rates(policy, costs or self.deciding)
        return float(rates.sum()) / rates.size

    def fitted_rate(self, policy: Policy) -> float:
        return float(_cost_rates(self.part.model, policy, self.deciding))

    @cached_property
    def fitted_policies(self) -> Candidates:
        """The best of each kind if the fit were exact."""
        return _fitted_candidates(self.part.model, self.deciding, self.between_shutdowns)

    @property
    def fitted_age(self) -> float | None:
        policy = self.fitted_policies.get("best_age")
        return policy.typical_age if isinstance(policy, AgePolicy) else None

    @property
    def _as_now(self) -> PolicyName:
        return "run_to_failure" if self.part.practice == RUN_TO_FAILURE else "present"

    @property
    def _leading(self) -> Policy:
        return self._candidates.get(self.leader, self.part.practice)

    # The part's wear remembers these, so that editing one part's costs redoes only that part.
    @cached_property
    def _candidates(self) -> Candidates:
        wear, key = self.part.wear, (self.deciding, self.between_shutdowns)
        if key not in wear.memo:
            wear.memo[key] = _best_of_each_kind(wear.believed, *key)
        return wear.memo[key]

    def _rates(self, policy: Policy, costs: ChangeCosts) -> Floats:
        wear = self.part.wear
        if (rates := wear.memo.get((policy, costs))) is None:
            rates = wear.memo[policy, costs] = _cost_rates(wear.believed, policy, costs)
        return rates


@cached(*DECIDING)
def all_advice(study: Study) -> Mapping[str, Advice]:
    """Every part with costs or hours, in file order. Each is worked out when first read."""
    settings, per_hour = study.settings, downtime_cost(study)
    found = {}
    for name, part in installed_parts(study).items():
        costs = part_costs(part, settings, per_hour)
        if deciding := costs.deciding:
            found[name] = Advice(
                part,
                costs,
                deciding,
                settings.replacement.target_reliability,
                part.in_days(settings.replacement.shutdown_every_days),
                settings.life.confidence,
            )
    return found


def own_costs(study: Study) -> dict[str, PartCosts]:
    """Of the parts that are costed from figures entered for them alone."""
    return {name: each.costs for name, each in all_advice(study).items() if each.costs.is_own}


@cached(*DECIDING)
def ranked_advice(study: Study) -> tuple[Advice, ...]:
    """Largest saving first: money a year, then hours a year, then shares of an unknown year."""

    def size(advice: Advice) -> tuple[bool, bool, bool, float]:
        if advice.saving <= 0:
            return False, False, advice.unsure, 0.0
        yearly = advice.part.yearly(advice.saving)
        return True, yearly is not None, bool(advice.costs.money), yearly or advice.saving_share

    return tuple(sorted(all_advice(study).values(), key=size, reverse=True))


def shown_part(study: Study) -> Part | None:
    """The part that the user picked, or else the one with the most to gain."""
    parts = installed_parts(study)
    if picked := parts.get(study.settings.replacement.part or ""):
        return picked
    ranked = ranked_advice(study)
    return ranked[0].part if ranked else next(iter(parts.values()), None)


def reliability_rule(part: Part, target: float) -> AgePolicy:
    return AgePolicy.at(float(part.model.quantile(1 - target)))


def advice_at_ratio(part: Part, ratio: float) -> Advice:
    """If a failure cost `ratio` times a planned change, and the part were now run to failure."""
    costs = ChangeCosts(1.0, ratio)
    supposed = PartCosts(Items(None, None, None, None, None), costs, None, False)
    return Advice(replace(part, practice=RUN_TO_FAILURE), supposed, costs, 0.7, None, 0.9)


def _best_of_each_kind(
    model: LifeModel, costs: ChangeCosts, between_shutdowns: float | None
) -> Candidates:
    found: Candidates = {"run_to_failure": RUN_TO_FAILURE}
    if age := best_age(model, costs):
        found["best_age"] = AgePolicy.at(age)
    if between_shutdowns:
        found["shutdown"] = best_interval(model, costs, between_shutdowns)
    return found


_fitted_candidates = lru_cache(maxsize=4096)(_best_of_each_kind)


def _cost_rates(model: LifeModel, policy: Policy, costs: ChangeCosts) -> Floats:
    curve = life_curve(model)
    if policy == RUN_TO_FAILURE:
        return costs.failure / curve.mean + costs.background
    return policy.cost_rate(curve, costs)
