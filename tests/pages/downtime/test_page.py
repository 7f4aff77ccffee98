from core.report.sections.downtime.page import pareto_section
from core.study.downtime.pareto import downtime

LOG = "data/coal_plant_log_simulated.csv"


def test_the_example_answers_and_follows_its_settings(run_page, screen_text):
    app = run_page("downtime", example="coal_log")
    assert "has the most downtime" in screen_text(app)
    assert "Stops 164 22 failures" in screen_text(app)
    app.toggle(key="setting:downtime.include_planned").set_value(False).run()
    assert "Stops 22 all counted as failures" in screen_text(app)
    app.number_input(key="setting:cost.downtime_per_hour").set_value(1000).run()
    assert "Cost of stops" in screen_text(app)


def test_one_asset_can_be_looked_into(run_page, screen_text, make_study):
    app = run_page("downtime", make_study(LOG))
    app.selectbox(key="setting:downtime.asset").set_value("S5-C6").run()
    assert "S5-C6 only" in screen_text(app)


def test_the_forecast_follows_its_horizon(run_page, screen_text, make_study):
    app = run_page("downtime", make_study(LOG), state={"view:Downtime": "stops"})
    app.number_input(key="setting:downtime.forecast_horizon").set_value(5000).run()
    assert "in the next 5,000 days" in screen_text(app)
    assert "further ahead than the record looks back" in screen_text(app)


def test_a_study_with_no_log_is_told_what_to_add(run_page, screen_text, make_study):
    app = run_page("downtime", make_study("data/roller_lives.csv"))
    assert "needs a log of stops" in screen_text(app)
    assert not app.get("plotly_chart")


def test_the_length_of_a_year_is_stated(run_page, screen_text, make_study):
    assert "A year is 8,760 h" in screen_text(run_page("downtime", make_study(LOG)))


def test_long_names_on_the_jack_knife_keep_further_apart_than_short_ones(make_study):
    def named(*assets):
        rows = [
            f"{asset},2024-{month:02}-{day + 1:02},2"
            for month, (asset, stops) in enumerate(zip(assets, (16, 6, 1), strict=True), 1)
            for day in range(stops)
        ]
        study = make_study(("log.csv", "\n".join(["Asset,Start,Downtime (h)", *rows])))
        charts = pareto_section(downtime(study)).charts
        figure = next(chart for chart in charts if chart.title == "Jack-knife").draw()
        return sum(bool(text) for trace in figure.data for text in trace.text)

    assert named("CV-1", "CV-2", "CV-3") == 3
    assert named(*(f"Overland conveyor no. {n}" for n in "123")) == 2


def test_a_machine_that_never_stopped_can_be_chosen(run_page, make_study, screen_text):
    rows = ["Equipment,Start,End,Status"]
    for day in range(13, 28):
        for truck in ("DT1", "DT2", "DT3"):
            late = "Breakdown" if truck != "DT3" and day % 3 == 0 else "Operating"
            rows.append(f"{truck},2024-01-{day} 00:00,2024-01-{day} 20:00,Operating")
            rows.append(f"{truck},2024-01-{day} 20:00,2024-01-{day + 1} 00:00,{late}")
    study = make_study(("states.csv", "\n".join(rows)), settings={"downtime.asset": "DT3"})
    assert "DT3 has no stop" in screen_text(run_page("downtime", study))
