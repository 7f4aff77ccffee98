"""The Data page, without a browser."""

import pytest

from tests.study.data.test_rows import ORDERS

INPUTS = "tests/fixtures/inputs/"


def own(app):
    return app.session_state["workspace"].own


@pytest.mark.parametrize("view", ["files", "rows", "causes", "entry"])
def test_the_example_in_each_view(run_page, screen_text, view):
    text = screen_text(
        run_page("data", state={"view:Data": view, "fold:ledger": True}, example="belts")
    )
    assert "Example" in text
    assert "78 lives and 20 years of utilisation" in text


def test_a_refused_file_leaves_the_rest_and_can_be_removed(run_page, make_study, screen_text):
    app = run_page("data", make_study(("empty.csv", ""), "data/roller_lives.csv"))
    assert "The file is empty" in screen_text(app)
    assert "Read as part lives: 43 rows" in screen_text(app)
    app.button(key="remove:empty.csv").click().run()
    assert "1 file gave 43 lives" in screen_text(app)


def test_correcting_the_kind_and_undoing_it(run_page, make_study, screen_text):
    app = run_page("data", make_study(INPUTS + "sheet_per_conveyor.xlsx"))
    app.toggle(key="check:sheet_per_conveyor.xlsx").set_value(True).run()
    app.selectbox(key="table_of:sheet_per_conveyor.xlsx").set_value(1).run()
    next(box for box in app.selectbox if box.label == "Kind of table").set_value("ignore").run()
    assert "gave nothing to use" in screen_text(app)
    next(button for button in app.button if button.label.startswith("Undo")).click().run()
    assert "gave 4 stops" in screen_text(app)


def test_typed_words_make_a_part(run_page, make_study, screen_text):
    app = run_page("data", make_study(ORDERS), {"view:Data": "parts"})
    app.text_input(key="part_words").set_value("bucket lip").run()
    assert list(own(app).records.lives["time"]) == [10, 26]
    assert "2 lives of Bucket lip" in screen_text(app)


def test_a_pasted_table_replaces_the_example(run_page, screen_text):
    app = run_page("data", state={"view:Data": "entry"})
    app.text_area[0].set_value("Part\tHours\nIdler\t410\nIdler\t565\n")
    next(button for button in app.button if button.label == "Add to the study").click().run()
    assert "1 file gave 2 lives" in screen_text(app)
    assert "Example" not in screen_text(app)


def test_the_asset_filter(run_page, make_study, screen_text):
    app = run_page(
        "data", make_study(INPUTS + "overlapping_orders.csv"), {"fold:data:filters": True}
    )
    app.multiselect(key="setting:records.assets").set_value(["CV-01"]).run()
    assert "gave 2 stops" in screen_text(app)
    next(button for button in app.button if button.label == "Clear filters").click().run()
    assert "gave 4 stops" in screen_text(app)


def test_doubtful_duplicates_go_with_one_click(run_page, make_study, screen_text):
    app = run_page("data", make_study(("orders.csv", ORDERS[1] + "2024-02-20,A,Bucket pin,1\n")))
    assert "gave 5 stops" in screen_text(app)
    next(button for button in app.button if button.label.startswith("Count")).click().run()
    assert "gave 4 stops" in screen_text(app)


@pytest.mark.parametrize("page", ["data", "life"])
@pytest.mark.parametrize(
    ("file", "message"),
    [
        (("empty.csv", ""), "empty.csv: The file is empty"),
        (("scan.csv", b"%PDF-1.7\n\x00\x01\x02"), "scan.csv: This is a PDF"),
        (("phones.csv", "Name,Town\nAna,Lima\nJo,Perth"), "not a table that Wearline knows"),
        (("pump.csv", "Hours\n100\n-200\n300"), "pump.csv, row 3: set aside, the life is negative"),
    ],
)
def test_bad_input_is_named_and_the_rest_works(
    run_page, make_study, screen_text, page, file, message
):
    text = screen_text(run_page(page, make_study("data/roller_lives.csv", file)))
    # A row that is set aside is named on the Data page, and the other pages point there.
    elsewhere = page != "data" and "set aside" in message
    assert ("The Data page has 1 warning" if elsewhere else message) in text
    assert ("Read as part lives: 43 rows" if page == "data" else "Veliki Crljeni") in text


def test_the_time_zone_gives_a_stop_across_a_clock_change_its_length(run_page, make_study):
    log = ("log.csv", "Asset,Start,End\nA,2024-03-31 01:00,2024-03-31 04:00")
    app = run_page("data", make_study(log))
    app.session_state["fold:data:rules"] = True
    app.run().selectbox(key="setting:reading.time_zone").set_value("Europe/Berlin").run()
    assert list(own(app).records.stops["hours"]) == [2]


def test_other_pages_point_to_a_row_set_aside_with_a_warning(run_page, make_study, screen_text):
    study = make_study(("pump.csv", "Hours\n100\n-200\n300"))
    blocks = [block.proto.body for block in run_page("life", study).get("html")]
    assert any('wl-warning">The Data page has 1 warning' in block for block in blocks)
    assert "The Data page has" not in screen_text(run_page("data", study))


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (INPUTS + "ambiguous_dates.csv", "or 2 January 2024?"),
        (INPUTS + "lives_side_by_side.csv", "separated by commas."),
        (("log.csv", "Asset,Date,Cost\nA,2024-03-01,5\nA,2024-03-01,5"), "count them once."),
    ],
)
def test_a_choice_with_buttons_names_no_settings_key(
    run_page, make_study, screen_text, file, words
):
    text = screen_text(run_page("data", make_study(file)))
    assert words in text
    assert not any(key in text for key in ("date_order", "decimal_mark", "records.duplicates"))
