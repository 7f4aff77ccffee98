"""What the server does as it starts: load the libraries and examples, and open the browser."""

import importlib
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st

# Held while the libraries load: two threads importing one package can see it half-made.
_loading = threading.Lock()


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


def _warm_up() -> None:
    """Work out the landing page while the browser is still fetching its scripts."""
    try:
        importlib.import_module("pages.access.router")
        from core.report.catalog import build_report
        from core.study.examples import LANDING_EXAMPLE, load_example

        overview = build_report(load_example(LANDING_EXAMPLE).study).sections[0]
        overview.charts[0].draw()
    finally:
        _loading.release()


def _address() -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host = st.get_option("server.address")
    host = "localhost" if host in (None, "0.0.0.0", "::") else host
    path = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{host}:{st.get_option('server.port')}/{path}"
