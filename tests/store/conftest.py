"""Every test that takes `database_url` runs on SQLite and on a throw-away PostgreSQL."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from core.logs.source import SourceFile
from core.store.database import Database
from core.study.settings import Settings
from core.study.study import Study


def postgres_programs():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    initdb = shutil.which("initdb") or (debian[-1] if debian else None)
    if initdb is None:
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("PostgreSQL's server programs (initdb, pg_ctl) are not installed")
    return Path(initdb).resolve().parent


@pytest.fixture(scope="session")
def postgres_server():
    programs = postgres_programs()
    # PostgreSQL refuses to run as root, and no other user may enter pytest's own folders.
    user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="wearline-postgres-") as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [programs / program, "-D", Path(folder) / "data", *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        run("initdb", "-U", "wearline", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        options = f"-h 127.0.0.1 -p {port} -c unix_socket_directories= -c fsync=off"
        run("pg_ctl", "start", "-w", "-l", "log", "-o", options)
        try:
            yield f"postgresql://wearline@127.0.0.1:{port}"
        finally:
            run("pg_ctl", "stop", "-w", "-m", "immediate")


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'wearline.db'}"
    import psycopg

    server, name = request.getfixturevalue("postgres_server"), f"test_{secrets.token_hex(6)}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return f"{server}/{name}"


class Clock:
    def __init__(self):
        self.time = datetime(2026, 3, 1, 6, tzinfo=UTC)

    def __call__(self):
        return self.time

    def advance(self, **duration):
        self.time += timedelta(**duration)


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def database(database_url, clock):
    database = Database(database_url, now=clock)
    yield database
    database.close()


@pytest.fixture
def study_of():
    def make(*files, downtime_per_hour=9232.33):
        files = files or [("Kovač's log; DROP TABLE.csv", bytes(range(256))), ("empty.csv", b"")]
        settings = Settings.model_validate({"cost": {"downtime_per_hour": downtime_per_hour}})
        return Study(tuple(SourceFile(*file) for file in files), settings)

    return make
