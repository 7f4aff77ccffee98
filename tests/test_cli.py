"""`wearline report`, against the figures of the published studies and of the awkward inputs."""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from core.cli import main
from core.store.study_file import dump_study
from core.study import SourceFile, Study

ROOT = Path(__file__).parents[1]
DATA = ROOT / "data"
INPUTS = ROOT / "tests" / "fixtures" / "inputs"
STUDY_TABLES = [
    "coal_plant_segments.csv",
    "mill_liners.csv",
    "roller_lives.csv",
    "tamnava_belt_days.csv",
    "tamnava_belt_diary.csv",
    "tamnava_utilisation.csv",
]


@pytest.fixture
def report(tmp_path, capsys):
    def run(*files, settings=None):
        arguments = ["report", *map(str, files), "--format", "json"]
        if settings:
            (tmp_path / "settings.toml").write_text(settings)
            arguments += ["--settings", str(tmp_path / "settings.toml")]
        assert main(arguments) == 0
        document = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
        assert [f for f in document["findings"] if f["level"] == "error"] == []
        return document["tables"]

    return run


def by(rows, key):
    return {row[key]: row for row in rows}


@pytest.mark.parametrize("name", STUDY_TABLES)
def test_each_study_table_is_read_alone_with_no_mapping(report, name):
    tables = report(DATA / name)
    assert any(tables.values()) == (name != "tamnava_utilisation.csv")


def test_all_study_tables_together_give_the_published_figures(report):
    tables = report(
        *(DATA / name for name in STUDY_TABLES),
        settings="[cost]\ndowntime_per_hour = 9232.33\nplanned_hours = 12\nunplanned_hours = 30\n"
        "belt_price_per_m = 200\n[spares]\nhorizon = 8000\nservice_level = 0.95\n",
    )
    assert by(tables["life"], "component")["L1"]["failures"] == 20
    belt = by(tables["belts"], "belt")["L1"]
    assert (belt["mttf_gradual"], belt["mttf_sudden"]) == pytest.approx(
        (2167.79, 1918.08), abs=0.01
    )
    assert belt["published_cost_per_h"] == pytest.approx(195.84, abs=0.01)
    assert belt["observed_cost_per_h"] == pytest.approx(99.75, abs=0.01)
    assert by(tables["machines"], "machine")["SAG mill"]["mttf"] == pytest.approx(1510.36, abs=0.01)
    (plant,) = tables["availability"]
    assert [plant[key] for key in ("availability", "mtbf", "mean_up_time", "mttff")] == (
        pytest.approx([0.9153789, 40.8430, 37.3869, 37.3958], rel=2e-6)
    )
    liners = [
        by(tables["spares"], "component")[n] for n in ("Feed side", "Cylinder", "Output side")
    ]
    assert [row["expected"] for row in liners] == pytest.approx([3.15, 3.93, 1.455], abs=0.005)
    assert [row["stock"] for row in liners] == [4, 6, 2]


def test_drmno_policy_figures(report):
    tables = report(
        DATA / "roller_lives.csv",
        settings='[life]\nmethod = "rank_y"\n'
        "[replacement]\nplanned_cost = 1000\nfailure_cost = 5000",
    )
    drmno = by(tables["replacement"], "component")["Drmno"]
    assert drmno["age"] == pytest.approx(830.3, abs=0.1)
    assert drmno["cost_rate"] == pytest.approx(1.5417, abs=1e-4)
    assert drmno["run_to_failure_cost_rate"] == pytest.approx(3.7089, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("sap_notifications.csv", {"000010023": (3, 7.5), "000010024": (2, 39)}),
        ("overlapping_orders.csv", {"CV-01": (2, 13.5), "CV-02": (2, 6)}),
        ("sheet_per_conveyor.xlsx", {"CV-11": (2, 7.5), "CV-12": (2, 6.75)}),
    ],
)
def test_downtime_of_awkward_logs(report, name, expected):
    rows = report(INPUTS / name)["downtime"]
    assert {row["asset"]: (row["stops"], row["downtime_h"]) for row in rows} == expected


def test_no_finite_estimate_is_null(report):
    (row,) = report(INPUTS / "only_failure_is_longest.csv")["life"]
    assert (row["failures"], row["suspensions"], row["beta"]) == (1, 4, None)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ((INPUTS / "ambiguous_dates.csv").read_bytes(), ["Start", "date_order"]),
        (b"", ["empty"]),
        (b"%PDF-1.7\n\x00\x01\x02", ["PDF"]),
        (None, ["Cannot read"]),
    ],
    ids=["ambiguous", "empty", "pdf", "absent"],
)
def test_a_refused_file_gives_status_2_and_one_message(tmp_path, capsys, content, words):
    if content is not None:
        (tmp_path / "log.csv").write_bytes(content)
    assert main(["report", str(tmp_path / "log.csv")]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert err.count("\n") == 1
    assert all(word in err for word in ["log.csv", *words])


def test_a_misspelt_setting_is_refused(tmp_path, capsys):
    (tmp_path / "s.toml").write_text("[cost]\ndowntime_per_hr = 5")
    assert (
        main(["report", str(DATA / "mill_liners.csv"), "--settings", str(tmp_path / "s.toml")]) == 2
    )
    assert "cost.downtime_per_hr" in capsys.readouterr().err


@pytest.mark.parametrize(("name", "start"), [("r.html", b"<!doctype"), ("r.xlsx", b"pk")])
def test_the_format_follows_the_output_name(tmp_path, name, start):
    assert main(["report", str(DATA / "mill_liners.csv"), "-o", str(tmp_path / name)]) == 0
    assert (tmp_path / name).read_bytes().lower().startswith(start)


def test_an_input_is_never_overwritten(tmp_path):
    log = tmp_path / "lives.csv"
    log.write_text("hours\n1\n2\n")
    assert main(["report", str(log), "-o", str(log)]) == 2
    assert log.read_text() == "hours\n1\n2\n"


def study_file(path, settings):
    lives = SourceFile("rollers.csv", (DATA / "roller_lives.csv").read_bytes())
    path.write_bytes(dump_study(Study((lives,)).with_settings(settings)))
    return path


def refusal(capsys, *arguments):
    assert main(["report", *map(str, arguments)]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    return err


def test_a_settings_file_changes_only_the_values_that_it_names(report, tmp_path):
    saved = study_file(tmp_path / "pit.wearline", {"life.parts": {"Drmno": {"beta": 2.0}}})
    tables = report(DATA / "mill_liners.csv", saved, settings='[life.parts."Polje D"]\nbeta = 3.0')
    life = by(tables["life"], "component")
    assert (life["Drmno"]["beta"], life["Polje D"]["beta"]) == (2, 3)
    assert tables["machines"][0]["mttf"] == pytest.approx(1510.36, abs=0.01)


def test_two_study_files_are_refused(tmp_path, capsys):
    files = [study_file(tmp_path / name, {}) for name in ("a.wearline", "b.wearline")]
    assert "both study files" in refusal(capsys, *files)


def test_a_newer_study_file_is_refused_by_name(tmp_path, capsys):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("wearline-study.json", '{"version": 99}')
    (tmp_path / "new.wearline").write_bytes(buffer.getvalue())
    message = refusal(capsys, tmp_path / "new.wearline")
    assert "new.wearline: This study file has format version 99" in message


def test_a_parts_name_in_the_settings_is_never_garbled(tmp_path, capsys):
    lives, settings = tmp_path / "lives.csv", tmp_path / "s.toml"
    lives.write_text("Part,Hours\nFörderband,500\nFörderband,700\nFörderband,800", "utf-8")
    text = '[life.parts."Förderband"]\nbeta = 2.0'
    for encoding in ("utf-8-sig", "utf-16"):
        settings.write_text(text, encoding)
        assert main(["report", str(lives), "--settings", str(settings)]) == 0
        assert json.loads(capsys.readouterr().out)["tables"]["life"][0]["beta"] == 2
    settings.write_text(text, "cp1252")
    assert "s.toml is not UTF-8" in refusal(capsys, lives, "--settings", settings)


def test_a_reader_that_leaves_early_causes_no_traceback():
    command = [sys.executable, "-m", "core.cli", "report", DATA / "mill_liners.csv"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_misspelt_part_in_the_settings_is_named(tmp_path, capsys):
    settings = tmp_path / "s.toml"
    settings.write_text("[replacement.parts]\nCylinder.price = 900\nCilinder.price = 9000")
    assert main(["report", str(DATA / "mill_liners.csv"), "--settings", str(settings)]) == 0
    findings = json.loads(capsys.readouterr().out)["findings"]
    unknown = [f["component"] for f in findings if f.get("setting") == "replacement.parts"]
    assert unknown == ["Cilinder"]


def test_json_is_never_written_under_another_formats_name(tmp_path, capsys):
    assert ".html" in refusal(capsys, DATA / "mill_liners.csv", "-o", tmp_path / "report.pdf")
    assert not (tmp_path / "report.pdf").exists()
