def test_the_belt_example_follows_a_typed_downtime_cost(run_page, screen_text):
    app = run_page("cost", example="belts")
    assert "€9,230 from production figures" in screen_text(app)
    app.number_input(key="setting:cost.downtime_per_hour").set_value(5000).run()
    assert "€5,000 as entered" in screen_text(app)


def test_own_belts_get_no_cost_from_the_example(run_page, screen_text, make_study):
    study = make_study("data/tamnava_belt_diary.csv", "data/tamnava_utilisation.csv")
    app = run_page("cost", study)
    assert "Enter the cost of a downtime hour" in screen_text(app)
    assert "€" not in screen_text(app)


def test_the_downtime_hour_is_worked_out_without_belts(run_page, screen_text, make_study):
    app = run_page("cost", make_study("data/tamnava_utilisation.csv"))
    app.number_input(key="setting:cost.capacity_per_hour").set_value(4100).run()
    app.number_input(key="setting:cost.product_price").set_value(12.5).run()
    assert "An hour of downtime costs 9,230" in screen_text(app)
    assert "add a belt diary" in screen_text(app)
