"""The `replacement` and `replacement_policies` tables."""

from typing import Any

import pandas as pd

from ....common.formatting import number, with_unit
from ....replacement.cheapest import near_best
from ....replacement.policies import PARTS_USED, RUN_TO_FAILURE, UNPLANNED_STOPS, AgePolicy, Policy
from ....study.life.nouns import part_noun
from ....study.replacement.advice import Advice, all_advice, ranked_advice
from ....study.settings.spares import PolicyName
from ....study.study import Study
from ...section import Column, Table
from ..tables import shared_unit
from .wording import policy_words

_SETTLE_HELP = "Where the records are too thin to advise: how many more would probably settle it."


def policy_labels(advice: Advice) -> dict[PolicyName, str]:
    """A label for each distinct policy; one that the plant follows already says so."""
    titles: dict[PolicyName, str] = {
        "best_age": "Best age",
        "shutdown": "Fixed interval",
        "reliability": f"R = {number(100 * advice.target_reliability, 4)}% rule",
        "present": "Present practice",
    }
    labels: dict[PolicyName, str] = {}
    for name, policy in advice.policies.items():
        if name in ("best_age", "shutdown") and advice.unsure:
            continue  # it would look like advice
        if policy != RUN_TO_FAILURE:
            labels[name] = f"{titles[name]}: {policy_words(policy, advice.part)}"
        elif name == "run_to_failure":
            labels[name] = "Run to failure" + " (present practice)" * (
                policy == advice.part.practice
            )
    return labels


def policy_tables(study: Study, shown: Advice | None) -> tuple[Table, ...]:
    advice, currency = all_advice(study), study.currency
    if not advice:
        return ()
    unit, unit_column = shared_unit(a.part.unit for a in advice.values())
    money = (
        Column("expected_per_year", with_unit("Cost now, a year", currency)),
        Column("saving_per_year", with_unit("Saving a year", currency)),
        Column("saving_lower", with_unit("Saving, low", currency)),
        Column("saving_upper", with_unit("Saving, high", currency)),
    )
    hours = (Column("hours_saved_per_year", "Downtime saved a year (h)"),)
    columns = (
        Column("component", part_noun(study).title, "text"),
        Column("advice_text", "Change", "text"),
        *unit_column,
        Column("advised_age", with_unit("Advised age", unit), help="Empty for run to failure."),
        Column("positions", "Positions", "count"),
        *(money if any(a.costs.money for a in advice.values()) else ()),
        *(hours if any(a.costs.hours for a in advice.values()) else ()),
        Column("saving_share", "Saving", "percent", 2),
        Column("chance_it_pays", "Chance that it pays", "percent", 2),
        Column("failures_to_settle", "More failures needed", "count", help=_SETTLE_HELP),
        *(
            [Column("kind", "Pooled as", "text")]
            if any(a.part.wear.like for a in advice.values())
            else []
        ),
    )
    every = Table(
        "replacement",
        f"Advice for every {part_noun(study).one}",
        lambda: pd.DataFrame(map(_part_row, ranked_advice(study))),
        columns,
    )
    if shown is None:
        return (every,)
    unit = shown.part.unit or "unit of life"
    compared = Table(
        "replacement_policies",
        f"Policies for {shown.part.name}",
        lambda: pd.DataFrame(_policy_row(shown, *item) for item in policy_labels(shown).items()),
        (
            Column("description", "Policy", "text"),
            Column("cost_rate", with_unit(f"Cost per {unit} and position", currency), digits=4),
            Column("cost_per_year", with_unit("Cost a year", currency)),
            Column("parts_per_year", "Parts used a year"),
            Column("failures_per_year", "Unplanned stops a year"),
            *([Column("hours_per_year", "Downtime a year (h)")] if shown.costs.hours else []),
        ),
    )
    return compared, every


def _part_row(advice: Advice) -> dict[str, Any]:
    """The keys up to `present_per_year` take the fit as exact. The rest are the advice."""
    part, money, age = advice.part, advice.costs.money, advice.fitted_age
    policies = {**advice.policies, **advice.fitted_policies}
    low, high = near_best(part.model, advice.deciding, age) if age else (None, None)
    spread = advice.spread if advice.saving else None

    def fitted(policy: Policy | None) -> float | None:
        return advice.fitted_rate(policy) if policy and money else None

    def yearly(rate: float | None) -> float | None:
        return part.yearly(rate) if money else None

    return {
        "component": part.name,
        "unit": part.unit,
        "age": age,
        "cost_rate": fitted(policies["best_age"] if age else RUN_TO_FAILURE),
        "run_to_failure_cost_rate": fitted(RUN_TO_FAILURE),
        "age_lower": low,
        "age_upper": high,
        "reliability_age": _age(policies["reliability"]),
        "reliability_cost_rate": fitted(policies["reliability"]),
        "shutdown_interval": _age(policies.get("shutdown")),
        "shutdown_cost_rate": fitted(policies.get("shutdown")),
        "present_age": _age(part.practice),
        "present_cost_rate": fitted(part.practice),
        "present_per_year": yearly(fitted(part.practice)),
        "advised_age": advice.advised_age,
        "advice": advice.advised_name,
        "advice_text": policy_words(advice.advised, part),
        "ranked_by": "money" if money else "hours",
        "planned_cost": money.planned if money else None,
        "failure_cost": money.failure if money else None,
        "positions": part.positions,
        "usage_per_year": part.usage.per_year if part.usage else None,
        "expected_per_year": yearly(advice.rate(part.practice)),
        "saving_per_year": yearly(advice.saving),
        "saving_lower": yearly(spread.low) if spread else None,
        "saving_upper": yearly(spread.high) if spread else None,
        "saving_share": advice.saving_share,
        "chance_it_pays": advice.spread.chance if advice.spread else None,
        "failures_to_settle": advice.failures_to_settle,
        "kind": part.wear.like.kind if part.wear.like else None,
        "hours_saved_per_year": part.yearly(advice.hours_saved),
    }


def _policy_row(advice: Advice, name: PolicyName, description: str) -> dict[str, Any]:
    part, policy, costs = advice.part, advice.policies[name], advice.costs
    hours = advice.rate(policy, costs.charged(costs.hours)) if costs.hours else None
    return {
        "component": part.name,
        "policy": name,
        "description": description,
        "age": _age(policy),
        "cost_rate": _cost_rate(advice, policy),
        "cost_per_year": part.yearly(_cost_rate(advice, policy)),
        "parts_per_year": part.yearly(advice.rate(policy, PARTS_USED)),
        "failures_per_year": part.yearly(advice.rate(policy, costs.charged(UNPLANNED_STOPS))),
        "hours_per_year": part.yearly(hours),
    }


def _cost_rate(advice: Advice, policy: Policy | None) -> float | None:
    return advice.rate(policy) if policy and advice.costs.money else None


def _age(policy: Policy | None) -> float | None:
    if policy is None:
        return None
    return policy.typical_age if isinstance(policy, AgePolicy) else policy.interval
