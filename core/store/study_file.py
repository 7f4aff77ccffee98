"""A study as one file: a zip of the uploads, the settings as TOML and a JSON list of contents."""

import io
import json
import re
import zipfile
import zlib

from pydantic import BaseModel, Field

from ..common.findings import InputError
from ..logs.source import SourceFile
from ..study.settings import Settings
from ..study.study import Study
from .errors import refuse_newer

__all__ = ["dump_study", "is_study_file", "load_study"]

SUFFIX = ".wearline"
VERSION = 1

_MANIFEST = "wearline-study.json"
_SETTINGS = "settings.toml"
_MAX_BYTES = 2**30
_MAX_TEXT_BYTES = 2**24
_MAX_FILES = 1000
_MAX_EXPANSION = 300  # `dump_study` cannot pack even a file of zeros this tightly
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError)


class _Member(BaseModel):
    name: str = Field(pattern=r"^[^\x00]+$")
    path: str
    sha256: str


class _Versioned(BaseModel):
    version: int = Field(ge=1)


class _Manifest(_Versioned):
    files: list[_Member] = Field(max_length=_MAX_FILES)


def is_study_file(data: bytes) -> bool:
    """True also for a study file that is cut short, so that `load_study` can say so."""
    if not data.startswith(b"PK\x03\x04"):
        return False
    if data.startswith(_MANIFEST.encode(), 30):  # where a zip names its first member
        return True
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _MANIFEST in archive.namelist()
    except _UNREADABLE:
        return False


def dump_study(study: Study) -> bytes:
    """The same study always gives the same bytes."""
    members = [
        _Member(name=file.name, path=f"files/{number}-{_portable(file.name)}", sha256=file.digest)
        for number, file in enumerate(study.files, start=1)
    ]
    manifest = _Manifest(version=VERSION, files=members)
    contents = {
        _MANIFEST: json.dumps(manifest.model_dump(), indent=2).encode(),
        _SETTINGS: study.settings.to_toml().encode(),
        **{member.path: file.data for member, file in zip(members, study.files, strict=True)},
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, data in contents.items():
            archive.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return buffer.getvalue()


def load_study(data: bytes) -> Study:
    """Read a study file, or raise `InputError`. Nothing in it is run or written to disk."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            text = _read(archive, _MANIFEST, _MAX_TEXT_BYTES)
            refuse_newer("This study file", _Versioned.model_validate_json(text).version, VERSION)
            members = _Manifest.model_validate_json(text).files
            size = sum(archive.getinfo(member.path).file_size for member in members)
            _check_size(size, min(_MAX_BYTES, max(_MAX_TEXT_BYTES, _MAX_EXPANSION * len(data))))
            files = tuple(_source_file(archive, member) for member in members)
            settings = _read(archive, _SETTINGS, _MAX_TEXT_BYTES).decode("utf-8-sig")
    except InputError:
        raise
    except _UNREADABLE as error:
        raise InputError(
            "This study file is damaged or incomplete. Download it from Wearline again."
        ) from error
    return Study(files, Settings.from_toml(settings))


def _portable(name: str) -> str:
    return re.sub(r"[^\w.-]+", "_", name)[-100:]


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"This study file would unpack to {size / 2**20:,.0f} MB, and the most allowed for "
            f"it is {limit / 2**20:,.0f} MB. Upload its logs as separate files."
        )


def _read(archive: zipfile.ZipFile, path: str, limit: int) -> bytes:
    info = archive.getinfo(path)
    _check_size(info.file_size, limit)
    # Only these two methods stop unpacking at the size asked for, whatever the zip claims.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile(path)
    with archive.open(info) as member:
        return member.read(info.file_size)


def _source_file(archive: zipfile.ZipFile, member: _Member) -> SourceFile:
    file = SourceFile(member.name, _read(archive, member.path, _MAX_BYTES))
    if file.digest != member.sha256:
        raise InputError(
            f"{member.name} has been changed inside this study file. Download the study from "
            "Wearline again, or upload the changed file by itself."
        )
    return file
