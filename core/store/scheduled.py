"""`wearline update`: add exports to a saved study, and publish, with no one at the screen.

Saving is one transaction and publishing another. Each is skipped where it has been done, so a run
that was killed, or is repeated, ends as a single whole run would.
"""

import os
import tomllib
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from ..common.findings import InputError, is_question
from ..common.formatting import listed
from ..logs.source import SourceFile
from ..report.catalog import build_report
from ..report.section import Report
from ..study.editions.update import Update
from ..study.study import Study
from .access import Hosting
from .database import Database
from .errors import ConflictError
from .following import Contents, Following
from .hosting_settings import checked_hosting, read_toml
from .studies import Studies, StudyEntry
from .study_file import is_study_file

_TRIES = 3
_USUAL_ADDRESS = "http://localhost:8501"


def run_update(name: str, files: Sequence[SourceFile], publish: bool) -> str:
    """What was done, in lines for a log."""
    hosting = _hosting()
    if isinstance(hosting.database, Path) and not hosting.database.exists():
        raise InputError(
            f"There is no database at {hosting.database}. Save a study in the dashboard first, or "
            "set WEARLINE_DATA_DIR or WEARLINE_DATABASE_URL as for the dashboard."
        )
    if whole := [file.name for file in files if is_study_file(file.data)]:
        raise InputError(f"{whole[0]} is a study file. Give the exports themselves.")
    with closing(Database(hosting.database)) as database:
        studies = Studies(database)
        entry, study, lines = _added(studies, _named(studies, name).id, files)
        report = build_report(study)
        found = (*report.findings, *(f for section in report.sections for f in section.findings))
        asked = [f.message for f in dict.fromkeys(found) if is_question(f) or f.level == "error"]
        if asked and publish:
            raise InputError(
                f"{' '.join(lines)} Nothing was published. Answer this in the dashboard first: "
                f"{asked[0]}"
            )
        lines += [f"To answer in the dashboard: {message}" for message in asked]
        if publish:
            lines.append(_published(Following(database), entry, study, report, hosting))
    return "\n".join(lines)


def _hosting() -> Hosting:
    """As the dashboard finds it: Streamlit's secrets files win over the environment."""
    places = (Path.home(), Path.cwd(), Path(__file__).parents[2])
    texts = {path: read_toml(path) for path in (p / ".streamlit" / "secrets.toml" for p in places)}
    files = {path: text for path, text in texts.items() if text is not None}
    secrets: dict[str, Any] = {}
    for text in files.values():
        secrets |= tomllib.loads(text)
    return checked_hosting(dict(os.environ), secrets, files)


def _named(studies: Studies, name: str) -> StudyEntry:
    entries = studies.entries()
    found = [each for each in entries if name in (each.id, each.name) and name] or [
        each for each in entries if each.label.casefold() == name.strip().casefold()
    ]
    if len(found) == 1:
        return found[0]
    known = listed((f"“{each.label}” ({each.id})" for each in found or entries), 8) or "none"
    problem = "Several studies are" if found else "No study is"
    raise InputError(f"{problem} named “{name}”. Give a name or id of: {known}.")


def _added(
    studies: Studies, study_id: str, files: Sequence[SourceFile]
) -> tuple[StudyEntry, Study, list[str]]:
    for tries_left in reversed(range(_TRIES)):
        entry, study = studies.open(study_id)
        # A scheduler may fetch the same export again under a new name.
        known = {file.digest for file in study.files}
        update = Update(study, study.apart().with_files(f for f in files if f.digest not in known))
        if not update.files:
            return entry, study, [f"“{entry.label}” has these files already."]
        if update.refusals:
            raise InputError(f"{update.refusals[0].message} The study is unchanged.")
        lines = [f"Saved {listed(update.files)} in “{entry.label}”."]
        lines += update.sentences()
        try:
            saved = studies.save(entry, update.after, studies.example_edits(study_id))
        except ConflictError:
            if tries_left:
                continue
            raise
        return saved, update.after, lines
    raise AssertionError


def _published(
    following: Following, entry: StudyEntry, study: Study, report: Report, hosting: Hosting
) -> str:
    link = following.link_of(entry.id)
    if link and not following.is_behind(link, study):
        said = f"Edition {link.editions} is up to date"
    else:
        last = following.latest(link.token) if link else None
        contents = last.contents if last else Contents(title=entry.label)
        link = following.publish(entry.id, study, contents, report=report)
        said = f"Published edition {link.editions}"
    return f"{said}: {hosting.link_address(link.token, _USUAL_ADDRESS)}"
