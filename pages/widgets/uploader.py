"""Getting files into the study: the uploader and the wait."""

import gc
import time

import streamlit as st

from core.common.findings import Finding, InputError
from core.store.study_file import is_study_file, load_study
from core.study import SourceFile, Study
from pages.widgets.session import notify
from pages.widgets.text import as_typed
from pages.widgets.update import propose, proposed_study, show_update

_QUIET_SECONDS = 0.2


def show_uploader() -> None:
    key = f"upload:{st.session_state.setdefault('uploads', 0)}"
    st.file_uploader(
        "Your logs",
        accept_multiple_files=True,
        key=key,
        on_change=_take_uploads,
        args=(key,),
        help="CSV, text, Excel or ODS files as they are, or a Wearline study file.",
    )


def _take_uploads(key: str) -> None:
    # Closed sessions hold their data in cycles, and Python may not look for those for hours.
    gc.collect()
    study = proposed_study()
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
    propose(study)
    # The study owns the files now. A fresh uploader is empty and ready for more.
    st.session_state["uploads"] += 1


def load_with_progress(study: Study) -> None:
    """The study, and any new export that waits to join it."""
    slot, started = st.empty(), time.monotonic()

    def progress(fraction: float, text: str) -> None:
        if time.monotonic() - started > _QUIET_SECONDS:
            slot.progress(min(1.0, fraction), as_typed(text))

    study.load(progress)
    show_update(progress)
    slot.empty()
