"""Links that follow a study, what their editions say, and `wearline update`."""

import datetime
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from core.cli import main
from core.store.autosave import Autosave
from core.store.following import Contents, Following
from core.store.links import Links
from core.store.naming import name_from
from core.store.snapshot import load_snapshot
from core.store.studies import Studies
from core.study import SourceFile, Study
from core.study.availability.fleet.figures import all_machines
from core.study.editions.shifts import shifts
from core.study.workspace import Workspace
from tests.study.availability.fleet_files import MACHINES, stop_log

ROWS = stop_log(MACHINES)[0]
WORSE = stop_log(["HT02"], rates={"HT02": 12})[0]
CONTENTS = Contents(title="Pit 3")


def export(name, rows, start="2025", end="2026"):
    return SourceFile(name, rows[rows["Start"].between(start, end)].to_csv(index=False).encode())


def study_until(end, rows=ROWS, **settings):
    return Study((export("log.csv", rows, end=end),)).with_settings(settings)


def changes(database, link, number=None):
    first = load_snapshot(Links(database).snapshot(link.token, number)).sections[0]
    return first, " ".join([first.headline, *(each.text for each in first.insights)])


def test_one_address_shows_the_latest_edition_and_keeps_the_earlier(database, clock):
    following, links = Following(database), Links(database)
    frozen = links.create("{}", "Frozen", "s1")
    assert following.link_of("s1") is None
    first = following.publish("s1", study_until("2025-11-01"), CONTENTS, "October")
    clock.advance(days=31)
    later = study_until("2025-12-01")
    assert following.is_behind(first, later)
    assert load_snapshot(links.snapshot(first.token)).note == "October"
    second = following.publish("s1", later, CONTENTS, "November")
    assert (second.token, second.editions, list(links.editions(first.token))) == (
        first.token,
        2,
        [2, 1],
    )
    notes = [load_snapshot(links.snapshot(first.token, n)).note for n in (None, 1)]
    assert (notes, links.snapshot(first.token, 3)) == (["November", "October"], None)
    assert (
        changes(database, second)[1] == "Nothing has changed by more than chance since 1 Mar 2026."
    )

    links.revoke(first.token)
    assert (links.snapshot(first.token, 1), links.editions(first.token)) == (None, {})
    assert following.latest(first.token) is None
    assert (links.snapshot(frozen.token), links.editions(frozen.token)) == ("{}", {})
    assert following.publish("s1", later, CONTENTS).token != first.token


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
class TestWhatAnEditionSays:
    def test_a_worse_month_a_new_bad_actor_and_the_target(self, database):
        is_late = ROWS["Start"] >= "2025-10-01"
        rows = pd.concat(
            [ROWS[~is_late | (ROWS["Asset"] != "HT02")], WORSE[WORSE["Start"] >= "2025-10-01"]]
        )
        following, target = Following(database), {"plant.targets.availability": 0.92}
        following.publish("s", study_until("2025-10-01", rows, **target), CONTENTS)
        link = following.publish("s", study_until("2025-12-01", rows, **target), CONTENTS)
        section, said = changes(database, link)
        assert "for the class “HT” in" in section.headline and "Oct 2025 to Nov 2025" in said
        assert "HT02 is a new bad actor" in said and "“WL”" not in said
        assert section.figures[0].note == "in Nov 2025; misses the target of 92.0%"
        # Mending a comment does not wipe the news.
        following.publish("s", study_until("2025-12-01", rows, **target), CONTENTS, "Mended")
        assert changes(database, link)[1] == said

    def test_a_done_action_gets_before_and_after_and_leaves_the_overview(self, database):
        is_cured = (ROWS["Asset"] != "HT02") | (ROWS["Start"] >= "2025-09-01")
        rows = pd.concat([ROWS[is_cured], WORSE[WORSE["End"] < "2025-09-01"]])
        mark = {"text": "Overhaul HT02", "status": "done", "on": datetime.date(2025, 9, 1)}
        study = study_until("2026", rows, **{"meeting.marks": {"HT02": mark}})
        link = Following(database).publish("s", study, CONTENTS)
        own = rows[(rows["Asset"] == "HT02") & (rows["Type"] == "Breakdown")]
        before = (own["Start"] < "2025-09-01").sum() / (243 / 365 * 12)
        said = changes(database, link)[1]
        assert f"failures a month of HT02 went from {before:.0f} to" in said
        assert said.endswith("That is more than chance.")
        overview = load_snapshot(Links(database).snapshot(link.token)).sections[1]
        assert "HT02" not in [action.subject for action in overview.actions]

    def test_parts_that_have_come_due_and_pages_left_out(self, database):
        lives = SourceFile(
            "lives.csv",
            b"Part,Hours\n" + b"".join(b"Liner,%d\n" % h for h in range(4000, 6000, 200)),
        )
        costs = {"replacement.planned_cost": 1000, "replacement.failure_cost": 5000}

        def aged(age, extra):
            files = (lives, *([export("log.csv", ROWS)] * extra))
            return Study(files).with_settings(costs | {"replacement.parts.Liner.ages": [age]})

        following = Following(database)
        for name, contents, is_told in (
            ("a", CONTENTS, True),
            ("b", Contents(title="", pages=("life",)), False),
        ):
            following.publish(name, aged(100, 0), contents)
            link = following.publish(name, aged(3000, 1), contents)
            assert (
                "Now due for a change within 30 days: Liner #1" in changes(database, link)[1]
            ) == is_told


def test_a_steady_fleet_seldom_has_news():
    whole = all_machines(study_until("2026", stop_log([f"HT{n:02}" for n in range(12)])[0]))
    found = [
        shifts(whole, [month], ["availability", "mtbf_h", "mttr_h", "planned_share"])
        for month in whole.months.index[1:]
    ]
    assert None not in found and sum(map(bool, found)) <= 1


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("pit3_stops_2025-03.csv", "Pit3 stops"),
        ("Downtime March 2025 (2).xlsx", "Downtime"),
        ("CV-101 rollers.csv", "CV-101 rollers"),
        ("20250331.csv", "20250331"),
    ],
)
def test_a_study_is_named_from_its_file_without_the_period(file, name):
    assert name_from([file]) == name


def test_the_same_upload_is_saved_once(database):
    studies, work = Studies(database), Workspace(study_until("2026"))
    for _ in range(2):
        Autosave().save(studies, work)
    assert [entry.name for entry in studies.entries()] == ["Log"]


@pytest.fixture
def scheduler(database, database_url, tmp_path, monkeypatch):
    monkeypatch.setenv("WEARLINE_DATABASE_URL", database_url)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "new.csv").write_bytes(export("", ROWS, "2025-10-01", "2025-12-01").data)
    return Studies(database).create(study_until("2025-11-01"), "Pit 3")


def state(database):
    (entry,) = Studies(database).entries()
    return entry.file_names, [link.editions for link in Links(database).entries()]


def test_an_update_is_safe_to_run_twice_and_publishes_only_when_asked(database, scheduler, capsys):
    assert main(["update", "pit 3", "new.csv"]) == 0
    assert "Added: " in capsys.readouterr().out
    assert state(database) == (("log.csv", "new.csv"), [])
    for name in ("Pit 3", scheduler.id):
        assert main(["update", name, "new.csv", "--publish"]) == 0
        assert state(database) == (("log.csv", "new.csv"), [1])
    stops = Studies(database).open(scheduler.id)[1].records.stops
    assert len(stops) == (ROWS["Start"] < "2025-12-01").sum()


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_bad_input_changes_nothing_and_a_question_stops_the_edition(
    database, scheduler, tmp_path, capsys
):
    (tmp_path / "empty.csv").write_text("")
    for arguments, words in (
        (["Pit 4", "new.csv"], "“Pit 3”"),
        (["Pit 3", "new.csv", "gone.csv"], "gone.csv"),
        (["Pit 3", "new.csv", "empty.csv"], "empty.csv"),
    ):
        assert main(["update", *arguments, "--publish"]) == 2
        assert words in capsys.readouterr().err
    assert state(database) == (("log.csv",), [])
    coded = ROWS.assign(Type=ROWS["Type"].map({"Breakdown": "Z1", "Planned": "Z7"}))
    (tmp_path / "coded.csv").write_bytes(export("", coded, "2025-11-01").data)
    for _ in range(2):
        assert main(["update", "Pit 3", "coded.csv", "--publish"]) == 2
        assert "Nothing was published" in capsys.readouterr().err
    assert state(database) == (("log.csv", "coded.csv"), [])


@pytest.mark.slow
@pytest.mark.parametrize("table", ["wearline_chunks", "wearline_links", "wearline_editions"])
def test_a_kill_in_the_middle_loses_nothing_and_the_next_run_finishes(database, scheduler, table):
    script = f"""
import os, sqlalchemy
from core.cli import main
@sqlalchemy.event.listens_for(sqlalchemy.Engine, "after_cursor_execute")
def die(connection, cursor, statement, *_):
    if statement.startswith("INSERT INTO {table}"):
        os._exit(9)
main(["update", "Pit 3", "new.csv", "--publish"])
"""
    root = {"PYTHONPATH": str(Path(__file__).parents[2])}
    assert subprocess.run([sys.executable, "-c", script], env=os.environ | root).returncode == 9
    saved = ("log.csv",) if table == "wearline_chunks" else ("log.csv", "new.csv")
    assert state(database) == (saved, [])
    assert main(["update", "Pit 3", "new.csv", "--publish"]) == 0
    assert state(database) == (("log.csv", "new.csv"), [1])
