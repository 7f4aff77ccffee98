"""Wearline's router. Start it with `streamlit run app.py`."""

import streamlit as st

from pages.widgets.shell import menu, run_guarded, set_look

set_look()
run_guarded(st.navigation(menu(), expanded=True))
