import pytest
from playwright.sync_api import expect

from tests.browser import driver
from tests.browser.sharing import choose, create_link, view
from tests.study.availability.fleet_files import MACHINES, monthly_hours, state_log, stop_log


def test_a_second_track_typed_into_the_layout_changes_every_view(server, tab):
    driver.visit(tab, server.url)
    driver.go_to(tab, "Availability")
    driver.upload(tab, driver.ROOT / "data" / "coal_plant_segments.csv")
    main = tab.get_by_test_id("stMain")
    expect(main.get_by_text("The plant runs 91.54%")).to_be_visible()
    main.get_by_text("Layout", exact=True).click()
    driver.settle(tab)
    expect(main.get_by_test_id("glide-cell-3-0")).to_have_text("4000")  # 24 h ÷ 0.006 a day

    # The editor is a canvas: select the first segment, then walk to the tracks of S5.
    main.get_by_test_id("stDataFrame").first.click(position={"x": 70, "y": 52})
    for key in [*["ArrowDown"] * 4, *["ArrowRight"] * 4, "Enter"]:
        tab.wait_for_timeout(150)
        tab.keyboard.press(key)
    cell = tab.locator("#portal input")
    cell.fill("2")
    cell.press("Enter")
    expect(main.get_by_text("a standby in S5 and S6")).to_be_visible()

    main.get_by_text("Summary", exact=True).click()
    expect(main.get_by_text("The plant runs 95.71%")).to_be_visible()
    expect(main.locator(".js-plotly-plot .contour")).to_be_visible()
    main.get_by_role("tab", name="By segment").click()
    expect(main.locator(".js-plotly-plot .bars")).to_be_visible()


@pytest.mark.parametrize("file", [stop_log(MACHINES)[1], state_log(), monthly_hours()])
def test_a_fleets_page_and_its_link_say_the_same(server, browser, tab, tmp_path, file):
    (path := tmp_path / file[0]).write_text(file[1])
    driver.visit(tab, server.url)
    driver.go_to(tab, "Availability")
    driver.upload(tab, path)
    headlines = []
    for name in ("Fleet", "Months", "Machines up"):
        view(tab, name)
        expect(tab.locator(".js-plotly-plot").first).to_be_visible()
        headlines.append(" ".join(tab.locator(".wl-headline").inner_text().split()))
    assert len(set(headlines)) == 3
    driver.go_to(tab, "Share")
    assert_link_shows(browser, create_link(tab), headlines)


def test_the_silos_give_tonnes_and_a_diagram_on_the_page_and_in_the_link(server, browser, tab):
    driver.visit(tab, server.url)
    driver.go_to(tab, "Share")
    choose(tab, "Example", "Coal plant, with its silos")
    texts = ["The plant delivers 3,240,000 t a year", "Silos", "20,000 t"]
    assert_link_shows(browser, create_link(tab), texts)


def assert_link_shows(browser, address, texts):
    reader = driver.new_tab(browser)
    try:
        driver.visit(reader, address)
        view(reader, "Availability")
        for text in texts:
            expect(reader.get_by_test_id("stMain")).to_contain_text(text)
    finally:
        reader.context.close()
