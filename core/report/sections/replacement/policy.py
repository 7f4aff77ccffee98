"""When to replace: one part in detail, and all of them in the tables."""

import numpy as np
import plotly.graph_objects as go

from ....charts.bars import captioned_bars
from ....charts.replacement import policy as charts
from ....charts.theme import GOOD, MUTED, colours_for
from ....common.formatting import MISSING, counted, number, percent, quantity, span
from ....replacement.cheapest import WORTH_TRYING
from ....replacement.policies import RUN_TO_FAILURE, AgePolicy
from ....study.life.all_parts import part_fits
from ....study.life.nouns import part_noun
from ....study.replacement.advice import (
    Advice,
    advice_at_ratio,
    all_advice,
    ranked_advice,
    reliability_rule,
    shown_part,
)
from ....study.replacement.in_service import Part
from ....study.study import Study
from ...section import Chart, KeyFigure, Section
from .actions import (
    instruction,
    policy_actions,
    policy_insights,
    settling_words,
    why_run_to_failure,
)
from .notes import policy_findings, policy_method
from .tables import policy_labels, policy_tables
from .wording import (
    PAGE,
    Measure,
    chance_words,
    evidence_words,
    failures_words,
    fleet_words,
    policy_words,
)

_MOST_BARS = 12
_ILLUSTRATED_RATIO = 5.0
_RATIOS = tuple(np.geomspace(1.2, 50, 24).tolist())


def policy_section(study: Study) -> Section | None:
    part = shown_part(study)
    if part is None:
        return None
    advice, colours = all_advice(study).get(part.name), colours_for(part_fits(study))
    if advice:
        measure = Measure.of(part, study.currency if advice.costs.money else None)
        headline, figures = _headline(advice, measure), _figures(advice, measure)
        drawn = _charts(study, advice, measure, colours)
    else:
        headline, figures, drawn = _without_costs(study, part, colours[part.name])
    return Section(
        key="replacement",
        page=PAGE,
        title="When to replace",
        headline=headline,
        figures=figures,
        charts=drawn,
        tables=policy_tables(study, advice),
        findings=policy_findings(study, part, advice),
        method=policy_method(study, part, advice),
        insights=policy_insights(study),
        actions=policy_actions(study),
    )


def _headline(advice: Advice, measure: Measure) -> str:
    text, part = instruction(advice), advice.part
    if advice.unsure and part.wear.never_failed:
        return f"Leave {part.name} as it is for now. None has failed, so its life is only a guess."
    if advice.saving_share > 1e-6:
        return f"{text}. That saves about {measure.words(advice.saving)}."
    if advice.failures_to_settle:
        return (
            f"Leave {part.name} as it is for now: {failures_words(part)} cannot show that a change "
            f"of policy would pay. {settling_words(advice)}"
        )
    if advice.advised == RUN_TO_FAILURE:
        return f"{text}: {why_run_to_failure(advice)}."
    return f"{text}. No other policy would save as much as 1%."


def _figures(advice: Advice, measure: Measure) -> tuple[KeyFigure, ...]:
    part, near, spread = advice.part, advice.near_best, advice.spread
    ages = "as now" if advice.advised_name == "present" else policy_words(advice.advised, part)
    if near:
        open_ended = f"{quantity(near[0], part.unit)} or later"
        ages = f"within 5%: {span(*near, part.unit) if np.isfinite(near[1]) else open_ended}"
    figures = [
        KeyFigure(
            "Advised age",
            quantity(advice.advised_age, part.unit) if advice.advised_age else "None",
            "run to failure" if advice.advised == RUN_TO_FAILURE else ages,
            "The age at which a planned change costs least, on average over the lives that the "
            "records allow. Any age in the range costs at most 5% more, so it can be moved to suit "
            "the schedule.",
        ),
        KeyFigure(
            f"{'Downtime' if measure.currency is None else 'Cost'} now, {measure.period}",
            measure.amount(advice.rate(part.practice)),
            f"{counted(part.positions, 'position')}, changed {policy_words(part.practice, part)}",
            f"Planned changes and failures under present practice, for {fleet_words(part)}.",
        ),
    ]
    if advice.saving_share > 1e-6:
        figures.append(
            KeyFigure(
                f"Saving {measure.period}",
                measure.amount(advice.saving),
                measure.range(spread) or f"{percent(advice.saving_share)} of the cost now",
                f"Against present practice. The range holds {percent(advice.confidence)} of the "
                "outcomes that the lives on record allow. It takes your costs as exact.",
            )
        )
    if spread or advice.saving_share > 1e-6:
        figures.append(
            KeyFigure(
                "Chance that it pays" if advice.saving else "Chance that a change pays",
                chance_words(spread),
                f"from {failures_words(part)}" if spread else "not known for given parameters",
                "A few lives leave the true life uncertain. This is the share of the life curves "
                "that fit them on which the change beats present practice. It is advised from "
                f"{percent(WORTH_TRYING)}. Known parameters carry no such measure.",
            )
        )
    return tuple(figures)


def _charts(
    study: Study, advice: Advice, measure: Measure, colours: dict[str, str]
) -> tuple[Chart, ...]:
    part = advice.part
    about = f"{part.name}: {fleet_words(part)}."
    drawn = [
        Chart("Policies", lambda: _policy_bars(advice, measure), about),
        Chart("Cost by age", lambda: _cost_curve(advice, measure, colours[part.name]), about),
    ]
    alike = [
        other
        for other in ranked_advice(study)
        if other.saving > 0
        and other.part.usage
        and bool(other.costs.money) == bool(advice.costs.money)
    ]
    if len(alike) > 1 and part.usage:
        shown = alike[:_MOST_BARS]
        caption = f"The {len(shown)} largest of {len(alike):,}." if len(shown) < len(alike) else ""
        title = f"All {part_noun(study).many}"
        drawn.append(Chart(title, lambda: _saving_bars(shown, measure, colours), caption))
    return tuple(drawn)


def _policy_bars(advice: Advice, measure: Measure) -> go.Figure:
    labels = policy_labels(advice)
    rates = {name: advice.rate(advice.policies[name]) for name in labels}
    order = sorted(labels, key=rates.__getitem__)
    return captioned_bars(
        [labels[name] for name in order],
        [rates[name] * measure.scale for name in order],
        [measure.amount(rates[name]) for name in order],
        [GOOD if advice.policies[name] == advice.advised else MUTED for name in order],
        measure.title,
    )


def _saving_bars(shown: list[Advice], measure: Measure, colours: dict[str, str]) -> go.Figure:
    return captioned_bars(
        [f"{a.part.name}: {policy_words(a.advised, a.part)}" for a in shown],
        [a.part.yearly(a.saving) or 0.0 for a in shown],
        [Measure.of(a.part, measure.currency).amount(a.saving) for a in shown],
        [colours[a.part.name] for a in shown],
        measure.title.replace("Cost", "Saving").replace("Downtime", "Downtime saved"),
    )


def _cost_curve(advice: Advice, measure: Measure, colour: str) -> go.Figure:
    names = {
        "best_age": "Best age",
        "reliability": f"R = {number(100 * advice.target_reliability, 4)}%",
        "present": "Now",
    }
    marks = {
        names[name]: (policy.typical_age, advice.rate(policy) * measure.scale)
        for name, policy in advice.policies.items()
        if name in names.keys() & policy_labels(advice).keys()
        and isinstance(policy, AgePolicy)
        and policy.typical_age
    }
    ages, rates = advice.rates_by_age(max((age for age, _ in marks.values()), default=0))
    return charts.cost_curve(
        ages,
        rates * measure.scale,
        advice.rate(RUN_TO_FAILURE) * measure.scale,
        marks,
        advice.near_best,
        colour,
        advice.part.unit,
        measure.title,
    )


def _without_costs(
    study: Study, part: Part, colour: str
) -> tuple[str, tuple[KeyFigure, ...], tuple[Chart, ...]]:
    target = study.settings.replacement.target_reliability
    figures = (
        KeyFigure("Mean life", quantity(part.model.mean, part.unit), evidence_words(part)),
        KeyFigure(
            f"Age at R = {number(100 * target, 4)}%",
            quantity(reliability_rule(part, target).typical_age, part.unit),
            help="The age that this share of the parts reach. It is a rule of thumb for "
            "replacement that takes no account of cost.",
        ),
    )
    dearest = advice_at_ratio(part, _RATIOS[-1])
    if dearest.advised_age is None:
        headline = (
            f"Run {part.name} until it fails: it shows too little wear-out for early changes to "
            f"pay, even if a failure cost {_RATIOS[-1]:.0f} times a planned change."
        )
        if dearest.unsure or dearest.failures_to_settle:
            headline = (
                f"Run {part.name} until it fails, for now: {failures_words(part)} cannot show that "
                "it wears out."
            )
            headline += f" {settling_words(dearest)}" if dearest.failures_to_settle else ""
        return headline, figures, ()
    age = advice_at_ratio(part, _ILLUSTRATED_RATIO).advised_age
    supposed = KeyFigure(
        f"Best age if a failure costs {_ILLUSTRATED_RATIO:.0f}×",
        quantity(age, part.unit) if age else MISSING,
        "an illustration, not your costs" if age else "run to failure",
        f"If a failure cost {_ILLUSTRATED_RATIO:.0f} times as much as a planned change.",
    )
    chart = Chart(
        "Best age by cost",
        lambda: charts.best_age_by_ratio(
            _RATIOS, [advice_at_ratio(part, r).advised_age for r in _RATIOS], colour, part.unit
        ),
        f"{part.name}: the dearer a failure, the earlier the change. Where there is no line, run "
        "to failure.",
    )
    headline = (
        f"Early changes of {part.name} may pay. Enter what a planned change and a failure cost to "
        "find the best age and the saving."
    )
    return headline, (*figures, supposed), (chart,)
