"""Fixtures for every layer: studies from files, public data, and pages without a browser."""

import html
import re
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent == ROOT / "tests" / "browser":
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    """No test touches the studies of whoever runs it."""
    monkeypatch.setenv("WEARLINE_DATA_DIR", str(tmp_path / "wearline"))
    for name in ("DATABASE_URL", "PASSWORD", "ALLOWED_USERS", "PUBLIC_URL"):
        monkeypatch.delenv(f"WEARLINE_{name}", raising=False)
    if settings := sys.modules.get("pages.access.settings"):  # each test is a new server
        monkeypatch.setattr(settings, "_once_set", set())


@pytest.fixture(autouse=True)
def checked_figures(monkeypatch):
    """Plotly checks every figure that a test draws, though not those that a user sees."""
    monkeypatch.setattr("core.charts.theme._IS_CHECKED", True)


@pytest.fixture(scope="session")
def public_file():
    """The path of one of other people's data sets, which the project may not ship."""

    def find(name):
        path = ROOT.parent / "shared" / "public" / name
        if not path.exists():
            pytest.skip(f"{name} is third-party data and is not beside this checkout")
        return path

    return find


@pytest.fixture(scope="session")
def make_study():
    """`make_study("data/x.csv", ("typed.csv", "hours\\n10"), settings={"life.method": "mle"})`."""
    from core.study import SourceFile, Study

    def source(file):
        if isinstance(file, tuple):
            name, content = file
            return SourceFile(name, content.encode() if isinstance(content, str) else content)
        return SourceFile(Path(file).name, (ROOT / file).read_bytes())

    def make(*files, settings=None):
        return Study().with_files(map(source, files)).with_settings(settings or {})

    return make


@pytest.fixture
def run_page(caplog):
    """`run_page("life", study)` gives that page's AppTest; a hidden traceback fails the test."""
    from streamlit.testing.v1 import AppTest

    from core.study.workspace import Workspace
    from pages.widgets.shell import SCRIPTS

    def run(key, study=None, state=None, example=None):
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
        if study is not None:
            app.session_state["workspace"] = Workspace(study)
        if example:
            app.session_state["example:chosen"] = example
        for name, value in (state or {}).items():
            app.session_state[name] = value
        app.switch_page(SCRIPTS[key]).run()
        assert not app.exception
        return app

    yield run
    crashes = [record for record in caplog.get_records("call") if record.exc_info]
    assert not crashes, crashes[0].exc_text


@pytest.fixture(scope="session")
def screen_text():
    """The words that an AppTest's page shows through its HTML blocks."""

    def read(app):
        bodies = " ".join(block.proto.body for block in app.get("html"))
        bare = re.sub(r"<style>.*?</style>|<[^>]+>", " ", bodies, flags=re.DOTALL)
        return " ".join(html.unescape(bare).split())

    return read
