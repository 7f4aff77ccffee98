"""An editor's study is saved at every change, and comes back after a refresh or a restart.

The page's address names the tab's study. A cookie names the last one, for an address without.
"""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import TYPE_CHECKING, ParamSpec

import streamlit as st

from core.common.findings import Finding, InputError
from core.store.autosave import Autosave
from core.store.errors import MissingStudyError, StoreError
from pages.access import browser, server
from pages.access.sign_in import role
from pages.widgets.session import current_workspace, notify
from pages.widgets.text import show_findings, show_text

if TYPE_CHECKING:
    from core.store.studies import StudyEntry

P = ParamSpec("P")

_PARAMETER = "study"
_COOKIE = "wearline_study"


def editor_action(action: Callable[P, None]) -> Callable[P, None]:
    """For callbacks, which run before the router has checked that the sign-in still holds."""

    @wraps(action)
    def checked(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            if role() == "editor":
                action(*args, **kwargs)
        except InputError as error:
            notify(Finding("error", str(error)))

    return checked


def current_entry() -> "StudyEntry | None":
    return _autosave().entry


def keep_saved() -> None:
    """Bring back the tab's study on its first run, and after that save whatever has changed."""
    if "autosave" not in st.session_state:
        _resume()
    try:
        save()
    except StoreError as error:
        message = f"Your latest changes are not saved. {error}"
        notify(Finding("error", f"{message} The Share page can download them as a study file."))
    name_in_address()


def name_in_address() -> None:
    if "autosave" not in st.session_state:  # the address has yet to be read
        return
    entry = current_entry()
    if entry is None:
        st.query_params.pop(_PARAMETER, None)
    elif st.query_params.get(_PARAMETER) != entry.id:
        st.query_params[_PARAMETER] = entry.id


def remember_study() -> None:
    entry = current_entry()
    # A tab that has had no study yet must not make the browser forget another tab's.
    otherwise = "" if st.session_state.get("switched_study") else None
    browser.keep_cookie(_COOKIE, entry.id if entry else otherwise, timedelta(days=365))


def show_status() -> None:
    entry = current_entry()
    if _autosave().is_behind(current_workspace()):
        show_findings([Finding("error", "Not saved")])
    elif entry:
        show_text(f"Saved: {entry.label}", "caption")
    if entry:
        st.button("New study", type="tertiary", icon=":material/add:", on_click=start_new)


def save() -> None:
    autosave, work = _autosave(), current_workspace()
    if autosave.is_behind(work) and (remark := autosave.save(server.studies(), work)):
        notify(Finding("warning", remark))


def rename(name: str) -> None:
    save()
    _autosave().rename(server.studies(), name)


@editor_action
def open_study(study_id: str) -> None:
    save()
    _switch_to(Autosave.open(server.studies(), study_id))


@editor_action
def start_new() -> None:
    save()
    _switch_to(Autosave())


@editor_action
def delete_study(study_id: str) -> None:
    server.studies().delete(study_id)
    if (entry := current_entry()) and entry.id == study_id:
        _switch_to(Autosave())


def _autosave() -> Autosave:
    return st.session_state.setdefault("autosave", Autosave())


def _switch_to(autosave: Autosave) -> None:
    st.session_state["autosave"] = autosave
    st.session_state["switched_study"] = True
    st.session_state["workspace"] = autosave.saved


def _resume() -> None:
    asked_for = st.query_params.get(_PARAMETER)
    study_id = asked_for or browser.cookie(_COOKIE)
    try:
        if study_id and not Autosave().is_behind(current_workspace()):
            _switch_to(Autosave.open(server.studies(), study_id))
    except InputError as error:
        if asked_for or not isinstance(error, MissingStudyError):
            notify(Finding("error", f"The study could not be opened. {error}"))
