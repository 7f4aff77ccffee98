"""What to fix first: gains, payback, scenarios and the best set for a budget."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ....availability.flow.histories import Progress
from ....availability.gains import GAINS
from ....availability.layout import Layout
from ....charts.availability.results import gain_bars, option_bars
from ....common.formatting import (
    listed,
    lower_first,
    money,
    percent,
    quantity,
    span,
    upper_first,
    with_unit,
)
from ....study.availability.changes import (
    Option,
    Plan,
    conveyor_ranking,
    describe,
    plant_plan,
    segment_ranking,
)
from ....study.availability.flow import counts_tonnes
from ....study.availability.model import PlantModel, plant_model
from ....study.cost.downtime_hour import downtime_cost
from ....study.study import Study
from ...section import Action, Chart, Column, Estimate, Insight, KeyFigure, Section, Table
from .wording import availability_text, year_text

_GAIN = (
    "Each gain is the plant's long-run downtime without the change less that with it.",
    "Each gain is simulated, with the same luck for the plant with and without the change. Its "
    "hours are the tonnes gained over the full rate.",
)
_BEST = (
    "The best set is the one within the budget that avoids most downtime, by an exact search over "
    "the changes that have a cost.",
    "The best set is the one within the budget that gains most tonnes, less any change that adds "
    "nothing to it.",
)


@dataclass(frozen=True)
class _Worth:
    """Turns hours of downtime into tonnes and money, where the user gave the means."""

    per_hour: float | None
    tonnes_per_hour: float | None
    currency: str
    simulated: bool  # so that its hours are tonnes over the full rate, and no true downtime

    def tonnes(self, hours: float) -> str:
        return quantity(hours * (self.tonnes_per_hour or 0), "t", 2 if self.simulated else 3)

    def amount(self, option: Option) -> str:
        return self.tonnes(option.hours) if self.simulated else quantity(option.hours, "h")

    def payback(self, option: Option) -> float | None:
        """In months."""
        if option.cost is None or not self.per_hour or option.hours <= 0:
            return None
        return 12 * option.cost / (option.hours * self.per_hour)

    def payback_text(self, option: Option) -> str:
        months = self.payback(option)
        if months is None:
            return ""
        return quantity(months, "months", 2) if months < 24 else quantity(months / 12, "years", 2)


def changes_section(study: Study, progress: Progress | None = None) -> Section:
    model, plan, settings = plant_model(study), plant_plan(study, progress), study.settings
    simulated = counts_tonnes(study)
    worth = _Worth(downtime_cost(study), settings.plant.tonnes_per_hour, study.currency, simulated)
    lead = _lead(plan)
    scenarios = [*plan.scenarios, *([plan.best] if plan.best and plan.best.changes else [])]
    options = {"change": sorted(plan.changes, key=lambda each: -each.hours), "scenario": scenarios}
    tables = {name: _option_table(name, own, model, worth) for name, own in options.items() if own}
    rankings = [] if simulated else _rankings(study, model)
    charts = [chart for chart, _ in rankings]
    charts += [_option_chart(name, table, model, worth) for name, table in tables.items()]
    headline = _headline(model, plan, lead, worth, settings.plant.budget)
    return Section(
        key="availability_changes",
        page="availability",
        title="What to fix first",
        headline=headline,
        figures=_figures(model, plan, lead, worth) if lead else (),
        charts=tuple(charts),
        tables=(*tables.values(), *(table for _, table in rankings)),
        findings=plan.findings,
        method=(
            f"{_GAIN[simulated]} Changes in a scenario are evaluated together, so gains that "
            "overlap count once.",
            "A standby is one more track like the segment's others, served by the same crews. For "
            "a single conveyor it is a cold standby with a crew of its own.",
            f"{_BEST[simulated]} Payback is cost over yearly saving, with no discounting, and "
            "assumes that every hour gained is used.",
            year_text(model),
        ),
        insights=(Insight(headline, 0.85),) if plan.best and plan.best.changes else (),
        actions=_actions(model.layout, plan, worth, entered=bool(settings.plant.changes)),
    )


def _lead(plan: Plan) -> Option | None:
    """The best set; else the change with most gain for its cost; else the one with most gain."""
    if plan.best:
        return plan.best if plan.best.changes else None
    if costed := [each for each in plan.changes if each.cost is not None and each.hours > 0]:
        return min(costed, key=lambda each: ((each.cost or 0) / each.hours, -each.hours))
    return max(plan.changes, key=lambda each: each.hours, default=None)


def _headline(
    model: PlantModel, plan: Plan, lead: Option | None, worth: _Worth, budget: float | None
) -> str:
    if lead is None:
        return "No change that helps fits the budget." if plan.best else "No change is listed."
    gain = f"avoids {quantity(lead.hours, 'h')} of downtime a year"
    if worth.simulated:
        gain = f"gains {worth.tonnes(lead.hours)} a year"
    if worth.per_hour:
        gain += f", worth {money(lead.hours * worth.per_hour, worth.currency)}"
    what = listed((lower_first(describe(model.layout, change)) for change in lead.changes), 4)
    if plan.best:
        return f"With {money(budget, worth.currency)} to spend, {what}. That {gain}."
    if lead.cost is not None:
        text = f"For the most gain per cost, {what}. That {gain}."
        # The Overview ranks by gain alone, so its first action has to be found here too.
        largest = max((o for o in plan.changes if o.cost is not None), key=lambda o: o.hours)
        if largest.hours > lead.hours:
            step = lower_first(largest.name)
            text += f" For the largest gain, {step}: {worth.amount(largest)} a year."
        return text
    return f"For the largest gain, {what}. That {gain}."


def _figures(model: PlantModel, plan: Plan, lead: Option, worth: _Worth) -> tuple[KeyFigure, ...]:
    before, after = (availability_text(model, each) for each in (plan.before, lead.availability))
    likely = f"likely {span(*lead.hours_range, 'h', 2)}" if lead.hours_range else ""
    figures = [
        KeyFigure("Availability after", after, f"from {before}"),
        KeyFigure("Downtime avoided a year", quantity(lead.hours, "h"), likely),
    ]
    if worth.simulated:
        after, before = percent(lead.availability, 1), percent(plan.before, 1)
        figures = [KeyFigure("Efficiency after", after, f"from {before}")]
    if worth.tonnes_per_hour:
        ends = [worth.tonnes(hours) for hours in lead.hours_range or () if worth.simulated]
        likely = f"likely {' to '.join(ends)}" if ends else ""
        figures.append(KeyFigure("Production gained a year", worth.tonnes(lead.hours), likely))
    if worth.per_hour:
        saving = money(lead.hours * worth.per_hour, worth.currency)
        figures.append(KeyFigure("Saving a year", saving, "before the cost of the change"))
    if lead.cost is not None:
        payback = worth.payback_text(lead)
        note = f"pays back in {payback}" if payback else "payback needs the cost of a downtime hour"
        figures.append(KeyFigure("Cost", money(lead.cost, worth.currency), note))
    return tuple(figures)


def _actions(layout: Layout, plan: Plan, worth: _Worth, entered: bool) -> tuple[Action, ...]:
    """Changes with a cost; without any, fewer failures, since a standby of unknown cost always
    looks best. Only what can be built or hired, at a known cost, is advice."""
    options = [each for each in plan.changes if each.cost is not None]
    if plan.best:
        # As one action: the gains of its changes overlap, so they must not be read as a sum.
        names = (lower_first(describe(layout, each)) for each in plan.best.changes)
        together = replace(plan.best, name=upper_first(listed(names, 4)))
        chosen = [each for each in options if each.changes[0] in plan.best.changes]
        options = [together] if chosen and _is_built(together) else chosen
    elif not options:
        fewer = [each for each in plan.changes if each.changes[0].kind == "fewer_failures"]
        options = list(plan.changes) if entered else fewer
    standbys = {o.subject: o for o in plan.changes if o.changes[0].kind == "standby"}
    actions = []
    for option in options:
        amounts = (option.hours, *(option.hours_range or ()))
        if option.cost is not None:
            payback = worth.payback_text(option)
            detail = f"It costs {money(option.cost, worth.currency)}"
            detail += f" and pays back in {payback}." if payback else "."
        else:
            detail = "This is before the cost of the change."
            if not entered:
                verb = "gain" if worth.simulated else "avoid"
                detail += (
                    f" A standby would {verb} {worth.amount(standbys[option.subject])} a year."
                )
        if worth.simulated and worth.per_hour:
            detail = f"It gains {worth.tonnes(option.hours)} a year. {detail}"
        saving = Estimate(*(h * worth.per_hour for h in amounts)) if worth.per_hour else None
        if option.hours >= 0.5:
            rate = worth.tonnes_per_hour if worth.simulated else None
            tonnes = Estimate(*(hours * rate for hours in amounts)) if rate else None
            hours = Estimate(*amounts)
            kind: Any = "advice" if option.cost is not None and _is_built(option) else "what_if"
            actions.append(
                Action(option.name, option.subject, saving, hours, detail, "", tonnes, kind)
            )
    return tuple(actions)


def _is_built(option: Option) -> bool:
    return all(each.kind in ("standby", "stockpile", "crew") for each in option.changes)


def _option_chart(name: str, table: Table, model: PlantModel, worth: _Worth) -> Chart:
    caption = "Each change on its own." if name == "change" else "Each set made together."
    if model.factors or worth.simulated:
        caption += f" Lines show the likely range ({percent(model.confidence)})."
    rate = worth.tonnes_per_hour if worth.simulated else None
    return Chart(f"{name.title()}s", lambda: option_bars(table.build(), name, rate), caption)


def _option_table(name: str, options: Sequence[Option], model: PlantModel, worth: _Worth) -> Table:
    def build() -> pd.DataFrame:
        return pd.DataFrame(
            {
                name: option.name,
                "availability": option.availability,
                "hours_per_year": option.hours,
                "hours_lower": option.hours_range[0] if option.hours_range else None,
                "hours_upper": option.hours_range[1] if option.hours_range else None,
                "tonnes_per_year": option.hours * (worth.tonnes_per_hour or np.nan),
                "money_per_year": option.hours * (worth.per_hour or np.nan),
                "cost": option.cost,
                "payback_months": worth.payback(option),
                "includes": "; ".join(describe(model.layout, each) for each in option.changes),
            }
            for option in options
        )

    costed = any(option.cost is not None for option in options)
    wanted = (
        (True, Column(name, name.title(), "text")),
        (not worth.simulated, Column("availability", "Availability", "percent", 4)),
        (worth.simulated, Column("availability", "Efficiency", "percent")),
        (True, Column("hours_per_year", "Hours a year")),
        (model.factors or worth.simulated, Column("hours_lower", "At least (h)")),
        (model.factors or worth.simulated, Column("hours_upper", "At most (h)")),
        (worth.tonnes_per_hour, Column("tonnes_per_year", "Tonnes a year")),
        (
            worth.per_hour,
            Column("money_per_year", with_unit("Saving", f"{worth.currency} a year".strip())),
        ),
        (costed, Column("cost", with_unit("Cost", worth.currency))),
        (costed and worth.per_hour, Column("payback_months", "Payback (months)", digits=2)),
        (name == "scenario", Column("includes", "Changes", "text")),
    )
    title = "Scenarios side by side" if name == "scenario" else "Each change on its own"
    return Table(f"plant_{name}s", title, build, tuple(column for show, column in wanted if show))


def _rankings(study: Study, model: PlantModel) -> list[tuple[Chart, Table]]:
    segments, settings = model.layout.segments, study.settings.plant
    kinds = (
        f"{percent(settings.failure_cut)} fewer failures",
        f"{percent(settings.repair_cut)} shorter repairs",
        "A standby",
    )

    def ranking(level: str) -> tuple[Chart, Table]:
        def build() -> pd.DataFrame:
            frame = segment_ranking(study) if level == "segment" else conveyor_ranking(study)
            numbers = frame.get("segment", frame.index)
            hours = (frame[["downtime", *GAINS]] * model.year).add_suffix("_h_per_year")
            named = frame.assign(segment=[segments[number].key for number in numbers])
            return named.drop(columns=["downtime", *GAINS]).join(hours)

        def draw() -> go.Figure:
            frame = build()
            names = (
                frame["conveyor"]
                if level == "conveyor"
                else (segments[n].label for n in frame.index)
            )
            gains = (frame[f"{gain}_h_per_year"] for gain in GAINS)
            return gain_bars(list(names), dict(zip(kinds, gains, strict=True)))

        columns = (
            Column(level, level.title(), "text"),
            Column("share", "Share of downtime", "percent"),
            Column("downtime_h_per_year", "Downtime (h a year)"),
            *(
                Column(f"{gain}_h_per_year", f"{kind} (h a year)")
                for gain, kind in zip(GAINS, kinds, strict=True)
            ),
        )
        caption = f"What each kind of change would gain, for the {level}s that cause most downtime."
        title = f"Gains by {level}"
        return Chart(title, draw, caption), Table(f"{level}_gains", title, build, columns)

    grouped = any(len(segment.conveyors) > 1 for segment in segments)
    return [ranking(level) for level in ("segment", "conveyor")[: 1 + grouped]]
