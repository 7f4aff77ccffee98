import pytest

VIEW = "view:Replacement and spares"
FOLDS = ("costs", "positions", "Use and practice", "Shutdowns", "Costs", "Use and ages")
OPEN = {f"fold:replacement:{name}": True for name in FOLDS}


def test_the_example_opens_with_what_to_do_and_what_it_is_worth(run_page, screen_text):
    text = screen_text(run_page("replacement", example="rollers"))
    assert "Change Drmno at 798 h of use, before it fails. That saves about €" in text


def test_costs_typed_on_the_page_turn_a_question_into_advice(run_page, make_study, screen_text):
    app = run_page("replacement", make_study("data/mill_liners.csv"))
    assert "Enter what a planned change and a failure cost" in screen_text(app)
    app.number_input("setting:replacement.planned_cost").set_value(1000).run()
    app.number_input("setting:replacement.failure_cost").set_value(5000).run()
    assert "Change Feed side at 1,280 h" in screen_text(app)
    app.number_input("setting:replacement.failure_cost").set_value(900).run()
    assert "Keep running Feed side until it fails" in screen_text(app)


@pytest.mark.parametrize(
    ("view", "words"),
    [
        ("policy", "may pay"),
        ("due", "Enter the present age"),
        ("spares", "To be 95% sure"),
        ("together", "46% fewer stops"),
    ],
)
def test_each_view_answers_or_asks(run_page, make_study, screen_text, view, words):
    app = run_page("replacement", make_study("data/mill_liners.csv"), {VIEW: view} | OPEN)
    assert words in screen_text(app)


@pytest.mark.parametrize("view", ["policy", "spares"])
def test_lives_in_tonnes_offer_the_yearly_use(run_page, make_study, view):
    study = make_study("tests/fixtures/inputs/liner_tonnage.csv")
    app = run_page("replacement", study, {VIEW: view} | OPEN)
    app.number_input("setting:replacement.usage_per_year.t").set_value(2e6).run()
    assert app.session_state["workspace"].own.settings.replacement.usage_per_year == {"t": 2e6}
    assert not app.exception


def test_a_study_with_no_lives_is_told_what_is_needed(run_page, make_study, screen_text):
    app = run_page("replacement", make_study("data/coal_plant_segments.csv"))
    assert "needs the lives of a part" in screen_text(app)


def test_a_part_with_costs_of_its_own_shows_those_and_not_the_general_ones(run_page, screen_text):
    app = run_page("replacement")
    before = screen_text(app)
    assert "setting:replacement.planned_cost" not in [field.key for field in app.number_input]
    price = app.number_input("setting:replacement.parts.Mantle.price")
    assert price.value == 28000
    price.set_value(36000).run()
    assert "Change Mantle at" in screen_text(app) != before
    said = screen_text(run_page("overview", example="larkspur"))
    assert "These two are not for Mantle, Concave and Spider bush, which have costs" in said
