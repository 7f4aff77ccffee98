import pytest

LAYOUT, LOG = "data/coal_plant_segments.csv", "data/coal_plant_log_simulated.csv"
FOLDS = {f"fold:plant.{name}": True for name in ("conveyors", "changes", "behaviour")}


def test_the_example_is_the_published_plant(run_page, screen_text):
    text = screen_text(run_page("availability", example="coal_plant"))
    assert "Example" in text and "91.54%" in text and "S5 Common route" in text


@pytest.mark.parametrize(
    "view, words",
    [
        ("Summary", "Observed in the log"),
        ("Fix first", "Downtime avoided a year"),
        ("Layout", "23 segments in series"),
        ("Rates", "22 failures of 23 assets"),
        ("Heatmap", "Halving the failures"),
        ("Over time", "without a stop"),
        ("Simulation", "How bad can a year get?"),
    ],
)
def test_every_view_of_a_bare_log(run_page, screen_text, make_study, view, words):
    app = run_page("availability", make_study(LOG), {"view:Availability": view} | FOLDS)
    assert words in screen_text(app)


def test_a_downtime_cost_prices_the_gain(run_page, screen_text, make_study):
    app = run_page("availability", make_study(LAYOUT), {"view:Availability": "Fix first"})
    assert "€" not in screen_text(app)
    app.number_input(key="setting:cost.downtime_per_hour").set_value(1000).run()
    assert "365 h of downtime a year, worth 365,000" in screen_text(app)


def test_the_simulation_waits_to_be_asked_again_after_a_change(run_page, screen_text, make_study):
    app = run_page("availability", make_study(LAYOUT), {"view:Availability": "Simulation"})
    next(button for button in app.button if button.label == "Run the simulation").click().run()
    assert "Bad year (P90)" in screen_text(app)
    app.number_input(key="setting:plant.tonnes_per_hour").set_value(800).run()
    assert "Bad year (P90)" in screen_text(app)
    app.number_input(key="setting:plant.simulation.seed").set_value(2).run()
    assert "Bad year (P90)" not in screen_text(app)


def test_a_faulty_layout_keeps_its_editor(run_page, screen_text, make_study):
    app = run_page("availability", make_study(LAYOUT, settings={"plant.segments.S1.required": 2}))
    assert "Segment S1: It needs 2 tracks" in screen_text(app)
    assert len(app.dataframe) == 1


def test_a_study_with_no_plant_is_told_what_to_upload(run_page, screen_text, make_study):
    app = run_page("availability", make_study("data/roller_lives.csv"))
    assert "needs a log of stops, or a plant layout" in screen_text(app)


@pytest.mark.parametrize("view", ["Summary", "Fix first"])
def test_yearly_figures_state_their_year(run_page, screen_text, make_study, view):
    app = run_page("availability", make_study(LAYOUT), {"view:Availability": view})
    assert "A year is 8,760 h" in screen_text(app)
