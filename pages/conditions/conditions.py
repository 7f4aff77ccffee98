"""How does life depend on sand, or any other column? When does wear speed up?"""

import streamlit as st

from core.report.sections.conditions.page import conditions_section, fed_views
from core.study.conditions.columns import condition_columns
from core.study.conditions.wear import wear_parts
from pages.conditions import controls
from pages.widgets.examples import chosen_example
from pages.widgets.frame import open_page
from pages.widgets.text import show_text

VIEWS = {"regression": "Regression", "sites": "Sites", "groups": "Compare groups", "wear": "Wear"}

page = open_page("Conditions", examples=("rollers", "roller_wear", "roller_lives"))
study = page.study
has_lives = not study.records.lives.empty
if not has_lives and not wear_parts(study):
    page.ask_for(
        "This page needs lives with a column of conditions, such as sand or supplier, "
        "or a table of wear readings.",
        ["lives", "wear"],
    )

fed = fed_views(study)
# Open on a view that has an answer: at first, and when the files change.
files_changed = st.session_state.get("conditions:files", study.files) != study.files
st.session_state["conditions:files"] = study.files
last_view = st.session_state.get("view:Conditions")
if files_changed and chosen_example() == "roller_wear" and "wear" in fed:
    st.session_state["view:Conditions"] = "wear"
elif last_view is None or (files_changed and last_view not in fed):
    st.session_state["view:Conditions"] = next(iter(fed), "sites")
view = page.view(VIEWS if has_lives else {"wear": VIEWS["wear"]})
if view == "wear" and not wear_parts(study):
    page.ask_for(
        "This study's wear readings are not published. Choose a simulated example, or bring "
        "your own table of wear readings."
        if study.example
        else "This needs a table of wear readings against hours or tonnes.",
        ["wear"],
    )
if view in ("regression", "groups") and condition_columns(study).table.columns.empty:
    page.ask_for(
        "This needs a column that varies among the lives, such as sand, load or supplier.",
        ["lives"],
    )

with page.controls:
    controls.BY_VIEW[view](study)
if view in fed or view == "sites":
    page.show(lambda study: conditions_section(study, view))
    if view == "sites":
        with page.body:
            controls.speed_up_editor(study)
else:
    with page.body:
        show_text("Choose the column that may explain life.", "headline")
