"""Which segment holds the plant back?"""

import streamlit as st

from core.report.sections.availability.page import blocked_section, fleet_section
from core.study.availability.arrangement import arrangement
from core.study.availability.flow import has_flow
from core.study.availability.model import plant_model
from core.study.availability.outline import has_plant
from pages.availability import controls
from pages.widgets.frame import open_page

VIEWS = {
    "Tonnes": controls.tonnes,
    "Summary": controls.summary,
    "Fix first": controls.fix_first,
    "Layout": controls.layout,
    "Rates": controls.rates,
    "Heatmap": controls.heatmap,
    "Over time": controls.over_time,
    "Simulation": controls.simulation,
}

page = open_page("Availability", examples=("coal_plant", "coal_log", "coal_silos"))
fleet = fleet_section(page.study)
if fleet and (arrangement(page.study).kind == "fleet" or not has_plant(page.study)):
    if has_plant(page.study):
        with page.controls:
            controls.arrangement_choice(page.study)
    page.show(lambda _: fleet)
    st.stop()
if not has_plant(page.study):
    page.ask_for(
        "This page needs a log of stops, or a plant layout.", ["events", "totals", "layout"]
    )
if blocked_section(page.study):
    # The layout's editors can mend it; staying there keeps them in view once they have.
    offered = ["Layout"]
else:
    needs = {"Rates": plant_model(page.study).evidence, "Tonnes": has_flow(page.study)}
    offered = [name for name in VIEWS if needs.get(name, True)]
VIEWS[page.view({name: name for name in offered})](page)
