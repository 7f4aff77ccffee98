"""The first screen: what Wearline does, a place for the visitor's files, and the examples."""

import streamlit as st

from core.study.examples import LANDING_EXAMPLE, PUBLISHED_STUDIES
from pages.widgets.examples import choose_example, chosen_example
from pages.widgets.session import own_study, show_example, take_notices
from pages.widgets.text import show_findings, show_text
from pages.widgets.uploader import show_uploader


def is_first_visit() -> bool:
    return not own_study().files and chosen_example() is None


def show_welcome() -> None:
    show_example(None)
    with st.container(key="welcome"):
        st.title("Wearline", anchor=False)
        show_text(
            "Turn your mine's maintenance records into what to replace and when, what to stock, "
            "and what to fix first.",
            "headline",
        )
        with st.container(key="notices"):
            show_findings(take_notices())
        with st.container(key="dropzone"):
            show_uploader()
        show_text(
            "Delay logs, work orders, belt registers, part lives or wear readings, as they come "
            "out of your system. There is no template to fill in.",
            "caption",
        )
        with st.container(key="try", horizontal=True, vertical_alignment="center"):
            st.button(
                "Try it with an example",
                key="example:try",
                type="primary",
                icon=":material/play_arrow:",
                on_click=choose_example,
                args=(LANDING_EXAMPLE,),
            )
            show_text("A simulated mine, whose five untidy exports feed every page.", "caption")
        show_text("Or open a published study", "heading")
        with st.container(horizontal=True, gap="xsmall"):
            for name, title in PUBLISHED_STUDIES.items():
                st.button(title, key=f"example:{name}", on_click=choose_example, args=(name,))
