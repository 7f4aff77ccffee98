"""Phrases that several of the page's views share."""

from ....common.findings import Finding
from ....common.formatting import number, percent, quantity
from ....study.availability.flow import has_flow
from ....study.availability.model import PlantModel
from ....study.study import Study


def availability_text(model: PlantModel, value: float) -> str:
    """With the digits that its source can bear."""
    return percent(value, (1 if model.evidence else 2) + (model.steady.availability > 0.99))


def duration(model: PlantModel, hours: float) -> str:
    return quantity(model.in_unit(hours), model.unit)


def year_text(model: PlantModel) -> str:
    basis = (
        "the calendar less the planned stops and delays in the log"
        if model.evidence
        else "the hours for which the plant is meant to run"
    )
    return f"A year is {number(model.year, 4)} h: {basis}."


def without_flow(study: Study) -> tuple[Finding, ...]:
    message = "These figures leave out the plant's stockpiles, capacities and shared crews."
    return (Finding("warning", message),) if has_flow(study) else ()


def assumptions(model: PlantModel) -> tuple[str, ...]:
    during_stop = {
        "pause": "While the plant is stopped nothing else fails, and only the segment that stopped "
        "it is repaired, as in Selvam and Mukhopadhyay's model.",
        "run_on": "Each segment runs, fails and is repaired whatever the others do, also while the "
        "plant is stopped.",
    }
    return (
        "The plant runs when every segment has the tracks that it requires. A track stops when any "
        "of its conveyors does. " + during_stop[model.layout.during_stop],
        "Failure and repair rates are constant, and the tracks of a segment are alike. A cold "
        "standby cannot fail while it waits, and takes over at once. Each segment has its own "
        "repair crews, and a crew works on one track at a time.",
        f"Availability counts failures only, not planned stops. {year_text(model)}",
    )
