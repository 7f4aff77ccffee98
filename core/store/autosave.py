"""Keeps one tab's study saved, without ever writing over what another tab saved."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from ..study.study import Study
from .errors import ConflictError, MissingStudyError

if TYPE_CHECKING:
    from .studies import Studies, StudyEntry


@dataclass
class Autosave:
    """What this tab last read or wrote. `entry` is None until there is something to keep."""

    entry: "StudyEntry | None" = None
    saved: Study = field(default_factory=Study)

    def is_behind(self, study: Study) -> bool:
        if study is self.saved:
            return False
        same_settings = study.settings.to_dict() == self.saved.settings.to_dict()
        return not (same_settings and study.files == self.saved.files)

    def save(self, studies: "Studies", study: Study) -> str | None:
        """Save. Where the work had to go to a new study, return the words that say so."""
        remark = None
        try:
            self.entry = studies.save(self.entry, study) if self.entry else studies.create(study)
        except (ConflictError, MissingStudyError) as error:
            label = self.entry.label if self.entry else ""
            self.entry = studies.create(study, f"{label} (from another tab)")
            remark = (
                f"{error} So that nothing is lost, your version is saved as “{self.entry.name}”."
            )
        self.saved = study
        return remark

    def rename(self, studies: "Studies", name: str) -> None:
        """Name the study. One that was never saved, or has been deleted, is saved first."""
        try:
            if self.entry:
                self.entry = replace(self.entry, name=studies.rename(self.entry.id, name))
                return
        except MissingStudyError:
            pass
        self.entry = studies.create(self.saved, name)
