"""How long until any part stops the machine?"""

import streamlit as st

from core.common.formatting import with_unit
from core.report.sections.machine.page import machine_section
from core.study.life.all_parts import part_fits
from core.study.machine.series import OWN_MACHINE, machine_in_view, machines
from core.study.replacement.in_service import installed_parts, main_unit
from pages.widgets import setting
from pages.widgets.frame import open_page
from pages.widgets.text import as_typed, show_text

page = open_page("Machine", examples=("mill", "mill_liners"))
parts = part_fits(page.study)
if not parts:
    page.ask_for(
        "This page needs the lives of a machine's parts, or their known Weibull parameters.",
        ["lives", "parameters"],
    )
machine = machine_in_view(page.study)
name = machine.name if machine else OWN_MACHINE

with page.controls:
    if len(names := dict.fromkeys([*machines(page.study), OWN_MACHINE])) > 1:
        setting.choice("machine.name", "Machine", list(names), fallback=name)
    if machine:
        unit = as_typed(machine.series.unit)
        setting.number(
            "machine.age",
            with_unit("Age to reach", unit),
            step=100,
            placeholder="Automatic",
            help="The page gives the chance of running this long with no stop.",
        )
        setting.number(
            "spares.horizon",
            with_unit("Stock spares for", as_typed(main_unit(installed_parts(page.study)))),
            step=500,
            placeholder="One year",
        )
        setting.number(
            "spares.service_level",
            "Service level (%)",
            scale=100,
            min_value=50,
            max_value=99.9,
            help="The chance that the stock of a part is enough for the whole period.",
        )

with page.body:
    setting.several(
        ("machine", "parts", name),
        "Parts that stop the machine",
        list(parts),
        fallback=[part.component for part in machine.series.parts] if machine else (),
        placeholder="Choose its parts",
    )
    if machine is None:
        show_text("Choose the parts that belong to one machine.", "headline")
        show_text(
            "Wearline does not guess this, since a table may hold separate sites or machines. "
            "A column named Machine in your table makes the choice for you."
        )
        st.stop()
page.show(lambda study: machine_section(study, machine) if machine else None)
