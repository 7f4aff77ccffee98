import pytest

from tests.logs.cleaning.orders.test_lives import MOTORS, log

INPUTS = "tests/fixtures/inputs"


def test_opens_on_the_published_rollers(run_page, screen_text):
    app = run_page("life", example="rollers")
    assert "Drmno lasts 1,350 h on average" in screen_text(app)
    assert app.title[0].value == "Part life"
    assert app.get("plotly_chart")


def test_the_method_and_the_part_change_the_answer(run_page, make_study, screen_text):
    app = run_page("life", make_study("data/roller_lives.csv"), {"view:Part life": "part"})
    assert "5.49" in screen_text(app)
    app.selectbox("setting:life.method").set_value("rank_y").run()
    assert "4.67" in screen_text(app)
    app.selectbox("setting:life.part").set_value("Polje D").run()
    assert "Polje D lasts 2,120 h" in screen_text(app)


def test_a_single_failure_offers_a_fixed_beta_that_works(run_page, make_study, screen_text):
    app = run_page("life", make_study(f"{INPUTS}/only_failure_is_longest.csv"))
    assert "no finite estimate" in screen_text(app)
    app.number_input("setting:life.fixed_beta").set_value(2).run()
    assert "25,300 h" in screen_text(app)


def test_a_throughput_turns_tonnes_into_hours(run_page, make_study, screen_text):
    app = run_page("life", make_study(f"{INPUTS}/liner_tonnage.csv"))
    assert " t on average" in screen_text(app)
    app.number_input("setting:life.tonnes_per_hour").set_value(250).run()
    assert " h on average" in screen_text(app)


def test_belts_split_by_cause(run_page, make_study, screen_text):
    study = make_study("data/tamnava_belt_diary.csv", "data/tamnava_utilisation.csv")
    text = screen_text(run_page("life", study, {"view:Part life": "causes"}))
    assert "of the lives of" in text
    assert "sudden" in text


@pytest.mark.parametrize("view", ["all", "part"])
def test_known_parameters_need_no_fitting_controls(run_page, make_study, screen_text, view):
    app = run_page("life", make_study("data/mill_liners.csv"), {"view:Part life": view})
    assert "Cylinder lasts 1,860 h" in screen_text(app)
    assert "setting:life.method" not in [box.key for box in app.selectbox]


def test_a_study_without_lives_says_what_it_needs(run_page, make_study, screen_text):
    app = run_page("life", make_study("data/coal_plant_segments.csv"))
    assert "This page needs lives" in screen_text(app)


def test_work_orders_offer_to_pick_out_a_part(run_page, make_study, screen_text):
    app = run_page("life", make_study("data/coal_plant_log_simulated.csv"))
    assert "No part is replaced often enough" in screen_text(app)


def test_a_number_out_of_range_is_refused_by_its_label(run_page, make_study, screen_text):
    app = run_page("life", make_study(f"{INPUTS}/four_lives.csv"))
    app.number_input("setting:life.age").set_value(500).run()
    app.number_input("setting:life.age").set_value(0).run()
    refusal = "“Reliability at age (h)” was not changed: it must be greater than 0."
    assert refusal in screen_text(app)
    assert app.number_input("setting:life.age").value == 500


@pytest.mark.parametrize(
    ("page", "view", "words"),
    [
        ("life", "found", "Slew motor costs most to replace: 6 replacements"),
        ("life", "orders", "Slew motor lasts"),
        ("life", "part", "not yet checked"),
        ("downtime", "breakdown", "The fleet: 11 orders cost 1,100"),
        ("data", "rows", "Your file stays as it is"),
    ],
)
def test_the_views_of_work_orders(run_page, make_study, screen_text, page, view, words):
    title = {"life": "Part life"}.get(page, page.capitalize())
    app = run_page(
        page,
        make_study(log(*MOTORS, (7, ""))),
        {f"view:{title}": view, "fold:unread": True, "fold:rows:correct": True},
    )
    assert words in screen_text(app)
