"""Parts read from work orders: which cost most, what to do about them, and each one's evidence."""

from functools import partial
from typing import Any

from ....charts.bars import ranked_bars
from ....charts.life.orders import MOST_ROWS, timeline_figure
from ....charts.theme import MUTED, PRIMARY
from ....common.findings import Finding
from ....common.formatting import counted, listed, money, number, percent, quantity, with_unit
from ....study.life.all_parts import part_fits
from ....study.life.orders import evidence, is_too_long, order_parts, outcome_counts, part_table
from ....study.replacement.advice import ranked_advice
from ....study.study import Study
from ...section import Action, Chart, Column, Insight, KeyFigure, Section, Table
from ..stakes import at_stake
from .one_part import how_long

_MOST_ACTIONS, _MOST_BARS = 4, 15
_METHOD = (
    "Each order's text is read into an action, a part and a position. Only replacements of the "
    "part itself count: not its hoses or seals, and not repairs. Coded columns and the order's "
    "cost add to the text, and your corrections win over all of them.",
    "A life runs from one replacement to the next, on one asset and position. A planned change "
    "and a part still fitted are suspensions. The time before the first replacement is left out, "
    "since that part's age is unknown. A rate is per year on record of the machines that had any.",
)


def orders_section(study: Study) -> Section | None:
    parts = order_parts(study)
    if parts.empty:
        return None
    top, rates = next(parts.itertuples()), parts["part"][parts["kind"] == "rate"].tolist()
    key = next((key for key in ("cost", "hours") if parts[key].sum() > 0), "replacements")
    leads = {"cost": "costs most to replace", "hours": "takes longest in replacements"}
    lead = f"{top.part} {leads.get(key, 'is replaced most often')}: {_replacements(study, top)}."
    shown = parts.head(_MOST_BARS)
    titles = {"cost": with_unit("Cost of replacements", study.currency), "hours": "Downtime (h)"}
    draw = partial(
        ranked_bars,
        shown["part"].tolist(),
        shown[key].to_numpy(),
        [number(value) for value in shown[key]],
        [PRIMARY if kind == "life" else MUTED for kind in shown["kind"]],
        titles.get(key, "Replacements"),
    )
    note = f"No life is given for {listed(rates)}, only a rate: the orders do not say which one."
    return Section(
        "order_parts",
        "life",
        "Parts in the work orders",
        f"{lead} It leads {counted(len(parts), 'part')} read from the work orders."
        if len(parts) > 1
        else lead,
        charts=(
            Chart(
                "Costliest parts",
                draw,
                "Grey parts have no life: only a rate, or too few failures.",
            ),
        ),
        tables=(parts_table(study), *([] if is_too_long(study) else [_outcomes_table(study)])),
        findings=(Finding("info", note),) if rates else (),
        method=_METHOD,
        insights=_insights(study),
        actions=_actions(study),
    )


def _replacements(study: Study, part: Any) -> str:
    said = counted(part.replacements, "replacement")
    if part.cost > 0:
        return f"{said} cost {money(part.cost, study.currency)}"
    return f"{said} took {quantity(part.hours, 'h')}" if part.hours > 0 else said


def _rate(part: Any) -> str:
    if not part.per_machine_year > 0:
        return f"{part.part} was replaced {counted(part.replacements, 'time')}."
    rate = number(part.per_machine_year, 2)
    return f"{part.part} is replaced about {rate} times a year on each machine that uses it."


def _insights(study: Study) -> tuple[Insight, ...]:
    parts, total = order_parts(study), study.records.orders.rows["cost"].sum()
    found = [Insight(_rate(part), 0.55) for part in parts[parts["kind"] == "rate"][:1].itertuples()]
    top = parts.head(3)
    if 0 < top["cost"].sum() <= total:
        share = percent(top["cost"].sum() / total)
        found.append(
            Insight(
                f"Replacements of {listed(top['part'])} make up {share} of the cost of all orders.",
                0.9,
            )
        )
    return tuple(found)


def _budget(study: Study, part: Any) -> str:
    yearly = part.cost / part.replacements * part.per_machine_year
    if yearly > 0:
        return (
            f"Budget about {money(yearly, study.currency, 2)} a machine each year for {part.part}"
        )
    return f"Keep spares of {part.part} for its rate of use"


def _actions(study: Study) -> tuple[Action, ...]:
    """For the costliest parts. Once a part's changes are priced, the Replacement page advises."""
    fits, confidence = part_fits(study), study.settings.life.confidence
    advised = {advice.part.name for advice in ranked_advice(study)}
    actions = []
    for part in order_parts(study).head(_MOST_ACTIONS).itertuples():
        fit, name = fits.get(part.part), part.part
        detail = (
            f"Its {_replacements(study, part)}."
            if part.cost > 0 or part.hours > 0
            else f"It had {_replacements(study, part)}."
        )
        if name in advised:
            continue
        if not (fit and fit.weibull and fit.model):
            text, detail = _budget(study, part), f"{detail} {_rate(part)}"
        else:
            lowest, highest = fit.weibull.beta_interval(confidence)
            detail += f" {how_long(fit, fit.model)}"
            if lowest > 1:
                text = f"Price a planned change of {name}: it wears out, so an early change may pay"
            elif highest < 1:
                text = f"Check how {name} is fitted and supplied: it tends to fail early"
            else:
                text = f"Find out why each {name} is changed: its lives do not yet show wear-out"
        yearly = part.per_machine_year * part.machines / part.replacements
        cost, hours = (
            at_stake(yearly * total, [1] * part.replacements, confidence)
            for total in (part.cost, part.hours)
        )
        actions.append(Action(text, name, cost, hours, detail, kind="lead"))
    return tuple(actions)


def parts_table(study: Study) -> Table:
    columns = (
        Column("part", "Part", "text"),
        Column("replacements", "Replacements", "count"),
        Column("cost", with_unit("Their cost", study.currency)),
        Column("places", "Positions", "text"),
        Column("failures", "Failures", "count", help="Lives that ended in an unplanned change."),
        Column("mean_life", "Mean life"),
        Column("unit", "Unit", "text"),
        Column("per_machine_year", "A machine a year", digits=2),
        Column("doubtful", "Doubtful orders", "count"),
        Column("unchecked", "Orders not checked", "count"),
    )
    return Table("order_parts", "Parts in the work orders", partial(part_table, study), columns)


def _outcomes_table(study: Study) -> Table:
    columns = (Column("outcome", "Read as", "text"), Column("orders", "Orders", "count"))
    return Table(
        "order_actions", "How the orders were read", partial(outcome_counts, study), columns
    )


def why_no_parts(study: Study) -> str:
    if "failures" in study.held:
        return "The parts in your work orders wait for the answer to the question above."
    return "No part is replaced often enough in your work orders to be proposed. You can name one."


def outcomes_sentence(study: Study) -> str:
    counts = outcome_counts(study).set_index("outcome")["orders"]
    other_work = counts[["repair", "inspect", "service"]].sum()
    return (
        f"Of {counted(counts.sum(), 'order')}, {counts['replace']:,} replace something, "
        f"{other_work:,} repair, inspect or service it, and {counts['no action']:,} name no "
        f"action. Not understood: {counts['unreadable']:,}. With no text: {counts['empty']:,}."
    )


def evidence_section(study: Study, name: str) -> Section:
    """For the dashboard alone: its chart shows the orders' own words."""
    orders = study.records.orders
    part = next(orders.parts[orders.parts["part"] == name].itertuples())
    renewals, about = orders.renewals[orders.renewals["name"] == name], evidence(study, name)
    others = about[~about["is_counted"] & about["start"].notna()]
    closes = orders.spans["max"]
    fit = part_fits(study).get(name)
    if part.kind == "ignore":
        headline = f"{name} is set aside, and appears on no other page."
    elif part.kind == "rate":
        headline = f"{_rate(part)} It gets no life: {part.why_rate or 'you chose a rate'}."
    elif fit and fit.model:
        headline = how_long(fit, fit.model)
    else:
        headline = f"{name} has too few failures between its replacements for a life."
    on = f"on {counted(part.machines, 'machine')}"
    figures = [KeyFigure("Replacements", f"{part.replacements:,}", on)]
    if fit and part.kind == "life":
        figures.append(
            KeyFigure(
                "Failures",
                f"{fit.failures:,}",
                f"and {counted(fit.suspensions, 'suspension')}",
                "The first replacement of each position only starts a life.",
            )
        )
    doubtful = (about["doubt"] != "").sum()
    figures.append(KeyFigure("Other orders", f"{len(others):,}", "not counted"))
    figures.append(KeyFigure("Doubtful", f"{doubtful:,}", "listed first"))
    places = len(renewals.drop_duplicates(["asset", "place"]))
    caption = f"The first {MOST_ROWS} of {places:,} positions. " * (places > MOST_ROWS)
    draw = partial(timeline_figure, renewals, others.assign(place=others["position"]), closes)
    chart = Chart("Timeline", draw, f"{caption}Point at a mark to read its order.", raw=True)
    return Section("order_evidence", "life", name, headline, tuple(figures), (chart,))
