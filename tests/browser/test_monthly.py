"""The monthly round as an engineer does it, and as a manager reads it on a phone."""

import pandas as pd
from playwright.sync_api import expect

from tests.browser import driver
from tests.browser.sharing import choose, press
from tests.study.availability.fleet_files import MACHINES, stop_log


def test_a_second_month_is_previewed_kept_undone_and_published(server, browser, tab, tmp_path):
    rows, worse = stop_log(MACHINES)[0], stop_log(["HT02"], rates={"HT02": 14})[0]
    steady = rows[(rows["Asset"] != "HT02") | (rows["End"] < "2025-10-01")]
    rows = pd.concat([steady, worse[worse["Start"] >= "2025-10-01"]]).sort_values("Start")
    first, second = tmp_path / "pit_stops_2025-09.csv", tmp_path / "pit_stops_2025-11.csv"
    rows[rows["Start"] < "2025-10-01"].to_csv(first, index=False)
    rows[rows["Start"].between("2025-09-01", "2025-12-01")].to_csv(second, index=False)
    main = tab.get_by_test_id("stMain")

    driver.visit(tab, f"{server.url}/share")
    driver.upload(tab, first)
    expect(tab.get_by_test_id("stSidebar")).to_contain_text("Saved: Pit stops")
    press(tab, "Publish edition 1")
    card = tab.locator("[class*=st-key-link-]", has_text="Follows the study")
    address = card.locator("code").inner_text()

    for undo in (True, False):
        driver.upload(tab, second)
        added = rows["Start"].between("2025-10-01", "2025-12-01").sum()
        expect(tab.locator(".st-key-update")).to_contain_text(f"Added: {added} log rows")
        expect(main).to_contain_text("edition 1, which is up to date")
        press(tab, "Keep it")
        expect(main).to_contain_text("The study has changed since edition 1")
        driver.settle(tab)
        if undo:
            press(tab, "Undo adding")
            expect(main).to_contain_text("edition 1, which is up to date")
            driver.settle(tab)

    phone = driver.new_tab(browser, 390, 664)
    try:
        driver.visit(phone, address)
        expect(phone.get_by_test_id("stMain")).to_contain_text("Edition 1.")

        main.get_by_text("What was decided").click()
        driver.settle(tab)
        choose(tab, "Status", "Accepted")
        driver.enter(tab, "Comment", "Workshop slot booked")
        tab.get_by_label("Note").fill("A hard two months")
        tab.get_by_label("Note").blur()
        driver.settle(tab)
        press(tab, "Publish edition 2")
        expect(card).to_contain_text("now at edition 2")

        driver.visit(phone, address)
        news = phone.locator(".wl-headline").first
        expect(news).to_contain_text("fell to")
        expect(news).to_be_in_viewport(ratio=1)
        for words in ("A hard two months", "HT02 is a new bad actor", "Accepted on"):
            expect(phone.get_by_test_id("stMain")).to_contain_text(words)
        assert phone.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")
        editions = phone.get_by_role("combobox", name="Earlier editions")
        editions.scroll_into_view_if_needed()
        driver.settle(phone)  # a scroll that is still going would close the list
        editions.click()
        phone.get_by_role("option", name="Edition 1,").click()
        expect(phone.get_by_test_id("stMain")).to_contain_text("This is an earlier edition.")
    finally:
        phone.context.close()
