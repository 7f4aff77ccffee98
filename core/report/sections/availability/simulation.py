"""The spread of a year's downtime, from simulated histories."""

import math

import numpy as np
import pandas as pd

from ....availability.simulation.histories import Progress
from ....charts.availability.results import simulated_years
from ....common.findings import Finding
from ....common.formatting import counted, money, number, percent, quantity, with_unit
from ....study.availability.model import PlantModel, plant_model
from ....study.availability.simulation import SimulationResult, simulate_plant
from ....study.cost.downtime_hour import downtime_cost
from ....study.study import Study
from ...section import Chart, Column, Insight, KeyFigure, Section, Table
from .wording import assumptions, without_flow, year_text

_YEARS = {0.1: "Good year (P10)", 0.5: "Typical year (P50)", 0.9: "Bad year (P90)"}
_Z = 1.96


def simulation_section(study: Study, progress: Progress | None = None) -> Section:
    model, result = plant_model(study), simulate_plant(study, progress)
    run, cost = result.simulation, downtime_cost(study)
    tonnes, currency = study.settings.plant.tonnes_per_hour, study.currency
    hours = {name: run.yearly_downtime(fraction) for fraction, name in _YEARS.items()}
    good, typical, bad = (quantity(value, "h") for value in hours.values())
    headline = (
        f"A typical year loses {typical}. One year in ten loses more than {bad}, and one in ten "
        f"less than {good}."
    )

    def loss(value: float) -> str:
        losses = [quantity(value * tonnes, "t")] if tonnes else []
        return " · ".join(losses + ([money(value * cost, currency)] if cost else []))

    def build() -> pd.DataFrame:
        frame = pd.DataFrame({"year": list(hours), "percentile": [round(100 * f) for f in _YEARS]})
        lost = np.array(list(hours.values()))
        return frame.assign(
            downtime_h=lost,
            tonnes=lost * (tonnes or np.nan),
            money=lost * (cost or np.nan),
            mean_availability=run.availability,
            standard_error=run.standard_error,
        )

    columns = (
        Column("year", "Year", "text"),
        Column("downtime_h", "Downtime (h)"),
        *([Column("tonnes", "Lost production (t)")] if tonnes else []),
        *([Column("money", with_unit("Loss", currency))] if cost else []),
    )
    histories, years = run.downtime.shape
    return Section(
        key="availability_simulation",
        page="availability",
        title="Good and bad years",
        headline=headline,
        figures=(
            *(
                KeyFigure(
                    name,
                    quantity(value, "h"),
                    loss(value),
                    f"{percent(share)} of years lose less than this.",
                )
                for share, (name, value) in zip(_YEARS, hours.items(), strict=True)
            ),
            KeyFigure(
                "Simulated availability",
                percent(run.availability, 2),
                f"± {number(100 * _Z * run.standard_error, 2)} points; "
                f"Markov {percent(model.steady.availability, 2)}",
                "The ± is the 95% error of the simulation itself. More histories shrink it.",
            ),
        ),
        charts=(
            Chart(
                "Simulated years",
                lambda: simulated_years(run),
                f"{histories:,} histories of {counted(years, 'year')}, from seed "
                f"{result.request.settings.seed}. The spread is chance alone, at these rates.",
            ),
        ),
        tables=(Table("plant_years", "Good and bad years", build, columns), _shapes(result)),
        findings=(*without_flow(study), *_verdicts(model, result), *result.findings),
        method=(
            assumptions(model)[0],
            "Conveyors have Weibull lives and lognormal repairs with the means of the "
            "Markov model. Their shapes are typed, fitted to the log, or else "
            "exponential. A repair or a replacement makes the conveyor as good as new.",
            "Conveyors start at the mix of ages of a plant that has long been running. A "
            "preventive replacement takes its track out, and is downtime if that stops the plant.",
            year_text(model),
        ),
        insights=(Insight(headline),),
    )


def _verdicts(model: PlantModel, result: SimulationResult) -> list[Finding]:
    run, without = result.simulation, result.without_replacement
    if without:
        saved = (run.availability - without.availability) * run.year
        error = _Z * math.hypot(run.standard_error, without.standard_error) * run.year
        effect = "avoids" if saved > 0 else "adds"
        message = (
            f"Preventive replacement {effect} {quantity(abs(saved), 'h')} of downtime a year "
            f"(± {quantity(error, 'h', 2)}), against running to failure."
        )
        return [Finding("info", message)]
    errors = abs(run.availability - model.steady.availability) / (run.standard_error or math.inf)
    if result.request.constant and errors < 3:
        message = (
            "With constant rates, the simulation agrees with the Markov model within its error."
        )
        return [Finding("info", message)]
    return []


def _shapes(result: SimulationResult) -> Table:
    def build() -> pd.DataFrame:
        request = result.request
        return pd.DataFrame(
            {"segment": segment.key, "beta": each.beta, "repair_sigma": each.repair_sigma}
            for segment, each in zip(request.layout.segments, request.behaviours, strict=True)
        )

    columns = (
        Column("segment", "Segment", "text"),
        Column("beta", "Weibull β", help="1 is a constant failure rate; above 1 is wear-out."),
        Column("repair_sigma", "Lognormal σ of repairs", help="Blank for exponential repairs."),
    )
    return Table("plant_shapes", "Shapes that were simulated", build, columns)
