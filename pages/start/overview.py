"""Overview: what should we do, and what is it worth?"""

import streamlit as st

from core.report.catalog import PAGES, build_report
from core.study.examples import LANDING_EXAMPLE
from pages.widgets import setting
from pages.widgets.overview import show_overview
from pages.widgets.page import open_page
from pages.widgets.shell import SCRIPTS


def link(page_key: str, rank: int) -> None:
    st.page_link(SCRIPTS[page_key], label=PAGES[page_key], icon=":material/arrow_forward:")


page = open_page("Overview", examples=(LANDING_EXAMPLE, "rollers", "belts", "mill", "coal_plant"))
with page.controls:
    setting.number(
        "cost.downtime_per_hour",
        "Cost of an hour of downtime",
        min_value=0,
        step=100,
        placeholder="Not entered",
        help="What the plant loses in an hour of standing still. The Cost page can work it out.",
    )
    setting.text("cost.currency", "Currency", max_chars=8)

report = build_report(page.study)
with page.body:
    show_overview(report.sections[0], report.currency, link)
