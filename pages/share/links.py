"""The Share page's links: making one, and the list of those made."""

from datetime import timedelta
from typing import TYPE_CHECKING

import streamlit as st

from core.common.findings import Finding
from core.report import markup
from core.report.export import Edition
from core.store.access import only_opens_here
from core.store.snapshot import dump_snapshot
from core.study import Study
from pages.access import saving, server, settings
from pages.share.paging import one_page_of
from pages.widgets.text import show_findings, show_text

if TYPE_CHECKING:
    from core.store.following import Contents
    from core.store.links import Link

_LIFETIMES = {7: "In a week", 30: "In 30 days", 90: "In 90 days", 365: "In a year", 0: "Never"}


def choose_lifetime() -> timedelta | None:
    days = st.selectbox(
        "The link expires", list(_LIFETIMES), index=4, format_func=_LIFETIMES.__getitem__, width=200
    )
    return timedelta(days=days) if days else None


def create_link(edition: Edition, lifetime: timedelta | None) -> None:
    entry = None if edition.example else saving.current_entry()
    study_id = entry.id if entry else None
    link = server.links().create(dump_snapshot(edition), edition.title, study_id, lifetime)
    st.session_state["new_link"] = link.token


def publish_edition(
    study: Study, contents: "Contents", note: str, lifetime: timedelta | None
) -> None:
    saving.save()
    if entry := saving.current_entry():
        link = server.following().publish(entry.id, study, contents, note, lifetime)
        st.session_state["new_link"] = link.token


def show_links() -> None:
    links = server.links().entries()
    if not links:
        return
    st.header("Links", anchor=False)
    if only_opens_here(_address(links[0])) and any(link.state == "live" for link in links):
        warning = (
            "These links point at localhost, so no one else can open them. Send the HTML report "
            "instead, or host Wearline and set WEARLINE_PUBLIC_URL to its address."
        )
        show_findings([Finding("warning", warning)])
    for link in one_page_of(links, "links"):
        with st.container(border=True, key=f"link-{link.token[:8]}", gap="xsmall"):
            _show_link(link)


def _show_link(link: "Link") -> None:
    is_new = link.token == st.session_state.get("new_link") and link.state == "live"
    badge = '<span class="wl-badge">New</span>' if is_new else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(
            markup.paragraph(link.title, "step").replace(">", f">{badge}", 1)
            + markup.paragraph(_history(link), "caption")
        )
        if link.state != "live":
            return
        with st.container(horizontal=True, width="content", vertical_alignment="center"):
            st.link_button("Open", _address(link), icon=":material/open_in_new:", type="tertiary")
            with st.popover("Revoke", type="tertiary", key=f"revoke:{link.token}"):
                show_text("The link stops working at once, and for good.")
                st.button(
                    "Revoke link", key=f"end:{link.token}", on_click=_revoke, args=(link.token,)
                )
    st.code(_address(link), language=None, wrap_lines=True)


def _history(link: "Link") -> str:
    made = f"Made {server.local_time(link.created_at)}."
    if link.editions:
        made += f" Follows the study, now at edition {link.editions}."
    if link.state == "revoked":
        return f"{made} Revoked."
    if link.expires_at is None:
        return f"{made} Does not expire."
    verb = "Expired" if link.state == "expired" else "Expires"
    return f"{made} {verb} {server.local_time(link.expires_at)}."


def _address(link: "Link") -> str:
    here = st.context.url or f"http://localhost:{st.get_option('server.port')}"
    return settings.hosting().link_address(link.token, here.rstrip("/").removesuffix("/share"))


@saving.editor_action
def _revoke(token: str) -> None:
    server.links().revoke(token)
