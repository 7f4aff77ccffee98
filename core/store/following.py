"""Links that follow a study: one address, with each edition that was published to it."""

import zlib
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import sqlalchemy as sql
from pydantic import BaseModel

from ..report.catalog import PAGES, build_report
from ..report.export.edition import Edition, opening_with, publish, shown_sections
from ..report.section import Report
from ..report.sections.editions.changes import changes_section
from ..study.editions.digest import Digest, digest, files_key, fingerprint
from ..study.study import Study
from .database import Database
from .errors import StoreError
from .links import Link, Links, insert_link
from .schema import editions
from .snapshot import dump_snapshot


class Contents(BaseModel):
    """What an edition shows. The next one from a scheduler shows the same."""

    title: str
    pages: tuple[str, ...] | None = None
    raw: bool = False


@dataclass(frozen=True)
class Published:
    number: int
    published_at: datetime
    contents: Contents
    digest: Digest


class Following:
    def __init__(self, database: Database) -> None:
        self._database = database

    def link_of(self, study_id: str) -> Link | None:
        """The study's live following link, of which it has at most one."""
        with self._database.reading() as connection:
            return self._link_of(connection, study_id)

    def latest(self, token: str) -> Published | None:
        with self._database.reading() as connection:
            return _latest(connection, token)

    def is_behind(self, link: Link, study: Study) -> bool:
        latest = self.latest(link.token)
        return latest is None or latest.digest.fingerprint != fingerprint(study)

    def publish(
        self,
        study_id: str,
        study: Study,
        contents: Contents,
        note: str = "",
        lifetime: timedelta | None = None,
        report: Report | None = None,
    ) -> Link:
        """A new edition, on a new link if the study has none. `lifetime` is that of a new link.

        Give the study's `report` if it is at hand.
        """
        link = self.link_of(study_id)
        last = self.latest(link.token) if link else None
        edition, summary = self._edition(study, contents, note, link, report)
        snapshot = dump_snapshot(edition)
        with self._database.writing() as connection:
            # Working it out takes seconds, in which another may publish or revoke.
            now = self._link_of(connection, study_id)
            if now != link or (link and _latest(connection, link.token) != last):
                raise StoreError("The link was changed by someone else meanwhile. Publish again.")
            moment = self._database.now()
            link = link or insert_link(connection, None, contents.title, study_id, moment, lifetime)
            connection.execute(
                editions.insert().values(
                    token=link.token,
                    number=last.number + 1 if last else 1,
                    published_at=moment,
                    contents=contents.model_dump_json(),
                    digest=summary.model_dump_json(),
                    snapshot=zlib.compress(snapshot.encode()),
                )
            )
            return self._link_of(connection, study_id) or link

    def next_edition(self, link: Link, study: Study, contents: Contents, note: str) -> Edition:
        """As `publish` would make it."""
        return self._edition(study, contents, note, link)[0]

    def _before(self, link: Link | None, study: Study) -> Digest | None:
        """The last edition from other files. One that only mends a comment keeps the same news."""
        query = sql.select(editions.c.digest).order_by(editions.c.number.desc())
        with self._database.reading() as connection:
            texts = connection.scalars(query.where(editions.c.token == (link and link.token))).all()
        others = (
            each
            for each in map(Digest.model_validate_json, texts)
            if each.files != files_key(study)
        )
        return next(others, None)

    def _edition(
        self,
        study: Study,
        contents: Contents,
        note: str,
        link: Link | None,
        report: Report | None = None,
    ) -> tuple[Edition, Digest]:
        report = replace(report or build_report(study), title=contents.title)
        today = self._database.now().astimezone().date()
        edition = publish(report, study, note=note, pages=contents.pages, raw=contents.raw)
        edition = replace(edition, made_on=today)
        # Unscreened, since the tag that stands for a name changes with the files.
        overview = shown_sections(report, study, contents.pages)[0]
        advice = {a.subject: a.text for a in overview.actions if a.kind == "advice"}
        summary = digest(study, today, advice)
        changes = changes_section(
            study, summary, self._before(link, study), contents.pages or PAGES
        )
        if changes:
            edition = opening_with(edition, changes, study, contents.raw)
        return edition, summary

    def _link_of(self, connection: sql.Connection, study_id: str) -> Link | None:
        found = Links(self._database).read_entries(connection)
        own = (each for each in found if each.study_id == study_id and each.editions)
        return next((each for each in own if each.state == "live"), None)


def _latest(connection: sql.Connection, token: str) -> Published | None:
    columns = editions.c.number, editions.c.published_at, editions.c.contents, editions.c.digest
    query = sql.select(*columns).where(editions.c.token == token).order_by(editions.c.number.desc())
    if (row := connection.execute(query.limit(1)).first()) is None:
        return None
    contents, summary = Contents.model_validate_json(row[2]), Digest.model_validate_json(row[3])
    return Published(row[0], row[1], contents, summary)
