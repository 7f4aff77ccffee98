"""A real server on loopback and the system's Chromium, for tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

ROOT = Path(__file__).parents[2]
TIMEOUT_MS = 90_000

_QUIET = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--enable-unsafe-swiftshader",  # 3D charts on a machine with no GPU
]


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("WEARLINE_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """`streamlit run`, with its data and its log in `folder`. It can be stopped and restarted."""

    def __init__(self, folder, env=None, options=(), script="app.py", base_path=""):
        self.port = free_port()
        self.url = f"http://localhost:{self.port}{base_path}"
        self.log = Path(folder) / "server.log"
        self.log.parent.mkdir(parents=True, exist_ok=True)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("WEARLINE_")}
        self.env = inherited | {"WEARLINE_DATA_DIR": str(folder)} | (env or {})
        self.command = [
            *(sys.executable, "-m", "streamlit", "run", str(script)),
            *("--server.headless=true", f"--server.port={self.port}"),
            f"--server.baseUrlPath={base_path.strip('/')}",
            *options,
        ]

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, cwd=ROOT, env=self.env, stdout=log, stderr=log
            )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + TIMEOUT_MS / 1000
        while time.monotonic() < deadline and self.process.poll() is None:
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=2).close()
            except OSError:
                time.sleep(0.03)
            else:
                return self
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def stop(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()


def new_tab(browser, width=1440, height=900, dark=False):
    """A tab in a fresh profile."""
    context = browser.new_context(
        viewport={"width": width, "height": height}, color_scheme="dark" if dark else "light"
    )
    context.set_default_timeout(TIMEOUT_MS)
    return context.new_page()


def settle(tab):
    """Wait until the script has run to its end and stayed there, and its elements are drawn."""
    tab.locator("h1").first.wait_for()
    idle = tab.locator('[data-testid="stApp"][data-test-script-state="notRunning"]')
    for _ in range(2):
        tab.wait_for_timeout(300)
        idle.wait_for()
    # The browser fetches the code for each sort of element late, and shows a placeholder meanwhile.
    tab.locator('[data-testid="stSkeleton"]:visible').first.wait_for(state="detached")


def visit(tab, url):
    tab.goto(url)
    settle(tab)


def go_to(tab, title):
    """Follow the menu, which keeps the session."""
    tab.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    tab.get_by_role("heading", name=title, level=1).wait_for()
    settle(tab)


def upload(tab, *paths):
    uploader = tab.locator(":is(.st-key-controls, .st-key-dropzone) input[type=file]").first
    uploader.set_input_files([str(path) for path in paths])
    tab.locator(".st-key-notices").get_by_text(Path(paths[0]).name).first.wait_for()
    settle(tab)


def enter(tab, label, value):
    field = tab.get_by_label(label, exact=True).and_(tab.locator("input"))
    field.fill(str(value))
    field.press("Enter")
    settle(tab)
