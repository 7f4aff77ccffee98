"""The frame of every page: title, example mark, uploader, and places for results and controls."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NoReturn

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.common.findings import is_question
from core.common.formatting import counted, listed
from core.logs.templates import KIND_LABELS
from core.logs.typed import Kind
from core.report import markup
from core.report.catalog import failure_finding
from core.report.section import Section
from core.report.unchecked import marked
from core.study import Study
from core.study.data.understood import understood
from pages.widgets.download import template_button
from pages.widgets.examples import offer_the_mine, pick_example
from pages.widgets.questions import show_questions
from pages.widgets.section import open_fold, show_section
from pages.widgets.session import (
    current_study,
    show_example,
    take_notices,
    unload_on_disconnecting,
)
from pages.widgets.text import show_findings, show_text
from pages.widgets.uploader import load_with_progress, show_uploader

# Shown on a phone only. The style sheet opens the drawer with it, so that takes no rerun.
_DRAWER_HANDLE = '<details class="wl-handle"><summary>Settings and files</summary></details>'


@dataclass(frozen=True)
class Page:
    """`body` holds the results. `controls` is the panel beside it, or a drawer on a phone."""

    title: str
    study: Study
    body: DeltaGenerator
    controls: DeltaGenerator

    def view(self, views: Mapping[str, str]) -> str:
        """Switch between the page's views (key to label), and return the chosen key."""
        key = f"view:{self.title}"
        if st.session_state.get(key) not in views:
            st.session_state[key] = next(iter(views))
        if len(views) > 1:
            self.body.segmented_control(
                "View",
                list(views),
                format_func=views.__getitem__,
                key=key,
                required=True,
                wrap=True,
                label_visibility="collapsed",
                persist_state="session",
            )
        return st.session_state[key]

    def show(
        self,
        build: Callable[[Study], Section | None],
        between: Callable[[], None] | None = None,
    ) -> None:
        """Build and draw a section. If it fails, say so and keep the controls that can mend it."""
        with self.body:
            try:
                if section := build(self.study):
                    show_section(marked(section, self.study), between)
            except Exception as error:
                show_findings([failure_finding(error, self.title)])
                if between:
                    between()

    def ask_for(self, need: str, kinds: Iterable[Kind]) -> NoReturn:
        """Say which table the page needs, offer templates, and end the page."""
        with self.body:
            show_text(need, "headline")
            show_text("Upload it as it is, or start from a template.")
            with st.container(horizontal=True):
                offer_the_mine()
                for kind in kinds:
                    template_button(f"{KIND_LABELS[kind]} template", kind)
        st.stop()


def open_page(title: str, examples: Sequence[str] = ()) -> Page:
    """Start a page. Until the visitor uploads, its study is the example chosen."""
    _forget_the_last_pages_widgets(title)
    st.title(title, anchor=False)
    body, controls = st.columns([3, 1], gap="medium")
    with controls.container(key="drawer"):
        st.html(_DRAWER_HANDLE)
        controls = st.container(key="controls")
    with controls:
        show_uploader()
        show_example(pick_example(examples))
    study = current_study()
    unload_on_disconnecting()
    # One container, so that what comes and goes in it does not shift and redraw the charts.
    with body.container(key="notices"):
        load_with_progress(study)
        st.html(_source_line(study))
        if study.files and not study.example:
            _show_understood(study, can_correct=title != "Data")
        show_findings([*take_notices(), *(f for f in study.findings if f.level == "error")])
        show_questions(filter(is_question, study.findings), "files")
    return Page(title, study, body, controls)


def _forget_the_last_pages_widgets(title: str) -> None:
    """A setting that two pages share would look as if already sent, and be blank on the second."""
    if st.session_state.get("page:last") != title:
        st.session_state["page:last"] = title
        for key in [key for key in st.session_state if str(key).startswith("setting:")]:
            del st.session_state[key]


def _source_line(study: Study) -> str:
    if study.example:
        return markup.example_caption(study.example)
    line = (
        f"From {listed((file.name for file in study.files), 3)}."
        if study.files
        else "No files yet."
    )
    records = study.settings.records
    if records.from_date or records.to_date or records.assets:
        line += " A filter on the Data page leaves some rows out."
    return markup.paragraph(line, "caption")


def _show_understood(study: Study, can_correct: bool) -> None:
    """`can_correct` is false on the page that has the means to correct it anyway."""
    if said := understood(study):
        show_text(said, "note wl-understood")
    warnings = sum(f.level == "warning" and not is_question(f) for f in study.findings)
    if warnings and can_correct:
        line = f"The Data page has {counted(warnings, 'warning')} on your files."
        show_text(line, "note wl-warning")
    if can_correct and (fold := open_fold("Not right? Correct it", "correct", ":material/edit:")):
        from pages.data.classes import show_classes
        from pages.data.files import show_assumptions, show_files

        with fold:
            show_assumptions(study)
            show_classes(study)
            show_files(study)
