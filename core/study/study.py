"""The study: uploaded files plus settings, the one value that every analysis takes."""

import functools
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any, Concatenate, ParamSpec, TypeVar

from ..common.findings import Finding, Held, Question
from ..logs.cleaning.build import AllButLives
from ..logs.reading import FileReading, read_file
from ..logs.records import Records
from ..logs.source import SourceFile
from .cache import BoundedCache
from .settings import Settings

P = ParamSpec("P")
T = TypeVar("T")
Progress = Callable[[float, str], None]

_MEGABYTE = 2**20
# For a study that is opened again, as on a refresh. Weighed by file size, with a floor so that
# small studies are bounded in number too. A study beyond the budget is kept alone.
_LOADED = BoundedCache(32 * _MEGABYTE)
_SMALLEST_WEIGHT = _MEGABYTE
_RESULTS_PER_DATA = 128
_NUMBERED = re.compile(r" \(\d+\)(?=(\.[^.]*)?$)")


@dataclass(frozen=True, eq=False)
class _Loaded:
    """All that follows from the files. Results live here, so that they go when the data goes."""

    readings: Mapping[tuple[str, str, str], FileReading]  # by name, digest and reading settings
    cleaned: AllButLives | None
    records: Records
    results: BoundedCache


@dataclass(frozen=True)
class Study:
    """Immutable: each change gives a new study that shares whatever is still valid.

    `example` holds the credit line of a built-in example, and is empty for the user's own data.
    """

    files: tuple[SourceFile, ...] = ()
    settings: Settings = field(default_factory=Settings)
    example: str = ""
    _held: dict[Any, _Loaded] = field(default_factory=dict, repr=False, compare=False)

    @property
    def readings(self) -> tuple[FileReading, ...]:
        """How each file was read, in the order of `files`."""
        return tuple(self._load().readings.values())

    @property
    def records(self) -> Records:
        return self._load().records

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Everything noticed while reading and cleaning, each once."""
        read = (
            finding
            for reading in self.readings
            for findings in (reading.findings, *(table.findings for table in reading.tables))
            for finding in findings
        )
        return tuple(dict.fromkeys((*read, *self.records.findings)))

    @property
    def held(self) -> frozenset[Held]:
        """The figures of a log that wait for the answer to a question."""
        questions = (finding for finding in self.findings if isinstance(finding, Question))
        return frozenset(figure for question in questions for figure in question.holds)

    @property
    def currency(self) -> str:
        """The user's, else the files'. None is assumed."""
        return self.settings.cost.currency or self.records.currency

    def load(self, progress: Progress) -> None:
        """Read and clean now, reporting progress, rather than on first use."""
        self._load(progress)

    def unload(self) -> None:
        """Let go of what was read, here and in the studies that share it. It returns on demand."""
        self._held.clear()

    def apart(self) -> "Study":
        """An equal study whose changes leave what this one has loaded alone."""
        return replace(self, _held=dict(self._held))

    def with_files(self, added: Iterable[SourceFile]) -> "Study":
        """Add files. One already here is skipped; another with a taken name gets a number."""
        files = list(self.files)
        for file in added:
            if not any(_same_upload(file, other) for other in files):
                name = _free_name(file.name, {other.name for other in files})
                files.append(file if name == file.name else SourceFile(name, file.data))
        return replace(self, files=tuple(files))

    def without_file(self, name: str) -> "Study":
        return replace(self, files=tuple(file for file in self.files if file.name != name))

    def with_settings(self, changes: Settings | Mapping[Any, Any]) -> "Study":
        """Replace the settings, or change some: `{"life.method": "rank_y"}`."""
        settings = changes if isinstance(changes, Settings) else self.settings.updated(changes)
        return replace(self, settings=settings)

    @functools.cached_property
    def _data_key(self) -> tuple[Any, ...]:
        names = tuple((file.name, file.digest) for file in self.files)
        return names, *_group_keys(self.settings, ("reading", "records"))

    def _load(self, progress: Progress | None = None) -> _Loaded:
        # `_held` passes from study to study, so a session keeps its data whatever is evicted.
        loaded = self._held.get(self._data_key)
        if loaded is None:
            weight = max(_SMALLEST_WEIGHT, sum(len(file.data) for file in self.files))
            loaded = _LOADED.get(self._data_key, lambda: self._read_and_clean(progress), weight)
            self._held.clear()
            self._held[self._data_key] = loaded
        return loaded

    def _read_and_clean(self, progress: Progress | None) -> _Loaded:
        last = next(iter(self._held.copy().values()), None)
        readings = {}
        for file in self.files:
            key = (file.name, file.digest, self._data_key[1])
            known = last.readings.get(key) if last else None
            readings[key] = known or read_file(file, self.settings.reading, progress)
        if progress:
            progress(0.9, "Cleaning the rows")
        tables = [table for reading in readings.values() for table in reading.tables]
        settings = self.settings.records
        cleaned = last.cleaned if last and list(last.readings) == list(readings) else None
        if tables and not (cleaned and cleaned.holds_for(settings)):
            cleaned = AllButLives.of(tables, settings)
        records = cleaned.with_lives(settings) if cleaned else Records()
        return _Loaded(readings, cleaned, records, BoundedCache(_RESULTS_PER_DATA))


def cached(
    *groups: str,
) -> Callable[[Callable[Concatenate[Study, P], T]], Callable[Concatenate[Study, P], T]]:
    """Remember `function(study, *hashable)` until the data or one of the settings `groups` changes.

    The function is given a study that has only those groups, so a forgotten one raises at once
    and can never serve a stale number.
    """

    def decorate(
        function: Callable[Concatenate[Study, P], T],
    ) -> Callable[Concatenate[Study, P], T]:
        @functools.wraps(function)
        def remembered(study: Study, /, *args: P.args, **kwargs: P.kwargs) -> T:
            def compute() -> T:
                narrowed = study.settings.only(("reading", "records", *groups))
                return function(Study(study.files, narrowed, study.example, held), *args, **kwargs)

            loaded = study._load()
            held = {study._data_key: loaded}
            settings = _group_keys(study.settings, groups)
            key = (function, study.example, settings, args, tuple(kwargs.items()))
            return loaded.results.get(key, compute)

        return remembered

    return decorate


def _group_keys(settings: Settings, groups: Iterable[str]) -> tuple[str, ...]:
    return tuple(getattr(settings, group).model_dump_json() for group in groups)


def _same_upload(new: SourceFile, kept: SourceFile) -> bool:
    """Equal bytes under another name may be another part's equal lives, so those are kept."""
    return new.digest == kept.digest and new.name in (kept.name, _NUMBERED.sub("", kept.name))


def _free_name(name: str, taken: set[str]) -> str:
    path, copy = PurePath(name), 1
    while name in taken:
        copy += 1
        name = f"{path.stem} ({copy}){path.suffix}"
    return name
