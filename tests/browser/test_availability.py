from playwright.sync_api import expect

from tests.browser import driver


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
    expect(main.locator(".js-plotly-plot .bars")).to_be_visible()
