"""Replacement and spares: when to change each part, what is due, and what to stock."""

from collections.abc import Iterable

from ....study.replacement.in_service import DECIDING
from ....study.study import Study, cached
from ...section import Section
from .back_test import back_test_section
from .due import due_section
from .grouping import together_section
from .policy import policy_section
from .spares import spares_section


def sections(study: Study) -> Iterable[Section]:
    # What is due is counted from today, so it is not kept with the rest.
    policy, together, *rest = _undated(study)
    return [section for section in (policy, together, due_section(study), *rest) if section]


@cached(*DECIDING, "spares")
def _undated(study: Study) -> tuple[Section | None, ...]:
    return (
        policy_section(study),
        together_section(study),
        spares_section(study),
        back_test_section(study),
    )
