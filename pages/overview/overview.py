"""Overview: what should we do, and what is it worth?"""

import streamlit as st

from core.report.catalog import PAGES, build_report
from core.report.sections.replacement.actions import EARLY_FAILURES
from core.study.examples import WHOLE_STUDIES
from core.study.replacement.in_service import installed_parts
from pages.overview.answer import show_overview
from pages.overview.welcome import is_first_visit, show_welcome
from pages.widgets.frame import open_page
from pages.widgets.prices import change_cost_inputs, currency_input, downtime_hour_input
from pages.widgets.progress import simulate_ahead
from pages.widgets.session import change_settings
from pages.widgets.shell import SCRIPTS

# A section's key to the view of its page that shows it.
VIEWS = {
    "downtime": "pareto",
    "order_parts": "orders",
    "totals": "totals",
    "trend": "stops",
    "history_trend": "histories",
    "fleet": "Fleet",
    "throughput": "Tonnes",
    "availability_changes": "Fix first",
    "belt_cost": "belts",
    "replacement": "policy",
    "together": "together",
    "conditions_wear": "wear",
}

if is_first_visit():
    show_welcome()
    st.stop()

page = open_page("Overview", examples=WHOLE_STUDIES)
with page.controls:
    downtime_hour_input(page.study)
    if installed_parts(page.study):
        change_cost_inputs(page.study)
    currency_input()

simulate_ahead(page.study, page.body)
report = build_report(page.study)
overview, *sections = report.sections


def link(page_key: str, rank: int) -> None:
    """Open the view and part that the action came from, so that its figures are there."""
    title, action = PAGES[page_key], overview.actions[rank - 1]
    if not st.button(title, key=f"action:{rank}", type="tertiary", icon=":material/arrow_forward:"):
        return
    source = next(s.key for s in sections if any(a.text == action.text for a in s.actions))
    if source in VIEWS:
        st.session_state[f"view:{title}"] = VIEWS[source]
    if source == "order_parts":
        change_settings({"life.part": action.subject})
    if source == "replacement":
        change_settings({"replacement.part": action.subject.removesuffix(EARLY_FAILURES)})
    st.switch_page(SCRIPTS[page_key])


with page.body:
    show_overview(overview, report.currency, link)
