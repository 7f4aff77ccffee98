"""No output names a person, wherever the log does, and what is ordinary still shows."""

import html
import io
import json
import re
import zipfile

import numpy as np
import pandas as pd
import pytest

from core.cli import main
from core.report.catalog import build_report
from core.report.export import publish, to_html, to_xlsx
from core.report.export.edition import opening_with
from core.report.export.privacy import Screen, screened, with_answers_restored
from core.report.json_view import to_json
from core.report.section import Column, Insight, Section, Table
from core.store.snapshot import dump_snapshot

SAID = [
    "Dave Miller",
    "Belt tear - J. Smith",
    "called Dave Miller",
    "idler seized, told kowalski",
    "HOSE BURST BOB TAYLOR",
    "Lagerschaden Herr Müller",
    "Falla de motor, avisó José Núñez",
    "Vazamento - João Gonçalves",
    "Иванов",
    "王伟",
    "Chute blocked (O'Brien)",
    "ask mark baker",
    "Wear, by nguyen.thi@example.com",
    "Bearing failure seen by Oyelaran Adewale-Okonkwo on the return side of the belt",
]
PEOPLE = ["Priya Raghunathan", "Sipho Dlamini", "tom cooper", "Rod Bush"]
NAMES = re.compile(
    r"(?<![a-z])(dave|miller|smith|kowalski|bob|taylor|müller|josé|núñez|joão|gonçalves|иванов|"
    r"王伟|brien|mark baker|baker|nguyen|oyel\w*|adew\w*|\w*konkwo|priya|raghu\w*|sipho|dlamini|"
    r"tom|cooper|rod bush)(?![a-z])",
    re.IGNORECASE,
)
ROWS = 120


def cycle(values, shift=0):
    return np.resize(np.roll(np.array(values, object), shift), ROWS)


def stops(**columns):
    draw = np.random.default_rng(1)
    days = pd.Timestamp("2023-01-13 08:00") + pd.to_timedelta(
        draw.integers(2, 9, ROWS).cumsum(), "D"
    )
    usual = {
        "Asset": cycle(["CV-101", "CV-102", "Kolubara crusher"]),
        "Start": days.astype("str"),
        "Downtime (h)": draw.integers(1, 30, ROWS).astype("str"),
        "Cause": cycle([*SAID, "Splice failure", "Splice failure"]),
        "Description": cycle(SAID, 3),
        "Reported by": cycle(PEOPLE),
        "Comments (Sipho)": cycle(SAID, 5),
    }
    return pd.DataFrame(usual | columns)


def lives(**columns):
    usual = {
        "Part": cycle(["Idler", "Liner"]),
        "Life (h)": np.random.default_rng(2).integers(900, 3000, ROWS).astype("str"),
        "Cause": cycle([*SAID[:4], "Splice failure"]),
        "Supplier": cycle(["Fenner", "Fenner", "Metso"]),
        "Fitted by": cycle([*PEOPLE, PEOPLE[0]]),
    }
    return pd.DataFrame(usual | columns)


def spoilt(frame, *columns):
    for row, column in enumerate(columns):
        frame.loc[row, column] = SAID[-1 - 2 * row]
    return frame


ORDERS = [f"Replace {part}" for part in ("kowalski pump", "slew motor dave", "Smith gearbox")]
MARK = {"text": "Find what lies behind “Ruzica”", "status": "done", "on": "2024-01-13"}
CASES = {
    "causes": (stops(), {"cost.downtime_per_hour": 900}),
    "one name leads": (stops(Cause=cycle(["Rod Bush"] * 4 + ["Splice failure"])), {}),
    "categories": (stops(Category=cycle(["Breakdown", *PEOPLE, *SAID[:3]])), {}),
    "answered": (
        stops(Category=cycle(["Breakdown", *PEOPLE])),
        {
            "records.categories": dict.fromkeys([*PEOPLE, "Kowalski"], "failure"),
            "records.delays": {"Dave Miller": "standby"},
        },
    ),
    "statuses": (stops(Status=cycle(["Closed"] * 8 + ["with Priya", "Cancelled by tom"])), {}),
    "cells set aside": (spoilt(stops(), "Start", "Downtime (h)"), {}),
    "orders": (stops(Order=range(4000, 4000 + ROWS), Description=cycle(ORDERS), Cost=500), {}),
    "lives": (spoilt(lives(), "Life (h)"), {"life.causes": "as_written"}),
    "compared": (lives(), {"conditions.compare": "Fitted by"}),
    "status words": (lives(Status=cycle(["Failed"] * 38 + ["Suspended", "ask Taylor"])), {}),
    "no table": (pd.DataFrame({"Dave Miller": cycle(SAID), "Priya": cycle(PEOPLE)}), {}),
}


def outputs(study, raw=False):
    report = build_report(study)
    edition = publish(report, study, raw=raw)
    with zipfile.ZipFile(io.BytesIO(to_xlsx(edition))) as book:
        cells = " ".join(
            book.read(part).decode() for part in book.namelist() if "theme" not in part
        )
    page = re.sub(r"<script>.*?</script>", "", to_html(edition), flags=re.DOTALL)
    texts = {
        "link": dump_snapshot(edition),
        "html": re.sub(r"\\u(\w{4})", lambda code: chr(int(code[1], 16)), page),
        "xlsx": cells,
        "json": to_json(report if raw else screened(report, study)),
    }
    return {k: re.sub(r'"bdata": ?"[^"]*"', "", html.unescape(v)) for k, v in texts.items()}


@pytest.mark.parametrize("case", CASES)
def test_no_output_names_a_person(make_study, case):
    frame, settings = CASES[case]
    study = make_study(("log.csv", frame.to_csv(index=False)), settings=settings)
    assert NAMES.search("".join(outputs(study, raw=True).values()))
    for form, text in outputs(study).items():
        found = [text[max(0, m.start() - 60) : m.end() + 30] for m in NAMES.finditer(text)]
        assert not found, form
        if case in ("causes", "lives"):
            assert "Splice failure" in text and "Belt tear - [left out" in text
            assert ("Kolubara crusher" if case == "causes" else "Fenner") in text


def test_the_json_keeps_its_keys_and_numbers(make_study):
    def shape(value):
        if isinstance(value, dict):
            return {key: shape(inner) for key, inner in value.items()}
        if isinstance(value, list):
            return [shape(item) for item in value]
        return str if isinstance(value, str) else value

    words = cycle(["eta beta mttf tbd", "overview advice lead info", "number percent rate"])
    files = {"log.csv": stops(Description=words), "lives.csv": lives()}
    study = make_study(*((name, rows.to_csv(index=False)) for name, rows in files.items()))
    report = build_report(study)
    clean = json.loads(to_json(screened(report, study)))
    assert shape(clean) == shape(json.loads(to_json(report)))
    causes = [row["cause"] for row in clean["tables"]["downtime_by_cause"]]
    assert len(set(causes)) == len(causes)


def test_a_section_put_in_front_is_screened_even_of_words_from_an_older_log(make_study):
    study = make_study(("log.csv", stops().to_csv(index=False)))
    frame = pd.DataFrame({"Dave Miller": ["told kowalski"]})
    table = Table("t", "By Smith", lambda: frame, (Column("Dave Miller", "Dave Miller", "text"),))
    said = (Insight("“Torn, Zoran” has gone."),)
    changes = Section("changes", "overview", "Changes", "", tables=(table,), insights=said)
    text = dump_snapshot(opening_with(publish(build_report(study), study), changes, study, False))
    assert not re.search("Zoran|Dave|Miller|kowalski|Smith", text)


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("Belt tear - J. Smith", "Belt tear - *"),
        ("Will Smith called", "* called"),
        ("Pump fault, Ana de la Cruz", "Pump fault, *"),
        ("jsmith01", "*01"),
        ("Trip, called Will", "Trip, called *"),
        ("fixed by JS", "fixed by *"),
        ("Told Rod Bush", "Told *"),
        *((same, same) for same in ("Hit by Rock", "Tripped by PLC", "called for CV-101")),
        *((same, same) for same in ("Spillage", "Rod mill liner", "ZM01", "BRK", "Gurtriss")),
        *((same, same) for same in ("Falta de energía", "Correia rasgada", "Fuite d'huile")),
    ],
)
def test_only_the_name_goes(make_study, cell, shown):
    study = make_study(("log.csv", stops(Cause=cell).to_csv(index=False)))
    assert re.sub(r"\[left out \w+\]", "*", Screen(study).text(cell)) == shown


def test_a_question_about_a_table_names_nobody_and_can_be_answered(make_study):
    rows = "\n".join(f"{n + 9}00,ACC-{n % 2 + 1}00,{PEOPLE[n % 3]}" for n in range(12))
    study = make_study(("lives.csv", f"Life (h),End code,Baker\n{rows}"))
    shown = outputs(study)
    assert not NAMES.search("".join(shown.values()))
    (question,) = json.loads(shown["json"])["questions"]
    answer = {tuple(question["setting"].split(".")): question["options"][-1]}
    assert len(with_answers_restored(study.with_settings(answer)).records.lives) == 12


def test_wearlines_own_terms_stay_though_a_log_has_the_name(make_study):
    log = stops(Description="Jack and Lewis", Fitter=cycle(["Jan", "JS"])).to_csv(index=False)
    screen = Screen(make_study(("log.csv", log)))
    assert screen.text(said := "Jack-knife and Lewis-Robinson, 13 Jan 2024") == said
    assert all(screen.text(name) != name for name in ("Jack", "Jan", "JS"))


def test_a_decision_does_not_carry_a_name_from_an_older_log(make_study):
    log = ("log.csv", stops().to_csv(index=False))
    study = make_study(log, settings={("meeting", "marks", "Ruzica"): MARK})
    assert "Ruzica" not in Screen(study).text(MARK["text"]) + "".join(outputs(study).values())


def test_a_site_can_vouch_for_its_own_words(make_study):
    log = ("log.csv", stops(Cause="Skiphoist bogged").to_csv(index=False))
    words = {"records.words.shorthand": {"skip hoist": ["skiphoist"]}}
    assert Screen(make_study(log, settings=words)).text("Skiphoist") == "Skiphoist"


def test_a_script_answers_a_question_about_codes_from_the_clean_json(tmp_path):
    log, answers, out = (tmp_path / name for name in ("log.csv", "answers.toml", "out.json"))
    orders = stops(Order=range(4000, 4000 + ROWS))[["Order", "Asset", "Start", "Downtime (h)"]]
    types = np.random.default_rng(0).choice(["ZM01", "Dave Miller", "QWERTZ"], ROWS)
    codes = {"Order type": types, "Actual cost": 100}
    orders.assign(**codes).to_csv(log, index=False)

    def run(*options):
        assert main(["report", str(log), "-o", str(out), *options]) == 0
        return out.read_text(encoding="utf-8")

    assert "Dave Miller" in run("--raw")
    assert not NAMES.search(run())
    (question,) = json.loads(run())["questions"]
    assert sorted(code["code"][:9] for code in question["codes"]) == ["ZM01", *["[left out"] * 2]
    lines = [f'"{code["code"]}" = "failure"' for code in question["codes"]]
    answers.write_text("\n".join([f"[{question['setting']}]", *lines]), encoding="utf-8")
    answered = json.loads(run("--settings", str(answers)))
    assert not answered["questions"]
    assert sum(row["failures"] for row in answered["tables"]["downtime"]) == ROWS
