"""How long does this part last?"""

from functools import partial

import streamlit as st

from core.report.sections.life.causes import causes_section
from core.report.sections.life.one_part import part_section
from core.report.sections.life.orders import why_no_parts
from core.report.sections.life.page import all_parts_section
from core.study.life.all_parts import part_fits
from core.study.life.nouns import part_noun
from core.study.life.orders import has_order_texts
from core.study.life.selection import has_causes
from pages.data.part_rules import show_part_rules
from pages.life.controls import show_life_controls
from pages.life.orders import show_evidence, show_parts_found, show_reading
from pages.widgets.frame import open_page
from pages.widgets.section import show_folded
from pages.widgets.text import show_text

page = open_page("Part life", examples=("rollers", "belts", "mill", "roller_lives", "mill_liners"))
parts = part_fits(page.study)
has_orders = has_order_texts(page.study)
has_order_parts = not page.study.records.orders.parts.empty
if has_orders and not (parts or has_order_parts):
    with page.body:
        show_text(why_no_parts(page.study), "headline")
        show_reading(page.study)
        show_part_rules(page.study)
    st.stop()
if not (parts or has_order_parts):
    page.ask_for(
        "This page needs lives, dates of part changes, or known Weibull parameters.",
        ["lives", "diary", "parameters"],
    )

views = {"found": "Parts found", "orders": "Check the orders"} if has_order_parts else {}
if parts:
    noun = part_noun(page.study)
    several = {"all": f"All {noun.many}", "part": f"One {noun.one}"}
    views |= several if len(parts) > 1 else {"part": "Life"}
view = page.view(views | ({"causes": "Causes"} if has_causes(page.study) else {}))
if view == "found":
    show_parts_found(page)
elif view == "orders":
    show_evidence(page)
else:
    page.show({"all": all_parts_section, "part": part_section, "causes": causes_section}[view])
    with page.controls:
        show_life_controls(page.study, view)
if has_orders and (view == "found" or not has_order_parts):
    with page.body:
        rules = partial(show_part_rules, page.study)
        show_folded(
            "Name a part of the work orders yourself", "life:rules", rules, ":material/search:"
        )
