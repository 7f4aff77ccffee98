"""Replacement and spares: when do we replace, and how many do we stock?"""

from dataclasses import replace

from core.report.sections.replacement.back_test import back_test_section
from core.report.sections.replacement.due import due_section
from core.report.sections.replacement.grouping import together_section
from core.report.sections.replacement.notes import unfitted
from core.report.sections.replacement.policy import policy_section
from core.report.sections.replacement.spares import spares_section
from core.study.replacement.back_test import back_tests
from core.study.replacement.grouping import machine_plans
from core.study.replacement.in_service import installed_parts
from pages.replacement import controls
from pages.replacement.editors import show_cost_editor, show_position_editor
from pages.widgets.frame import open_page
from pages.widgets.text import show_findings, show_text

SECTIONS = {
    "policy": policy_section,
    "due": due_section,
    "spares": spares_section,
    "together": together_section,
    "back_test": back_test_section,
}

page = open_page("Replacement and spares", examples=("rollers", "mill", "belts"))
study = page.study
parts = installed_parts(study)
if not parts:
    with page.body:
        show_findings(unfitted(study))
    page.ask_for(
        "This page needs the lives of a part, or its known Weibull parameters.",
        ["lives", "diary", "parameters"],
    )

views = {"policy": "When to replace", "due": "What is due", "spares": "Spares"}
if machine_plans(study):
    views["together"] = "Together"
if back_tests(study):
    views["back_test"] = "Back-test"
view = page.view(views)

with page.controls:
    controls.BY_VIEW[view](study)

# In a container of its own, so that the editors stay put while the answer above them changes.
answer = replace(page, body=page.body.container())
if view == "due" and not any(part.ages for part in parts.values()):
    with answer.body:
        show_text("Enter the present age of each part in service to see what is due.", "headline")
        show_text("Records give the ages too, if they mark parts as still running.")
else:
    answer.show(SECTIONS[view])

with page.body:
    from_records = any(part.ages and not part.typed.ages for part in parts.values())
    show_position_editor(study, folded=view != "due" or from_records)
    show_cost_editor(study)
