def test_the_mill_example_follows_its_settings(run_page, screen_text):
    app = run_page("machine", example="mill_liners")
    assert "SAG mill runs 1,510 h on average" in screen_text(app)
    assert "12 parts" in screen_text(app)
    app.multiselect(key="setting:machine.parts.SAG mill").set_value(["Cylinder"]).run()
    assert "SAG mill runs 1,860 h on average" in screen_text(app)


def test_parts_of_no_named_machine_wait_for_the_user(run_page, screen_text, make_study):
    app = run_page("machine", make_study(("p.csv", "component,beta,eta_h\na,1,300\nb,1,600\n")))
    assert "Choose the parts" in screen_text(app)
    assert not app.get("plotly_chart")
    app.multiselect[0].set_value(["a", "b"]).run()
    assert "runs 200 h on average" in screen_text(app)
    assert "a is the first to go 67% of the time" in screen_text(app)


def test_a_study_with_no_parts_is_told_what_to_add(run_page, screen_text, make_study):
    app = run_page("machine", make_study("data/coal_plant_segments.csv"))
    assert "needs the lives" in screen_text(app)
