"""What belt changes cost per operating hour, as observed and by the published method."""

from functools import partial

import pandas as pd

from ....charts.cost.belt_changes import MOST_BELTS, cost_against_length, cost_breakdown
from ....common.findings import Finding
from ....common.formatting import counted, listed, money, number, percent, quantity
from ....study.cost.belt_changes import BeltCosts, belt_costs
from ....study.cost.downtime_hour import downtime_cost
from ....study.replacement.in_service import unit_usage
from ....study.study import Study
from ...section import Action, Chart, Column, Insight, KeyFigure, Section, Table
from ..stakes import at_stake

_BELT_METHOD = (
    "Observed cost = (planned changes × their cost + unplanned changes × (their cost + the belt "
    "thrown away)) ÷ all operating hours of that belt, those of a belt still running included. "
    "Gradual failures and preventive changes are planned; sudden failures are unplanned.",
    "A change costs its hours × the cost of a downtime hour. The belt thrown away is its price × "
    "its length × (1 − mean sudden life ÷ mean gradual life), and never below zero. Neither method "
    "counts labour, or the belting that wears out in the normal way.",
    "Published cost (Bugarić and others) = [planned cost + (unplanned cost + belt thrown away) × "
    "H] ÷ mean gradual life, where H = mean gradual life ÷ mean sudden life.",
    "The range on the observed cost allows for chance in the number of unplanned changes (exact "
    "Poisson limits). It takes the prices and the planned changes as given.",
)


def belt_section(study: Study) -> Section | None:
    costs = belt_costs(study)
    if costs is None:
        return None
    currency, belts = study.currency, costs.costed
    section = partial(
        Section,
        "belt_cost",
        "cost",
        "Cost of belt changes",
        tables=(_belts_table(costs, currency),),
        method=_BELT_METHOD,
    )
    if belts.empty:
        need = f"Enter {listed(costs.missing)}" if costs.missing else "Give the lives in hours"
        return section(f"{need} to see what belt changes cost.", findings=costs.findings)
    cash = partial(money, currency=currency)
    dearest = belts.loc[belts["observed_cost_per_h"].idxmax()]
    cheapest = belts.loc[belts["observed_cost_per_h"].idxmin()]
    headline = (
        f"Changes of {_as_belt(_named(dearest))} cost {cash(dearest['observed_cost_per_h'])} "
        "for every hour that it runs"
    )
    if len(belts) > 1:
        headline += (
            f", the most of the {len(belts):,} belts. {_named(cheapest)} costs least, at "
            f"{cash(cheapest['observed_cost_per_h'])}"
        )
    total = belts["observed_cost_per_h"].sum()
    sudden = 1 - belts["observed_planned_per_h"].sum() / total if total else 0.0
    parts = "What the changes of each belt cost for every hour that it runs."
    cut = f" The {MOST_BELTS} dearest belts are shown." if len(belts) > MOST_BELTS else ""
    charts = [
        Chart(
            "Against length",
            partial(cost_against_length, belts, currency),
            f"Bars are {percent(costs.confidence)} ranges of the observed cost." if not cut else "",
        ),
        Chart(
            "Observed breakdown", partial(cost_breakdown, belts, "observed", currency), parts + cut
        ),
    ]
    if belts["published_cost_per_h"].notna().any():
        draw = partial(cost_breakdown, belts, "published", currency)
        charts.append(Chart("Published breakdown", draw, parts + cut))
    share = f"Sudden failures cause {percent(sudden)} of the cost of belt changes."
    figures = _belt_figures(study, belts, sudden)
    return section(
        f"{headline}.",
        figures=figures,
        charts=tuple(charts),
        findings=(*_why_they_differ(belts), *costs.findings),
        summary=figures[:1],
        insights=(Insight(f"{headline}.", 0.75), Insight(share, 0.7)),
        actions=_protect(study, belts),
    )


def _as_belt(name: str) -> str:
    return name if "belt" in name.lower() else f"belt {name}"


def _named(belt: pd.Series) -> str:
    return f"{belt['belt']} ({quantity(belt['length_m'], 'm', 4)})"


def _belt_figures(study: Study, belts: pd.DataFrame, sudden: float) -> tuple[KeyFigure, ...]:
    cash = partial(money, currency=study.currency)
    published = belts["published_cost_per_h"].dropna()
    typed = study.settings.cost.downtime_per_hour is not None
    return (
        KeyFigure(
            "Belt changes cost",
            cash(belts["observed_cost_per_h"].sum()),
            f"per operating hour, {counted(len(belts), 'belt')}",
            "As observed: the cost of the changes that took place, over all hours run.",
        ),
        KeyFigure(
            "Published method",
            cash(published.sum(min_count=1)),
            f"per operating hour, {counted(len(published), 'belt')}",
            "The method of Bugarić and others, for comparison. It overstates the cost.",
        ),
        KeyFigure(
            "Sudden failures",
            percent(sudden),
            "of the observed cost",
            "Unplanned changes after a tear, puncture or splice failure, and the belt thrown away.",
        ),
        KeyFigure(
            "Downtime hour",
            cash(downtime_cost(study)),
            "as entered" if typed else "from production figures",
        ),
    )


def _why_they_differ(belts: pd.DataFrame) -> list[Finding]:
    both = belts[belts["published_cost_per_h"] > 0]
    if both.empty:
        return []
    ratios = both["published_cost_per_h"] / both["observed_cost_per_h"]
    times = " to ".join(dict.fromkeys(number(r, 2) for r in (ratios.min(), ratios.max())))
    count = both["sudden"].sum()
    own, every = both["sudden"] @ both["mttf_sudden"] / count, both["operating_time"].sum() / count
    message = (
        f"The published method gives {times} times the observed cost, because it takes the rate "
        f"of each kind of change from only the belts that ended that way: a sudden failure every "
        f"{quantity(own, 'h')}, where over all the hours run there was one every "
        f"{quantity(every, 'h')}. Budget with the observed cost."
    )
    return [Finding("info", message)]


def _protect(study: Study, belts: pd.DataFrame) -> tuple[Action, ...]:
    """No saving is claimed: the records do not say how many sudden failures can be prevented."""
    damage = belts["observed_cost_per_h"] - belts["observed_planned_per_h"]
    belt = belts.loc[damage.idxmax()]
    if belt["sudden"] < 2 or damage.max() <= 0:
        return ()
    usage, currency = unit_usage(study, "h"), study.currency
    assert usage is not None  # hours can always be counted round the clock
    detail = (
        f"Such damage costs about {money(damage.max() * usage.per_year, currency)} a year"
        f"{', more than on any other belt' if len(belts) > 1 else ''}. This is from "
        f"{counted(belt['sudden'], 'sudden failure')} on record, at {usage.words}."
    )
    text = f"Protect {_as_belt(belt['belt'])} from sudden damage"
    events = [1] * int(belt["sudden"])
    stake = at_stake(damage.max() * usage.per_year, events, study.settings.life.confidence)
    return (Action(text, f"{belt['belt']} sudden damage", stake, None, detail, kind="lead"),)


def _belts_table(costs: BeltCosts, currency: str) -> Table:
    units = {unit for _, unit in costs.belts}
    unit = f" ({units.pop()})" if len(units) == 1 and "" not in units else ""
    rate, level = f"({currency}/h)" if currency else "(per h)", percent(costs.confidence)
    columns = (
        Column("belt", "Belt", "text"),
        Column("length_m", "Length (m)", digits=4),
        Column("observed_cost_per_h", f"Observed {rate}"),
        Column("published_cost_per_h", f"Published {rate}"),
        Column("gradual", "Gradual failures", "count"),
        Column("sudden", "Sudden failures", "count"),
        Column("mttf_gradual", f"Mean gradual life{unit}"),
        Column("mttf_sudden", f"Mean sudden life{unit}"),
        Column("operating_time", f"Time run{unit}"),
        *(() if unit else (Column("unit", "Unit", "text"),)),
        Column("observed_cost_lower", f"Observed, {level} from {rate}"),
        Column("observed_cost_upper", f"Observed, {level} to {rate}"),
        Column("observed_planned_per_h", f"Planned changes {rate}"),
        Column("observed_unplanned_per_h", f"Unplanned changes {rate}"),
        Column("observed_unused_belt_per_h", f"Belt thrown away {rate}"),
    )
    return Table("belts", "Cost of each belt", lambda: costs.table, columns)
