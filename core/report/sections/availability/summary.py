"""How much of the time the plant runs, and which segment holds it back."""

import pandas as pd
import plotly.graph_objects as go

from ....charts.availability.results import MOST_BARS, downtime_bars
from ....common.formatting import counted, listed, money, number, percent, quantity, with_unit
from ....study.availability.changes import conveyor_ranking, segment_ranking
from ....study.availability.curves import plant_outlook
from ....study.availability.flow import counts_tonnes
from ....study.availability.model import PlantModel, plant_model
from ....study.availability.outline import lost_rows
from ....study.availability.rates import segment_table
from ....study.cost.downtime_hour import downtime_cost
from ....study.study import Study
from ...section import Chart, Column, Insight, KeyFigure, Section, Table
from .wording import assumptions, availability_text, duration

_FEW_FAILURES = 10
_AVAILABILITY_HELP = "The share of the time meant for running in which no failure stops the plant."


def summary_section(study: Study) -> Section:
    model = plant_model(study)
    steady, segments = model.steady, model.layout.segments
    worst = int(steady.burdens.argmax())
    runs = (
        f"The plant runs {availability_text(model, steady.availability)} of the time, and loses "
        f"{quantity(steady.unavailability * model.year, 'h')} a year to failures."
    )
    blame = (
        f"{segments[worst].label} holds it back most, with "
        f"{percent(steady.downtime_shares[worst])} of that downtime."
    )
    headline = f"{runs} {blame}" if len(segments) > 1 else runs
    in_tonnes = counts_tonnes(study)
    figures = _figures(study, model)
    ungrouped = _is_ungrouped(model)
    assets = "both" if len(segments) == 2 else f"all {len(segments):,}"
    shown = f"With {assets} assets in series, t{headline[1:]}" if ungrouped else headline
    if in_tonnes:
        shown = (
            "If every stop of a segment stopped it all, the plant would run "
            f"{availability_text(model, steady.availability)} of the time. The tonnes a year "
            "allow for its stockpiles, capacities and shared crews."
        )
    said = () if in_tonnes else (Insight(headline, 0.6 if ungrouped else 0.9),)
    return Section(
        key="availability",
        page="availability",
        title="Availability",
        headline=shown,
        figures=figures,
        charts=_charts(study, model),
        tables=(_plant_table(study, model), _segment_table(model)),
        findings=model.findings,
        method=(
            *assumptions(model),
            "The figures are the exact long-run solution of the Markov model that the layout "
            "generates. A stop belongs to the segment that caused it.",
        ),
        summary=() if in_tonnes else _for_managers(study, model),
        insights=(*said, *_doubts(study, model, ungrouped and not in_tonnes)),
    )


def _is_ungrouped(model: PlantModel) -> bool:
    """Several assets, each still in the segment of its own that it starts in."""
    return len(model.outlines) > 1 and all(
        len(each.conveyors) == each.tracks == 1 and not each.in_table for each in model.outlines
    )


def _doubts(study: Study, model: PlantModel, ungrouped: bool) -> list[Insight]:
    doubts = []
    if ungrouped:
        doubts.append(
            f"Availability assumes that any of the {len(model.outlines):,} assets stops the whole "
            "plant. If some have a standby or work apart, it is higher."
        )
    if lost_rows(study):
        doubts.append("A segment of the layout could not be read, so availability is too high.")
    if model.unplaced:
        doubts.append(
            f"Availability leaves out the stops of {counted(len(model.unplaced), 'asset')} that "
            f"the layout has no place for: {listed(model.unplaced, 3)}."
        )
    if model.evidence and model.factors and model.evidence.totals.stops < _FEW_FAILURES:
        stops = counted(model.evidence.totals.stops, "plant stop")
        doubts.append(f"Availability rests on only {stops}, so it is rough.")
    return [Insight(text, doubt=True) for text in doubts]


def _availability_figure(model: PlantModel, likely: str) -> KeyFigure:
    value = availability_text(model, model.steady.availability)
    return KeyFigure("Plant availability", value, likely or "in the long run", _AVAILABILITY_HELP)


def _figures(study: Study, model: PlantModel) -> tuple[KeyFigure, ...]:
    steady, cost = model.steady, downtime_cost(study)
    hours, tonnes = steady.unavailability * model.year, study.settings.plant.tonnes_per_hour
    likely = ""
    if model.availability_interval:
        low, high = (availability_text(model, bound) for bound in model.availability_interval)
        likely = f"{percent(model.confidence)} interval {low} to {high}"
    losses = [quantity(hours * tonnes, "t")] if tonnes else []
    losses += [money(hours * cost, study.currency)] if cost is not None else []
    losses = [] if counts_tonnes(study) else losses
    figures = [
        _availability_figure(model, likely),
        KeyFigure(
            "Downtime a year",
            quantity(hours, "h"),
            " · ".join(losses) or f"in {number(model.year / steady.mtbf, 2)} stops",
        ),
        KeyFigure(
            "Plant MTBF",
            duration(model, steady.mtbf),
            f"{duration(model, steady.mean_up_time)} running, "
            f"{duration(model, steady.mean_down_time)} stopped",
            "Mean time between failures: from the start of one plant stop to that of the next.",
        ),
    ]
    if model.evidence:
        totals = model.evidence.totals
        observed = KeyFigure(
            "Observed in the log",
            availability_text(model, totals.availability),
            f"{counted(totals.stops, 'plant stop')} in {quantity(totals.period / 24, 'd')}",
            "Running hours over running and failed hours, read from the log with this layout.",
        )
        figures.insert(1, observed)
    return tuple(figures)


def _for_managers(study: Study, model: PlantModel) -> tuple[KeyFigure, ...]:
    steady, cost = model.steady, downtime_cost(study)
    bounds = [availability_text(model, bound) for bound in model.availability_interval or ()]
    hours = steady.unavailability * model.year
    figures = [
        _availability_figure(model, f"likely {' to '.join(bounds)}" if bounds else ""),
        KeyFigure("Lost to failures", quantity(hours, "h"), "a year"),
    ]
    if cost is not None:
        lost = money(hours * cost, study.currency)
        figures.append(KeyFigure("Lost production", lost, "a year"))
    return tuple(figures)


def _charts(study: Study, model: PlantModel) -> tuple[Chart, ...]:
    segments = model.layout.segments

    def by_segment() -> go.Figure:
        ranking = segment_ranking(study)
        names = [segments[number].label for number in ranking.index]
        return downtime_bars(names, ranking["downtime"] * model.year, ranking["share"])

    def by_conveyor() -> go.Figure:
        ranking = conveyor_ranking(study)
        names = list(ranking["conveyor"])
        return downtime_bars(names, ranking["downtime"] * model.year, ranking["share"])

    def caption(kind: str, count: int) -> str:
        worst = f" The worst {MOST_BARS} of {count:,} are shown." if count > MOST_BARS else ""
        return f"The plant downtime that each {kind} causes, and its share of the total.{worst}"

    charts = [Chart("By segment", by_segment, caption("segment", len(segments)))]
    if any(len(segment.conveyors) > 1 for segment in segments):
        count = sum(len(segment.conveyors) for segment in segments)
        charts.append(Chart("By conveyor", by_conveyor, caption("conveyor", count)))
    return tuple(charts)


def _plant_table(study: Study, model: PlantModel) -> Table:
    def build() -> pd.DataFrame:
        steady, evidence = model.steady, model.evidence
        lower, upper = model.availability_interval or (None, None)
        row = {
            "availability": steady.availability,
            "availability_lower": lower,
            "availability_upper": upper,
            "observed_availability": evidence.totals.availability if evidence else None,
            "mtbf": model.in_unit(steady.mtbf),
            "mean_up_time": model.in_unit(steady.mean_up_time),
            "mean_down_time": model.in_unit(steady.mean_down_time),
            "mttff": model.in_unit(plant_outlook(study).mttff),
            "unit": model.unit,
            "downtime_h_per_year": steady.unavailability * model.year,
        }
        return pd.DataFrame([row])

    from_log = (
        Column("availability_lower", "Lower bound", "percent", 4),
        Column("availability_upper", "Upper bound", "percent", 4),
        Column("observed_availability", "Observed", "percent", 4),
    )
    columns = (
        Column("availability", "Availability", "percent", 4),
        *(from_log if model.evidence else ()),
        Column("mtbf", with_unit("MTBF", model.unit), digits=4),
        Column("mean_up_time", with_unit("Mean up time", model.unit), digits=4),
        Column("mean_down_time", with_unit("Mean stop", model.unit)),
        Column("mttff", with_unit("Mean time to first stop", model.unit), digits=4),
        Column("downtime_h_per_year", "Downtime (h a year)"),
    )
    return Table("availability", "The whole plant", build, columns)


def _segment_table(model: PlantModel) -> Table:
    def build() -> pd.DataFrame:
        return segment_table(model).sort_values("downtime_share", ascending=False, kind="stable")

    columns = (
        Column("segment", "Segment", "text"),
        Column("name", "Name", "text"),
        Column("downtime_share", "Share of downtime", "percent"),
        Column("downtime_h_per_year", "Downtime (h a year)"),
        Column("stops_per_year", "Plant stops a year"),
        Column(
            "mtbf", with_unit("MTBF", model.unit), help="Running time per failure of one track."
        ),
        Column("mttr", with_unit("MTTR", model.unit), help="Mean time to repair."),
        Column("rates_from", "Rates from", "text"),
    )
    return Table("plant_segments", "Segments, ranked by downtime", build, columns)
