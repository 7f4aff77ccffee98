import subprocess
import sys

import pytest

from core.report.export import publish
from core.store.access import Hosting
from core.store.database import Database
from core.store.links import Links
from core.store.snapshot import dump_snapshot, load_snapshot
from core.store.studies import Studies
from tests.browser.driver import ROOT
from tests.report.made_up_report import made_up_report


@pytest.fixture
def database(tmp_path):
    database = Database(Hosting(data_dir=str(tmp_path / "wearline")).database)
    yield database
    database.close()


@pytest.fixture
def rollers(make_study):
    return make_study("data/roller_lives.csv")


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def test_one_press_makes_a_link_at_the_public_address(run_page, rollers, database, monkeypatch):
    monkeypatch.setenv("WEARLINE_PUBLIC_URL", "https://plant.example/wearline")
    monkeypatch.setenv("WEARLINE_PASSWORD", "secret")
    app = run_page("share", rollers)
    assert Studies(database).entries() == []
    app.text_input("password").set_value("secret")
    press(press(app, "Sign in"), "Create link")

    (link,) = Links(database).entries()
    assert app.code[0].value == f"https://plant.example/wearline/?share={link.token}"
    assert load_snapshot(Links(database).snapshot(link.token)).sections[0].page == "overview"

    monkeypatch.setenv("WEARLINE_PASSWORD", "changed")  # the page on screen is now stale
    press(app, "Revoke link")
    assert Links(database).is_live(link.token)
    assert app.title[0].value == "Sign in"


def test_a_visitor_stores_nothing_and_is_told_why(
    run_page, screen_text, rollers, tmp_path, monkeypatch
):
    monkeypatch.setenv("WEARLINE_PUBLIC_URL", "https://plant.example")
    app = run_page("share", rollers)
    assert "must set WEARLINE_PASSWORD" in screen_text(app)
    assert not app.button
    assert not (tmp_path / "wearline").exists()


def test_an_allow_list_alone_opens_nothing_to_the_network(run_page, screen_text, monkeypatch):
    monkeypatch.setenv("WEARLINE_PUBLIC_URL", "https://plant.example")
    monkeypatch.setenv("WEARLINE_ALLOWED_USERS", "ana@mine.example")
    assert "switched off" in screen_text(run_page("share"))


def test_without_its_database_the_dashboard_works_and_says_that_nothing_is_saved(
    run_page, screen_text, rollers, monkeypatch, tmp_path
):
    monkeypatch.setenv("WEARLINE_DATABASE_URL", f"sqlite:///{tmp_path}")  # a folder
    text = screen_text(run_page("life", rollers))
    assert "Your latest changes are not saved. The database cannot be used" in text
    assert "Drmno" in text


def test_a_database_address_that_cannot_be_read_closes_the_pages(
    run_page, screen_text, rollers, monkeypatch
):
    monkeypatch.setenv("WEARLINE_DATABASE_URL", "nonsense")
    text = screen_text(run_page("life", rollers))
    assert "WEARLINE_DATABASE_URL must look like" in text
    assert "Drmno" not in text


@pytest.mark.parametrize(("pages", "buttons"), [(None, ["Part life"]), ([], [])])
def test_a_viewers_actions_lead_only_to_pages_in_the_link(run_page, database, pages, buttons):
    link = Links(database).create(dump_snapshot(publish(made_up_report(), pages=pages)), "March")
    app = run_page("data", state={"viewing": link.token})
    assert [button.label for button in app.button] == buttons
    if buttons:
        assert press(app, "Part life").session_state["viewer:tab"] == "Part life"


def test_the_first_page_does_not_load_the_database_library():
    script = """
import sys
from streamlit.testing.v1 import AppTest
app = AppTest.from_file(sys.argv[1], default_timeout=120).run()
assert app.title[0].value == "Wearline"
assert app.button("example:try").click().run().title[0].value == "Overview"
assert "sqlalchemy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script, ROOT / "app.py"], cwd=ROOT, check=True)
