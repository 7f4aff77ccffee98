"""A new export of a table that the study has: what it adds is shown before it is kept."""

from functools import partial

import pandas as pd
import streamlit as st

from core.common.formatting import listed
from core.logs.source import SourceFile
from core.study import Study
from core.study.editions.update import Difference, Update, last_export
from core.study.study import Progress
from pages.widgets.grid import show_grid
from pages.widgets.session import own_study, set_own_study
from pages.widgets.text import as_typed, show_findings, show_text

_PENDING, _SHOWN, _KEPT = "update:pending", "update:shown", "update:kept"
_MOST_ROWS = 200


def _pending() -> tuple[SourceFile, ...]:
    """The files that wait, as long as the study that they were meant for is open."""
    meant_for, files = st.session_state.get(_PENDING, ((), ()))
    return files if meant_for == own_study().files else ()


def proposed_study() -> Study:
    return own_study().with_files(_pending())


def propose(study: Study) -> None:
    """Take the study with its new files: at once, unless it had files already."""
    before = own_study().files
    st.session_state.pop(_KEPT, None)
    if before:
        st.session_state[_PENDING] = (before, study.files[len(before) :])
    else:
        set_own_study(study)


def _update() -> Update:
    """Remembered, since comparing the rows of a long log takes seconds."""
    last, study = st.session_state.get(_SHOWN), own_study()
    after = study.apart().with_files(_pending())
    if last is None or (last.before, last.after) != (study, after):
        last = st.session_state[_SHOWN] = Update(study, after)
    return last


def show_update(progress: Progress) -> None:
    if not _pending():
        kept = st.session_state.get(_KEPT)
        if kept and {*kept} <= {file.name for file in own_study().files}:
            _undo_button(kept, "undo:kept")
        return
    update = _update()
    update.after.load(progress)
    if not update.repeats_a_table:  # it changes no row of the study, so it needs no second look
        set_own_study(update.after)
        _forget()
        st.rerun()
    with st.container(border=True, key="update"):
        show_text(f"Add {listed(update.files, 3)} to this study?", "headline")
        with st.spinner("Comparing the rows"):
            said = " ".join(update.sentences())
        show_text(said)
        show_findings([*update.refusals, *update.questions])
        show_text("Your answers, corrections and costs carry over.", "caption")
        with st.container(horizontal=True):
            st.button("Keep it", type="primary", on_click=_keep, args=(update,))
            st.button("Discard it", on_click=_forget)
        for difference in update.differences:
            _show_rows(difference)


def _show_rows(difference: Difference) -> None:
    parts: tuple[tuple[str, int, pd.DataFrame], ...] = (
        ("Changed", difference.changed_rows, difference.changed),
        ("No longer counted", len(difference.removed), difference.removed),
        ("Added", len(difference.added), difference.added),
    )
    for title, count, rows in parts:
        if count:
            with st.expander(f"{title}: {difference.counted(count)}"):
                show_grid(difference.shown(rows.head(_MOST_ROWS)), hide_index=True)
                if len(rows) > _MOST_ROWS:
                    show_text(f"The first {_MOST_ROWS} of {len(rows):,}.", "caption")


def show_undo(study: Study) -> None:
    """For the last export, whenever and by whom it was added."""
    if (name := last_export(study)) and name not in st.session_state.get(_KEPT, ()):
        _undo_button((name,), "undo:last")


def _undo_button(names: tuple[str, ...], key: str) -> None:
    label = as_typed(f"Undo adding {listed(names, 2)}")
    st.button(label, key, type="tertiary", icon=":material/undo:", on_click=partial(_undo, names))


def _keep(update: Update) -> None:
    set_own_study(update.after)
    _forget()
    st.session_state[_KEPT] = update.files


def _forget() -> None:
    for key in (_PENDING, _SHOWN, _KEPT):
        st.session_state.pop(key, None)


def _undo(names: tuple[str, ...]) -> None:
    study = own_study()
    for name in names:
        study = study.without_file(name)
    set_own_study(study)
    _forget()
