import pytest

from core.report.catalog import PAGES

ONE_FAILURE = ("one.csv", "Belt,Length (m),Life (h),Cause\nB1,60,900,wear\n")


@pytest.mark.parametrize("page", ["overview", *PAGES])
def test_a_page_opens_on_an_example_with_one_flat_chart(run_page, screen_text, page):
    app = run_page(page)
    assert "Example" in screen_text(app)
    (chart,) = app.get("plotly_chart")
    assert '"scene"' not in chart.proto.spec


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
