"""The sections of the Availability page, one for each of its views."""

from collections.abc import Iterator

from ....common.findings import Finding, InputError
from ....study.availability.arrangement import arrangement
from ....study.availability.flow import has_flow
from ....study.availability.model import LogLacksError, plant_model
from ....study.availability.outline import has_plant, plant_outline
from ....study.study import Study
from ...section import Insight, Section
from .changes import changes_section
from .curves import heatmap_section, time_section
from .fleet.machines_up import machines_up_section
from .fleet.months import months_section
from .fleet.overall import fleet_section
from .layout import layout_section
from .rates import rates_section
from .simulation import simulation_section
from .summary import summary_section
from .tonnes import throughput_section


def blocked_section(study: Study) -> Section | None:
    """What the study lacks for a model, or None where it has one."""
    try:
        plant_model(study)
    except InputError as error:
        lacks = isinstance(error, LogLacksError)
        return Section(
            key="availability",
            page="availability",
            title="Availability",
            headline="Availability cannot be worked out yet.",
            findings=(
                Finding("warning" if lacks else "error", str(error)),
                *plant_outline(study).findings,
            ),
            # The Overview itself says what waits for an answer.
            insights=()
            if study.held
            else (Insight(f"Availability is not known. {error}", doubt=True),),
        )
    return None


def sections(study: Study) -> Iterator[Section]:
    if fleet := fleet_section(study):
        yield fleet
    is_fleet = fleet and (arrangement(study).kind == "fleet" or study.records.layout.empty)
    if not is_fleet and has_plant(study):
        yield from _line_sections(study)
    yield from filter(None, (months_section(study), machines_up_section(study)))


def _line_sections(study: Study) -> Iterator[Section]:
    if blocked := blocked_section(study):
        yield blocked
        return
    if has_flow(study):
        yield throughput_section(study)
    yield summary_section(study)
    yield changes_section(study)
    if rates := rates_section(study):
        yield rates
    yield layout_section(study)
    yield time_section(study)
    yield heatmap_section(study)
    if study.settings.plant.simulation.in_reports:
        try:
            yield simulation_section(study)
        except InputError as error:
            refusal = (Finding("error", str(error)),)
            key, title = "availability_simulation", "Good and bad years"
            yield Section(key, "availability", title, "No result.", findings=refusal)
