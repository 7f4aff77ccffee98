from tests.study.availability.fleet_files import state_log


def test_a_target_typed_for_a_class_holds_for_that_class_alone(run_page, screen_text, make_study):
    app = run_page("availability", make_study(state_log()))
    assert "The 5 machines were available 79.2% of the time" in screen_text(app)
    app.selectbox(key="setting:plant.fleet").set_value("Loader").run()
    app.number_input(key="setting:plant.fleets.Loader.targets.availability").set_value(85).run()
    assert "misses the target of 85.0%" in screen_text(app)
    app.selectbox(key="setting:plant.fleet").set_value("").run()
    assert "the target of 85.0%" not in screen_text(app)


def test_the_machines_needed_can_be_typed(run_page, screen_text, make_study):
    app = run_page("availability", make_study(state_log()), {"view:Availability": "Machines up"})
    app.number_input(key="setting:plant.fleets.Truck.needed").set_value(4).run()
    assert "4 up at a time is more than the 3 machines" in screen_text(app)


def test_a_fleet_can_be_made_a_line_and_back(run_page, screen_text, make_study):
    app = run_page("availability", make_study(state_log()), {"view:Availability": "Months"})
    app.selectbox(key="setting:plant.arrangement").set_value("line").run()
    assert "not the plant" in screen_text(app)
    app.selectbox(key="setting:plant.arrangement").set_value("fleet").run()
    assert "not the plant" not in screen_text(app)
