"""Files as a release left them on disk: one study, as a study file and as a database with its link.

`tables.json` is what that release reported for the study.
"""

import json
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from core.report.catalog import build_report
from core.report.export import to_html, to_xlsx
from core.report.json_view import to_json
from core.store.database import Database
from core.store.links import Links
from core.store.snapshot import load_snapshot
from core.store.studies import Studies
from core.store.study_file import load_study

FOLDERS = sorted((Path(__file__).parents[1] / "fixtures" / "formats").glob("*/whole"))
pytestmark = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.parent.name)


@pytest.fixture
def database(folder, tmp_path):
    with closing(Database(Path(shutil.copy(folder / "wearline.db", tmp_path)))) as database:
        yield database


def assert_same_figures(report, folder, year=8766):
    """`year` is the hours in a year of `report`. Version 1 counted 8,766 for a plant."""
    tables = json.loads(to_json(report))["tables"]
    for name, rows in json.loads((folder / "tables.json").read_text(encoding="utf-8")).items():
        for then, now in zip(rows, tables[name], strict=True):
            if "downtime_h_per_year" in then:
                then["downtime_h_per_year"] *= year / 8766
            shared = then.keys() & now.keys()  # a link holds only the columns on show
            assert len(shared) > 3
            for key in shared:
                assert now[key] == (
                    pytest.approx(then[key]) if isinstance(then[key], float) else then[key]
                )


def test_the_study_opens_from_both_and_gives_the_same_figures(folder, database):
    (entry,) = Studies(database).entries()
    saved = Studies(database).open(entry.id)[1]
    downloaded = load_study((folder / "study.wearline").read_bytes())
    assert (entry.name, len(saved.files)) == ("Belts and plant", 3)
    assert (saved.files, saved.settings) == (downloaded.files, downloaded.settings)
    assert (saved.settings.life.confidence, saved.settings.cost.planned_hours) == (0.95, 8)
    assert_same_figures(build_report(saved), folder, year=8760)


def test_the_link_keeps_every_section_chart_and_figure(folder, database):
    (link,) = Links(database).entries()
    text = Links(database).snapshot(link.token)
    edition, stored = load_snapshot(text), json.loads(text)
    assert_same_figures(edition, folder)
    for section, then in zip(edition.sections, stored["sections"], strict=True):
        assert (section.headline, len(section.tables)) == (then["headline"], len(then["tables"]))
        for chart, drawn in zip(section.charts, then["charts"], strict=True):
            assert len(chart.draw().data) == len(drawn["figure"]["data"])
    assert "worth about €1,030,000 a year" in to_html(edition)
    assert to_xlsx(edition).startswith(b"PK")


def test_the_link_opens_in_the_viewer(folder, database, tmp_path, monkeypatch, screen_text):
    from streamlit.testing.v1 import AppTest

    monkeypatch.setenv("WEARLINE_DATA_DIR", str(tmp_path))
    app = AppTest.from_file(str(Path(__file__).parents[2] / "app.py"), default_timeout=120)
    app.query_params["share"] = Links(database).entries()[0].token
    assert "For the board" in screen_text(app.run())
