"""The example on show until the first upload. Once chosen, it stays chosen from page to page."""

from collections.abc import Sequence

import streamlit as st

from core.study.examples import LANDING_EXAMPLE, load_example
from pages.widgets.session import own_study

_CHOSEN = "example:chosen"
_PICKER = "example:picker"


def chosen_example() -> str | None:
    return st.session_state.get(_CHOSEN)


def choose_example(name: str) -> None:
    st.session_state[_CHOSEN] = name


def pick_example(others: Sequence[str]) -> str | None:
    """Offer the simulated mine, which feeds every page, and the `others` that feed this one."""
    if own_study().files:
        return None
    shown = st.session_state[_PICKER] = chosen_example() or LANDING_EXAMPLE
    st.selectbox(
        "Example",
        list(dict.fromkeys((LANDING_EXAMPLE, *others, shown))),
        format_func=lambda name: load_example(name).title,
        key=_PICKER,
        on_change=lambda: choose_example(st.session_state[_PICKER]),
    )
    return shown


def offer_the_mine() -> None:
    """The way on from a page that the chosen example cannot feed."""
    if not own_study().files and chosen_example() not in (None, LANDING_EXAMPLE):
        st.button(
            "See this page on the simulated mine",
            key="example:instead",
            type="primary",
            on_click=choose_example,
            args=(LANDING_EXAMPLE,),
        )
