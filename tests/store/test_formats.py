"""What earlier releases wrote must open whole. Add to these fixtures; never change one."""

import sqlite3
import subprocess
import tomllib
from contextlib import closing
from pathlib import Path

import pytest

from core.report.export import to_html
from core.store import schema, snapshot, study_file
from core.store.database import Database
from core.store.following import Contents, Following
from core.store.links import Links
from core.store.password import PasswordGate
from core.store.studies import Studies
from core.study import SourceFile, Study
from core.study.settings import Settings
from tests.store.conftest import postgres_programs

FORMATS = Path(__file__).parents[1] / "fixtures" / "formats"
FILES = [
    ("lives.csv", b"Part,Hours\nIdler,1200\nIdler,1470\nIdler,1900\n"),
    ("траке.csv", "Part;Hours\nTraka ž;800\n".encode("cp1250")),
]
every_version = pytest.mark.parametrize("folder", sorted(FORMATS.iterdir()), ids=lambda p: p.name)


def assert_whole(study, folder):
    assert [(file.name, file.data) for file in study.files] == FILES
    assert study.settings.to_dict() == tomllib.loads((folder / "settings.toml").read_text())


def test_the_present_formats_have_fixtures():
    assert (FORMATS / f"v{max(schema.VERSION, snapshot.VERSION, study_file.VERSION)}").is_dir()


@every_version
def test_study_files(folder):
    assert_whole(study_file.load_study((folder / "study.wearline").read_bytes()), folder)


@every_version
def test_every_setting_of_a_version_is_still_saved_and_read(folder, database):
    text = (folder / "every_setting.toml").read_text(encoding="utf-8")
    study, studies = Study(settings=Settings.from_toml(text)), Studies(database)
    stored = studies.open(studies.create(study).id)[1]
    downloaded = study_file.load_study(study_file.dump_study(study))
    assert stored.settings.to_dict() == downloaded.settings.to_dict() == tomllib.loads(text)


def test_a_saved_correction_still_finds_its_table():
    log = SourceFile("log.csv", "Oznaka;Početak;Trajanje\nT1;2024-03-14 08:00;90\n".encode())
    settings = Settings.from_toml("""
        [reading.tables.oznaka-pocetak-trajanje-5811cd]
        kind = "events"
        roles = { Oznaka = "asset", "Početak" = "start", Trajanje = "duration" }
        units = { duration = "min" }
    """)
    (stop,) = Study((log,), settings).records.stops.itertuples()
    assert (stop.asset, str(stop.end)) == ("T1", "2024-03-14 09:30:00")


@every_version
def test_databases_with_their_links(folder, database_url):
    kind = database_url.split(":")[0]
    script = (folder / f"{kind}.sql").read_text(encoding="utf-8")
    if kind == "sqlite":
        with closing(sqlite3.connect(database_url.removeprefix("sqlite:///"))) as connection:
            connection.executescript(script)
    else:
        import psycopg

        with psycopg.connect(database_url) as connection:
            connection.execute(script)

    with closing(Database(database_url)) as database:
        studies, links = Studies(database), Links(database)
        (entry,) = studies.entries()
        study = studies.open(entry.id)[1]
        assert entry.name == "Pit 3"
        assert_whole(study, folder)
        assert studies.save(entry, study).revision == 2
        gate = PasswordGate(database, "secret")
        assert gate.admits(gate.sign_in("secret"))
        assert [link.state for link in links.entries()][:3] == ["live", "revoked", "expired"]
        for older in links.entries()[3:]:  # from version 2, one that follows the study
            assert list(links.editions(older.token)) == [2, 1]
            assert snapshot.load_snapshot(links.snapshot(older.token, 1)).note == "First"
        edition = snapshot.load_snapshot(links.snapshot(links.entries()[0].token))

        following = Following(database)
        link = following.publish(entry.id, study, Contents(title="Pit 3"))
        assert snapshot.load_snapshot(links.snapshot(link.token, link.editions)).title == "Pit 3"
    with closing(Database(database_url)) as database, database.reading() as connection:
        assert connection.scalars(schema.format_version.select()).all() == [schema.VERSION]

    overview, life, _ = edition.sections
    assert edition.dateline.startswith("Records from 13 Jan 2024 to 28 Feb 2026.")
    assert (edition.note, overview.actions[0].money.value) == ("For the board", 41234.5)
    assert life.figures[0].value == "1,470 h"
    assert life.tables[0].build()["mttf"][0] == 1474.0623456789
    assert life.charts[0].draw().data[0].type == "bar"
    assert "€41,200 a year" in to_html(edition)


def test_a_backup_made_as_the_guide_says_restores_a_deleted_study(
    database, database_url, study_of, tmp_path
):
    studies, backup = Studies(database), tmp_path / "backup"
    entry = studies.create(study_of())
    if database_url.startswith("sqlite"):
        # What the sqlite3 shell's .backup and .restore do.
        with (
            closing(sqlite3.connect(database_url.removeprefix("sqlite:///"))) as live,
            closing(sqlite3.connect(backup)) as copy,
        ):
            live.backup(copy)
            studies.delete(entry.id)
            copy.backup(live)
    else:
        programs = postgres_programs()
        subprocess.run([programs / "pg_dump", "-Fc", "-f", backup, database_url], check=True)
        studies.delete(entry.id)
        options = ["--clean", "--if-exists", "--no-owner", "-d", database_url]
        subprocess.run([programs / "pg_restore", *options, backup], check=True)
    assert studies.open(entry.id)[1].files == study_of().files
