"""Getting files into the study: the uploader, the wait, and the questions a file may raise."""

import gc
import time

import streamlit as st

from core.common.findings import Finding, InputError
from core.store.study_file import is_study_file, load_study
from core.study import SourceFile, Study
from pages.widgets.session import change_settings, notify, own_study, set_own_study
from pages.widgets.text import as_typed, show_choice, show_findings

_QUIET_SECONDS = 0.2


def show_uploader(label: str = "Your logs") -> None:
    key = f"upload:{st.session_state.setdefault('uploads', 0)}"
    st.file_uploader(
        label,
        accept_multiple_files=True,
        key=key,
        on_change=_take_uploads,
        args=(key,),
        help="CSV, text, Excel or ODS files as they are, or a Wearline study file.",
    )


def _take_uploads(key: str) -> None:
    # Closed sessions hold their data in cycles, and Python may not look for those for hours.
    gc.collect()
    study = own_study()
    for upload in st.session_state[key]:
        data = upload.getvalue()
        if not is_study_file(data):
            study = study.with_files([SourceFile(upload.name, data)])
            continue
        try:
            saved = load_study(data)
        except InputError as error:
            notify(Finding("error", f"{upload.name}: {error}"))
            continue
        if study.files:
            message = f"The files of {upload.name} were added; this study keeps its own settings."
            notify(Finding("info", message))
        study = study.with_files(saved.files) if study.files else saved
    set_own_study(study)
    # The study owns the files now. A fresh uploader is empty and ready for more.
    st.session_state["uploads"] += 1


def load_with_progress(study: Study) -> None:
    slot, started = st.empty(), time.monotonic()

    def progress(fraction: float, text: str) -> None:
        if time.monotonic() - started > _QUIET_SECONDS:
            slot.progress(min(1.0, fraction), as_typed(text))

    study.load(progress)
    slot.empty()


def show_questions(study: Study) -> None:
    """Files that were refused, and questions with a button for each answer."""
    show_findings(finding for finding in study.findings if finding.level == "error")
    questions = [finding for finding in study.findings if finding.level == "question"]
    for number, question in enumerate(questions):
        show_choice(question)
        with st.container(horizontal=True):
            for value, label in question.options:
                st.button(
                    as_typed(label),
                    key=f"answer:{number}:{value}",
                    on_click=_answer,
                    args=(question.setting, value),
                )


def _answer(setting: tuple[str, ...], value: str) -> None:
    change_settings({setting: value})
