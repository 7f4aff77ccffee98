"""Spares: the stock, the reorder point and next year's budget."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from ....charts.replacement.spares import demand_chart, stock_chart
from ....charts.theme import colours_for
from ....common.findings import Finding
from ....common.formatting import (
    MISSING,
    listed,
    money,
    number,
    percent,
    quantity,
    with_unit,
)
from ....replacement.policies import PARTS_USED
from ....study.life.all_parts import part_fits
from ....study.life.nouns import part_noun
from ....study.replacement.advice import all_advice
from ....study.replacement.in_service import installed_parts, main_unit
from ....study.replacement.spares import SparesPlan, ranked_plans, shown_plan, spares
from ....study.study import Study
from ...section import Chart, Column, Insight, KeyFigure, Section, Table
from ..tables import shared_unit
from .notes import fit_warnings, retired_findings, unfitted
from .wording import PAGE, failures_words, fleet_words, policy_words

POLICY_TITLES = {
    "present": "Present practice",
    "advised": "The advised policy",
    "run_to_failure": "Run to failure",
    "reliability": "The reliability rule",
    "best_age": "The best age",
    "shutdown": "A fixed interval",
}
_MOST_BARS = 10
_METHOD = (
    "Demand is counted by renewal: each position uses up what is left of its present part, and "
    "then one new life after another. The stock is the fewest parts that meet all demand over the "
    "horizon with the chance set as the service level. Demand is counted over all the lives that "
    "the records allow, so fewer failures on record mean a larger stock.",
    "Time ÷ mean life (hours ÷ MTTF) is the long-run average of parts that are run to failure. It "
    "ignores present ages and planned changes, and has no margin for bad luck.",
    "Order when the stock on hand and on order is down to the reorder point. It covers demand "
    "within one lead time at the service level, both from today's ages and in the long run.",
    "The budget is next year's expected use times the price of the part, without labour, lost "
    "output or the stock already held. It takes parts of unknown age to be of mixed ages, since "
    "counting them as new would put it too low.",
)


def spares_section(study: Study) -> Section | None:
    if not installed_parts(study):
        return None
    found, plans, shown = spares(study), ranked_plans(study), shown_plan(study)
    if shown is None:
        return Section(
            "spares", PAGE, "Spares", "Spares cannot be counted yet.", findings=found.findings
        )
    currency, level = study.currency, _level(shown)
    period = _period(study)
    budget = _budget(study, plans, currency)
    needed = f"{_basis(study)[:-1]}, the spares needed are {_provide(study, plans)}."
    aim = f"To be {level} sure of spares for {period}"
    guessed = listed(p.part.name for p in plans[:3] if _rests_on_a_guess(p))
    unknown = f"The records are too short to say how many spares are needed for {guessed}."
    return Section(
        key="spares",
        page=PAGE,
        title="Spares",
        headline=f"{aim}, provide {_provide(study, plans)}.",
        figures=(*_figures(shown), *budget),
        charts=_charts(study, plans, shown),
        tables=(_table(study, list(found.plans.values()), currency),),
        findings=(
            *found.findings,
            *_other_policy(study, shown),
            *_findings(study, plans),
            *retired_findings(shown.part),
            *fit_warnings(shown.part),
            *unfitted(study),
        ),
        method=(
            f"{_basis(study)} {_about(shown)}",
            *_METHOD,
            *_as_fitted(shown),
        ),
        summary=budget,
        insights=(Insight(unknown, 0.4, doubt=True) if guessed else Insight(needed, 0.4),),
    )


def _level(plan: SparesPlan) -> str:
    return f"{100 * plan.service_level:.6g}%"


def _period(study: Study) -> str:
    horizon = study.settings.spares.horizon
    return quantity(horizon, main_unit(installed_parts(study)), 5) if horizon else "one year"


def _basis(study: Study) -> str:
    return f"For {_period(study)}, under {POLICY_TITLES[study.settings.spares.policy].lower()}."


def _as_fitted(plan: SparesPlan) -> tuple[str, ...]:
    if plan.part.wear.fitted is None or (stock := plan.fitted.stock) == plan.stock:
        return ()
    text = (
        f"If the fit of {plan.part.name} were exact, the stock would be {stock:,}. On these "
        f"records, that is {percent(plan.demand.chance_covered(stock))} sure to last."
    )
    return (text,)


def _provide(study: Study, plans: Sequence[SparesPlan]) -> str:
    named = listed(f"{plan.stock:,} for {plan.part.name}" for plan in plans[:3])
    return (
        named
        if len(plans) <= 3
        else f"{named} (the top 3 of {len(plans):,} {part_noun(study).many})"
    )


def _rests_on_a_guess(plan: SparesPlan) -> bool:
    part = plan.part
    seen = part.wear.fit.far_beyond_data
    oldest = max(part.all_ages) + plan.horizon
    return part.wear.never_failed or (seen(part.model.mean) and seen(oldest))


def _about(plan: SparesPlan) -> str:
    part = plan.part
    return f"{part.name}: {fleet_words(part)}, changed {policy_words(plan.policy, part)}."


def _figures(plan: SparesPlan) -> tuple[KeyFigure, ...]:
    part = plan.part
    metres = f"; {quantity(plan.stock * part.length_m, 'm', 4)}" if part.length_m else ""
    sure = f"{percent(plan.demand.chance_covered(plan.stock), 1)} sure to last"
    if part.wear.family:
        chance = percent(plan.demand.chance_covered(plan.stock))
        sure = f"{chance} sure to last, from {failures_words(part)}"
    lead_time = f"lead time {quantity(plan.lead_time, part.unit)} of use"
    return (
        KeyFigure(
            f"Stock for {part.name}",
            f"{plan.stock:,}",
            sure + metres,
            "The parts to have on hand or delivered over the horizon. It allows for bad luck, and "
            "for the doubt in a fitted life.",
        ),
        KeyFigure(
            "Expected use",
            number(plan.demand.expected),
            f"time ÷ mean life says {number(plan.habit)}",
            "The average need over the horizon. Hours ÷ MTTF, the usual habit, ignores present "
            "ages and planned changes.",
        ),
        KeyFigure(
            "Reorder point",
            MISSING if plan.reorder_point is None else f"{plan.reorder_point:,}",
            "needs a lead time" if plan.lead_time is None else lead_time,
            "Order when the parts on hand and on order are down to this number.",
        ),
    )


def _budget(study: Study, plans: Sequence[SparesPlan], currency: str) -> tuple[KeyFigure, ...]:
    budgets = [plan.budget for plan in plans if plan.budget is not None]
    metres = sum(p.year.expected * p.part.length_m for p in plans if p.part.length_m and p.year)
    if not budgets:
        return (KeyFigure("Belting next year", quantity(metres, "m")),) if metres else ()
    which = "all" if len(budgets) == len(plans) else f"{len(budgets):,} of {len(plans):,}"
    note = f"{which} {part_noun(study).many}"
    note += f"; {quantity(metres, 'm')} of belt" if metres else ""
    explained = "The expected use times the price, for the parts that have a price."
    return (KeyFigure("Parts budget next year", money(sum(budgets), currency), note, explained),)


def _charts(study: Study, plans: Sequence[SparesPlan], shown: SparesPlan) -> tuple[Chart, ...]:
    colour, level = colours_for(part_fits(study))[shown.part.name], shown.service_level
    many = part_noun(study).many
    first = f" The first {_MOST_BARS} of {len(plans):,} {many}." if len(plans) > _MOST_BARS else ""
    charts = [
        Chart(
            "Stock",
            lambda: stock_chart(plans[:_MOST_BARS]),
            _basis(study) + first,
        ),
        Chart(
            "Demand", lambda: demand_chart(shown.demand, level, colour, "a stock"), _about(shown)
        ),
    ]
    if lead := shown.lead_demand:
        charts.append(
            Chart(
                "Lead time",
                lambda: demand_chart(lead, level, colour, "a reorder point"),
                f"Demand within one lead time. {_about(shown)}",
            )
        )
    return tuple(charts)


def _other_policy(study: Study, plan: SparesPlan) -> list[Finding]:
    """Whoever follows the advice but stocks for today's practice will run short."""
    advice, part = all_advice(study).get(plan.part.name), plan.part
    if advice is None or study.settings.spares.policy != "present" or not advice.saving:
        return []
    change = advice.rate(advice.advised, PARTS_USED) / advice.rate(plan.policy, PARTS_USED) - 1
    by = f"{percent(abs(change))} {'more' if change > 0 else 'fewer'}"
    message = (
        f"These counts are for present practice. Changed {policy_words(advice.advised, part)}, as "
        f"advised, {part.name} would need {by} spares."
    )
    return [Finding("info", message, component=part.name, setting=("spares", "policy"))]


def _findings(study: Study, plans: Sequence[SparesPlan]) -> list[Finding]:
    found = []
    if new := [plan.part.name for plan in plans if len(plan.part.ages) < plan.part.positions]:
        message = f"Present ages are not known for {listed(new, 3)}. " + (
            "The stock counts from new parts, so worn ones will need more."
            if study.settings.spares.unknown_ages == "new"
            else "They are taken to be mixed, as in a plant that has long been running."
        )
        found.append(Finding("info", message))
    return found


def _table(study: Study, plans: Sequence[SparesPlan], currency: str) -> Table:
    unit, unit_column = shared_unit(plan.part.unit for plan in plans)
    lead = (
        Column("predicted_lead", "Use in the lead time"),
        Column("advised_reorder_point", "Reorder point", "count"),
    )
    budget = (
        Column("predicted_budget", with_unit("Budget next year", currency)),
        Column("advised_budget", with_unit("Budget at the service level", currency)),
    )
    metres = (
        Column("advised_stock_m", "Stock (m)", digits=4),
        Column("predicted_year_m", "Next year (m)"),
    )
    columns = (
        Column("component", part_noun(study).title, "text"),
        Column("positions", "Positions", "count"),
        Column("policy_text", "Changed", "text"),
        *unit_column,
        Column("horizon", with_unit("Horizon", unit), digits=4),
        Column("predicted", "Expected use"),
        Column("advised_stock", "Stock", "count"),
        Column("habit", "Time ÷ mean life"),
        *(lead if any(plan.lead_time is not None for plan in plans) else ()),
        Column("predicted_year", "Use next year"),
        *(budget if any(plan.price is not None for plan in plans) else ()),
        *(metres if any(plan.part.length_m for plan in plans) else ()),
    )

    def build() -> pd.DataFrame:
        counts = ("reorder_point", "advised_reorder_point", "cautious_stock")
        return pd.DataFrame(map(_row, plans)).astype(dict.fromkeys(counts, "Int64"))

    return Table("spares", f"Spares for every {part_noun(study).one}", build, columns)


# Each figure's key if the fit were exact, and its key as advised.
_KEYS = {
    "expected": "predicted",
    "stock": "advised_stock",
    "lead_expected": "predicted_lead",
    "reorder_point": "advised_reorder_point",
    "year_expected": "predicted_year",
    "budget": "predicted_budget",
    "budget_upper": "advised_budget",
    "stock_m": "advised_stock_m",
    "year_expected_m": "predicted_year_m",
}


def _row(plan: SparesPlan) -> dict[str, Any]:
    part = plan.part
    return {
        "component": part.name,
        **dict(zip(_KEYS, _counts(plan.fitted), strict=True)),
        **dict(zip(_KEYS.values(), _counts(plan), strict=True)),
        "cautious_stock": max(plan.stock, plan.fitted.stock) if part.wear.family else None,
        "habit": plan.habit,
        "horizon": plan.horizon,
        "unit": part.unit,
        "service_level": plan.service_level,
        "positions": part.positions,
        "policy_text": policy_words(plan.policy, part),
        "lead_time": plan.lead_time,
    }


def _counts(plan: SparesPlan) -> tuple[float | None, ...]:
    """In the order of `_KEYS`."""
    year, price, length = plan.year, plan.price, plan.part.length_m
    return (
        plan.demand.expected,
        plan.stock,
        plan.lead_demand.expected if plan.lead_demand else None,
        plan.reorder_point,
        year.expected if year else None,
        plan.budget,
        year.stock(plan.service_level) * price if year and price else None,
        plan.stock * length if length else None,
        year.expected * length if year and length else None,
    )
