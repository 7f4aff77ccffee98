"""The plant over time, and over a range of one segment's rates."""

import numpy as np
import pandas as pd

from ....availability.chain import MAX_STATES
from ....charts.availability.results import availability_heatmap, time_curve
from ....common.formatting import percent, quantity, with_unit
from ....study.availability.curves import (
    Curve,
    availability_curve,
    heatmap,
    heatmap_segment,
    plant_outlook,
    reliability_curve,
)
from ....study.availability.model import plant_model
from ....study.study import Study
from ...section import Chart, Column, KeyFigure, Section, Table
from .wording import availability_text, duration, without_flow

_TABLE_SIDE = 5


def time_section(study: Study) -> Section:
    model, outlook = plant_model(study), plant_outlook(study)
    days = outlook.mission >= 48
    mission = quantity(outlook.mission / 24, "days") if days else quantity(outlook.mission, "h")
    unit = "d" if days else "h"
    figures = [
        KeyFigure(
            f"No stop in {mission}",
            percent(outlook.reliability, 1),
            "reliability R(t)",
            "The chance that the plant runs all this time without a single stop.",
        ),
        KeyFigure("Mean time to first stop", duration(model, outlook.mttff), "from all sound"),
    ]
    if outlook.availability and outlook.published_mtbf and outlook.up_in_360_days:
        figures += [
            KeyFigure(
                f"Running after {mission}",
                availability_text(model, outlook.availability),
                "availability A(t)",
                "The chance that the plant is running at that moment, whatever happened before.",
            ),
            KeyFigure(
                "Days up in 360",
                quantity(outlook.up_in_360_days / 24, "d"),
                f"the published method's “MTBF”: {quantity(outlook.published_mtbf / 24, 'd')}",
                "Selvam and Mukhopadhyay call a rough sum of A(t) over 360 days the MTBF. It is "
                f"not a time between failures: that is {duration(model, model.steady.mtbf)}.",
            ),
        ]

    def frame(curve: Curve, name: str) -> pd.DataFrame:
        return pd.DataFrame({"time": model.in_unit(curve.times), name: curve.values})

    time = Column("time", with_unit("Time", model.unit))
    return Section(
        key="availability_time",
        page="availability",
        title="The plant over time",
        headline="Starting with everything sound, the plant has a "
        f"{percent(outlook.reliability, 1)} chance of running {mission} without a stop.",
        figures=tuple(figures),
        charts=(
            Chart(
                "Reliability R(t)",
                lambda: time_curve(model, reliability_curve(study), "Chance of no stop", unit),
                "The chance that the plant has not stopped at all.",
            ),
            Chart(
                "Availability A(t)",
                lambda: time_curve(
                    model, availability_curve(study), "Chance of running", unit, settles=True
                ),
                "The chance that the plant is running at that moment. The published method calls "
                "this reliability, but it counts a plant that stopped and was repaired.",
            ),
        ),
        tables=(
            Table(
                "plant_reliability",
                "Reliability over time",
                lambda: frame(reliability_curve(study), "reliability")[::5],
                (time, Column("reliability", "R(t)", "percent", 4)),
            ),
            Table(
                "plant_point_availability",
                "Availability over time",
                lambda: frame(curve := availability_curve(study), "availability")[::5].assign(
                    standard_error=curve.standard_error
                ),
                (time, Column("availability", "A(t)", "percent", 4)),
            ),
        ),
        findings=without_flow(study),
        method=(
            "R(t) makes the stopped states final. Until the first stop the segments do not affect "
            "each other, so it is exact for a plant of any size.",
            f"A(t) is the matrix exponential of the Markov model, for up to {MAX_STATES:,} states. "
            "Beyond that, or where a large model's repair times are very far apart, it is "
            "simulated, and the chart says so and shows the error.",
        ),
    )


def heatmap_chart(study: Study) -> Chart:
    model = plant_model(study)
    number = heatmap_segment(model, study.settings.plant.heatmap_segment)
    return Chart(
        "Heatmap",
        lambda: availability_heatmap(model, heatmap(model, number)),
        f"Plant availability as the rates of {model.layout.segments[number].label} run from a "
        "quarter of today's to four times. The other segments keep theirs.",
    )


def heatmap_section(study: Study) -> Section:
    model = plant_model(study)
    number = heatmap_segment(model, study.settings.plant.heatmap_segment)
    segment, coarse = model.layout.segments[number], heatmap(model, number, _TABLE_SIDE)
    levels = coarse.availability[1:4, 2]
    decimals = next((n for n in (2, 3) if levels[0] - levels[1] > 10.0 ** -(n + 2)), 4)
    halved, today, doubled = (percent(a, decimals) for a in levels)

    def build() -> pd.DataFrame:
        hours = model.unit_hours
        rates = {
            "segment": segment.key,
            "failure_rate": np.repeat(coarse.failure_rates, _TABLE_SIDE) * hours,
            "repair_rate": np.tile(coarse.repair_rates, _TABLE_SIDE) * hours,
        }
        return pd.DataFrame(rates | {"availability": coarse.availability.ravel()})

    columns = (
        Column("failure_rate", f"Failure rate ({model.per_unit})"),
        Column("repair_rate", f"Repair rate ({model.per_unit})"),
        Column("availability", "Plant availability", "percent", 4),
    )
    return Section(
        key="availability_heatmap",
        page="availability",
        title="Failure rate against repair rate",
        headline=f"Halving the failures of {segment.label}, or its repair time, takes the plant "
        f"from {today} to {halved}. Doubling either takes it to {doubled}.",
        charts=(heatmap_chart(study),),
        tables=(Table("plant_heatmap", "Values from the heatmap", build, columns),),
        findings=without_flow(study),
        method=(
            "Each cell is the exact long-run availability. It depends only on the failure rate "
            "divided by the repair rate, so equal colours lie along diagonals.",
        ),
    )
