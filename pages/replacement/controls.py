"""The settings beside each view of the Replacement and spares page."""

from collections.abc import Callable

from core.common.formatting import number, unit_name, with_unit
from core.life.belief.posterior import USUAL_BETAS
from core.report.sections.replacement.spares import POLICY_TITLES
from core.study import Study
from core.study.life.nouns import part_noun
from core.study.replacement.advice import own_costs, shown_part
from core.study.replacement.back_test import back_tests
from core.study.replacement.grouping import machine_plans, shown_machine
from core.study.replacement.in_service import Part, installed_parts, main_unit, unit_usage
from core.study.replacement.spares import shown_plan
from pages.widgets import setting
from pages.widgets.prices import change_cost_inputs, own_cost_inputs
from pages.widgets.section import show_folded
from pages.widgets.text import as_typed


def _policy_controls(study: Study) -> None:
    part = shown_part(study)
    _pick_part(study, part)
    if part and (costs := own_costs(study).get(part.name)):
        own_cost_inputs(study, part.name, costs)
    else:
        change_cost_inputs(study)
    if part:
        _positions(part)
        if part.usage is None:
            _usage(study, part.unit)
        _fold("Use and practice", lambda: _practice(study, part))
        if not part.wear.is_known:
            _fold("What else you know", lambda: _knowledge(part))
    _fold("Shutdowns", _shutdowns)


def _knowledge(part: Part) -> None:
    own = ("replacement", "parts", part.name)
    for key, word, usual in zip(
        ("beta_low", "beta_high"),
        ("least", "most"),
        part.wear.stated_betas or USUAL_BETAS,
        strict=True,
    ):
        setting.number(
            (*own, key),
            f"Its β is at {word}",
            min_value=0.3,
            max_value=50,
            step=0.5,
            placeholder=number(usual),
            help="Nine times in ten, by experience other than these lives. Near 1 a part fails "
            "at random; from about 2 it wears out.",
        )
    setting.toggle(
        "replacement.pooling",
        "Let parts inform each other",
        help="Like parts share what they show of β and of life, as far as they prove alike.",
    )
    setting.text(
        (*own, "kind"),
        "Kind of part",
        placeholder=part.wear.like.kind if part.wear.like else "From its name",
        help="Give like parts the same word, and an unlike one a word of its own.",
    )


def _back_test_controls(study: Study) -> None:
    names = [each.component for each in back_tests(study)]
    if len(names) > 1:
        setting.choice("replacement.part", part_noun(study).title, names, names[0])


def _due_controls(study: Study) -> None:
    _next_shutdown()
    setting.day(
        "replacement.ages_on",
        "Ages are those of",
        help="If empty: the day on which the records close, or else today.",
    )
    _usage(study, main_unit(installed_parts(study)))
    _fold("Costs", lambda: change_cost_inputs(study))


def _spares_controls(study: Study) -> None:
    plan, unit = shown_plan(study), main_unit(installed_parts(study))
    _pick_part(study, plan.part if plan else None)
    setting.number(
        "spares.horizon",
        with_unit("Horizon", as_typed(unit)),
        step=100,
        placeholder="One year" if unit_usage(study, unit) else None,
        help="The use that the stock must cover, in the unit of the lives.",
    )
    setting.number(
        "spares.service_level",
        "Service level (%)",
        scale=100,
        min_value=50,
        max_value=99.99,
        help="The chance of not running short.",
    )
    setting.number(
        "spares.lead_time_days",
        "Lead time (days)",
        help="From order to delivery. It sets the reorder point.",
    )
    setting.choice(
        "spares.policy",
        "Parts are changed by",
        POLICY_TITLES,
        help="Changing parts early uses more of them, so stock for the policy you will follow.",
    )
    if unit_usage(study, unit) is None:
        _usage(study, unit)
    _fold("Use and ages", lambda: _spares_assumptions(study, unit))


def _spares_assumptions(study: Study, unit: str) -> None:
    if unit_usage(study, unit):
        _usage(study, unit)
    setting.switch(
        "spares.unknown_ages",
        "Parts of unknown age are",
        {"new": "New", "mixed": "Of mixed ages"},
        help="Mixed suits a plant that has been running for longer than its parts last.",
    )


def _together_controls(study: Study) -> None:
    plan, currency = shown_machine(study), study.currency
    if plan is None:
        return
    if len(machine_plans(study)) > 1:
        setting.choice("replacement.machine", "Machine", list(machine_plans(study)), plan.machine)
    path = ("replacement", "together", plan.machine)
    setting.number(
        (*path, "cost"),
        with_unit("Cost of one joint stop", as_typed(currency)),
        step=100,
        format="%.10g",
        help="A planned change of all the parts at once: parts, labour and lost output.",
    )
    if plan.advice and all(advice.costs.itemised for advice in plan.advice):
        setting.number(
            (*path, "hours"),
            "Or its length (h)",
            help="Its cost is then the parts and labour, plus these hours of downtime.",
        )
    change_cost_inputs(study)


def _fold(title: str, draw: Callable[[], None]) -> None:
    show_folded(title, f"replacement:{title}", draw)


def _pick_part(study: Study, shown: Part | None) -> None:
    parts = installed_parts(study)
    if shown and len(parts) > 1:
        setting.choice("replacement.part", part_noun(study).title, list(parts), shown.name)


def _positions(part: Part) -> None:
    source = "assumed" if part.positions_from == "assumed" else "counted"
    setting.integer(
        ("replacement", "parts", part.name, "positions"),
        "Positions installed",
        min_value=1,
        placeholder=f"{part.positions} ({source})",
        help="How many of this part are in service at one time.",
    )


def _usage(study: Study, unit: str) -> None:
    usage = unit_usage(study, unit)
    setting.number(
        ("replacement", "usage_per_year", unit),
        with_unit("Use a year", as_typed(unit)),
        step=100,
        placeholder=number(usage.per_year) if usage else None,
        help=as_typed(
            f"The {unit_name(unit) or 'life'} that one position runs up in a year. It turns costs "
            "into money a year, and ages into dates."
        ),
    )


def _practice(study: Study, part: Part) -> None:
    if part.usage:
        _usage(study, part.unit)
    setting.number(
        ("replacement", "parts", part.name, "changed_at"),
        with_unit("Changed today at", as_typed(part.unit)),
        step=100,
        placeholder="From the records" if part.planned_changes else "On failure",
        help="The age at which you change this part now. Savings are counted against it.",
    )
    setting.number(
        "replacement.target_reliability",
        "Reliability rule (%)",
        scale=100,
        min_value=1,
        max_value=99.99,
        help="For comparison: change at the age that this share of the parts reach.",
    )
    if part.unexplained:
        setting.toggle(
            "replacement.suspensions_were_planned",
            "Suspensions were planned changes",
            help="Turn it on if the parts that did not fail were taken out early on purpose. "
            "Present practice is then read from their ages.",
        )
    if "sudden" in part.wear.fit.causes:
        setting.toggle(
            "replacement.sudden_is_random",
            "Sudden failures strike at any age",
            help="If so, early changes do not prevent them. Turn it off for fatigue.",
        )
    if part.length_m and part.wear.sudden_failures:
        setting.toggle(
            "replacement.belt_wear_is_planned",
            "Worn belts are changed as planned work",
            help="Turn it off if a belt that wears out causes an unplanned stop.",
        )


def _next_shutdown() -> None:
    setting.number("replacement.shutdown_every_days", "Days between shutdowns")
    setting.number(
        "replacement.next_shutdown_days",
        "Days to the next shutdown",
        help="Counted from the day of the present ages. If empty: one whole interval.",
    )


def _shutdowns() -> None:
    _next_shutdown()
    setting.number(
        "replacement.shutdown_hours",
        "Length of a shutdown (h)",
        help="Work that fits in these hours loses no output. It counts for parts whose cost is "
        "built from price and hours.",
    )


BY_VIEW: dict[str, Callable[[Study], None]] = {
    "policy": _policy_controls,
    "due": _due_controls,
    "spares": _spares_controls,
    "together": _together_controls,
    "back_test": _back_test_controls,
}
