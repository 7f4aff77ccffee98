"""What a share link opens: its editions, and no way to anything else."""

from datetime import datetime
from html import escape

import streamlit as st

from core.common.formatting import lower_first
from core.report import markup
from core.report.catalog import PAGES
from core.report.export import Edition
from core.store.access import LINK_PARAMETER
from core.store.snapshot import load_snapshot
from pages.access import browser, server
from pages.overview.answer import show_overview
from pages.widgets.section import show_section
from pages.widgets.text import as_typed, show_text

_TAB, _EDITION = "viewer:tab", "viewer:edition"
_STYLE = """<style>
[data-testid="stMainBlockContainer"] { max-width: 66rem !important; }
.wl-title { font-size: 1.75rem; line-height: 1.2; margin: 0 0 0.2rem; overflow-wrap: anywhere; }
.wl-cover { white-space: pre-line; }
@media (max-width: 640px) { .wl-title { font-size: 1.3rem !important; } }
</style>"""


def show_viewer() -> None:
    # The logo leads to the bare address, but a viewer stays a viewer.
    token: str = st.query_params.get(LINK_PARAMETER, st.session_state.get("viewing", ""))
    st.session_state["viewing"] = token
    if LINK_PARAMETER not in st.query_params:
        st.query_params[LINK_PARAMETER] = token
    st.html(_STYLE)
    # Asked on every run, so that revoking also stops a page that is already open.
    dates = server.links().editions(token)
    number = st.session_state.get(_EDITION)
    number = number if number in dates else next(iter(dates), None)
    edition = _edition(token, number) if server.links().is_live(token) else None
    if edition is None:
        st.title("This link does not work", anchor=False)
        show_text("It may be incomplete, expired or withdrawn. Ask the sender for a new one.")
        return
    st.set_page_config(page_title=edition.title)
    st.html(_cover(edition, number))
    if number and number != max(dates):
        st.html(markup.paragraph("This is an earlier edition.", "note wl-warning"))
    _show_pages(edition)
    if len(dates) > 1:
        _choose_edition(dates)
    if edition.findings:
        with st.expander("How the records were read", icon=":material/fact_check:"):
            st.html(markup.findings(edition.findings, folded=False))
    # After following an action's link, start at the top of the page behind it.
    top = "document.querySelector('[data-testid=stMain]').scrollTo(0, 0)"
    jumps = st.session_state.get("viewer:jumps", 0)
    browser.run_script("scroll", f"{top} /* {jumps} */" if jumps else "")


@st.cache_resource(show_spinner=False, max_entries=8)
def _edition(token: str, number: int | None) -> Edition | None:
    """Shared between viewers, and reached only with a token that has just been found live."""
    text = server.links().snapshot(token, number)
    return None if text is None else load_snapshot(text)


def _choose_edition(dates: dict[int, datetime]) -> None:
    """No choice stands for the latest, so that an open page moves on when another is published."""
    latest, *earlier = dates
    names = {n: f"Edition {n}, {server.local_time(moment)}" for n, moment in dates.items()}
    st.selectbox(
        "Earlier editions",
        [0, *earlier],
        format_func=lambda n: names[n] if n else f"The latest: {lower_first(names[latest])}",
        key=_EDITION,
        on_change=_jump,
        width=360,
    )


def _cover(edition: Edition, number: int | None) -> str:
    parts = [
        f'<h1 class="wl-title">{escape(edition.title)}</h1>',
        markup.paragraph(f"Edition {number}. " * bool(number) + edition.dateline, "caption"),
    ]
    if edition.example:
        parts.append(markup.example_caption(edition.example))
    if edition.note:
        parts.append(markup.paragraph(edition.note, "note wl-cover"))
    return "".join(parts)


def _show_pages(edition: Edition) -> None:
    labels: dict[str, str] = {}
    for section in edition.sections:
        title = "Overview" if section.page == "overview" else section.title
        labels.setdefault(section.page, as_typed(PAGES.get(section.page, title)))

    def link(page: str, rank: int) -> None:
        if page in labels:
            icon = ":material/arrow_forward:"
            st.button(
                labels[page],
                key=f"action:{rank}",
                type="tertiary",
                icon=icon,
                on_click=_go_to,
                args=(labels[page],),
            )

    tabs = st.tabs(list(labels.values()), key=_TAB, on_change="rerun")
    page, tab = next((page, tab) for page, tab in zip(labels, tabs, strict=True) if tab.open)
    sections = [section for section in edition.sections if section.page == page]
    with tab:
        for section in sections:
            if len(sections) > 1:
                st.header(as_typed(section.title), anchor=False, divider="gray")
            if page == "overview":
                show_overview(section, edition.currency, link)
            else:
                show_section(section)


def _go_to(label: str) -> None:
    st.session_state[_TAB] = label
    _jump()


def _jump() -> None:
    st.session_state["viewer:jumps"] = st.session_state.get("viewer:jumps", 0) + 1
