"""Where the hours and the money of a stop log go."""

from functools import partial

from ....common.findings import Finding
from ....common.formatting import counted, money, percent, quantity
from ....downtime.pareto import vital_few
from ....study.data.understood import stop_noun
from ....study.downtime.pareto import HOURS_PER_YEAR, Downtime
from ....study.downtime.stop_log import record_spans
from ...section import KeyFigure, Section
from .actions import pareto_actions, pareto_insights
from .charts import pareto_charts
from .tables import downtime_tables
from .wording import KINDS, PLURALS, lead_sentence, view_amount

_SHORTEST_FOR_YEARLY = HOURS_PER_YEAR / 4


def pareto_section(view: Downtime) -> Section:
    section = partial(
        Section,
        "downtime",
        "downtime",
        f"Downtime of {view.asset}" if view.asset else "Downtime",
        tables=downtime_tables(view),
        findings=_findings(view),
        method=_method(view),
    )
    if view.asset and not view.total["logged_stops"]:
        return section(f"{view.asset} has no stop on record.")
    if not view.total["stops"]:
        return section("No stop is left: all of them are planned work or delays.")
    plant = view.whole_plant
    return section(
        _headline(view),
        figures=_figures(view),
        charts=pareto_charts(view),
        summary=tuple(f for f in _figures(plant) if f.label not in ("MTBF", "MTTR")),
        insights=pareto_insights(plant),
        actions=pareto_actions(plant),
    )


def _headline(view: Downtime) -> str:
    by = view.groupings[0]
    lead = lead_sentence(view, by)
    whole = view_amount(view, view.total[view.measure])
    if lead is None:
        stops = counted(view.total["stops"], stop_noun(view.study))
        size = (
            f", {whole} in all" if view.measure != "stops" and view.total[view.measure] > 0 else ""
        )
        return f"{view.asset or 'The log'} has {stops}{size}."
    ranked = view.ranked(by)
    few = vital_few(ranked)
    if len(ranked) >= 4 and 1 < few < len(ranked):
        share = percent(min(1.0, ranked["cumulative"][few - 1]))
        lead += f" The top {few:,} of {len(ranked):,} {PLURALS[by]} make up {share}."
    return f"{view.asset} only. {lead}" if view.asset else lead


def _figures(view: Downtime) -> tuple[KeyFigure, ...]:
    total, cash = view.total, partial(money, currency=view.study.currency)
    covered = view.log.hours_covered
    years = covered / HOURS_PER_YEAR if covered >= _SHORTEST_FOR_YEARLY and not view.asset else 0
    noun = f"{stop_noun(view.study)}s"
    starts, log = view.study.records.stops["start"], view.log
    has_strays = years and not starts.dropna().between(log.opened, log.closed).all()
    a_year = f"a year, {log.opened:%Y} to {log.closed:%Y}" if has_strays else "a year"
    only_failures = total["failures"] == total["stops"] > 1
    failures = "all counted as failures" if only_failures else counted(total["failures"], "failure")
    if "failures" in view.study.held:
        failures = "failures not yet known"
    figures = [KeyFigure(noun.capitalize(), f"{total['stops']:,.0f}", failures)]
    if "hours" in view.measures:
        yearly = f"{quantity(total['hours'] / years, 'h')} {a_year}" if years else ""
        about = "Added up over the assets, so two assets down for an hour count as two hours."
        figures.append(KeyFigure("Asset downtime", quantity(total["hours"], "h"), yearly, about))
    if "cost" in view.measures:
        yearly = f"{cash(total['cost'] / years)} {a_year}" if years else ""
        figures.append(KeyFigure(f"Cost of {noun}", cash(total["cost"]), yearly, _cost_basis(view)))
    if "hours" in view.study.held and view.has("hours"):
        return tuple(figures)  # these would be of some assets only
    if total["mtbf_h"] > 0:
        about = "Mean time between failures: calendar hours not stopped, divided by failures."
        note = "on working time" if view.has("operating_h") else "on calendar time"
        note = f"per asset, {note}" if len(view.assets) > 1 and not view.asset else note
        figures.append(KeyFigure("MTBF", quantity(total["mtbf_h"], "h"), note, about))
    if total["mttr_h"] >= 0:
        about = "Mean time to repair: the mean downtime of a failure, waiting included."
        figures.append(KeyFigure("MTTR", quantity(total["mttr_h"], "h"), "per failure", about))
    return tuple(figures)


def _cost_basis(view: Downtime) -> str:
    if not view.has("lost_production"):
        return "The costs in the log."
    rate = money(view.cost_per_hour, view.study.currency)
    logged = "The costs in the log, plus" if view.has("logged_cost") else "Only"
    return f"{logged} lost production at {rate} for every hour that any asset was down."


def _findings(view: Downtime) -> tuple[Finding, ...]:
    settings, total = view.study.settings.downtime, view.total
    notes, gaps = [], []
    if "hours" in view.study.held:
        notes.append("Hours wait for your answer, so this page works without them.")
    elif "hours" not in view.measures:
        has = "counts and cost" if "cost" in view.measures else "counts"
        notes.append(f"The log gives no downtime, so this page works on {has}.")
    elif untimed := total["stops"] - total["timed"]:
        text = f"No downtime is given for {counted(untimed, 'stop')}: hours leave them out."
        # Beyond a tenth, the missing hours could change the ranking.
        gaps.append(Finding("warning" if untimed > total["stops"] / 10 else "info", text))
    if view.measure == "cost" and view.has("lost_production"):
        notes.append(f"Cost: {_cost_basis(view)} That overstates it where a standby takes over.")
    if view.log.kinds == ("failure",) and "category" in view.log.groupings:
        notes.append(
            "Every stop counts as a failure. If some categories are planned work or delays, class "
            "them on the Data page: MTBF and the trend depend on it."
        )
    if left_out := total["logged_stops"] - total["stops"]:
        notes.append(f"Left out as planned work or delays: {counted(left_out, 'stop')}.")
    spans = record_spans(view.study, settings.record_span)
    return (*gaps, *(Finding("info", note) for note in notes), *spans.findings)


def _method(view: Downtime) -> tuple[str, ...]:
    log = view.log
    period = (
        f"The log runs from {log.opened:%Y-%m-%d} to {log.closed:%Y-%m-%d}. A year is "
        f"{HOURS_PER_YEAR:,.0f} h, which allows for leap years."
        if log.opened is not None
        else "The log has no dates, so it gives no MTBF, months or trend."
    )
    included = ", ".join(KINDS[name] for name in view.classes if name != "open")
    return (
        f"{period} Totals include {included}. Rows of one "
        "asset that overlap or touch count as one stop; the Data page lists them.",
        "MTBF is an asset's calendar hours on record, less all its downtime, divided by its "
        "failures. For an asset that does not run round the clock, the MTBF in operating hours is "
        "shorter. MTTR is the mean downtime of the failures that have one. Neither counts planned "
        "work or delays as failures.",
        "The jack-knife plot has logarithmic axes, so equal downtime lies along a diagonal. Its "
        "lines are the mean number of failures per group and the mean time to repair.",
    )
