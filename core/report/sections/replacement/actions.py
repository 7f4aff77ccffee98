"""Replacement advice as a manager reads it: what to do, what it is worth, and how sure it is."""

import math

from ....common.formatting import counted, listed, number, percent, quantity
from ....life import ModelFit
from ....life.belief.settling import MOST_FAILURES
from ....replacement.policies import RUN_TO_FAILURE, AgePolicy
from ....study.life.nouns import part_noun
from ....study.life.one_part import FEWEST_TO_SWITCH
from ....study.replacement.advice import (
    WORTH_A_CHANGE,
    Advice,
    advice_at_ratio,
    ranked_advice,
)
from ....study.replacement.grouping import machine_plans
from ....study.replacement.in_service import Part, installed_parts
from ....study.study import Study
from ...section import Action, Insight
from .wording import (
    NO_RANGE,
    PRICE_LEFT_OUT,
    chance_words,
    estimate,
    failures_words,
    fleet_words,
    policy_words,
)

MOST_ACTIONS = 6
EARLY_FAILURES = ", early failures"  # after a part's name, as the subject of an action
_EARLY_MODE_GAIN = 5  # in log-likelihood; each further unit is about e times rarer by chance


def instruction(advice: Advice) -> str:
    """One sentence with no full stop, in the imperative."""
    part, policy = advice.part, advice.advised
    if policy == RUN_TO_FAILURE:
        end = "it wears out or fails" if advice.costs.sudden_rate else "it fails"
        if part.practice == RUN_TO_FAILURE:
            return f"Keep running {part.name} until {end}"
        return f"Stop changing {part.name} early: run it until {end}"
    when = policy_words(policy, part)
    if policy == part.practice:
        return f"Keep changing {part.name} as you do now ({when})"
    when += " of use" if isinstance(policy, AgePolicy) and part.unit else ""
    if part.practice == RUN_TO_FAILURE:
        return f"Change {part.name} {when}, before it fails"
    return f"Change {part.name} {when} (now: {policy_words(part.practice, part)})"


def why_run_to_failure(advice: Advice) -> str:
    if advice.costs.sudden_rate:
        return "wear is seen in time, and early changes do not prevent its sudden failures"
    if advice.deciding.planned >= advice.deciding.failure:
        dearer = "costs" if advice.costs.money else "takes"
        return f"a planned change {dearer} at least as much as a failure"
    if not _wears_out(advice.part):
        return "an old one is no more likely to fail than a new one"
    return "it wears out too little for early changes to repay their cost"


def changed_with_machine(study: Study) -> dict[str, str]:
    """The parts that are better changed with the rest of their machine, and that machine."""
    plans = (plan for plan in machine_plans(study).values() if plan.is_advised)
    return {part.name: plan.machine for plan in plans for part in plan.parts}


def worthwhile(study: Study) -> list[Advice]:
    grouped = changed_with_machine(study)
    return [
        advice
        for advice in ranked_advice(study)
        if advice.part.name not in grouped and advice.saving_share >= WORTH_A_CHANGE
    ]


def policy_actions(study: Study) -> tuple[Action, ...]:
    ranked = ranked_advice(study)
    tried = sum(each.part.wear.fit.failures >= FEWEST_TO_SWITCH for each in ranked)
    early = map(_early_action, (each for each in ranked if _stands_out(each.part, tried)))
    return (*map(_action, worthwhile(study)[:MOST_ACTIONS]), *filter(None, early))


def settling_words(advice: Advice) -> str:
    more = advice.failures_to_settle or 0
    if more >= MOST_FAILURES:
        return "It is so close that further failures will hardly settle it."
    whose = " among its like" if advice.part.wear.like else ""
    count = f"{number(more, 2)} more failure{'s' * (more != 1)}"
    return f"About {count}{whose} would probably settle it."


def policy_insights(study: Study) -> tuple[Insight, ...]:
    ranked, gains = ranked_advice(study), worthwhile(study)
    found = []
    if gains and gains[0].costs.money:
        rest = counted(len(gains) - 1, f"other {part_noun(study).one}")
        others = f", and {rest} would gain too" * (len(gains) > 1)
        text = (
            f"Changing {gains[0].part.name} at the right time would cut the cost of its changes "
            f"and failures by {percent(gains[0].saving_share)}{others}."
        )
        found.append(Insight(text, 0.7))
    left = [advice for advice in ranked if not advice.saving]
    thin = list(filter(_is_open, left))
    settled = [a.part.name for a in left if a.advised == RUN_TO_FAILURE and not _is_open(a)]
    if settled:
        found.append(Insight(f"Early changes would not pay for {listed(settled, 3)}.", 0.5))
    if thin:
        names = listed((advice.part.name for advice in thin), 3)
        text = f"Too few failures are on record to advise a change for {names}."
        if len(thin) == 1 and thin[0].failures_to_settle:
            text += f" {settling_words(thin[0])}"
        found.append(Insight(text, 0.7, doubt=True))
    costed = {advice.part.name for advice in ranked}
    uncosted = [part for name, part in installed_parts(study).items() if name not in costed]
    found += [Insight(early_words(part), 0.7) for part in uncosted if part.early_mode][:1]
    if uncosted:
        text = (
            f"Whether it pays to change {listed((part.name for part in uncosted), 3)} early "
            "depends on what a planned change and a failure cost. Enter both under Replacement "
            "and spares."
        )
        found.append(Insight(text, 0.6, doubt=True))
    return tuple(found)


def early_words(part: Part) -> str:
    mode = part.early_mode
    assert mode is not None
    medians = (float(each.quantile(0.5)) for each in (mode.early, mode.late))
    early, late = (quantity(age, part.unit, 2) for age in medians)
    return (
        f"About {percent(mode.early_share)} of {part.name} fail early, at around {early}; the rest "
        f"last around {late}. No planned change prevents that."
    )


def _stands_out(part: Part, tried: int) -> bool:
    """Whether its early mode is more than one of so many parts would show by chance."""
    fit = part.wear.fit
    if not (part.early_mode and isinstance(fit.fit, ModelFit) and fit.weibull):
        return False
    gain = fit.fit.log_likelihood - fit.weibull.log_likelihood
    return gain >= _EARLY_MODE_GAIN + math.log(max(tried, 1))


def _early_action(advice: Advice) -> Action | None:
    part, per_year = advice.part, advice.part.yearly(1.0)
    if not (advice.early_loss and per_year):
        return None
    worth = estimate(*advice.early_loss, per_year)
    return Action(
        f"Look into the fitting and supply of {part.name}.",
        part.name + EARLY_FAILURES,
        worth if advice.costs.money else None,
        None if advice.costs.money else worth,
        f"{early_words(part)} The worth is what they cost, so the most that a cure could save.",
    )


def _action(advice: Advice) -> Action:
    part, costs = advice.part, advice.costs
    text, per_year = instruction(advice), part.yearly(1.0)
    notes = [f"For {fleet_words(part)}."]
    if advice.spread:
        notes.append(
            f"From {failures_words(part)} on record, the chance that it "
            f"pays is {chance_words(advice.spread)}."
        )
    else:
        notes.append(NO_RANGE)
    if advice.advised == RUN_TO_FAILURE:
        notes.append("Not where a failure puts people at risk.")
    if costs.lacks_price:
        notes.append(PRICE_LEFT_OUT)
    if per_year is None:
        what = "cost" if costs.money else "downtime"
        text += f", which cuts its {what} by {percent(advice.saving_share)}"
        notes.append("Enter its use a year to see what that is worth.")
        return Action(f"{text}.", part.name, detail=" ".join(notes[1:]))
    money = estimate(advice.saving, advice.spread, per_year) if costs.money else None
    hours = None
    if costs.hours and (saved := advice.hours_saved or 0.0) > 0:
        hours = estimate(saved, advice.spread_in(costs.charged(costs.hours)), per_year)
    return Action(f"{text}.", part.name, money, hours, " ".join(notes))


def _is_open(advice: Advice) -> bool:
    return bool(advice.unsure or advice.failures_to_settle)


def _wears_out(part: Part) -> bool:
    return advice_at_ratio(part, 1000.0).advised_age is not None
