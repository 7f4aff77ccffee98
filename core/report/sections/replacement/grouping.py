"""A machine's parts changed one by one, against all in one stop."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from ....charts.bars import captioned_bars
from ....charts.theme import GOOD, MUTED, PRIMARY
from ....common.findings import Finding
from ....common.formatting import (
    counted,
    listed,
    money,
    number,
    percent,
    quantity,
    upper_first,
    with_unit,
)
from ....study.replacement.grouping import JointPolicy, MachinePlan, machine_plans, shown_machine
from ....study.study import Study
from ...section import Action, Chart, Column, KeyFigure, Section, Table
from .wording import NO_RANGE, PAGE, PRICE_LEFT_OUT, Measure, chance_words, estimate, usage_words

_METHOD = (
    "One by one, each part follows the policy that is advised for it alone, in a stop of its own.",
    "Together, there are two rules. Under the first, all parts are changed when any one fails or "
    "when the set reaches an age; the failure adds what that part's failure costs over its planned "
    "change. Under the second, all are changed at a fixed interval, and a part that fails in "
    "between is changed alone. Each is shown at its cheapest age.",
    "The parts fail independently, and any one stops the machine. Changing a long-lived part only "
    "at every second joint stop is not among the rules.",
)


def together_section(study: Study) -> Section | None:
    plan = shown_machine(study)
    if plan is None:
        return None
    plans, currency = machine_plans(study).values(), study.currency
    measure = Measure(currency, plan.yearly(1.0), plan.unit)
    table = Table(
        "together",
        "One by one and together",
        lambda: pd.DataFrame(row for each in plans for row in _rows(each)),
        (
            Column("machine", "Machine", "text"),
            Column("description", "Policy", "text"),
            Column("cost_per_year", with_unit("Cost a year", currency)),
            Column("cost_rate", with_unit("Cost per unit of life", currency), digits=4),
        ),
    )
    about = f"{plan.machine}: {counted(plan.positions, 'position')}"
    about += f", {usage_words(plan.parts[0])}." if plan.parts[0].usage else "."
    return Section(
        key="together",
        page=PAGE,
        title="One by one or together",
        headline=_headline(plan, measure, currency),
        figures=_figures(plan, measure, currency),
        charts=(Chart("Policies", lambda: _bars(plan, measure), about),),
        tables=(table,) if any(each.advice for each in plans) else (),
        findings=tuple(_findings(plan)),
        method=_METHOD,
        actions=tuple(_action(each) for each in plans if each.is_advised),
    )


def _findings(plan: MachinePlan) -> Iterator[Finding]:
    if plan.left_out:
        message = (
            f"{plan.machine}: not counted are {listed(plan.left_out)}. A part needs a life "
            "estimate, the same unit and yearly use as the others, and no other machine."
        )
        yield Finding("warning", message)
    if unpriced := [a.part.name for a in plan.advice if a.costs.lacks_price]:
        message = (
            f"No price is entered for {listed(unpriced)}. Changing together throws away parts "
            "with life left, so it looks better here than it is."
        )
        yield Finding("warning", message)


def _rule_words(policy: JointPolicy, unit: str) -> str:
    if policy.age is None:
        return "whenever one fails"
    age = quantity(policy.age, unit)
    return f"at {age} or when one fails" if policy.rule == "age" else f"every {age}"


def _instruction(plan: MachinePlan, best: JointPolicy) -> str:
    return f"Change all parts of {plan.machine} together, {_rule_words(best, plan.unit)}"


def _headline(plan: MachinePlan, measure: Measure, currency: str) -> str:
    if not plan.advice:
        fewer = 1 - plan.joint_stop_rate / plan.separate_stop_rate
        more = plan.positions * plan.joint_stop_rate / plan.separate_stop_rate - 1
        stops = f"{percent(abs(fewer))} {'fewer' if fewer >= 0 else 'more'} stops"
        return (
            f"Changing all parts of {plan.machine} whenever one fails gives {stops} and uses "
            f"{percent(more)} more parts. Enter costs for every part to see whether that pays."
        )
    if best := plan.best_joint:
        gap = measure.words(abs(plan.separate_rate - best.cost_rate))
        if plan.together_pays and plan.unsure:
            return (
                f"Change the parts of {plan.machine} one by one for now. Together may cost less, "
                "but too few failures are on record to advise it."
            )
        if plan.together_pays:
            return f"{_instruction(plan, best)}. That costs {gap} less than one by one at its best."
        verdict = f"costs {gap} more" if best.cost_rate > plan.separate_rate else "saves under 1%"
        return f"Change the parts of {plan.machine} one by one. Together {verdict}."
    hours = plan.break_even_hours
    if plan.break_even <= 0 or (hours is not None and hours <= 0):
        return (
            f"Change the parts of {plan.machine} one by one: no joint stop is cheap enough to pay."
        )
    limit = (
        f"costs less than {money(plan.break_even, currency)}, parts included"
        if hours is None
        else f"takes less than {quantity(hours, 'h')}"
    )
    return f"Changing all parts of {plan.machine} together pays if one such stop {limit}."


def _figures(plan: MachinePlan, measure: Measure, currency: str) -> tuple[KeyFigure, ...]:
    if not plan.advice:
        return tuple(
            KeyFigure(f"Time between stops, {how}", quantity(1 / rate, plan.unit), "run to failure")
            for how, rate in (
                ("one by one", plan.separate_stop_rate),
                ("together", plan.joint_stop_rate),
            )
        )
    figures = [
        KeyFigure(
            f"One by one, {measure.period}",
            measure.amount(plan.separate_rate),
            f"at its best; now {measure.amount(plan.present_rate)}",
        ),
        KeyFigure(
            "A joint stop pays below",
            money(max(plan.break_even, 0.0), currency),
            f"separate stops: {money(plan.separate_cost, currency)}",
            "The cost of one planned change of all the parts, the parts included, at which both "
            "ways cost the same in the long run.",
        ),
    ]
    if best := plan.best_joint:
        note = f"at {money(plan.joint_cost, currency)} a stop"
        figures.insert(
            1, KeyFigure(f"Together, {measure.period}", measure.amount(best.cost_rate), note)
        )
        if plan.is_advised:
            saving = measure.amount(plan.present_rate - best.cost_rate)
            note = measure.range(plan.spread) or "against present practice"
            note += f"; {chance_words(plan.spread)} chance that it pays" if plan.spread else ""
            figures.append(KeyFigure(f"Saving {measure.period}", saving, note))
    return tuple(figures)


def _options(plan: MachinePlan) -> Iterator[tuple[str, str, float | None, float]]:
    """The name, description, age and cost rate of each way of changing the parts."""
    if plan.advice:
        yield "present", "One by one: present practice", None, plan.present_rate
        yield "separate", "One by one: each at its best", None, plan.separate_rate
    for policy in plan.joint_policies:
        name = f"together_{policy.rule if policy.age else 'on_failure'}"
        yield name, f"Together: {_rule_words(policy, plan.unit)}", policy.age, policy.cost_rate


def _rows(plan: MachinePlan) -> Iterator[dict[str, Any]]:
    for name, description, age, rate in _options(plan):
        yield {
            "machine": plan.machine,
            "policy": name,
            "description": description,
            "age": age,
            "cost_rate": rate,
            "cost_per_year": plan.yearly(rate),
            "joint_cost": plan.joint_cost,
            "break_even_joint_cost": plan.break_even,
        }


def _bars(plan: MachinePlan, measure: Measure) -> go.Figure:
    if not plan.advice:
        stops = plan.separate_stop_rate, plan.joint_stop_rate
        counts = [rate * measure.scale for rate in (*stops, stops[0], stops[1] * plan.positions)]
        names = [
            f"{what}: {how}" for what in ("Stops", "Parts") for how in ("one by one", "together")
        ]
        colours = [PRIMARY, PRIMARY, MUTED, MUTED]
        return captioned_bars(
            names, counts, list(map(number, counts)), colours, f"Number {measure.period}"
        )
    options = sorted(_options(plan), key=lambda option: option[3])
    advised = 0 if plan.is_advised else [option[0] for option in options].index("separate")
    return captioned_bars(
        [option[1] for option in options],
        [option[3] * measure.scale for option in options],
        [measure.amount(option[3]) for option in options],
        [GOOD if row == advised else MUTED for row in range(len(options))],
        measure.title,
    )


def _action(plan: MachinePlan) -> Action:
    best, usage = min(plan.joint_policies, key=lambda p: p.cost_rate), plan.parts[0].usage
    text, saving = _instruction(plan, best), plan.present_rate - best.cost_rate
    detail = f"Covers {listed(part.name for part in plan.parts)}."
    if any(advice.costs.lacks_price for advice in plan.advice):
        detail += f" {PRICE_LEFT_OUT}"
    if plan.spread:
        detail += f" The chance that it pays is {chance_words(plan.spread)}."
    else:
        detail += f" {NO_RANGE}"
    if usage is None:
        text += f", which cuts their cost by {percent(saving / plan.present_rate)}"
        return Action(f"{text}.", plan.machine, detail=detail)
    detail += f" {upper_first(usage_words(plan.parts[0]))}."
    return Action(
        f"{text}.", plan.machine, estimate(saving, plan.spread, usage.per_year), None, detail
    )
