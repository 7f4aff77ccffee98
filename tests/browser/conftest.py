"""Fixtures for the tests that drive a real browser.

Streamlit keeps an old heading or chart beside the new one until a run ends. Expect a list of
texts there: it waits, whereas a single text fails at once on two elements.
"""

import os

import pytest

from tests.browser import driver


@pytest.fixture(scope="session")
def browser():
    if driver.find_chromium() is None:
        reason = "Chromium is not on PATH; install it, or set WEARLINE_CHROMIUM"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=driver.TIMEOUT_MS)
    with sync_playwright() as playwright:
        yield driver.launch(playwright)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with driver.Server(tmp_path_factory.mktemp("server")) as running:
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture
def tab(browser):
    page = driver.new_tab(browser)
    yield page
    page.context.close()
