"""What a new user does first, from end to end."""

from playwright.sync_api import expect

from tests.browser import driver
from tests.browser.sharing import choose, create_link, press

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
    expect(tab.locator(".js-plotly-plot .legend")).to_contain_text(["Observed at 158.2 m"])


def test_a_phones_first_screen_of_a_link_says_what_to_do_and_what_it_is_worth(server, browser, tab):
    driver.visit(tab, f"{server.url}/share")
    choose(tab, "Example", "Coal plant, simulated log")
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


def test_the_first_screen_takes_a_file(server, tab):
    driver.visit(tab, server.url)
    zone = tab.locator(".st-key-dropzone").get_by_test_id("stFileUploaderDropzone")
    expect(zone).to_be_in_viewport(ratio=1)
    assert zone.bounding_box()["height"] > 200
    driver.upload(tab, *BELTS)
    expect(tab.get_by_role("heading", level=1)).to_have_text(["Overview"])


def test_the_example_tried_is_on_every_page_with_its_own_values(server, tab):
    driver.visit(tab, server.url)
    press(tab, "Try it with an example")
    expect(tab.locator(".wl-headline")).to_contain_text(["Change Mantle"])
    driver.go_to(tab, "Cost")
    expect(tab.get_by_role("spinbutton", name="Cost of a downtime hour")).to_have_value("6000")
    choose(tab, "Example", "Excavator belts")
    for page in ("Part life", "Overview"):
        driver.go_to(tab, page)
        expect(tab.locator(".st-key-notices")).to_contain_text("Tamnava-East")


def test_on_a_phone_a_setting_is_changed_with_the_answer_in_view(server, browser):
    phone = driver.new_tab(browser, 390, 664)
    try:
        driver.visit(phone, f"{server.url}/belts")
        headline, handle = phone.locator(".wl-headline"), phone.get_by_text("Settings and files")
        length = phone.get_by_role("spinbutton", name="Belt length (m)")
        expect(handle).to_be_in_viewport(ratio=1)
        expect(length).to_be_hidden()
        handle.click()
        driver.enter(phone, "Belt length (m)", 150)
        expect(headline).to_contain_text("A belt of 150 m")
        expect(length).to_be_in_viewport()
        answer = headline.bounding_box()
        assert 0 < answer["y"] < handle.bounding_box()["y"] - answer["height"]
        assert phone.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")
    finally:
        phone.context.close()
