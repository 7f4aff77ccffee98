"""What the advice takes from beyond a part's own lives, and whether that moved the answer."""

from collections.abc import Iterator

from ....common.formatting import counted, listed, number, percent, quantity
from ....life.belief.posterior import USUAL_BETAS
from ....replacement.cheapest import WORTH_TRYING
from ....study.replacement.advice import Advice
from .wording import policy_words

_MOVED_AGE, _MOVED_SAVING = 0.1, 0.25  # as shares


def what_moved(advice: Advice) -> Iterator[str]:
    wear = advice.part.wear
    if wear.pool:
        others = [name for name in wear.pool.members if name != advice.part.name]
        whose = f"like parts ({listed(others, 2)})" if wear.like else "the study's other parts"
        if wear.fitted is None or not wear.fit.failures:
            yield f"its life rests on {whose}, since it has too few failures of its own."
        elif change := _difference(advice.without(pool=None), advice):
            yield f"{whose} moved the answer. On its own lives alone, {change}."
    if wear.stated_betas and wear.fitted and wear.fit.failures:
        alone = advice.without(pool=None)
        if change := _difference(alone.without(stated_betas=None), alone):
            yield f"the range of β that you entered moved the answer. Without it, {change}."


def _difference(other: Advice, advice: Advice) -> str:
    ages, savings = (other.advised_age, advice.advised_age), (other.saving, advice.saving)
    if not other.saving:
        return "no change would be advised" if advice.saving else ""
    if not advice.saving or not _are_near(ages, _MOVED_AGE):
        return f"it would be changed {policy_words(other.advised, other.part)}"
    if _are_near(savings, _MOVED_SAVING):
        return ""
    change = other.saving / advice.saving - 1
    return f"the saving would be {percent(abs(change))} {'larger' if change > 0 else 'smaller'}"


def _are_near(pair: tuple[float | None, float | None], share: float) -> bool:
    first, second = pair
    return abs(first / second - 1) <= share if first and second else first == second


def knowledge_method(advice: Advice) -> Iterator[str]:
    part, wear = advice.part, advice.part.wear
    if wear.family is None:
        return
    text = (
        f"Each policy is costed on {wear.draws} life curves that the records could have come from. "
        f"The saving is their mean, and its range their middle {percent(advice.confidence)}. A "
        f"change is advised if it pays on {percent(WORTH_TRYING)} of them."
    )
    if wear.evidence and not wear.evidence.is_fixed:
        low, high = map(number, wear.stated_betas or USUAL_BETAS)
        source = "as you entered" if wear.stated_betas else "unless you enter a range"
        text += f" Beforehand, β is taken as {low} to {high} nine times in ten, {source}."
    yield text
    if wear.pool:
        others = counted(len(wear.pool.members) - 1, "like part" if wear.like else "other part")
        yield (
            f"Its β and its scale of life are drawn towards those of {others}, as far as they "
            "prove alike."
            if wear.like
            else f"Its scale of life is drawn towards that of {others}, as far as they prove "
            "alike, since the shortest-lived of many parts were partly unlucky."
        )
    if wear.fitted and advice.fitted_age:
        age = quantity(advice.fitted_age, part.unit)
        yield f"If the fit were exact, the best age would be {age}."
