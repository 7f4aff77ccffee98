"""The Share page's part in the monthly round: the following link, and what was decided."""

import datetime
from collections.abc import Sequence

import streamlit as st

from core.report.section import Action
from core.store.links import Link
from core.study import Study
from pages.access import server
from pages.widgets import setting
from pages.widgets.section import open_fold
from pages.widgets.session import change_settings
from pages.widgets.text import show_text

_STATUSES = {None: "Open", "accepted": "Accepted", "done": "Done", "declined": "Declined"}


def about_links(study: Study, link: Link | None) -> str:
    if study.example:
        return "It keeps today's figures."
    if link is None:
        return (
            "“Create link” keeps today's figures. “Publish” gives one address that follows this "
            "study: it shows each edition that you publish, and nothing until you do."
        )
    if server.following().is_behind(link, study):
        return f"The study has changed since edition {link.editions}, which its link still shows."
    return f"Its link shows edition {link.editions}, which is up to date."


def show_marks(study: Study, actions: Sequence[Action]) -> None:
    marks = study.settings.meeting.marks
    texts = {each.subject: each.text for each in actions if each.kind != "what_if"}
    texts = dict(sorted((texts | {name: mark.text for name, mark in marks.items()}).items()))
    if not texts or not (fold := open_fold("What was decided", "marks", ":material/task_alt:")):
        return
    with fold:
        show_text(
            "An action that is done or declined leaves the Overview. For one that is done, later "
            "editions set before against after.",
            "caption",
        )
        for subject, text in texts.items():
            show_text(text, "step")
            with st.container(horizontal=True, key=f"mark-{list(texts).index(subject)}"):
                _show_mark(study, subject, text)


def _show_mark(study: Study, subject: str, text: str) -> None:
    path, key = ("meeting", "marks", subject), f"status:{subject}"
    mark = study.settings.meeting.marks.get(subject)
    st.session_state[key] = _STATUSES[mark.status if mark else None]

    def write() -> None:
        status = next(name for name, word in _STATUSES.items() if word == st.session_state[key])
        entry = {"text": text, "status": status, "on": datetime.date.today()}
        change_settings({path: status and entry | {"comment": mark and mark.comment}})

    st.selectbox("Status", list(_STATUSES.values()), key=key, on_change=write, width=140)
    if mark:
        setting.day((*path, "on"), "On", width=180)
        setting.text((*path, "comment"), "Comment", max_chars=300)
