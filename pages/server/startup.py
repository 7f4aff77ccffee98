"""What the server does as it starts: load the libraries and examples, and open the browser."""

import gc
import importlib
import threading
import time
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st

from core.store.hosting_settings import HostingError
from pages.access.settings import hosting

# Held while the libraries load: two threads importing one package can see it half-made.
_loading = threading.Lock()
_first_page_sent = threading.Event()
_SECONDS_TO_DRAW = 1.5
_OBJECTS_PER_COLLECTION = 20_000  # at Python's 700, one run of a page makes dozens


def check_settings() -> None:
    """End the process, so that no service manager takes a server with lost settings for healthy."""
    try:
        hosting()
    except HostingError as error:
        raise SystemExit(f"Wearline did not start. {error}") from None


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    _loading.acquire()
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(_address(),), daemon=True).start()
    yield


def wait_for_libraries() -> None:
    with _loading:
        pass


def note_page_sent() -> None:
    _first_page_sent.set()


def _warm_up() -> None:
    """Work out the landing page while the browser is still fetching its scripts, and the other
    pages while the visitor reads it."""
    try:
        importlib.import_module("pages.access.router")
        from core.report.catalog import build_report
        from core.study.examples import LANDING_EXAMPLE, example_names, load_example

        overview = build_report(load_example(LANDING_EXAMPLE).study).sections[0]
        overview.charts[0].draw()
        # The libraries are here to stay: later collections need not walk through them.
        gc.freeze()
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
    finally:
        _loading.release()

    _first_page_sent.wait()
    time.sleep(_SECONDS_TO_DRAW)
    for module in ("core.store.studies", "core.store.links", "core.report.export"):
        importlib.import_module(module)
    for name in example_names():
        for section in build_report(load_example(name).study).sections:
            for chart in section.charts[:1]:
                chart.draw()


def _address() -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host = st.get_option("server.address")
    host = "localhost" if host in (None, "0.0.0.0", "::") else host
    path = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{host}:{st.get_option('server.port')}/{path}"
