import pytest


def test_the_new_site_changes_the_prediction(run_page, screen_text):
    app = run_page("conditions", example="rollers")
    assert "expect 1,890 h" in screen_text(app)
    app.number_input(key="setting:conditions.new_site.sand_percent").set_value(85).run()
    assert "With sand at 85%, expect 1,410 h" in screen_text(app)


@pytest.mark.parametrize(
    ("view", "words"),
    [
        ("sites", "falls to 70% after 1,180 h at Drmno"),
        ("groups", "Life really differs"),
        ("wear", "not published"),
    ],
)
def test_each_view_of_the_published_example(run_page, screen_text, view, words):
    app = run_page("conditions", state={"view:Conditions": view}, example="rollers")
    assert words in screen_text(app)


def test_a_limit_typed_on_the_simulated_example_stays_there(run_page, screen_text):
    state = {"view:Conditions": "wear"}
    app = run_page("conditions", state=state, example="roller_wear")
    app.number_input(key="setting:wear.limits.Drmno").set_value(10).run()
    assert "simulated" in screen_text(app)
    assert "will reach its wear limit of 10 mm" in screen_text(app)
    assert app.session_state["workspace"].own.settings.to_dict().get("wear", {}) == {}


def test_wear_readings_alone_open_on_wear(run_page, make_study, screen_text):
    app = run_page("conditions", make_study("data/roller_wear_simulated.csv"))
    assert "Drmno is wearing at" in screen_text(app)


@pytest.mark.parametrize(
    ("file", "view", "words"),
    [
        ("data/mill_liners.csv", "regression", "needs lives with a column of conditions"),
        (("a.csv", "hours\n100\n200\n350\n"), "regression", "needs a column that varies"),
        (("a.csv", "hours\n100\n"), "sites", "No site has the two failures"),
        (("a.csv", "hours,shift\n100,A\n200,B\n350,A\n"), "groups", "Choose the column"),
    ],
)
def test_what_is_missing_is_asked_for(run_page, make_study, screen_text, file, view, words):
    app = run_page("conditions", make_study(file), state={"view:Conditions": view})
    assert words in screen_text(app)


def test_the_typed_speed_up_ages_are_offered_for_editing(run_page):
    app = run_page(
        "conditions",
        state={"view:Conditions": "sites", "fold:speed_up_ages": True},
        example="rollers",
    )
    assert app.dataframe[0].value["age"].dropna().tolist() == [1205, 1880, 2242]
