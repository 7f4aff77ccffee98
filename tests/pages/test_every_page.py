import pytest

from core.report.catalog import PAGES
from tests.study.availability.fleet_files import monthly_hours

ONE_FAILURE = ("one.csv", "Belt,Length (m),Life (h),Cause\nB1,60,900,wear\n")
NAMED_CHARTS = {
    "life": ("Reliability R(t)", "Hazard"),
    "belts": ('"surface"', "Belt length"),
    "availability": ('"heatmap"', "Failure rate", "Repair rate"),
    "cost": ("Belt length", "Cost per operating hour"),
}


@pytest.mark.parametrize("page", ["overview", *PAGES])
def test_a_page_opens_on_the_simulated_mine_with_its_chart(run_page, screen_text, page):
    app = run_page(page, example="larkspur" if page == "overview" else None)
    assert "Example Larkspur Ridge, a simulated mine" in screen_text(app)
    chart, *others = app.get("plotly_chart")
    assert len(others) == (page == "belts")
    assert all(words in chart.proto.spec for words in NAMED_CHARTS.get(page, ()))
    assert ('"scene"' in chart.proto.spec) == (page == "belts")  # 3D is slow to draw


def test_a_change_of_length_redraws_the_curve_but_not_the_surface(run_page):
    app = run_page("belts")
    before = [chart.proto.spec for chart in app.get("plotly_chart")]
    app.number_input("setting:belts.length_m").set_value(150).run()
    surface, curve = (chart.proto.spec for chart in app.get("plotly_chart"))
    assert surface == before[0] and curve != before[1]


def test_a_fleet_opens_on_its_machines_by_month(run_page, make_study):
    (chart,) = run_page("availability", make_study(monthly_hours())).get("plotly_chart")
    assert '"type":"heatmap"' in chart.proto.spec


def test_a_plant_with_stockpiles_has_the_heatmap_beside_its_tonnes(run_page, screen_text):
    app = run_page("availability", example="coal_silos")
    _, heatmap = app.get("plotly_chart")
    assert "Repair rate" in heatmap.proto.spec
    assert "it leaves out stockpiles" in screen_text(app)


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("overview", "B1 has too few different failures to say how long it lasts"),
        ("life", "No estimate for B1 yet, from 1 failure"),
        ("belts", "These records cannot give a belt life"),
        ("replacement", "Left out for want of a life estimate: B1"),
    ],
)
def test_a_single_failure_is_explained(run_page, make_study, screen_text, page, words):
    assert words in screen_text(run_page(page, make_study(ONE_FAILURE)))
