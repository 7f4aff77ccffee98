"""Time every page in Chromium, beside a bare Streamlit page that holds one Plotly chart.

    python -m benchmarks.dashboard [cold] [visits] [changes] [large] [sessions]

A time runs from the key press or click to the last change on screen.
"""

import argparse
import re
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.large_log import simulated_log
from tests.browser import driver

BARE = "benchmarks/bare_page.py"
CHART = ".js-plotly-plot .main-svg"

# Page title to (the start of a number field's label, its first value, a step). Each change is to
# a value not seen before, so no cache has the answer.
FIELDS = {
    "Bare": ("Shape", 1.5, 0.1),
    "Overview": ("Cost of", 5000, 100),
    "Data": ("Operating hours per day", 12, 1),
    "Part life": ("Reliability at age", 1000, 50),
    "Belts": ("Belt length", 60, 5),
    "Conditions": ("New site", 21, 2),
    "Machine": ("Age to reach", 800, 50),
    "Downtime": ("Cost of", 7000, 100),
    "Availability": ("Cost of", 9000, 100),
    "Cost": ("Planned change", 6, 1),
    "Replacement and spares": ("Price of this part", 30_000, 1000),
}
# What to click first, so that the change redraws the chart. On Availability it alters figures
# and text only, and Data has no chart.
VIEWS = {"Downtime": "Cost"}
LARGE_LOG_PAGES = ("Downtime", "Availability", "Overview")
CHANGES = 9
STARTS = 5

_WATCH = """() => {
    window.watcher?.disconnect();
    window.began = window.changed = null;
    const begin = () => { window.began ??= performance.now() };
    for (const event of ["keydown", "click"])
        addEventListener(event, begin, {once: true, capture: true});
    window.watcher = new MutationObserver(() => { window.changed = performance.now() });
    window.watcher.observe(document.querySelector('[data-testid="stApp"]'),
        {subtree: true, childList: true, characterData: true, attributeFilter: ["d"]});
}"""
_QUIET = """() => window.began && window.changed && performance.now() - window.changed > 900
    && document.querySelector('[data-test-script-state="notRunning"]')
    && (window.changed - window.began) / 1000"""


@contextmanager
def _served(script: str = "app.py") -> Iterator[driver.Server]:
    # The bare page gets the same server settings, which it finds in the working folder.
    with (
        tempfile.TemporaryDirectory() as folder,
        driver.Server(folder, {"PYTHONDONTWRITEBYTECODE": ""}, script=script) as server,
    ):
        yield server
        if "Traceback" in server.log.read_text():
            raise RuntimeError(server.log.read_text())


@contextmanager
def _tab(browser: Browser, url: str) -> Iterator[Page]:
    tab = driver.new_tab(browser)
    driver.visit(tab, url)
    yield tab
    tab.context.close()


def _to_first_chart(tab: Page, script: str = "app.py") -> None:
    if script != BARE:
        tab.get_by_role("button", name="Try it with an example").click()
    tab.locator(CHART).first.wait_for()


def _until_quiet(tab: Page) -> float:
    return tab.wait_for_function(_QUIET, polling=200).json_value()


def _visit(tab: Page, title: str) -> float:
    link = tab.get_by_test_id("stSidebarNav").get_by_role("link", name=title)
    link.hover()
    tab.evaluate(_WATCH)
    link.click()
    return _until_quiet(tab)


def _change(tab: Page, title: str, count: int) -> float:
    label, first, step = FIELDS[title]
    field = tab.get_by_label(re.compile(f"^{label}")).and_(tab.locator("input")).first
    field.fill(f"{first + count * step:g}")
    tab.wait_for_timeout(150)  # for the field's own redraw
    tab.evaluate(_WATCH)
    field.press("Enter")
    return _until_quiet(tab)


def _changes(tab: Page, title: str, bare: Page) -> tuple[float, float]:
    """The page's median time and the bare page's, in turns, so that both meet the same load."""
    if title in VIEWS:
        tab.get_by_test_id("stMain").get_by_text(VIEWS[title], exact=True).first.click()
        driver.settle(tab)
    turns = [(_change(tab, title, n), _change(bare, "Bare", n)) for n in range(CHANGES)]
    ours, theirs = map(statistics.median, zip(*turns, strict=True))
    return ours, theirs


@contextmanager
def _bare_tab(browser: Browser) -> Iterator[Page]:
    with _served(BARE) as server, _tab(browser, server.url) as tab:
        tab.locator(CHART).first.wait_for()
        yield tab


def _show(name: str, seconds: float, bare: float, target: float) -> None:
    verdict = "holds" if seconds <= target * bare else "MISSED"
    ratio = f"{seconds / bare:5.2f}× the bare page's {bare:.3f} s"
    print(f"  {name:34}{seconds:7.3f} s {ratio}   target {target}× {verdict}", flush=True)


def cold(browser: Browser) -> None:
    def start(script: str) -> float:
        tab = driver.new_tab(browser)
        began = time.perf_counter()
        with _served(script) as server:
            tab.goto(server.url)
            _to_first_chart(tab, script)
            seconds = time.perf_counter() - began
        tab.context.close()
        return seconds

    pairs = [(start(BARE), start("app.py")) for _ in range(STARTS)]
    bare, ours = (statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"Cold start to first chart, median of {STARTS}")
    _show("Overview", ours, bare, 1.5)


def visits(browser: Browser) -> None:
    """A first visit is the first by anyone since the start, in a tab that has drawn a chart."""
    titles = [*list(FIELDS)[2:], "Share"]
    times: dict[str, list[float]] = {title: [] for title in ["Bare", *titles]}
    for _ in range(STARTS):
        with _bare_tab(browser) as bare:
            _visit(bare, "Blank")
            times["Bare"].append(_visit(bare, "Bare"))
        with _served() as server, _tab(browser, server.url) as tab:
            _to_first_chart(tab)
            tab.wait_for_timeout(3000)  # the time it takes to read the landing page's answer
            for title in titles:
                times[title].append(_visit(tab, title))
    print(f"First visit to a page, median of {STARTS} starts")
    for title in titles:
        _show(title, statistics.median(times[title]), statistics.median(times["Bare"]), 3)


def changes(browser: Browser) -> None:
    print(f"Parameter change, median of {CHANGES}")
    with _bare_tab(browser) as bare, _served() as server:
        for title in list(FIELDS)[1:]:
            with _tab(browser, server.url) as tab:
                _to_first_chart(tab)
                if title != "Overview":
                    _visit(tab, title)
                _show(title, *_changes(tab, title, bare), 2)


def large(browser: Browser) -> None:
    for rows in (100_000, 1_000_000):
        with _bare_tab(browser) as bare, _served() as server:
            log = server.log.with_name("orders.csv")
            # Short stops, or a million of them would leave the plant no time to run.
            log.write_bytes(simulated_log(rows, stop_seconds=20))
            with _tab(browser, f"{server.url}/downtime") as tab:
                tab.wait_for_timeout(3000)  # for the warm-up
                before, began = _megabytes(server), time.perf_counter()
                driver.upload(tab, log)
                print(f"{rows:,} rows: upload to chart {time.perf_counter() - began:.1f} s")
                for title in LARGE_LOG_PAGES:
                    opened = (
                        f" (opens in {_visit(tab, title):.1f} s)" if title != "Downtime" else ""
                    )
                    _show(title + opened, *_changes(tab, title, bare), 3)
                print(f"  server memory grew by {_megabytes(server) - before:,.0f} MB")


def sessions(browser: Browser) -> None:
    print("Server memory over 50 sessions in turn, each with its own 100,000-row log")
    with _served() as server:
        log = server.log.with_name("orders.csv")
        for session in range(1, 51):
            log.write_bytes(simulated_log(100_000, seed=session))
            with _tab(browser, f"{server.url}/downtime") as tab:
                driver.upload(tab, log)
            if session == 1 or session % 5 == 0:
                print(f"  after {session:2}: {_megabytes(server):,.0f} MB", flush=True)


def _megabytes(server: driver.Server) -> float:
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


def main() -> None:
    parts = {part.__name__: part for part in (cold, visits, changes, large, sessions)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; default all")
    with sync_playwright() as playwright:
        browser = driver.launch(playwright)
        for name in parser.parse_args().parts or parts:
            parts[name](browser)


if __name__ == "__main__":
    main()
