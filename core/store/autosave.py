"""Keeps one tab's work saved, without ever writing over what another tab saved."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self

from ..study.workspace import Workspace
from .errors import ConflictError, MissingStudyError
from .naming import name_from

if TYPE_CHECKING:
    from .studies import Studies, StudyEntry


@dataclass
class Autosave:
    """What this tab last read or wrote. `entry` is None until there is something to keep."""

    entry: "StudyEntry | None" = None
    saved: Workspace = field(default_factory=Workspace)

    @classmethod
    def open(cls, studies: "Studies", study_id: str) -> Self:
        entry, study = studies.open(study_id)
        return cls(entry, Workspace(study, studies.example_edits(study_id)))

    def is_behind(self, work: Workspace) -> bool:
        return work is not self.saved and _content(work) != _content(self.saved)

    def save(self, studies: "Studies", work: Workspace) -> str | None:
        """Save. Where the work had to go to a new study, return the words that say so."""
        remark = None
        if self.entry is None:
            self.entry = studies.find(work.own, work.example_edits) or studies.create(
                work.own, name_from([file.name for file in work.own.files]), work.example_edits
            )
        else:
            try:
                self.entry = studies.save(self.entry, work.own, work.example_edits)
            except (ConflictError, MissingStudyError) as error:
                name = f"{self.entry.label} (from another tab)"
                self.entry = studies.create(work.own, name, work.example_edits)
                remark = f"{error} Nothing is lost: your version is saved as “{self.entry.name}”."
        if self.entry.file_names and not self.entry.name:
            self.rename(studies, name_from(self.entry.file_names))
        self.saved = work
        return remark

    def rename(self, studies: "Studies", name: str) -> None:
        """Name the study. One that was never saved, or has been deleted, is saved first."""
        try:
            if self.entry:
                self.entry = replace(self.entry, name=studies.rename(self.entry.id, name))
                return
        except MissingStudyError:
            pass
        self.entry = studies.create(self.saved.own, name, self.saved.example_edits)


def _content(work: Workspace) -> tuple[Any, ...]:
    edits = {example: values for example, values in work.example_edits.items() if values}
    return work.own.files, work.own.settings.to_dict(), edits
