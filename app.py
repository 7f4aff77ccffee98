"""Wearline. Start it with `streamlit run app.py`."""

from pathlib import Path

import streamlit as st

if __name__ == "__main__":
    # Run as a page script, as AppTest does.
    from pages.access.router import main

    main()
else:
    from starlette.middleware import Middleware

    from pages.server.batching import BatchRuns
    from pages.server.startup import check_settings, lifespan

    check_settings()

    # Streamlit takes a pages/ folder beside the script for its own menu, and would answer the
    # first deep link after a start with "Page not found". So the script stands elsewhere.
    script = Path(__file__).parent / "pages" / "server" / "script.py"
    app = st.App(script, lifespan=lifespan, middleware=[Middleware(BatchRuns)])
