def test_the_overview_says_what_to_do_and_what_it_is_worth(run_page, screen_text):
    app = run_page("overview", example="coal_log")
    assert "Example" in screen_text(app)
    assert "standby for S5 Common route. That is worth about €1,540,000 a year" in screen_text(app)
    app.number_input("setting:cost.downtime_per_hour").set_value(1000).run()
    assert "That is worth about €384,000 a year" in screen_text(app)


def test_an_action_opens_the_example_and_the_view_behind_it(run_page, screen_text):
    app = run_page("overview", example="coal_log").button("action:1").click().run()
    assert app.title[0].value == "Availability"
    assert "add a standby for S5 Common route: 384 h a year" in screen_text(app)


def test_an_action_opens_its_own_part(run_page, screen_text):
    app = run_page("overview", example="rollers")
    app.button("action:2").click().run()
    assert app.title[0].value == "Replacement and spares"
    assert "Change Tamnava Zapad at 1,280 h" in screen_text(app)


def test_lives_get_no_money_until_costs_are_typed_here(run_page, make_study, screen_text):
    app = run_page("overview", make_study("data/mill_liners.csv"))
    assert "€" not in screen_text(app)
    app.number_input("setting:replacement.planned_cost").set_value(1000).run()
    app.number_input("setting:replacement.failure_cost").set_value(5000).run()
    assert "Change Feed side at 1,280 h of use, before it fails. That is worth" in screen_text(app)
