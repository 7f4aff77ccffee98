import io
import json
import random
import zipfile

import pytest

from core.common.findings import InputError
from core.store.study_file import dump_study, is_study_file, load_study

MANIFEST = "wearline-study.json"


def repacked(data, changes, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w", method) as new:
        for name in reversed(old.namelist()):
            new.writestr(name, changes.get(name, old.read(name)))
    return buffer.getvalue()


def test_a_study_comes_back_whole(study_of):
    study = study_of(("../log.csv", b"March"), ("../log.csv", b"April"), ("траке.xlsx", b""))
    data = dump_study(study)
    loaded = load_study(data)
    assert is_study_file(data)
    assert (loaded.files, loaded.settings) == (study.files, study.settings)
    assert dump_study(loaded) == data
    assert all(name.count("/") <= 1 for name in zipfile.ZipFile(io.BytesIO(data)).namelist())


def test_other_files_are_not_taken_for_studies(study_of):
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    assert not any(map(is_study_file, [b"", b"a,b\n1,2", b"PK\x03\x04", workbook.getvalue()]))
    assert is_study_file(repacked(dump_study(study_of()), {}))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({MANIFEST: json.dumps({"version": 2, "tables": []})}, "study file has format version 2"),
        ({MANIFEST: "[]"}, "damaged"),
        ({"files/1-log.csv": "1479"}, r"log\.csv has been changed"),
        ({"files/1-log.csv": bytes(30_000_000)}, "would unpack to 29 MB"),
        ({"settings.toml": "[cost]\ndowntime_per_huor = 1"}, "downtime_per_huor"),
    ],
    ids=["newer", "manifest", "edited", "too large", "settings"],
)
def test_refusals_say_why(study_of, changes, message):
    with pytest.raises(InputError, match=message):
        load_study(repacked(dump_study(study_of(("log.csv", b"1470"))), changes))


def test_the_size_guard_passes_whatever_wearline_itself_packs(study_of):
    study = study_of(("log.csv", bytes(30_000_000)))
    assert load_study(dump_study(study)).files == study.files


def test_a_damaged_download_is_refused_or_unharmed(study_of):
    study = study_of()
    data, generator = dump_study(study), random.Random(7)
    assert is_study_file(data[:100])
    for position in range(len(data)):
        flipped = bytearray(data)
        flipped[position] ^= generator.randrange(1, 256)
        for damaged in (data[:position], bytes(flipped)):
            try:
                loaded = load_study(damaged)
            except InputError:
                continue
            assert (loaded.files, loaded.settings) == (study.files, study.settings)
