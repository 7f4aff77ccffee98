"""From an upload to a link, through restarts, as an engineer and a manager would."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Server, enter, go_to, new_tab, settle, upload, visit
from tests.browser.sharing import LIVES, create_link, figures, press, save_as, screen

COST = "Cost of a downtime hour"
MARCH = """Asset,Start,End,Description
=1+1,2024-03-13 08:00,2024-03-13 10:00,Idler changed by Zoran
<b>x</b>,2024-03-20 08:00,2024-03-20 11:00,Splice
[a](b),2024-03-28 08:00,2024-03-28 12:00,Splice
"""
APRIL = """Asset,Start,End,Description
[a](b),2024-03-28 08:00,2024-03-28 12:00,Splice
=1+1,2024-04-15 08:00,2024-04-15 16:00,Gearbox
"""


@pytest.fixture
def server(browser, tmp_path):
    with Server(tmp_path) as running:
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture
def other_tab(browser):
    """A browser that shares nothing with `tab`, as wide as a phone."""
    page = new_tab(browser, width=390, height=844)
    yield page
    page.context.close()


def restart(server):
    server.stop()
    server.start()


def open_drawer(tab):
    """A phone has its controls there."""
    tab.get_by_text("Settings and files").click()


def cost_field(tab):
    return tab.get_by_role("spinbutton", name=COST)


def test_a_link_keeps_its_figures_through_edits_and_a_restart_until_revoked(server, tab, other_tab):
    visit(tab, server.url)
    upload(tab, LIVES)
    overview = figures(tab)
    go_to(tab, "Part life")
    life = figures(tab)
    save_as(tab, "Rollers <b>x</b>")
    tab.get_by_role("textbox", name="Note").fill("For [the](board)")
    tab.get_by_role("textbox", name="Note").blur()
    settle(tab)
    link = create_link(tab)
    assert "no one else can open them" in screen(tab)
    upload(tab, LIVES.with_name("coal_plant_segments.csv"))
    go_to(tab, "Overview")
    assert figures(tab) != overview

    restart(server)
    visit(other_tab, link)
    assert figures(other_tab) == overview
    expect(other_tab.locator("h1")).to_have_text(["Rollers <b>x</b>"])
    assert "For [the](board)" in screen(other_tab)
    other_tab.get_by_role("tab", name="Part life").first.click()
    expect(other_tab.locator(".wl-headline").first).to_have_text(life[0])
    assert figures(other_tab)[: len(life)] == life
    other_tab.locator(".js-plotly-plot .main-svg").first.wait_for()
    expect(other_tab.locator("input, [data-testid=stSidebarNav]")).to_have_count(0)
    assert other_tab.evaluate("document.querySelector('[data-testid=stMain]').scrollWidth") <= 390

    visit(tab, f"{server.url}/share")
    press(tab, "Revoke")
    press(tab, "Revoke link")
    tab.get_by_text("Revoked.").wait_for()
    other_tab.get_by_role("tab", name="Overview").click()  # a page left open stops too
    expect(other_tab.locator("h1")).to_have_text(["This link does not work"])
    visit(other_tab, link)
    revoked = screen(other_tab)
    visit(other_tab, f"{server.url}/data?share={'0' * 40}")
    assert screen(other_tab) == revoked


def test_unnamed_work_survives_a_refresh_and_a_restart(server, tab, other_tab):
    visit(tab, server.url)
    upload(tab, LIVES)
    enter(tab, COST, 4321)
    visit(tab, tab.url)
    expect(cost_field(tab)).to_have_value("4321")

    restart(server)
    tab.wait_for_timeout(500)
    tab.get_by_test_id("stApp").and_(
        tab.locator("[data-test-connection-state=CONNECTED]")
    ).wait_for()
    settle(tab)
    enter(tab, COST, 1234)  # the tab that stayed open carries on
    address = tab.url
    visit(tab, server.url)  # the bare address: by the cookie
    expect(cost_field(tab)).to_have_value("1234")
    visit(other_tab, address)  # no cookie: by the address
    open_drawer(other_tab)
    expect(cost_field(other_tab)).to_have_value("1234")
    assert LIVES.name in screen(other_tab)

    press(tab, "New study")
    expect(tab.get_by_role("button", name="Try it with an example")).to_be_visible()
    settle(tab)
    visit(tab, tab.url)
    assert LIVES.name not in screen(tab)


def test_the_back_button_still_leads_back(server, tab):
    visit(tab, server.url)
    upload(tab, LIVES)
    go_to(tab, "Data")
    tab.go_back()
    expect(tab.locator("h1")).to_have_text(["Overview"], timeout=20_000)


def test_two_tabs_never_overwrite_each_other(server, tab, other_tab):
    visit(tab, server.url)
    upload(tab, LIVES)
    visit(other_tab, tab.url)
    enter(tab, COST, 1000)
    open_drawer(other_tab)
    enter(other_tab, COST, 2000)
    assert "changed in another tab" in screen(other_tab)
    visit(tab, tab.url)
    expect(cost_field(tab)).to_have_value("1000")
    visit(other_tab, other_tab.url)
    open_drawer(other_tab)
    expect(cost_field(other_tab)).to_have_value("2000")


def test_next_months_export_a_study_file_and_the_reports(server, tab, other_tab, tmp_path):
    export = tmp_path / "export.csv"
    visit(tab, f"{server.url}/downtime")
    export.write_text(MARCH)
    upload(tab, export)
    visit(tab, tab.url)
    export.write_text(APRIL)
    upload(tab, export)
    press(tab, "Keep it")
    expect(tab.get_by_role("button", name="Keep it")).to_have_count(0)
    tab.get_by_text("export (2).csv").first.wait_for()
    settle(tab)
    both_months = figures(tab)
    assert "17\u00a0h" in both_months  # 2 + 3 + 4 + 8, with the shared row counted once

    go_to(tab, "Share")
    for name in ("Study file", "HTML report", "Excel workbook"):
        with tab.expect_download() as download:
            press(tab, name)
        download.value.save_as(tmp_path / download.value.suggested_filename)
    assert next(tmp_path.glob("*.xlsx")).read_bytes().startswith(b"PK")

    with Server(tmp_path / "another machine") as elsewhere:
        visit(other_tab, f"{elsewhere.url}/downtime")
        other_tab.locator("input[type=file]").first.set_input_files(tmp_path / "Export.wearline")
        other_tab.get_by_text("export (2).csv").first.wait_for()
        settle(other_tab)
        assert figures(other_tab) == both_months
        other_tab.goto("about:blank")

    report = next(tmp_path.glob("*.html"))
    assert "Zoran" not in report.read_text(encoding="utf-8")
    requests, errors = [], []
    other_tab.on("request", lambda request: requests.append(request.url))
    other_tab.on("pageerror", lambda error: errors.append(error))
    other_tab.context.set_offline(True)
    other_tab.goto(report.as_uri())
    other_tab.locator("body.drawn").wait_for()
    expect(other_tab.locator(".chart:not(:has(.main-svg))")).to_have_count(0)
    labels = other_tab.locator(".chart svg text").all_text_contents()
    assert {"=1+1", "<b>x</b>", "[a](b)"} <= set(labels)
    assert (requests, errors) == ([report.as_uri()], [])


def test_studies_can_be_copied_opened_and_deleted(server, tab):
    visit(tab, server.url)
    upload(tab, LIVES)
    save_as(tab, "Rollers")
    cards, sidebar = tab.locator("[class*=st-key-study-]"), tab.get_by_test_id("stSidebar")
    press(cards, "Copy")
    press(cards.filter(has_text="Rollers (copy)"), "Open")
    expect(sidebar).to_contain_text("Saved: Rollers (copy)")
    settle(tab)
    press(cards.filter(has_text="Rollers (copy)"), "Delete")
    press(tab, "Delete study")
    expect(cards).to_have_count(1)
    expect(sidebar).not_to_contain_text("Saved")
    press(cards, "Open")
    expect(tab.locator(".st-key-notices")).to_contain_text(LIVES.name)


def test_twenty_viewers_at_once(server, browser, tab):
    visit(tab, server.url)
    upload(tab, LIVES)
    overview = figures(tab)
    go_to(tab, "Share")
    link = create_link(tab)
    tab.goto("about:blank")
    restart(server)  # so that all twenty find nothing cached

    viewers, errors = [new_tab(browser, width=390) for _ in range(20)], []
    try:
        for viewer in viewers:
            viewer.context.set_default_timeout(300_000)
            viewer.on("pageerror", lambda error: errors.append(error))
            viewer.evaluate("link => { setTimeout(() => location.assign(link), 3000) }", link)
        for viewer in viewers:
            viewer.locator(".js-plotly-plot .main-svg").first.wait_for()
            assert figures(viewer) == overview
            expect(viewer.locator(".wl-error, [data-testid=stException]")).to_have_count(0)
        assert not errors
    finally:
        for viewer in viewers:
            viewer.context.close()
