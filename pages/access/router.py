"""Who may see what, then the menu. Every request runs through `main`."""

import streamlit as st

from core.report.catalog import failure_finding
from core.store.access import LINK_PARAMETER
from core.store.hosting_settings import HostingError
from pages.access import browser, saving, settings, sign_in
from pages.widgets.shell import menu, run_guarded, set_look
from pages.widgets.text import show_findings, show_text


def route() -> None:
    try:
        hosting = settings.hosting()
    except HostingError as error:
        hide_menu()
        st.title("Wearline is not serving", anchor=False)
        show_text("A hosting setting cannot be read. Whoever runs this server must correct it.")
        show_findings([failure_finding(error, "This page")])
        return
    if LINK_PARAMETER in st.query_params or "viewing" in st.session_state:
        from pages.access.viewer import show_viewer

        hide_menu()
        show_viewer()
        return
    role = sign_in.role(hosting)
    if role == "stranger":
        hide_menu()
        sign_in.show_sign_in(hosting)
        return
    if role == "editor":
        # Before the menu changes the address, or Back would have two steps for one click.
        saving.name_in_address()
    page = st.navigation(menu(), expanded=True)
    if role == "visitor":
        with st.sidebar:
            show_text("Private to this tab. Nothing is saved; the Share page says why.", "caption")
        run_guarded(page)
        return
    saving.keep_saved()
    sign_in.remember_ticket(hosting)
    saving.remember_study()
    with st.sidebar.container(gap="xsmall"):
        saving.show_status()
        sign_in.show_sign_out(hosting)
    run_guarded(page)
    saving.keep_saved()


def hide_menu() -> None:
    """No page is run, but each keeps its address, so a deep link still leads there on sign-in."""
    st.navigation(menu(), position="hidden")


def main() -> None:
    set_look()
    browser.rerun_on_reconnecting()
    try:
        route()
    except Exception as error:
        show_findings([failure_finding(error, "This page")])
