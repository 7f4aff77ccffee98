"""The Overview on screen, for the engineer and for a shared link."""

from collections.abc import Callable

import streamlit as st

from core.report import markup
from core.report.section import Section
from core.report.sections.overview.page import by_kind
from pages.widgets.section import show_answer, show_details


def show_overview(section: Section, currency: str, link: Callable[[str, int], None]) -> None:
    """`link(page, rank)` draws the way from an action to the page behind it."""
    show_answer(section)
    if section.actions:
        with st.container(key="actions"):
            for heading, actions in by_kind(section.actions):
                st.html(markup.heading(heading))
                for rank, action in actions:
                    with st.container(border=True, horizontal=True, vertical_alignment="center"):
                        st.html(markup.action(rank, action, currency))
                        link(action.page, rank)
    if section.insights:
        st.html(markup.insights(section.insights))
    show_details(section)
