"""An edit in a table becomes a correction, which finds its row again and can be undone."""

import io
import zipfile

import pytest

from core.report.catalog import build_report
from core.report.export import publish, to_html, to_xlsx
from core.store.study_file import dump_study, load_study
from core.study.data import corrections as fix
from core.study.downtime.breakdown import cost_by_age, ranked
from tests.logs.cleaning.orders.test_lives import HEADER, MOTOR_LIVES, MOTORS, lives_of, log


def edit(study, words, key, value, for_all=False, row=0):
    orders, _ = fix.find_orders(study, words, None)
    table = fix.order_editor(orders).reset_index(drop=True)
    table.loc[row, key] = value
    return study.with_settings(fix.order_corrections(study, orders, table, for_all))


@pytest.mark.parametrize(
    ("words", "key", "value", "left"),
    [
        ("LH leaking", "action", "replace", "90 110 300+ 500+"),
        ("moter", "stop_class", "failure", "200 300 500+"),
        ("moter", "stop_class", "left_out", "200 800+"),
        ("moter", "name", "Travel motor", "200 800+"),
        ("Replace RH", "position", "LH", "200 300+ 300 200+"),
    ],
)
def test_each_field_and_its_undo(make_study, words, key, value, left):
    rule = {("records", "order_parts", "Slew motor", "treat_as"): "life"}
    study = edit(make_study(log(*MOTORS), settings=rule), words, key, value)
    study = load_study(dump_study(study))
    found = [life.split()[-1] for life in lives_of(study, "Slew motor") if "left" in life]
    assert " ".join(found) == left
    ((_, undo),) = fix.corrections_made(study)
    assert lives_of(study.with_settings(undo), "Slew motor") == MOTOR_LIVES


def test_corrections_find_their_rows_in_a_longer_export_in_another_order(make_study):
    study = edit(make_study(log(*MOTORS)), "moter", "stop_class", "failure")
    study = edit(study, "LH leaking", "stop_class", "left_out", for_all=True)
    later = make_study(log((950, "lh SLEW MOTOR leaking, SHD24".replace(",", "")), *MOTORS[::-1]))
    later = later.with_settings(study.settings)
    assert "EX1 left 300" in lives_of(later, "Slew motor")
    assert (later.records.ledger["reason"] == "Left out by your correction").sum() == 2


def test_a_numbered_order_is_found_after_rewording_and_a_lost_one_is_reported(make_study):
    text = "Order,Asset,Date,Description\n71,A,2024-01-13,{}\n72,A,2024-01-14,belt torn"
    study = edit(make_study(("a.csv", text.format("noise"))), "71", "stop_class", "planned")
    reworded = make_study(("b.csv", text.format("noisy motor"))).with_settings(study.settings)
    assert reworded.records.stops["stop_class"].tolist() == ["planned", "failure"]
    other = make_study(log(*MOTORS)).with_settings(study.settings)
    assert any("No row was found for 1 correction" in f.message for f in other.findings)


def test_identical_rows_are_left_out_one_at_a_time(make_study):
    study = make_study(log(*[(5, "belt torn")] * 3))
    for remaining in (3, 2, 1):
        study = edit(study, "torn", "stop_class", "left_out")
        assert len(study.records.stops) == remaining


def test_a_life_is_reclassed_or_left_out(make_study):
    study = make_study(("lives.csv", "Part,Hours\nA,100\nA,200\nA,200\nA,300"))
    for row, value in ((2, "suspended"), (1, "left_out"), (0, "planned")):
        table = fix.life_editor(study, "A").reset_index(drop=True)
        table.loc[row, "counts_as"] = value
        study = study.with_settings(fix.life_corrections(study, "A", table))
    lives = study.records.lives
    assert lives[["row", "failed"]].to_numpy().tolist() == [[2, False], [4, False], [5, True]]
    assert study.records.ledger.set_index("row")["status"][3] == "set aside"


def test_a_part_is_marked_until_it_is_checked_and_again_for_newer_orders(make_study):
    def marked_pages(study):
        sections = publish(build_report(study), study).sections
        return {s.page for s in sections if any("not yet checked" in f.message for f in s.findings)}

    study = make_study(log(*MOTORS))
    overview = build_report(study).sections[0]
    assert "Slew motor" in overview.headline and "not yet checked" in overview.headline
    assert marked_pages(study) == {"overview", "life", "replacement"}
    study = study.with_settings(fix.checked(study, "Slew motor"))
    assert "not yet checked" not in to_html(build_report(study))
    later = make_study(log(*MOTORS, (950, "C/O LH slew motor"))).with_settings(study.settings)
    assert "overview" in marked_pages(later)


def test_a_correction_does_not_carry_an_orders_words_into_a_report(make_study):
    study = edit(make_study(log(*MOTORS)), "moter", "stop_class", "failure")
    book = zipfile.ZipFile(io.BytesIO(to_xlsx(publish(build_report(study), study))))
    assert b"moter" not in book.read("xl/sharedStrings.xml")


def test_drilling_down_by_the_text_and_by_the_files_own_locations(make_study):
    study = make_study(log(*MOTORS))
    assert ranked(study, (("asset", "EX1"),), "system")[["name", "cost"]].iloc[0].tolist() == [
        "Slew",
        800,
    ]
    assert cost_by_age(study, ())["EX1"].loc[:1.0].iloc[-1] == 700  # seven orders in the first year
    places = ["PIT-EX1-HYD-PMP", "PIT-EX1-HYD-CYL", "PIT-EX1-ENG-TBO"]
    orders = [(day, "leak", "Breakdown", day, place) for day, place in enumerate(places, 1)]
    coded = make_study(log(*orders, header=f"{HEADER},Functional location"))
    assert ranked(coded, (("system", "HYD"),), "part")[["name", "cost"]].to_numpy().tolist() == [
        ["CYL", 2],
        ["PMP", 1],
    ]
