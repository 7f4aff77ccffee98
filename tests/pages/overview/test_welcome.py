import pytest

from core.study.examples import PUBLISHED_STUDIES, load_example
from pages.widgets.shell import SCRIPTS


def test_the_first_screen_has_no_figures_until_the_example_is_tried(run_page, screen_text):
    app = run_page("overview")
    assert "what to replace and when" in screen_text(app)
    assert len(app.get("file_uploader")) == 1
    assert not app.get("plotly_chart")
    app.button("example:try").click().run()
    assert "a simulated mine" in screen_text(app)
    assert "Change Mantle at" in screen_text(app)


@pytest.mark.parametrize("name", PUBLISHED_STUDIES)
def test_a_published_study_is_one_click_away(run_page, screen_text, name):
    app = run_page("overview").button(f"example:{name}").click().run()
    assert load_example(name).study.example in screen_text(app)


def test_the_example_stays_chosen_even_where_it_cannot_feed_the_page(run_page, screen_text):
    app = run_page("life")
    app.selectbox("example:picker").set_value("rollers").run()
    app.switch_page(SCRIPTS["belts"]).run()
    assert "Upper track rollers" in screen_text(app)
    assert "This page needs the lives of belts" in screen_text(app)
    app.button("example:instead").click().run()
    assert "Longer belts last longer" in screen_text(app)
