"""Which segment holds the plant back?"""

from core.report.sections.availability.page import blocked_section, fleet_section, months_section
from core.study.availability.arrangement import arrangement
from core.study.availability.fleet.machines_up import classes_up
from core.study.availability.flow import has_flow
from core.study.availability.model import plant_model
from core.study.availability.outline import has_plant
from pages.availability import controls, fleet
from pages.widgets.frame import open_page

LINE_VIEWS = {
    "Tonnes": controls.tonnes,
    "Summary": controls.summary,
    "Fix first": controls.fix_first,
    "Layout": controls.layout,
    "Months": fleet.months,
    "Rates": controls.rates,
    "Heatmap": controls.heatmap,
    "Over time": controls.over_time,
    "Simulation": controls.simulation,
}

page = open_page("Availability", examples=("coal_plant", "coal_log", "coal_silos"))
study = page.study
months = ["Months"] if months_section(study) else []
if fleet_section(study) and (arrangement(study).kind == "fleet" or not has_plant(study)):
    offered = ["Fleet", *months, *(["Machines up"] if classes_up(study) else [])]
elif not has_plant(study):
    page.ask_for(
        "This page needs a log of stops, or a plant layout.", ["events", "totals", "layout"]
    )
elif blocked_section(study):
    # The layout's editors can mend it; staying there keeps them in view once they have.
    offered = ["Layout", *months]
else:
    needs = {"Rates": plant_model(study).evidence, "Tonnes": has_flow(study), "Months": months}
    offered = [name for name in LINE_VIEWS if needs.get(name, True)]
views = LINE_VIEWS | {"Fleet": fleet.fleet, "Machines up": fleet.machines_up}
views[page.view({name: name for name in offered})](page)
