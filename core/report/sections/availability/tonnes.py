"""What the line delivers, with its capacities, stockpiles and shared crews."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ....availability.flow.histories import Progress
from ....availability.flow.output import standard_error
from ....charts.availability import tonnes as charts
from ....common.findings import Finding
from ....common.formatting import listed, money, percent, quantity, span
from ....life.bounds.base import central_range
from ....study.availability.flow import (
    Throughput,
    flow_lacks,
    plant_throughput,
    segment_losses,
    stockpile_curves,
    unthrottled_gain,
)
from ....study.availability.model import PlantModel, plant_model
from ....study.cost.downtime_hour import downtime_cost
from ....study.study import Study
from ...section import Action, Chart, Column, Estimate, Insight, KeyFigure, Section, Table
from .wording import year_text

_TITLE = "Tonnes a year"
_EFFICIENCY_HELP = (
    "Tonnes delivered, over the tonnes at the full rate in the hours meant for running."
)
_ABOUT_EQUAL = 0.9  # of the largest loss


def throughput_section(study: Study, progress: Progress | None = None) -> Section:
    if lack := flow_lacks(study):
        headline = "The tonnes cannot be worked out yet."
        left_out = "Availability leaves out the stockpiles, capacities and shared crews."
        insights = (Insight(left_out, doubt=True),)
        return Section(
            "throughput", "availability", _TITLE, headline, findings=(lack,), insights=insights
        )
    model, result = plant_model(study), plant_throughput(study, progress)
    flow, segments = result.flow, segment_losses(result)
    efficiency = result.output.efficiency
    headline = (
        f"The plant delivers {quantity(efficiency * flow.full_tonnes, 't')} a year, "
        f"{percent(efficiency, 1)} of what it would at {quantity(flow.line.rate, 't/h', 4)}."
        f"{_blame(segments)}"
    )
    figures = _figures(study, model, result)
    curves = cache(lambda: stockpile_curves(result, progress))
    sizes = Chart(
        "Stockpile size",
        lambda: charts.stockpile_curves(curves()),
        "Each stockpile in turn, with the others as they are. A dotted line is what an endless "
        "one would give.",
    )
    return Section(
        key="throughput",
        page="availability",
        title=_TITLE,
        headline=headline,
        figures=figures,
        charts=(
            Chart(
                "Loss by segment",
                lambda: charts.loss_bars(segments),
                "The tonnes that each segment is to blame for, and its share of the loss.",
            ),
            *([sizes] if flow.stockpiles else []),
            Chart(
                "Starved and blocked",
                lambda: charts.idle_bars(segments),
                "In the order of the line. A segment is starved when nothing reaches it, and "
                "blocked when nothing can leave it.",
            ),
            Chart(
                "Single years",
                lambda: charts.year_bars(
                    result.years * flow.full_tonnes, efficiency * flow.full_tonnes
                ),
                "How years differ by chance alone, at these rates.",
            ),
        ),
        tables=(
            _plant_table(result),
            Table(
                "flow_segments", "Segments, in the order of the line", lambda: segments, _SEGMENTS
            ),
            *(
                [Table("stockpile_sizes", "Stockpile sizes", curves, _SIZES)]
                if flow.stockpiles
                else []
            ),
        ),
        findings=(*_too_small(result), *flow.findings, *model.findings),
        method=_method(model, result),
        summary=figures[:3],
        insights=(Insight(headline, 0.95),),
        actions=_widening(result, downtime_cost(study)),
    )


def _blame(segments: pd.DataFrame) -> str:
    shares = segments.set_index("label")["loss_share"].sort_values(ascending=False)
    worst = shares[shares >= _ABOUT_EQUAL * shares.iloc[0]]
    if len(shares) == 1 or not shares.iloc[0]:
        return ""
    if len(worst) == 1:
        return f" {worst.index[0]} holds it back most, with {percent(worst.iloc[0])} of the loss."
    return f" {listed(worst.index, 3)} hold it back about equally."


def _figures(study: Study, model: PlantModel, result: Throughput) -> tuple[KeyFigure, ...]:
    flow, efficiency = result.flow, result.output.efficiency
    full, level = flow.full_tonnes, percent(flow.confidence)
    low, high = (bound * full for bound in result.interval)
    lost, cost = 1 - efficiency, downtime_cost(study)
    worth = money(lost * flow.year * cost, study.currency) if cost else ""
    bad, good = (bound * full for bound in central_range(result.years, flow.confidence))
    source = "the rates from the log" if model.factors else "the simulation, at the rates given"
    digits = 3 if high - low > 0.02 * high else 4
    return (
        KeyFigure(
            "Tonnes a year",
            quantity(efficiency * full, "t", digits),
            f"likely {span(low, high, 't', digits)}"
            + ("" if model.factors else ", if the rates hold"),
            f"The long-run mean. Its likely range ({level}) allows for the error of {source}.",
        ),
        KeyFigure(
            "Efficiency",
            percent(efficiency, 1),
            f"of {quantity(full, 't')} at the full rate",
            _EFFICIENCY_HELP,
        ),
        KeyFigure(
            "Lost a year",
            quantity(lost * full, "t"),
            worth or f"{quantity(lost * flow.year, 'h')} at the full rate",
        ),
        KeyFigure(
            "A bad year",
            quantity(bad, "t"),
            f"a good one {quantity(good, 't')}",
            f"{level} of years lie between the two, at these rates.",
        ),
    )


def _too_small(result: Throughput) -> list[Finding]:
    line, short = result.flow.line, result.output.shortfalls
    names = listed(name for name, own in zip(result.flow.labels, short, strict=True) if own)
    message = (
        f"With every track sound, {names} can pass only {quantity(line.top_rate, 't/h', 4)}. That "
        f"alone loses {quantity(short.sum() * result.flow.full_tonnes, 't')} a year."
    )
    return [Finding("warning", message)] if names else []


def _widening(result: Throughput, hour_cost: float | None) -> tuple[Action, ...]:
    flow = result.flow
    stations = zip(flow.labels, flow.line.stations, strict=True)
    if not (small := [name for name, each in stations if flow.line.passes(each) < flow.line.rate]):
        return ()
    gained = unthrottled_gain(result)
    reach = ndtri((1 + flow.confidence) / 2) * standard_error(gained)
    hours = flow.year * (gained.mean() + np.array([0, -reach, reach]))
    action = Action(
        f"Raise the capacity of {listed(small, 3)} to {quantity(flow.line.rate, 't/h', 4)}",
        "Capacity",
        Estimate(*hours * hour_cost) if hour_cost else None,
        Estimate(*hours),
        f"With every track sound, the line passes {quantity(flow.line.top_rate, 't/h', 4)}. "
        "This is before the cost of the change.",
        tonnes=Estimate(*hours * flow.line.rate),
    )
    return (action,)


def _plant_table(result: Throughput) -> Table:
    def build() -> pd.DataFrame:
        flow, output = result.flow, result.output
        shares = {
            "tonnes_per_year": output.efficiency,
            "tonnes_lower": result.interval[0],
            "tonnes_upper": result.interval[1],
            "lost_tonnes_per_year": 1 - output.efficiency,
        }
        years = central_range(result.years, flow.confidence)
        shares |= dict(zip(("bad_year_tonnes", "good_year_tonnes"), years, strict=True))
        row = {key: share * flow.full_tonnes for key, share in shares.items()}
        row |= {"efficiency": output.efficiency, "standard_error": output.standard_error}
        return pd.DataFrame([row | {"hours_per_year": flow.year}])

    columns = (
        Column("tonnes_per_year", "Tonnes a year", digits=4),
        Column("tonnes_lower", "Lower bound (t)", digits=4),
        Column("tonnes_upper", "Upper bound (t)", digits=4),
        Column("efficiency", "Efficiency", "percent", help=_EFFICIENCY_HELP),
        Column("lost_tonnes_per_year", "Lost (t a year)"),
        Column("bad_year_tonnes", "Bad year (t)"),
        Column("good_year_tonnes", "Good year (t)"),
    )
    return Table("throughput", "The whole line", build, columns)


_SEGMENTS = (
    Column("label", "Segment", "text"),
    Column("capacity_tph", "Passes (t/h)", digits=4, help="With every track sound."),
    Column("lost_tonnes_per_year", "To blame for (t a year)"),
    Column("loss_share", "Share of the loss", "percent", 2),
    Column("down_h_per_year", "Down (h a year)"),
    Column("starved_h_per_year", "Starved (h a year)"),
    Column("blocked_h_per_year", "Blocked (h a year)"),
)
_SIZES = (
    Column("stockpile", "Stockpile", "text"),
    Column("tonnes", "Size (t)", digits=4, help="Blank for an endless one."),
    Column("tonnes_per_year", "Tonnes a year", digits=4),
    Column("efficiency", "Efficiency", "percent"),
    Column("gain_tonnes_per_year", "Against today (t a year)", digits=2),
)


def _method(model: PlantModel, result: Throughput) -> tuple[str, ...]:
    line, size = result.flow.line, result.output.size
    standing = {
        "pause": "A segment with no flow cannot fail, and is repaired only if it is down itself.",
        "run_on": "Segments fail and are repaired whether or not material flows.",
    }
    crews = (
        " Shared crews go first to the repairs that cost flow, in the order of failure, and "
        "leave a standby's repair to do so."
    )
    return (
        "Material flows at the least that the segments between two stockpiles can pass. A segment "
        "with no capacity passes the plant's rate while it has the tracks that it requires. Only "
        "one with more capacity than that can catch up and refill a stockpile.",
        f"{standing[line.during_stop]} Failure rates are constant. Repair times are lognormal "
        "where a log or a typed σ gives their spread, and else exponential."
        f"{crews * bool(line.pools)}",
        "A loss is put down to the segment that limited the flow. A stop that a stockpile covered "
        "costs nothing, and one that fell in time which would have been lost anyway passes to the "
        "segment that emptied or filled the stockpile.",
        f"The figures come from {size.histories:,} simulated histories of "
        f"{quantity(size.periods * size.hours / 24, 'd')}, from seed {size.seed}. Planned stops "
        f"are taken to stop the whole line. {year_text(model)}",
    )
