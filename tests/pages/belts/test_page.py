def test_the_example_says_that_its_dates_are_reconstructed(run_page, screen_text):
    app = run_page("belts", example="belts")
    assert "reconstructed" in screen_text(app)
    app.number_input(key="setting:belts.length_m").set_value(158.2).run()
    assert "A belt of 158.2 m lasts 6,540 h" in screen_text(app)


def test_sigma_changes_the_published_figure(run_page, screen_text):
    app = run_page("belts", state={"view:Belts": "published"}, example="belts")
    app.number_input(key="setting:belts.length_m").set_value(27.6)
    app.number_input(key="setting:belts.age").set_value(5000).run()
    assert "chance of 5%" in screen_text(app)
    app.button_group(key="setting:belts.sigma").set_value("held").run()
    assert "chance of 29%" in screen_text(app)


def test_lives_without_lengths_are_asked_for_them(run_page, make_study, screen_text):
    text = screen_text(run_page("belts", make_study("data/roller_lives.csv")))
    assert "each belt's length" in text
    assert "Tamnava-East" not in text


def test_a_single_length_says_why_there_is_no_surface(run_page, make_study, screen_text):
    rows = "".join(f"B1,60,{hours},wear\n" for hours in (900, 1400, 2100, 2600, 3300))
    app = run_page("belts", make_study(("b.csv", f"Belt,Length (m),Life (h),Cause\n{rows}")))
    assert "Every belt on record is 60 m long, so there is no R(t, L) surface" in screen_text(app)
    assert app.get("plotly_chart")
