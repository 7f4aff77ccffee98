"""A progress bar that shows only if there is something to wait for."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from streamlit.delta_generator import DeltaGenerator

from core.study import Study
from core.study.availability.changes import plant_plan
from core.study.availability.flow import counts_tonnes


@contextmanager
def simulating(where: DeltaGenerator) -> Iterator[Callable[[float], None]]:
    place = where.empty()

    def progress(fraction: float) -> None:
        place.progress(min(fraction, 1.0), "Simulating")

    try:
        yield progress
    finally:
        place.empty()


def simulate_ahead(study: Study, where: DeltaGenerator) -> None:
    """Run what a report will need, where it can be watched. The report tells of any failure."""
    with simulating(where) as progress, suppress(Exception):
        if counts_tonnes(study):
            plant_plan(study, progress)
