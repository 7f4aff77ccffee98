"""Saved studies. Each change is one transaction, made against the revision that was read."""

import json
import secrets
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import sqlalchemy as sql
from pydantic_core import to_json

from ..logs.source import SourceFile
from ..study.settings import Settings
from ..study.study import Study
from .database import Database, erase, plain_line
from .errors import ConflictError, MissingStudyError, StoreError
from .schema import chunks, studies, study_files

# What a `Workspace` holds beside its study: for each example, the values set on it by path.
ExampleEdits = Mapping[str, Mapping[tuple[str, ...], Any]]

_CHUNK_BYTES = 4 * 2**20


@dataclass(frozen=True)
class StudyEntry:
    """What is known of a saved study without reading its files."""

    id: str
    name: str
    revision: int
    saved_at: datetime
    file_names: tuple[str, ...]

    @property
    def label(self) -> str:
        if self.name or not self.file_names:
            return self.name or "Values set on the examples"
        return f"Unnamed study of {self.file_names[0]}"


class Studies:
    def __init__(self, database: Database) -> None:
        self._database = database

    def entries(self) -> list[StudyEntry]:
        """Every study, the last saved first."""
        with self._database.reading() as connection:
            return _entries(connection)

    def create(self, study: Study, name: str = "", edits: ExampleEdits | None = None) -> StudyEntry:
        with self._database.writing() as connection:
            study_id = self._insert(connection, name, _texts(study, edits))
            _put_files(connection, study_id, study.files)
            return _entry(connection, study_id)

    def find(self, study: Study, edits: ExampleEdits | None = None) -> StudyEntry | None:
        """A saved study with just these files and settings."""
        texts, files = _texts(study, edits), sorted((f.name, f.digest) for f in study.files)
        with self._database.reading() as connection:
            alike = _entries(connection, *(studies.c[key] == text for key, text in texts.items()))
            return next((e for e in alike if sorted(_file_list(connection, e.id)) == files), None)

    def save(
        self, entry: StudyEntry, study: Study, edits: ExampleEdits | None = None
    ) -> StudyEntry:
        """Replace a study, unless it has changed since `entry` was read."""
        with self._database.writing() as connection:
            if _entry(connection, entry.id).revision != entry.revision:
                raise ConflictError
            connection.execute(
                studies.update()
                .where(studies.c.id == entry.id)
                .values(
                    revision=entry.revision + 1,
                    saved_at=self._database.now(),
                    **_texts(study, edits),
                )
            )
            _put_files(connection, entry.id, study.files)
            return _entry(connection, entry.id)

    def open(self, study_id: str) -> tuple[StudyEntry, Study]:
        with self._database.reading() as connection:
            entry = _entry(connection, study_id)
            files = tuple(
                _read_file(connection, name, digest)
                for name, digest in _file_list(connection, study_id)
            )
            settings = _stored_texts(connection, study_id)["settings"]
        return entry, Study(files, Settings.from_toml(settings))

    def example_edits(self, study_id: str) -> ExampleEdits:
        with self._database.reading() as connection:
            stored = json.loads(_stored_texts(connection, study_id)["example_edits"])
        return {
            name: {tuple(path): value for path, value in edits} for name, edits in stored.items()
        }

    def rename(self, study_id: str, name: str) -> str:
        """Name a study, and return the name it got: a name in use gains a number."""
        with self._database.writing() as connection:
            _entry(connection, study_id)
            name = _free_name(connection, name, study_id)
            connection.execute(studies.update().where(studies.c.id == study_id).values(name=name))
            return name

    def copy(self, study_id: str) -> StudyEntry:
        with self._database.writing() as connection:
            name = f"{_entry(connection, study_id).label} (copy)"
            copy_id = self._insert(connection, name, _stored_texts(connection, study_id))
            _list_files(connection, copy_id, _file_list(connection, study_id))
            return _entry(connection, copy_id)

    def delete(self, study_id: str) -> None:
        with self._database.writing() as connection:
            _put_files(connection, study_id, ())
            erase(connection, studies.delete().where(studies.c.id == study_id))

    def _insert(self, connection: sql.Connection, name: str, texts: dict[str, str]) -> str:
        study_id = secrets.token_hex(8)
        connection.execute(
            studies.insert().values(
                id=study_id,
                name=_free_name(connection, name, study_id),
                revision=1,
                saved_at=self._database.now(),
                **texts,
            )
        )
        return study_id


def _entries(connection: sql.Connection, *conditions: sql.ColumnElement[bool]) -> list[StudyEntry]:
    rows = connection.execute(
        sql.select(
            studies.c.id, studies.c.name, studies.c.revision, studies.c.saved_at, study_files.c.name
        )
        .outerjoin(study_files)
        .where(*conditions)
        .order_by(studies.c.saved_at.desc(), study_files.c.position)
    )
    names: dict[tuple[str, str, int, datetime], list[str]] = defaultdict(list)
    for study_id, name, revision, saved_at, file_name in rows:
        names[study_id, name, revision, saved_at] += [] if file_name is None else [file_name]
    return [StudyEntry(*study, tuple(file_names)) for study, file_names in names.items()]


def _entry(connection: sql.Connection, study_id: str) -> StudyEntry:
    found = _entries(connection, studies.c.id == plain_line(study_id))
    if not found:
        raise MissingStudyError
    return found[0]


def _texts(study: Study, edits: ExampleEdits | None) -> dict[str, str]:
    pairs = {example: list(values.items()) for example, values in (edits or {}).items()}
    return {"settings": study.settings.to_toml(), "example_edits": to_json(pairs).decode()}


def _stored_texts(connection: sql.Connection, study_id: str) -> dict[str, str]:
    query = sql.select(studies.c.settings, studies.c.example_edits).where(studies.c.id == study_id)
    row = connection.execute(query).first()
    if row is None:
        raise MissingStudyError
    return row._asdict()


def _free_name(connection: sql.Connection, name: str, study_id: str) -> str:
    taken = set(connection.scalars(sql.select(studies.c.name).where(studies.c.id != study_id)))
    free = wanted = plain_line(name)
    number = 1
    while free and free in taken:
        number += 1
        free = f"{wanted} ({number})"
    return free


def _file_list(connection: sql.Connection, study_id: str) -> list[tuple[str, str]]:
    query = sql.select(study_files.c.name, study_files.c.digest).where(
        study_files.c.study_id == study_id
    )
    return [(name, digest) for name, digest in connection.execute(query.order_by("position"))]


def _list_files(connection: sql.Connection, study_id: str, files: list[tuple[str, str]]) -> None:
    connection.execute(study_files.delete().where(study_files.c.study_id == study_id))
    for position, (name, digest) in enumerate(files):
        row = {"study_id": study_id, "position": position, "name": name, "digest": digest}
        connection.execute(study_files.insert(), row)


def _put_files(connection: sql.Connection, study_id: str, files: tuple[SourceFile, ...]) -> None:
    """Give a study these files: write the bytes that are new, and erase those now unused."""
    before = _file_list(connection, study_id)
    after = [(file.name, file.digest) for file in files]
    if after == before:
        return
    _list_files(connection, study_id, after)
    for file in files:
        if not connection.scalar(sql.select(sql.exists().where(chunks.c.digest == file.digest))):
            for position, start in enumerate(range(0, len(file.data), _CHUNK_BYTES)):
                data = file.data[start : start + _CHUNK_BYTES]
                row = {"digest": file.digest, "position": position, "data": data}
                connection.execute(chunks.insert(), row)
    erase(
        connection,
        chunks.delete().where(
            chunks.c.digest.in_([digest for _, digest in before]),
            chunks.c.digest.not_in(sql.select(study_files.c.digest)),
        ),
    )


def _read_file(connection: sql.Connection, name: str, digest: str) -> SourceFile:
    query = sql.select(chunks.c.data).where(chunks.c.digest == digest).order_by(chunks.c.position)
    file = SourceFile(name, b"".join(connection.scalars(query)))
    if file.digest != digest:
        raise StoreError(f"The stored copy of {name} is damaged. Restore the database's backup.")
    return file
