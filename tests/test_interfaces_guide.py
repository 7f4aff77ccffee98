"""docs/interfaces.md is a promise: its examples run, and what it lists is there."""

import json
import re
import shlex
import shutil
from pathlib import Path

from core import life
from core.cli import main
from core.report.catalog import build_report
from core.report.json_view import to_json
from core.study import Settings
from core.study.examples import load_example

ROOT = Path(__file__).parents[1]
GUIDE = (ROOT / "docs" / "interfaces.md").read_text(encoding="utf-8")


def block(language):
    return re.search(f"```{language}\n(.*?)```", GUIDE, re.DOTALL)[1]


def names(text):
    return set(re.findall(r"`(\w+)`", text))


def test_the_report_commands_run(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    (tmp_path / "settings.toml").write_text(block("toml"))
    monkeypatch.chdir(tmp_path)
    commands = re.findall("^wearline (report .*)", GUIDE, re.MULTILINE)
    assert [main(shlex.split(command)) for command in commands] == [0, 0, 0]
    assert (tmp_path / "report.html").exists()
    assert (tmp_path / "stops.xlsx").exists()


def test_the_json_has_every_listed_key(tmp_path, capsys):
    (tmp_path / "settings.toml").write_text(block("toml"))
    files = ["tamnava_belt_diary", "tamnava_utilisation", "mill_liners", "coal_plant_segments"]
    paths = [str(ROOT / "data" / f"{name}.csv") for name in (*files, "coal_plant_log_simulated")]
    assert main(["report", *paths, "--settings", str(tmp_path / "settings.toml")]) == 0
    tables = json.loads(capsys.readouterr().out)["tables"]
    assert main(["report", str(ROOT / "tests/fixtures/meaning/fleet_in_series.csv")]) == 0
    tables["fleets"] = json.loads(capsys.readouterr().out)["tables"]["fleets"]
    silos = build_report(load_example("coal_silos").study)
    tables["throughput"] = json.loads(to_json(silos))["tables"]["throughput"]
    listing = GUIDE.split("| Table | One row per |")[1].split("\n\n")[0]
    listed = re.findall(r"^\| `(\w+)` \|.*\|(.*)\|$", listing, re.MULTILINE)
    assert len(listed) == 9
    for table, keys in listed:
        assert names(keys) <= set(tables[table][0]), table


def test_the_python_example_runs_and_the_names_are_those_exported():
    exec(block("python").replace("wearline.core", "core"), {})
    rows = GUIDE.split("| Names | Job |")[1].splitlines()
    listed = names(" ".join(row.split("|")[1] for row in rows if row.startswith("|")))
    assert listed == set(life.__all__)


def test_the_examples_on_work_orders_run(make_study, capsys):
    exec(re.findall("```python(.*?)```", GUIDE, re.DOTALL)[1].replace("wearline.core", "core"), {})
    assert "slew motor hose" in capsys.readouterr().out
    page = (ROOT / "docs" / "orders.md").read_text(encoding="utf-8")
    settings = Settings.from_toml(re.search("```toml(.*?)```", page, re.DOTALL)[1])
    study = make_study("data/work_orders_simulated.csv").with_settings(settings)
    assert "Slew motor" in set(study.records.lives["component"])
