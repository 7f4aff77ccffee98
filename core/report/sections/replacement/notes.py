"""What the reader must know before acting on replacement advice, and how it was reached."""

from collections.abc import Iterator

from ....common.findings import Finding, Level
from ....common.formatting import counted, listed, lower_first, money, quantity, unit_name
from ....study.cost.downtime_hour import downtime_cost
from ....study.life.all_parts import part_fits
from ....study.life.one_part import fit_method
from ....study.life.trend_check import part_trend_findings
from ....study.replacement.advice import Advice, all_advice
from ....study.replacement.change_costs import Items, part_costs
from ....study.replacement.in_service import Part, installed_parts
from ....study.study import Study
from .actions import changed_with_machine, early_words
from .knowledge import knowledge_method, what_moved
from .wording import evidence_words, fleet_words, policy_words


def policy_findings(study: Study, part: Part, advice: Advice | None) -> tuple[Finding, ...]:
    trend = part_trend_findings(study).get(part.name)
    own = [
        Finding(level, f"{part.name}: {text}", component=part.name)
        for level, text in _remarks(study, part, advice)
    ]
    return (
        *own,
        *retired_findings(part),
        *fit_warnings(part),
        *([trend] if trend else []),
        *unfitted(study),
        *_uncosted(study),
    )


def fit_warnings(part: Part) -> list[Finding]:
    """A fit from next to no failures is not what the advice rests on, if more is known."""
    wear = part.wear
    is_lent = wear.fitted is None or (wear.like and wear.fit.failures <= 2)
    found = () if is_lent else wear.fit.findings
    return [finding for finding in found if finding.level == "warning"]


def retired_findings(part: Part) -> list[Finding]:
    message = (
        f"{part.name}: {listed(part.retired)} left out as no longer in service, having no record "
        "in the last year of the others. If that is wrong, set the closing date on the Data page "
        "or enter the positions."
    )
    return [Finding("warning", message, component=part.name)] if part.retired else []


def unfitted(study: Study) -> list[Finding]:
    fitted = installed_parts(study)
    missing = [name for name in part_fits(study) if name not in fitted]
    message = f"Left out for want of a life estimate: {listed(missing)}. Part life says why."
    return [Finding("warning", message)] if missing else []


def policy_method(study: Study, part: Part, advice: Advice | None) -> tuple[str, ...]:
    wear = part.wear
    life = f"{part.name}: {wear.fit.method}"
    life += "." if wear.is_known else f", from {evidence_words(part)}."
    if wear.fitted is None:
        life = f"{part.name}: its {evidence_words(part)} are too few for a fit of its own."
    if wear.sudden_failures:
        life = (
            f"{part.name}: from {evidence_words(part)}. The {wear.sudden_failures:,} sudden ones "
            f"are taken to strike at any age, once in {quantity(1 / wear.sudden_rate, part.unit)}, "
            "so no early change prevents them."
        )
        methods = dict.fromkeys(fit_method(other, wear.fit.options.ranks) for other in wear.causes)
        life += f" The other causes are each fitted apart: {'; '.join(methods)}." * bool(methods)
    formula = (
        "Changing at age T, or on failure before it, costs [planned × R(T) + failure × (1 − R(T))] "
        "÷ ∫₀ᵀ R(t) dt per unit of life in the long run. Each change gives a part as good as new. "
        "Safety and the time value of money are not weighed."
    )
    if advice is None:
        return life, formula
    paragraphs = [life, _cost_words(advice, study.currency), _practice(part), formula]
    if advice.between_shutdowns:
        paragraphs.append(
            f"Shutdowns come every {quantity(advice.between_shutdowns, part.unit)} of use. At a "
            "fixed interval T every part is changed whatever its age, which costs [planned + "
            "failure × M(T)] ÷ T, where M(T) is the expected number of failures in between."
        )
    return (*paragraphs, *knowledge_method(advice), f"Figures a year are for {fleet_words(part)}.")


def _remarks(study: Study, part: Part, advice: Advice | None) -> Iterator[tuple[Level, str]]:
    items = part_costs(part, study.settings, downtime_cost(study)).items
    typed = part.typed
    has_own = typed.labour, typed.planned_hours, typed.unplanned_hours
    has_money = bool(advice and advice.costs.money)
    if (missing := _missing(items)) and not has_money and (advice or typed.price or any(has_own)):
        ranked = " Until then it is judged by downtime alone, whatever the parts cost."
        yield "warning", f"to cost its changes, enter {listed(missing)}.{ranked if advice else ''}"
    elif missing and has_money and any(has_own):
        yield (
            "info",
            f"its labour and hours are not in its costs until you enter {listed(missing)}.",
        )
    if part.early_mode:
        yield "info", f"{lower_first(early_words(part))} Look into their fitting and supply."
    if advice is None:
        return
    yield from (("info", text) for text in what_moved(advice))
    if part.unexplained and not (
        typed.changed_at or study.settings.replacement.suspensions_were_planned
    ):
        text = (
            f"the records give no reason for {counted(part.unexplained, 'suspension')}. If such "
            "parts were changed early on purpose, say so under Use and practice, or the cost now "
            "and the saving are overstated."
        )
        yield "info", text
    if has_money and advice.costs.lacks_price:
        yield "warning", "no price is entered, so its costs count labour and lost output only."
    if part.usage is None:
        unit = unit_name(part.unit) or "an unstated unit"
        yield "warning", f"its lives are in {unit}. Enter its use a year to get figures a year."
    if advice.saving and part.wear.fit.far_beyond_data(advice.advised_age or 0):
        yield "warning", "the advised age lies far beyond its longest life on record."
    if machine := changed_with_machine(study).get(part.name):
        yield "info", f"changing all parts of {machine} in one stop would save still more."


def _missing(items: Items) -> list[str]:
    needed = {
        "the hours of a planned change": items.planned_hours,
        "the hours of an unplanned one": items.unplanned_hours,
        "the cost of an hour's downtime": items.downtime_per_hour,
    }
    return [words for words, value in needed.items() if value is None]


def _uncosted(study: Study) -> list[Finding]:
    advice = all_advice(study)
    missing = [name for name in installed_parts(study) if name not in advice]
    if not missing:
        return []
    message = (
        f"No replacement age is advised for {listed(missing, 3)} until both a planned change and a "
        "failure have a cost."
    )
    return [Finding("info", message, setting=("replacement", "failure_cost"))]


def _cost_words(advice: Advice, currency: str) -> str:
    costs, items = advice.costs, advice.costs.items
    hours = f"{quantity(items.planned_hours, 'h')} or {quantity(items.unplanned_hours, 'h')}"
    if costs.money is None:
        text = f"A change takes {hours}, planned or unplanned."
    else:
        text = (
            f"A planned change costs {money(costs.money.planned, currency, 4)} and a failure "
            f"{money(costs.money.failure, currency, 4)}"
        )
        text += (
            f": {money(items.outlay, currency, 4)} for the part and labour, and {hours} at "
            f"{money(items.downtime_per_hour, currency, 4)} an hour."
            if costs.itemised
            else ", as entered."
        )
        if costs.money.in_shutdown < costs.money.planned:
            text += f" In a shutdown it costs {money(costs.money.in_shutdown, currency, 4)}."
    if costs.sudden_rate:
        text += " A worn belt is seen in time and changed as planned work."
    return text


def _practice(part: Part) -> str:
    when = policy_words(part.practice, part)
    if part.practice_from == "typed":
        return f"Present practice is as entered: changed {when}."
    if part.planned_changes:
        return (
            f"Present practice is read from the {counted(part.planned_changes, 'planned change')} "
            f"in the records ({when}), and costed with all their scatter."
        )
    reason = "no planned change is on record" if part.wear.fit.data else "none was entered"
    return f"Present practice is taken as run to failure, since {reason}."
