"""What a new user does first, from end to end."""

from playwright.sync_api import expect

from tests.browser import driver
from tests.browser.sharing import create_link

BELTS = [driver.ROOT / "data" / f"tamnava_{name}.csv" for name in ("belt_diary", "utilisation")]


def model_curve(tab):
    """The line as drawn, which is the first in the chart that has a stroke."""
    return tab.locator(".js-plotly-plot .scatterlayer path.js-line").first


def test_a_file_and_a_parameter_change_the_chart_and_outlast_a_change_of_page(server, tab):
    headline = tab.locator(".wl-headline")
    driver.visit(tab, f"{server.url}/belts")
    driver.upload(tab, *BELTS)
    expect(headline).to_contain_text("A belt of 75 m lasts 3,990 h")
    before = model_curve(tab).get_attribute("d")

    driver.enter(tab, "Belt length (m)", 158.2)
    expect(headline).to_contain_text("A belt of 158.2 m lasts 6,540 h")
    expect(model_curve(tab)).not_to_have_attribute("d", before)

    driver.go_to(tab, "Part life")
    expect(tab.locator(".st-key-notices")).to_contain_text("tamnava_belt_diary.csv")
    expect(headline).to_contain_text("L1 lasts 2,050 h")
    driver.go_to(tab, "Belts")
    expect(tab.get_by_role("spinbutton", name="Belt length (m)")).to_have_value("158.2")
    expect(tab.locator(".js-plotly-plot .legend")).to_contain_text("Observed at 158.2 m")


def test_a_phones_first_screen_of_a_link_says_what_to_do_and_what_it_is_worth(server, browser, tab):
    driver.visit(tab, f"{server.url}/share")
    phone = driver.new_tab(browser, 390, 664)
    try:
        driver.visit(phone, create_link(tab))
        headline = phone.locator(".wl-headline")
        expect(headline).to_contain_text("Add a standby for S5")
        expect(headline).to_contain_text("€1,540,000 a year")
        expect(headline).to_be_in_viewport(ratio=1)
        assert phone.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")
    finally:
        phone.context.close()
